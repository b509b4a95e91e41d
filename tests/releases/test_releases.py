"""A program written against a release keeps working: see surface.py."""

import json
from functools import cache
from pathlib import Path

import pytest
from surface import examples, surface

RELEASES = sorted(path.parent for path in Path(__file__).parent.glob("*/surface.json"))
SUBJECTS = ["python", "models", "commands", "studies", "analyses", "charts"]
# Results that a released manual shows and that were wrong, with what is right.
CORRECTED = {
    # A pile's width fell to 0.10 mm under compression, then jumped.
    "near.w_k.round(2).values.tolist() == [0.10, 0.64]": (
        "near.w_k.round(2).values.tolist() == [0.29, 0.28]"
    ),
    '"high_compression").values.tolist() == [True, False]': (
        '"high_compression").values.tolist() == [True, True]'
    ),
}
today = cache(lambda: json.loads(json.dumps(surface())))


def breaks(released, current, place=""):
    """What is gone or changed, and what is new but cannot be left out."""
    if not (isinstance(released, dict) and isinstance(current, dict)):
        return [] if released == current else [f"{place}: {released!r} became {current!r}"]
    found = [f"{place}/{key} is gone" for key in released.keys() - current.keys()]
    for key in released.keys() & current.keys():
        found += breaks(released[key], current[key], f"{place}/{key}")
    for key in current.keys() - released.keys():
        new = current[key]
        default = new.get("default") if isinstance(new, dict) else new
        if default == "required" or (isinstance(default, list) and "required" in default):
            found.append(f"{place}/{key} is new and required")
    return found


@pytest.mark.parametrize("subject", SUBJECTS)
@pytest.mark.parametrize("release", RELEASES, ids=lambda release: release.name)
def test_all_that_was_released_is_still_offered(release, subject):
    released = json.loads((release / "surface.json").read_text(encoding="utf-8"))[subject]
    assert released and breaks(released, today()[subject]) == []


def test_breaks_are_noticed():
    released = {"c": {"default": 20}, "yields": 4, "gone": 1}
    current = {"c": {"default": 25}, "yields": 8, "new": {"default": "required"}, "extra": 16}
    assert len(breaks(released, current)) == 4


@pytest.mark.slow
@pytest.mark.parametrize(
    "page",
    [page for release in RELEASES for page in sorted(release.glob("*.examples"))],
    ids=lambda page: f"{page.parent.name}-{page.stem}",
)
def test_the_examples_of_a_released_manual_run(page, run_examples):
    blocks = examples(page)
    for wrong, right in CORRECTED.items():
        blocks = [(language, code.replace(wrong, right)) for language, code in blocks]
    run_examples(blocks)
