"""Values through Python, the command and study files.

Expected inputs are converted by hand: 1 in = 25.4 mm, 1 kip = 4.4482216 kN, fcm = fck + 8.
"""

import io
import json
import re
import sys
import warnings
from pathlib import Path

import numpy as np
import pandas as pd
import pint
import pytest
import xarray as xr
from matplotlib.text import Text
from reference_ring import Ring

from ringcrack import charts, studies
from ringcrack.cli import main
from ringcrack.studies import InputError, InputWarning
from ringcrack.studies.files.bundled import bundled_names
from ringcrack.studies.files.study_file import read_study
from ringcrack.studies.running import check_study

pytestmark = [
    pytest.mark.usefixtures("command"),  # an empty folder
    pytest.mark.filterwarnings("error::ringcrack.studies.errors.InputWarning"),
]

MAST = {"d": 800, "h": 100, "phi": 5, "fcm": 85}
SLAB = {"b": 1000, "h": 300, "phi": 16, "c": 35, "fck": 30, "s": 150, "M": 80}
PILE = {"D": 1200, "n_bars": 20, "phi": 26, "c": 90, "fck": 25, "M": 900}
CASES = {"ring": MAST | {"s": 60}, "section": SLAB, "pile": PILE}
UNITS = pint.get_application_registry()


def case(model, **changes):
    return {k: v for k, v in (CASES.get(model, {}) | changes).items() if v is not None}


def words(model, **changes):
    return ["check", model, *(f"{k}={v}" for k, v in case(model, **changes).items())]


def sweep(model, **changes):
    return studies.sweep(model, jobs=1, **case(model, **changes))


def study(model, rest="", **changes):
    fixed = ", ".join(f"{k} = {json.dumps(v)}" for k, v in case(model, **changes).items())
    return saved(f'model = "{model}"\nfixed = {{ {fixed} }}\n{rest}')


def saved(text):
    Path("study.toml").write_text(text, encoding="utf-8")
    return "study.toml"


@pytest.mark.parametrize(
    "spacings",
    [
        np.array([10, 20]) * UNITS.cm,
        [10 * UNITS.cm, 0.2 * UNITS.m],
        xr.DataArray(np.array([10, 20], object), dims="mast", attrs={"units": "cm"}),
        xr.DataArray(["10", "0.2 m"], dims="mast", attrs={"units": "cm"}),
        xr.DataArray(np.array([10, 20]) * UNITS.cm, dims="mast"),
        xr.Variable("mast", [10, 20], {"units": "cm"}),
        xr.DataArray([10, 20], dims="mast", attrs={"units": "cm"})
        .to_series()
        .pipe(lambda series: series.attrs.update(unit="cm") or series),
    ],
    ids=["pint", "pint items", "objects", "texts", "pint in xarray", "Variable", "Series"],
)
def test_the_unit_of_an_array_is_converted(spacings):
    expected = [Ring(**MAST, s=s).outputs()["sigma_cr"] for s in (100, 200)]
    assert sweep("ring", s=spacings).sigma_cr.values == pytest.approx(expected)


def test_the_unit_of_a_scalar_or_a_range_is_converted_or_refused():
    assert sweep("pile", M=1.2 * UNITS.MN * UNITS.m).M == 1200
    assert sweep("ring", dT_p=UNITS.Quantity(20, "delta_degC")).dT_p == 20
    found = studies.morris("ring", {"s": np.array([6, 9]) * UNITS.cm}, trajectories=4, **MAST)
    assert "60–90 mm" in found.attrs["notes"]
    with pytest.raises(InputError, match="'kg' is no unit for s"):
        sweep("ring", s=np.array([10, 20]) * UNITS.kg)


@pytest.mark.parametrize(
    ("name", "text", "value"),
    [
        ("phi", "Ø12", 12),
        ("M", "1 200", 1200),
        ("M", "1.234,5", 1234.5),
        ("fck", "38 Mpa", 38),
        ("M", "80 KNm", 80),
        ("M", "8000 kNcm", 80),
        ("M", "100 kip-ft", 135.58179),
        ("M", "0,3 MN·m", 300),
        ("fck", "C30/37 XC4", 30),
        ("fck", "C30/37, XC4, XF1, WF", 30),
        ("c", "3 in", 76.2),
    ],
)
def test_the_command_and_study_files_read_what_tables_read(command, name, text, value):
    status, out, err = command(*words("pile", **{name: text}), "--json")
    assert (status, err) == (0, "")
    assert json.loads(out)["inputs"][name] == pytest.approx(value)
    assert studies.run(study("pile", **{name: text}), jobs=1)[name] == pytest.approx(value)


@pytest.mark.parametrize(
    ("model", "name", "text", "meaning"),
    [
        ("section", "N", "80 kNm/m", "a moment per metre, such as M"),
        ("section", "s", "200 cm2/m", "a steel area per metre, such as As"),
        ("section", "M", "0.3 mNm", "Did you mean MNm?"),
        ("section", "M", "-80", "swap the faces"),
        ("pile", "M", "80 kNm/m", "needs one width b"),
        ("pile", "M", "10³", "is no number"),
    ],
)
def test_refusals_name_the_likely_meaning(command, model, name, text, meaning):
    status, _, err = command(*words(model, **{name: text}))
    assert (status, meaning in err) == (2, True)
    with pytest.raises(InputError, match=re.escape(meaning)):
        studies.run(study(model, **{name: text}))


def test_values_per_metre_are_multiplied_by_the_width(command):
    each = {"M": "80 kNm/m", "N": "-0.1 MN/m", "As": "13.4 cm²/m", "s": None}
    inputs = json.loads(command(*words("section", b=500, **each), "--json").out)["inputs"]
    assert [inputs[name] for name in ("M", "N", "As")] == [40, -50, 670]
    strips = sweep("section", b=[500, 2000], **each)
    assert strips.M.values.tolist() == [40, 160]
    assert strips.sigma_s[0] == pytest.approx(float(strips.sigma_s[1]))
    loads = xr.DataArray([60, 80], dims="slab", attrs={"units": "kNm/m"})
    paired = sweep("section", b=xr.DataArray([500, 2000], dims="slab"), M=loads)
    assert paired.M.values.tolist() == [30, 160]


def test_an_axis_per_metre():
    axis = 'M = { start = 0, stop = "80 kNm/m", step = "40 kNm/m" }'
    found = studies.run(study("section", f"[grid]\n{axis}", b=500, M=None), jobs=1)
    assert found.M.values.tolist() == [0, 20, 40]
    found = studies.run(study("section", f"[grid]\nb = [500, 2000]\n{axis}", b=None, M=None))
    assert found.M.sel(b=2000, M_per_metre=80) == 160
    cases = 'case = [{ b = 500 }, { M = 70 }, { b = 2000, M = "30 kNm/m" }]'
    assert studies.run(study("section", cases, M="80 kNm/m")).M.values.tolist() == [40, 70, 60]


def test_a_value_per_metre_follows_a_varied_width_or_is_refused():
    varied = 'analysis = "one_at_a_time"\nvary = { b = [500, 2000] }'
    found = studies.run(study("section", varied, M="80 kNm/m"), jobs=1)
    assert found.M.values.tolist() == [[40, 80, 160]]
    with pytest.raises(InputError, match="M is per metre, but b is in ranges"):
        studies.sobol("section", {"b": (500, 2000)}, **case("section", b=None, M="80 kNm/m"))


def test_an_ambiguous_number_is_warned_of_once_and_in_every_output(command):
    both = "M = 1.200 is read as 1.2, not as 1200"
    status, out, err = command(*words("pile", M="1.200"))
    assert (status, err.count(f"Warning: {both}"), both in out) == (0, 1, True)
    record = json.loads(command(*words("pile", M="1.200"), "--json").out)
    assert (record["inputs"]["M"], both in record["warnings"][0]) == (1.2, True)
    with pytest.warns(InputWarning, match=both) as caught:
        assert both in sweep("pile", M="1.200").attrs["warnings"]
    assert caught[0].filename == __file__


@pytest.mark.parametrize("changes", [{"D": "1.200 m"}, {"M": "900.125"}, {"M": "1.2000"}])
def test_no_warning_where_the_other_reading_is_unusual(command, changes):
    assert command(*words("pile", **changes)).err == ""


@pytest.mark.parametrize(
    ("model", "changes", "rest", "warning"),
    [
        ("pile", {"M": "1.200 kNm"}, "", "read as 1.2, not as 1200"),
        ("pile", {"M": None}, "grid.M = [800, 1.500]", "read as 1.5, not as 1500"),
        ("pile", {"M": None}, "grid.M = [800, 1,200]", "two values 1 and 200, not as 1200"),
        ("pile", {"M": None}, "grid.M = [800,1,200]", "two values 1 and 200, not as 1200"),
        ("pile", {"M": None}, "grid.M = [62,5, 75]", "two values 62 and 5, not as 62.5"),
        ("ring", {"h": None}, 'grid.h = ["7 cm", 15]', 'read as 15 mm, not as "15 cm"'),
        (
            "ring",
            {"d": None},
            'grid.d = { start = "0.4 m", stop = "1.2 m", step = 0.1 }',
            'step = 0.1 is read as 0.1 mm, not as "0.1 m"',
        ),
        ("ring", {}, r'title = "\beta sweep"', r"single quotes: '\beta'"),
        ("ring", {}, r'title = "for \theta"', r"single quotes: '\theta'"),
    ],
)
def test_a_doubtful_study_runs_and_keeps_its_warning(command, model, changes, rest, warning):
    status, _, err = command("run", study(model, rest, **changes), "-o", "out", "--jobs", 1)
    assert (status, err.count(warning)) == (0, 1)
    assert any(warning in each for each in json.loads(studies.load("out").attrs["warnings"]))


@pytest.mark.parametrize(
    "rest",
    [
        "grid.dT_p = [10,20,5]\ngrid.fyk = [400,500, 600]",
        'grid.c = ["2 cm", 25]',
        'grid.c = { start = "2 cm", stop = "3 cm", step = 5 }',
        'title = "two\\nlines, [1, 1,200]"  # "\\beta"\ndescription = \'\\beta\'',
    ],
)
def test_a_plain_study_has_no_warning(rest):
    assert "warnings" not in studies.run(study("ring", rest), jobs=1).attrs


def test_an_unknown_escape_suggests_single_quotes():
    with pytest.raises(InputError, match="single quotes"):
        read_study(study("ring", r'title = "\sigma"'))


@pytest.mark.parametrize("name", bundled_names())
def test_bundled_studies_have_no_warning(name):
    check_study(bundled := read_study(name))
    assert bundled.warnings == []


@pytest.mark.slow
def test_plot_repeats_the_warnings(command):
    rest = 'grid.c = [80, 90]\nchart = [{ x = "c", y = "sigma_s" }]'
    command("run", study("pile", rest, c=None, M="1.200"), "-o", "out", "--jobs", 1)
    assert "Warning: M = 1.200 is read as 1.2" in command("plot", "out", "--jobs", 1).err


@pytest.mark.parametrize(
    ("model", "changes", "finding", "mend"),
    [
        ("ring", {"s": 9}, "small_gap", "9 cm"),
        ("ring", {"c": 3.5}, "small_cover", "3.5 cm"),
        ("section", {"c": 3.5}, "small_cover", "3.5 cm"),
        (
            "section",
            {"b": 300, "phi": 25, "As": 19.63, "sigma_s": 200, "s": None, "M": None},
            "under_one_bar",
            "19.63 cm2",
        ),
        ("min_reinforcement", {"h": 30, "fck": 30, "sigma_s": 240}, "small_size", "30 cm"),
    ],
)
def test_bare_centimetres_get_a_finding(command, model, changes, finding, mend):
    status, out, err = command(*words(model, **changes), "--json")
    record = json.loads(out)
    assert (status, finding in record["flags"], f'"{mend}"' in err) == (0, True, True)
    assert record["verdict"]["result"] != "no finding"
    with pytest.warns(InputWarning, match=mend):
        sweep(model, **changes)


def test_an_axis_may_start_small_but_no_member_may_be():
    sweep("ring", s=range(8, 100))
    for spacings in ([7, 9], xr.DataArray([90, 9], dims="mast")):
        with pytest.warns(InputWarning, match="s = 9 is read in mm"):
            sweep("ring", s=spacings, phi=[4, 5])


def test_fck_and_fcm_stand_in_for_each_other(command):
    for model, changes, name, value in (
        ("ring", {"fcm": None, "fck": 30}, "fcm", 38),
        ("ring", {"fcm": None, "fck": "C30/37"}, "fcm", 38),
        ("section", {"fck": None, "fcm": "0.038 GPa"}, "fck", 30),
    ):
        assert json.loads(command(*words(model, **changes), "--json").out)["inputs"][name] == value
        assert sweep(model, **changes)[name] == value
        assert studies.run(study(model, **changes), jobs=1)[name] == value
    axis = "grid.fck = { start = 30, stop = 50, step = 20 }"
    for found in (
        sweep("ring", fcm=None, fck=[30, 50]),
        studies.run(study("ring", axis, fcm=None)),
    ):
        assert found.sigma_cr.sel(fck=50) == pytest.approx(float(sweep("ring", fcm=58).sigma_cr))
    assert "fcm and fck are both given" in command(*words("ring", fck=30)).err
    rest = case("ring", fcm=None, trajectories=4)
    first, second = (
        studies.morris("ring", r, **rest) for r in ({"fck": (30, 50)}, {"fcm": (38, 58)})
    )
    xr.testing.assert_equal(first, second)


@pytest.mark.parametrize(
    ("strengths", "fcm", "fck"),
    [("fck = 30", 38, 30), ("fcm = 58", 58, 50), ("fck = 30, fcm = 85", 85, 30)],
)
def test_parts_inherit_their_own_strength_before_the_other(strengths, fcm, fck):
    text = (
        f"fixed = {{ h = 300, phi = 16, c = 35, s = 150, {strengths} }}\n"
        'part.ring = { model = "ring", fixed = { d = 3000 } }\n'
        'part.own = { model = "ring", fixed = { d = 3000, concrete = "C20/25" } }\n'
        'part.slab = { model = "section", fixed = { b = 1000, M = 80 } }'
    )
    found = studies.run(saved(text), jobs=1)
    assert (found["ring"].fcm, found["own"].fcm, found["slab"].fck) == (fcm, 28, fck)


def test_borrowed_ranges_replace_a_fixed_input_of_the_study():
    text = (
        'model = "ring"\nfixed = { d = 800, h = 100, phi = 5, s = 60, fcm = 85 }\n'
        'part.a = { analysis = "morris", trajectories = 4, ranges = { h = [70, 150] } }\n'
        'part.b = { analysis = "morris", trajectories = 4, ranges = "a" }'
    )
    found = studies.run(saved(text), jobs=1)
    xr.testing.assert_equal(found["a"].to_dataset(), found["b"].to_dataset())


@pytest.mark.parametrize(
    ("model", "typed", "hint"),
    [
        *[("pile", typed, None) for typed in ("N_Ed", "V_Ed", "fcd", "fyd", "fctm")],
        ("ring", "fmc", "fcm"),
        ("ring", "dT_mx", "dT_max"),
    ],
)
def test_no_hint_names_a_different_quantity(command, model, typed, hint):
    err = command(*words(model, **{typed: 1})).err
    assert re.findall("Did you mean '(.*)'", err) == ([hint] if hint else [])


def test_a_grid_over_classes_keeps_them_beside_the_strength():
    rest = 'grid = { s = [50, 60], concrete = ["C30/37", "C45/55"] }\nchart = [%s]'
    chart = '{ x = "s", y = "w_p", panels = "concrete" }, { x = "fcm", y = "w_p", series = "s" }'
    studies.run(study("ring", rest % chart, fcm=None, s=None), "out", jobs=1)
    grid = {"fcm": None, "s": [50, 60], "concrete": ["C30/37", "C45/55"]}
    for found in (studies.load("out"), sweep("ring", **grid)):
        assert found.w_p.dims == ("s", "fcm")
        assert found.sel(fcm=53).concrete == "C45/55"
    figure = charts.lines(found, x="s", y="w_p", panels="concrete")
    texts = [text.get_text() for text in figure.findobj(Text)]
    assert any("C45/55" in text for text in texts)
    assert not any("53" in text for text in texts)
    assert sweep("ring", **grid, reduce="concrete").w_p_max.dims == ("s",)


def test_columns_of_one_frame_say_how_to_pair_them():
    frame = pd.DataFrame({"h": [70, 120], "s": [80, 50]})
    with pytest.warns(InputWarning, match=r"h and s look like columns.*to_xarray"):
        assert sweep("ring", h=frame.h, s=frame.s).w_p.shape == (2, 2)
    assert sweep("ring", h=frame.h.to_xarray(), s=frame.s.to_xarray()).w_p.shape == (2,)


def test_a_stacked_index_and_numpy_jobs():
    spacings = xr.DataArray([[50, 60], [70, 80]], {"site": ["A", "B"], "level": [1, 2]})
    found = studies.sweep("ring", s=spacings.stack(mast=[...]), jobs=np.int64(2), **MAST)
    assert found.site.values.tolist() == ["A", "A", "B", "B"]
    assert found.sigma_cr[2] == pytest.approx(Ring(**MAST, s=70).outputs()["sigma_cr"])


def test_results_own_their_data():
    spacings, heights = np.array([50.0, 60.0]), np.array([1.0, 2.0])
    found = sweep("ring", s=xr.DataArray(spacings, {"height": ("mast", heights)}, "mast"))
    spacings[:], heights[:] = 0, 0
    assert (found.s.values.tolist(), found.height.values.tolist()) == ([50, 60], [1, 2])


@pytest.mark.parametrize(
    ("encoding", "is_console", "written_in"),
    [("cp1252", False, "utf-8"), ("ascii", False, "utf-8"), ("cp850", True, "cp850")],
)
def test_redirected_output_is_unicode_and_an_old_console_works(
    monkeypatch, encoding, is_console, written_in
):
    class Stream(io.TextIOWrapper):
        def isatty(self):
            return is_console

    stream = Stream(io.BytesIO(), encoding, write_through=True)
    monkeypatch.setattr(sys, "stdout", stream)
    monkeypatch.setattr(sys, "argv", ["ringcrack", *words("ring"), "--title", "Süd σ ≥ 0"])
    with pytest.raises(SystemExit):
        main()
    title = stream.buffer.getvalue().decode(written_in).splitlines()[0]
    assert title == ("Süd ? ? 0" if is_console else "Süd σ ≥ 0")


def test_the_command_leaves_the_warning_filters_as_they_were(command):
    before = warnings.filters[:], warnings.showwarning
    command(*words("pile", M="1.200"))
    assert (warnings.filters, warnings.showwarning) == before
