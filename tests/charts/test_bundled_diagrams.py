"""Every diagram of every bundled study is fit to print."""

from functools import cache

import numpy as np
import pytest

from ringcrack import charts, studies
from ringcrack.charts.pages import study_pages
from ringcrack.charts.style import Look
from ringcrack.studies.files.bundled import bundled_names
from ringcrack.studies.results.flags import flagged


@cache
def pages_of(name):
    return study_pages(studies.run(name, jobs=1))


# Long German words in a narrow column are the hardest case.
@pytest.mark.slow
@pytest.mark.parametrize("look", [("en", "page"), ("de", "page"), ("de", "column")], ids="-".join)
@pytest.mark.parametrize("name", bundled_names())
def test_no_text_overlaps_or_is_clipped(name, look):
    pages = pages_of(name)
    assert len({page.number for page in pages}) == len(pages) > 0
    faults = [
        f"{page.number}: {fault}"
        for page in pages
        for fault in charts.text_faults(page.draw(Look(*look))[0])
    ]
    assert faults == []


@pytest.mark.slow
def test_the_appendix_has_the_66_diagrams_of_the_publication():
    pages = {page.number: page for page in pages_of("appendix")}
    a1 = [f"A1-{page}{letter}" for page in range(1, 19) for letter in "ab"]
    a2 = [f"A2-{page}{letter}" for page in range(1, 7) for letter in "abcde"]
    assert list(pages) == a1 + a2
    assert [pages["A1-5b"].data[dim].item() for dim in ("fcm", "h", "d")] == [45, 150, 800]
    assert [pages["A2-4c"].data[dim].item() for dim in ("fR", "d", "phi")] == [0, 300, 5]
    for page in pages.values():
        assert not flagged(page.data, "invalid").any()
        assert np.isfinite(page.data[page.spec.y[0]]).all()


@pytest.mark.slow
def test_the_appendix_draws_the_code_values_and_warns_of_plain_bars():
    pages = {page.number: page for page in pages_of("appendix")}
    expected = {"A2-6a": {"DIN 4228: 40 mm", "DIN 4228: 60 mm"}, "A2-6b": {"EN 12843: 0.15 %"}}
    for number, labels in expected.items():
        figure, caption = pages[number].draw(Look())
        assert labels <= {text.get_text() for axes in figure.axes for text in axes.texts}
        assert "plain bars" in " ".join(caption)
