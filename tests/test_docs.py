"""The examples of the manual run, its links lead somewhere, and its reference is current."""

import re
import runpy

import pytest
from surface import ROOT, examples, pages

RELEASED = [examples(page) for page in (ROOT / "tests/releases").glob("*/*.examples")]


@pytest.mark.slow
@pytest.mark.parametrize(
    "page",
    # A page whose examples are those of a release runs with that release's tests.
    [page for page in pages() if examples(page) and examples(page) not in RELEASED],
    ids=lambda page: page.name,
)
def test_examples_run(page, run_examples):
    run_examples(examples(page))


@pytest.mark.parametrize("page", pages(), ids=lambda page: page.name)
def test_links_lead_to_files(page):
    targets = re.findall(r"\]\((?!https?:|#)([^)#]+)", page.read_text(encoding="utf-8"))
    assert [target for target in targets if not (page.parent / target).exists()] == []


def test_reference_is_generated_from_the_declarations():
    generated = runpy.run_path(str(ROOT / "docs/generate.py"))["reference"]()
    assert (ROOT / "docs/reference/reference.md").read_text(encoding="utf-8") == generated


def test_the_readme_leads_to_every_page_and_no_two_share_a_name():
    readme, *manual = pages()
    text = readme.read_text(encoding="utf-8")
    assert [page for page in manual if f"({page.relative_to(ROOT).as_posix()})" not in text] == []
    # A release pins a page's examples under its name alone.
    assert len({page.stem for page in manual}) == len(manual)
