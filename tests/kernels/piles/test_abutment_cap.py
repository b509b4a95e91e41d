"""`abutment_cap` has no published numbers. It is held against statics and hand calculations."""

import math
from collections import defaultdict

import numpy as np
import pytest

from ringcrack import charts, studies
from ringcrack.charts.pages import study_pages
from ringcrack.charts.style import Look
from ringcrack.studies.analyses import Context, parse_part
from ringcrack.studies.engine.points import check
from ringcrack.studies.errors import InputError
from ringcrack.studies.models.abutment_cap import CONCEPT
from ringcrack.studies.results.flags import flagged

LAYOUT = {"row_spacing": 3600, "spacing": 1500, "edge_soil": 1200, "edge_air": 1200, "fck": 30}
WALL = {"t_wall": 600, "x_wall": 900, "sigma_soil": -4, "sigma_air": -4}  # 3600 kN
MEMBERS = ["x_0", "y_0", "x_1", "y_1", "force"]


def cap(**changes):
    return check("abutment_cap", LAYOUT | WALL | changes)


def trusses(**keys):
    return parse_part({"model": "abutment_cap", "analysis": "truss", **keys}).compute(Context())


def members_of(point):
    table = np.column_stack([point[name].values for name in MEMBERS])
    return table[np.isfinite(table[:, -1])]


def random_case(rng, number):
    """Every other case lies on a coarse raster, so that loads fall on piles and posts."""
    raster = 300 if number % 2 else 1e-3

    def draw(low, high):
        return raster * int(rng.integers(math.ceil(low / raster), high // raster + 1))

    case = {"n_rows": int(rng.integers(2, 4)), "row_spacing": draw(900, 6000)}
    case |= {"edge_soil": draw(450, 3000), "edge_air": draw(450, 3000), "h": draw(600, 2400)}
    case |= {"spacing": draw(900, 3000), "t_wall": draw(300, 1800)}
    end = (case["n_rows"] - 1) * case["row_spacing"] + case["edge_air"]
    case["x_wall"] = draw(case["t_wall"] / 2 - case["edge_soil"], end - case["t_wall"] / 2)
    soil = rng.uniform(-12, 4)
    air = rng.choice([soil, -soil, 0, rng.uniform(-12, 4), rng.uniform(0, 4)])
    return case | {"label": str(number), "sigma_soil": soil, "sigma_air": float(air)}


@pytest.fixture(scope="module")
def random_caps():
    rng = np.random.default_rng(3)
    results = trusses(fixed={"fck": 30}, case=[random_case(rng, number) for number in range(2000)])
    assert not flagged(results, "invalid").any()
    assert set(results.variant.values) == {1, 2, 3, 4}
    return results


def test_reactions_balance_the_wall_stress(random_caps):
    r = random_caps
    span = (r.n_rows - 1) * r.row_spacing
    load = -(r.sigma_soil + r.sigma_air) / 2 * r.t_wall * r.spacing / 1e3
    moment = load * r.x_wall + (r.sigma_soil - r.sigma_air) * r.t_wall**2 / 12 * r.spacing / 1e3
    size = r.F_c + r.F_t
    assert (abs(r.R_soil + r.R_middle + r.R_air - load) < 1e-12 * size).all()
    assert (abs(r.R_middle * span / 2 + r.R_air * span - moment) < 1e-12 * size * span).all()
    plane = (r.R_soil + r.R_air) / 2 * (r.n_rows == 3)
    assert (abs(r.R_middle - plane) < 1e-12 * size).all()


def test_every_node_is_in_equilibrium(random_caps):
    names = [
        "n_rows",
        "row_spacing",
        "h",
        "R_soil",
        "R_middle",
        "R_air",
        "F_c",
        "x_c",
        "F_t",
        "x_t",
    ]
    rows = np.column_stack([random_caps[name].values for name in names])
    tables = np.stack([random_caps[name].values for name in MEMBERS], axis=-1)
    for (n_rows, apart, h, *reactions, F_c, x_c, F_t, x_t), table in zip(rows, tables, strict=True):
        z, span = h - 200, (n_rows - 1) * apart
        forces = [(x, 0, 1j * R) for x, R in zip((0, span / 2, span), reactions, strict=True)]
        forces += [(x_c, z, -1j * F_c), (x_t, z, 1j * F_t)]
        for x_0, y_0, x_1, y_1, force in table[np.isfinite(table[:, -1])]:
            along = complex(x_1 - x_0, y_1 - y_0)
            pull = force * along / abs(along)
            forces += [(x_0, y_0, pull), (x_1, y_1, -pull)]
            if along.real and along.imag:
                assert force < 0
                assert abs(along.imag / along) >= 0.5 - 1e-12  # sin 30°
        nodes = defaultdict(complex)
        for x, y, force in forces:
            nodes[round(x + 1e-7, 5), y] += force
        assert max(map(abs, nodes.values())) < 1e-9  # kN


def test_the_truss_stays_inside_the_cap_and_gives_the_reported_ties(random_caps):
    r = random_caps
    for x in (r.x_0, r.x_1):
        assert not ((x < -r.edge_soil) | (x > (r.n_rows - 1) * r.row_spacing + r.edge_air)).any()

    def largest(where):
        return r.force.where(where, 0).fillna(0).max("member").clip(min=0)

    np.testing.assert_allclose(r.F_bottom, largest(r.y_1 == 0))
    np.testing.assert_allclose(r.F_vertical, largest(r.x_0 == r.x_1))
    np.testing.assert_allclose(r.F_top, np.maximum(largest(r.y_0 > 0), r.F_t))


def test_a_cap_worked_by_hand():
    """3600 kN at a quarter of the span, z = 1000: one strut left, two panels right."""
    out = cap().outputs
    spread = 0.75**2
    near, far = 2700 * (1 + 0.9**2 + spread), 900 * (1 + 1.35**2 + spread)  # V/sin²θ in space
    expected = {
        "R_soil": 2700,
        "R_air": 900,
        "F_bottom": 2430,
        "As_bottom": 2430 * 2.3,
        "As_top": 0,
        "As_vertical": 900 * 2.3,
        "F_transverse": 1350 * 0.75,
        "As_edge": 1350 * 0.75 * 2.3,
        "As_transverse_min": 0.2 * 2430 * 2.3 / 1500 * 6000,
        "theta_min": math.degrees(math.atan(1 / 1.35)),
        "theta_max": math.degrees(math.atan(1 / 0.9)),
        "util_wall": (near + far) / 900 / 17.6,
        "util_pile": near / (math.pi * 0.45**2 * 1e3) / (0.75 * 17.6),
        "util_chord": 1215 / 300 / 17.6,
        "s_max_main": 250,
        "s_max_transverse": 350,
    }
    assert {name: out[name] for name in expected} == pytest.approx(expected)


def test_the_load_cases_of_the_thesis():
    fixed = LAYOUT | {"t_wall": 600, "x_wall": 900}
    results = trusses(fixed=fixed, grid={"load_case": [1, 2]})
    np.testing.assert_allclose(results.sigma_soil, [-7, -12])
    np.testing.assert_allclose(results.sigma_air, [-3, 2.8965], atol=1e-4)
    pulled = 600 * 2.8965 / 14.8965
    np.testing.assert_allclose(results.F_t, [0, 2.8965 * pulled / 2 * 1.5], rtol=1e-4)
    np.testing.assert_allclose(results.x_c, [860, 600 + (600 - pulled) / 3], rtol=1e-5)


def test_hangers_take_the_walls_tension_and_not_the_passing_shear():
    for x_wall in (-800, 900, 3000):
        out = cap(x_wall=x_wall, sigma_soil=-12, sigma_air=3).outputs
        assert out["As_hanger"] == pytest.approx(2.3 * out["F_t"])


def test_a_mirrored_cap_needs_the_same_steel():
    left = cap(x_wall=-600, sigma_soil=-9, sigma_air=2).outputs
    right = cap(x_wall=4200, sigma_soil=2, sigma_air=-9).outputs
    for name in left.keys() - {"x_c", "x_t", "R_soil", "R_air"}:
        assert left[name] == pytest.approx(right[name]), name


def test_room_is_a_strut_of_45_degrees():
    assert cap(x_wall=-600, edge_air=1000).outputs["variant"] == 2
    assert cap(x_wall=-600, edge_air=999).outputs["variant"] == 3
    assert cap(x_wall=0).outputs["variant"] == 1


@pytest.mark.parametrize(
    ("changes", "flag"),
    [
        ({"spacing": 3500}, "strut_flat"),
        ({"x_wall": 500}, "strut_steep"),
        ({"D": 600}, "node_overstressed"),
        ({"d_1": 15}, "chord_overstressed"),
    ],
)
def test_checks(changes, flag):
    assert flag in [raised.name for raised in cap(**changes).flags]
    assert flag not in [raised.name for raised in cap().flags]


@pytest.mark.parametrize(
    ("changes", "message"),
    [
        ({"x_wall": -901}, "wall stands off the cap"),
        ({"x_wall": 4501}, "wall stands off the cap"),
        ({"spacing": 800}, "the piles overlap"),
        ({"row_spacing": 800}, "rows of piles overlap"),
        ({"edge_air": 400}, "sticks out"),
        ({"d_1": 600}, "lever arm"),
        ({"sigma_soil": 0, "sigma_air": 0}, "no load"),
        ({"load_case": 2}, "both given"),
    ],
)
def test_impossible_caps_are_refused(changes, message):
    with pytest.raises(InputError, match=message):
        cap(**changes)


@pytest.fixture(scope="module")
def bundled():
    return studies.run("pile_caps", jobs=1)


@pytest.mark.parametrize("load_case", [1, 2])
@pytest.mark.parametrize(
    ("variant", "concept"),  # after Lanzinger; the long back spans of 2 and 3 add stirrups
    [
        (1, "direct_strut stirrups bottom_tie"),
        (2, "direct_strut stirrups pile_in_tension stirrup_cage top_tie bottom_tie"),
        (3, "direct_strut stirrups pile_in_tension frame_corner top_tie"),
        (4, "stirrups bottom_tie middle_hangers"),
    ],
)
def test_bundled_variants_give_their_concepts(bundled, variant, concept, load_case):
    point = bundled["trusses"].to_dataset().isel(case=variant - 1).sel(load_case=load_case)
    expected = {*concept.split(), *(("top_tie", "wall_hangers") if load_case == 2 else ())}
    assert point.variant == variant
    assert {flag.name for flag in CONCEPT if flagged(point, flag.name)} == expected
    assert max(point.util_wall, point.util_pile, point.util_chord) < 1
    if variant == 4:
        posts = [x_0 for x_0, _, x_1, _, force in members_of(point) if x_0 == x_1 and force > 0]
        assert min(posts) < point.x_c and max(posts) > point.row_spacing


@pytest.mark.slow
@pytest.mark.parametrize("look", [Look("en", "page", "colour"), Look("de", "column", "grey")])
def test_drawings_are_to_scale_and_show_every_member(bundled, look):
    pages = [page for page in study_pages(bundled) if page.spec.kind == "truss"]
    assert len(pages) == 8
    for page in pages:
        figure, caption = page.draw(look)
        assert charts.text_faults(figure) == []
        members, axes = members_of(page.data), figure.axes[0]
        lines = [line for line in axes.lines if line.get_linewidth() == 1.4]
        assert sum(line.is_dashed() for line in lines) == (members[:, -1] < 0).sum()
        drawn = [math.dist(*axes.transData.transform(line.get_xydata())) for line in lines]
        true = np.sort(np.hypot(*(members[:, 2:4] - members[:, :2]).T))
        np.testing.assert_allclose(np.sort(drawn) / max(drawn), true / true.max(), rtol=1e-6)
        written = " ".join([*(text.get_text() for text in axes.texts), *caption])
        assert all(f"{abs(force):.0f}" in written for force in members[:, -1])


@pytest.mark.slow
def test_random_trusses_are_drawn_without_overlapping_text(random_caps):
    for number in range(6):
        figure = charts.figure(random_caps.isel(case=[number]), "truss")
        assert charts.text_faults(figure) == []


def test_an_impossible_point_has_no_truss():
    fixed = LAYOUT | {"t_wall": 600, "load_case": 1}
    results = trusses(fixed=fixed, grid={"x_wall": [900, 9000]})
    assert results.force.notnull().any("member").values.tolist() == [True, False]
    figure = charts.figure(results.sel(x_wall=[9000]), "truss")
    assert not figure.axes[0].lines
    with pytest.raises(InputError, match="off the cap"):
        trusses(fixed=fixed | {"x_wall": 9000})


def test_a_single_point_has_a_truss():
    results = trusses(fixed=LAYOUT | WALL, outputs=["As_edge"])
    assert results.force.dims == ("member",)
    assert charts.text_faults(charts.figure(results, "truss")) == []


def test_a_drawing_needs_the_truss_analysis():
    with pytest.raises(InputError, match='analysis = "truss"'):
        charts.figure(studies.sweep("abutment_cap", **LAYOUT, **WALL), "truss")
    with pytest.raises(InputError, match="no truss"):
        trusses(model="pile")
