"""A value read off a curve of `slabs` and of `transition` agrees with `check`."""

import numpy as np
import pytest

from ringcrack import studies
from ringcrack.charts.pages import study_pages
from ringcrack.charts.style import Look
from ringcrack.studies.engine.points import check

SLAB = {"b": 1000, "h": 300, "c": 35, "phi": 16, "fck": 30, "wide_spacing": "greater"}


def reader(study):
    pages = {page.number: page for page in study_pages(studies.run(study, jobs=1))}

    def read(number, panel, curve, x):
        axes = pages[number].draw(Look())[0].axes[panel]
        curves = [line for line in axes.lines if line.zorder == 3 and len(line.get_xdata()) > 50]
        return float(np.interp(x, *curves[curve].get_data()))

    return read


def width(**inputs):
    return check("section", SLAB | inputs).outputs["w_k"]


@pytest.mark.slow
def test_slabs():
    read = reader("slabs")
    steel = read("S1-3b", 0, 3, 80)
    assert steel == pytest.approx(11.8542, abs=1e-4)  # by a separate implementation
    assert width(As=f"{steel} cm2/m", M=80, code="din1992") == pytest.approx(0.3, rel=1e-5)
    assert width(s=150, M=read("S2-2b", 2, 3, 150)) == pytest.approx(0.3, rel=1e-5)
    wall = {"h": 600, "fck": 30, "c": 35, "phi": 16, "w_limit": 0.3, "age": "late"}
    for number, rule in (("S3-2b", {"restraint": "internal", "thick_member": True}), ("S4-2b", {})):
        needed = check("min_reinforcement", wall | rule).outputs["As_face"]
        assert 100 * read(number, 0, 3, 600) == pytest.approx(needed)


@pytest.mark.slow
def test_transition():
    read = reader("transition")
    fctm = 0.3 * 30 ** (2 / 3)
    loads = [{"M": 2 * fctm * 15}, {"N": fctm * 300}]  # W = 15 dm³, A = 0.3 m²
    for panel, load in enumerate(loads):
        old = 100 * read("T1", panel, 0, 300)
        new = old * read("T2a", panel, 1, 300)
        for code, As in (("en1992", old), ("en1992_2023", new)):
            assert width(code=code, As=As, As_2=As, d_2=43, **load) == pytest.approx(0.3, rel=1e-5)
