"""The atlas as a book: its worked example, its notation and the sharing of its pages."""

import random
import re
import tomllib
from functools import cache

import numpy as np
import pytest
from pypdf import PdfReader

from ringcrack import studies
from ringcrack.charts.pages import study_pages
from ringcrack.charts.publish import paging, publish
from ringcrack.charts.publish.example import worked_example
from ringcrack.charts.typeset.markup import plain
from ringcrack.studies.analyses import Context
from ringcrack.studies.errors import InputError, InputWarning
from ringcrack.studies.files.bundled import bundled_text
from ringcrack.studies.files.overrides import with_overrides
from ringcrack.studies.files.study_file import parse_study, read_study, stored_study
from ringcrack.studies.running import _in_memory

ONE_PAGE = {"d": "800", "fR": "0.035"}  # of A2, and the pages of A1 that go with it
MAST = {"d": 800, "h": 70, "fcm": 85, "phi": 5, "fR": 0.035}


@cache
def appendix(**settings):
    study = with_overrides(read_study("appendix"), list(settings.items()))
    return _in_memory(study, lambda name, earlier: Context(earlier=earlier))


def example(results, language="en", **changes):
    keys = stored_study(results).atlas.example
    keys = type(keys).model_validate(keys.model_dump(exclude_unset=True) | changes)
    return worked_example(keys, study_pages(results), language)


def steps(worked):
    return [plain(f"{step.lead} {step.text}") for step in worked.blocks[-2].items]


def checked(command, model, name, *options, **inputs):
    """The value as `check` prints it."""
    out = command("check", model, *(f"{k}={v}" for k, v in inputs.items()), *options).out
    return re.search(rf"^  {name} +(\S+)", out, re.MULTILINE)[1]


@pytest.mark.slow
@pytest.mark.parametrize(
    ("language", "settings"), [("en", {}), ("de", ONE_PAGE | {"c": "25", "d": "500", "h": "90"})]
)
def test_the_numbers_of_the_example_are_those_of_check(command, language, settings):
    worked, mast = example(appendix(**settings), language), MAST | settings
    required, choice, stress, width = steps(worked)
    mean, upper = (
        checked(command, "ring_design", "s_req", f"--lang={language}", **mast, c_beta=factor)
        for factor in (1, 1.3)
    )
    assert re.findall(r"s_req = (\S+) mm", required) == [mean, upper]
    spacing = float(upper.replace(",", ".")) // 5 * 5
    assert f"s_req = {upper} mm" in choice and choice.endswith(f"s = {spacing:g} mm.")
    for text, name, symbol in ((stress, "sigma_cr", "σ_cr"), (width, "w_p", "w_p")):
        value = checked(command, "ring", name, f"--lang={language}", **mast, s=spacing)
        assert f"{symbol} = {value} " in text
    assert f"d = {mast['d']} mm" in plain(worked.blocks[1].text)
    assert [page.spec.reading[0].x for page in worked.pages] == [85, spacing, spacing]
    assert worked.blocks[-1].tone == "note"


def test_no_number_of_the_example_is_typed():
    keys = tomllib.loads(bundled_text("appendix"))["atlas"]["example"]
    texts = [keys["task"], *(step["text"] for step in keys["step"] if "text" in step)]
    assert not [text for both in texts for text in both.values() if re.search(r"\b\d", text)]


@pytest.mark.slow
@pytest.mark.filterwarnings("ignore:--set")
@pytest.mark.parametrize(
    ("settings", "why"),
    [
        ({"h": "90,150"}, r"step\[1\].*no point at h = 70, only at 90, 150"),
        ({"sigma_limit": "300"}, r"step\[3\].*no point at s = 30, only at 40, 40.5, …, 100"),
        ({"c_beta": "0.7"}, r"step\[3\].*for c_beta = 0.7, but the steps before .* c_beta = 1\."),
        (
            {"w_limit": "0.005", "dT_p": "150", "fR": "0", "phi": "14"},
            r"step\[1\].*s_req has no value",
        ),
    ],
)
def test_an_example_that_the_results_do_not_bear_out_is_left_out(settings, why):
    results = appendix(**ONE_PAGE | {"phi": "5"} | settings)
    with pytest.warns(InputWarning) as caught:
        assert example(results).blocks == ()
    assert any(re.search(why, str(warning.message)) for warning in caught)


@pytest.mark.slow
def test_a_design_that_fails_is_shown_as_failing():
    worked = example(appendix(), given=MAST | {"s": "9 cm"}, step=[{"read": "sigma_cr"}])
    assert "yields" in steps(worked)[0] and "500 MPa is not kept" in steps(worked)[0]
    assert worked.blocks[-1].tone == "bad"
    assert "fails: see step 1" in worked.blocks[-1].blocks[0].text


@pytest.mark.slow
def test_the_95_percent_strength_never_asks_for_less_steel():
    """The scope says: up to a third more, and the same where the width governs both."""
    results = appendix()
    both = results["A2_strengths"].to_dataset()
    mean, upper = (both.rho_req.isel(case=at, drop=True) for at in (0, 1))
    assert both.c_beta.values.tolist() == [1, 1.3]
    assert results["A2"].rho_req.dims == ("fR", "d", "phi", "h", "fcm")  # as in 0.1.0
    assert np.array_equal(mean.transpose(*results["A2"].rho_req.dims), results["A2"].rho_req)
    by_width, more = studies.flagged(both, "width_governs").all("case"), upper / mean
    assert by_width.any() and abs(more - 1).where(by_width).max() < 1e-9
    assert more.where(~by_width).min() > 1 and 1.3 < more.max() < 4 / 3


STUDY = """
model = "tensile_strength"
grid = { fcm = [38, 58], h = [100, 200, 400] }
chart = [{ x = "h", y = "f_ct", pages = "fcm" }]
[atlas]
"""


@pytest.mark.parametrize(
    ("keys", "message"),
    [
        ("per_pag = 2", "Did you mean 'per_page'"),
        ("per_page = 0", "atlas.per_page = 0"),
        ("scope = [{ led = 'a', text = 'b' }]", "Did you mean 'lead'"),
        ("example.step = [{ read = 'fct' }]", "Did you mean 'f_ct'"),
        ("example = { given = { fmc = 38 }, step = [{ read = 'f_ct' }] }", "Did you mean 'fcm'"),
        ("example.step = [{ choose = 'h', multiple = 5 }]", "Put a step with `read` before"),
        ("example.step = [{ read = 'f_ct', multiple = 5 }]", "either reads"),
    ],
)
def test_bad_keys_are_refused_before_anything_is_computed(keys, message):
    with pytest.raises(InputError, match=message):
        parse_study("bad", tomllib.loads(STUDY + keys))


def test_a_part_takes_a_table_only_from_one_that_has_it():
    with pytest.raises(InputError, match=r"part\.b: grid = 'a' names no part that has"):
        parse_study("bad", {"model": "ring", "part": {"b": {"grid": "a"}, "a": {}}})


@pytest.mark.slow
def test_the_keys_of_the_layout_and_the_opening_of_any_study(tmp_path):
    def book(keys):
        (tmp_path / "study.toml").write_text(STUDY + keys)
        results = studies.run(tmp_path / "study.toml", jobs=1)
        publish(results, tmp_path, formats=["pdf"], jobs=1, earlier=tmp_path)
        return [
            " ".join(at.extract_text().split()) for at in PdfReader(tmp_path / "atlas.pdf").pages
        ]

    usual = " ".join(book(""))
    assert "none replaces a design by the code in force" in usual
    assert re.search("mean compressive strength MPa 38, 58 .* mm 100, 200, 400", usual)
    bare = book("opening = false\nper_page = 1")
    assert len(bare) == 2 and "Notation" not in bare[0]


def shared_out(heights, sisters=(), first=0, most=6, least_scale=0.8):
    rows = [paging.Row(at, 1, parts_sisters=place in sisters) for place, at in enumerate(heights)]
    return paging.paged(rows, 730, first, most, least_scale)


def test_sisters_share_a_page_and_no_page_is_a_third_empty():
    def pages(*arguments, **keys):
        return [list(leaf.rows) for leaf in shared_out(*arguments, **keys)]

    assert pages([340] * 4, sisters=[1, 3], first=200) == [[], [0, 1], [2, 3]]
    assert pages([340] * 3, sisters=[2], first=400) == [[0], [1, 2]]
    assert pages([600, 340, 340, 420, 420]) == [[], [0], [1, 2], [3, 4]]
    assert pages([420, 420], least_scale=1) == pages([200, 200], most=1) == [[], [0], [1]]


def test_every_diagram_is_placed_once_and_fits():
    rng = random.Random(0)
    for _ in range(100):
        heights = [rng.uniform(80, 1000) for _ in range(rng.randint(1, 20))]
        leaves = shared_out(heights, first=(first := rng.uniform(0, 600)))
        assert [at for leaf in leaves for at in leaf.rows] == list(range(len(heights)))
        for leaf, room in zip(leaves, [first, *[730] * len(leaves)], strict=False):
            assert sum(leaf.scale * heights[at] + paging.GAP for at in leaf.rows) < room + 1e-9
            assert leaf.scale >= 0.8 or (len(leaf.rows) == 1 and room == 730)
