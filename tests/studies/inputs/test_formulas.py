"""A formula gives what typing its values would give, wherever a model is used."""

import csv
import pickle
from pathlib import Path

import cloudpickle
import numpy as np
import pytest
import xarray as xr

from ringcrack import studies
from ringcrack.charts.pages import study_pages
from ringcrack.charts.style import Look
from ringcrack.charts.typeset.markup import plain
from ringcrack.studies.engine.identity import model_identity
from ringcrack.studies.engine.points import check
from ringcrack.studies.formulas import with_formulas
from ringcrack.studies.results.flags import invalid_reasons
from ringcrack.studies.results.notes import read_notes

SLAB = {"b": 1000, "h": 300, "phi": 16, "c": 35, "fck": 30, "s": 150, "M": 80}
MAST = {"d": 850, "h": 100, "phi": 5, "s": 60, "fcm": 75}
TIE = {"b": 1000, "h": 300, "phi": 16, "c": 35, "fck": 30, "d_2": 43, "N": 700}


def without(inputs, *names):
    return {name: value for name, value in inputs.items() if name not in names}


@pytest.mark.parametrize(
    ("model", "inputs", "name", "value"),
    [
        ("section", SLAB, "k3", 2.7),  # has a default
        ("section", SLAB, "alpha_e", 15),  # brings steps and removes a note
        ("section", SLAB, "w_limit", 0.1),  # brings a check
        ("section", without(SLAB, "s"), "n_bars", 6),  # one of a group
        ("section", without(SLAB, "s"), "As", 1000),  # a step that always runs gives it too
        ("section", without(SLAB, "M"), "sigma_s", 250),
        ("ring", MAST, "cracks", 3),  # has a shortcut for its default
        ("ring", MAST, "curvature", 0),
        ("ring", MAST, "bond_A", 0.9),
        ("ring", without(MAST, "fcm"), "fcm", 140),  # beyond the studied range
        ("ring", without(MAST, "s"), "rho", 0.4),
        ("ring_design", without(MAST, "s"), "Ecm", 30000),
    ],
)
def test_a_supplied_input_counts_as_typed(model, inputs, name, value):
    typed = check(model, inputs | {name: value})
    derived = with_formulas(model, {name: f"{value} * one"})
    point = check(derived, inputs | {"one": 1})
    assert point.outputs == pytest.approx(typed.outputs | {name: value}, rel=1e-12, nan_ok=True)
    assert point.flags == typed.flags
    assert point.verdicts.omissions == typed.verdicts.omissions
    assert point.verdicts.governing == typed.verdicts.governing
    assert [note.text for note in derived.notes if note.applies(point.inputs)] == [
        note.text for note in typed.verdicts.model.notes if note.applies(typed.inputs)
    ]


def test_formulas_read_inputs_intermediate_values_outputs_and_each_other():
    formulas = {
        "per_cent": {"formula": "100 * ratio", "unit": "%"},
        "ratio": "w_en1992_2023 / w_en1992",
        "k3": "min(3.4, 3.4 * (25 / c) ** (2 / 3))",
        "depth": "d_s",
    }
    c = xr.DataArray([20.0, 50], dims="c")
    found = studies.sweep("section", **SLAB | {"c": c}, formulas=formulas)
    typed = studies.sweep("section", **SLAB | {"c": c}, k3=c.copy(data=[3.4, 3.4 / 4 ** (1 / 3)]))
    np.testing.assert_allclose(found.per_cent, 100 * typed.w_en1992_2023 / typed.w_en1992)
    assert found.depth.values.tolist() == [272, 242] and found.depth.attrs["units"] == "mm"


def test_a_rule_on_trial_is_the_spacing_that_it_stands_for():
    rule = {"rho": "18.7 * f_ct * h / (d_s * 500)"}
    found = studies.sweep("ring", **without(MAST, "s"), formulas=rule)
    assert found.rho == pytest.approx(18.7 * found.f_ct * 100 / (77.5 * 500))
    assert found.sigma_cr == pytest.approx(
        studies.sweep("ring", **MAST | {"s": found.s.item()}).sigma_cr
    )


@pytest.mark.parametrize(
    ("formulas", "reason"),
    [
        ({"c": "20 - 30 * z"}, "for c must give a number"),
        ({"cracks": "1 + z / 2"}, "for cracks must give a whole number"),
        ({"curvature": "2 * z"}, "for curvature must give 0 or 1"),
        ({"w_limit": "min(0.2, 1 / (1 - z))"}, "for w_limit"),
        ({"c_2": "20 if sqrt(-z) > 1 else 25"}, "for c_2"),
        ({"u_1": "1 / exp(1000 * z)"}, "for u_1 must give a finite number"),
        ({"a": "log(1 - z)", "c": "20 + 0 * a"}, "for "),
    ],
)
def test_a_value_that_is_impossible_makes_its_point_invalid(formulas, reason):
    found = studies.sweep("ring", **MAST, z=[0, 1], formulas=formulas)
    assert studies.flagged(found, "invalid").values.tolist() == [False, True]
    assert np.isnan(found.w_p[1]) and reason in next(iter(invalid_reasons(found)))


def test_the_word_auto_is_no_number():
    found = studies.sweep("ring", **MAST, cracks=[1, "auto"], formulas={"more": "cracks + 1"})
    assert found.more[0] == 2 and studies.flagged(found, "invalid")[1]


@pytest.mark.parametrize(
    ("formulas", "message"),
    [
        ({"c": "fcmm / 3"}, "Unknown name 'fcmm' in the formula for c. Did you mean 'fcm'"),
        ({"a": "e", "e": "a + 1"}, "circle.*(a → e → a|e → a → e)"),
        ({"Ecm": "0.9 * Ecm"}, "circle.*Ecm → Ecm"),
        ({"c": "w_p * 200"}, "circle.*c → w_p"),
        ({"w_p": "1"}, "'w_p' clashes"),
        ({"a": "moment"}, "'moment' clashes"),
        ({"d": "800"}, "d has a formula, and is given too"),
        ({"rho": "0.4"}, "s and rho are both given"),
        ({"phi_2": "phi"}, "phi_2 and s_2 go together"),
        ({"a": "w_p / w_limit"}, "reads w_limit, which has no value"),
        ({"a": "fck"}, "knows the strength as fcm"),
        ({"tensile": "1"}, "tensile is a word"),
        ({"a": "tensile == 1"}, "tensile is a word"),
        ({"c": {"formula": "2", "unit": "cm"}}, "must give mm"),
        ({"z": {"unit": "m"}}, "none reads it"),
        ({"a": {"formla": "1"}}, "Did you mean 'formula'"),
        ({"a b": "1"}, "cannot be a name"),
        ({"flags": "1"}, "is taken"),
        ({"a": ["1"]}, "is no formula"),
        ({f"a{k}": "1" for k in range(17)}, "limit is 16"),
        ("c = 20", "is no table"),
    ],
)
def test_a_fault_is_named(formulas, message):
    with pytest.raises(studies.InputError, match=message):
        studies.sweep("ring", **MAST, formulas=formulas)


def test_a_circle_through_a_search_is_named():
    with pytest.raises(studies.InputError, match=r"circle.*s_req"):
        studies.sweep("ring_design", **without(MAST, "s"), formulas={"c": "s_req / 3"})


@pytest.mark.slow
def test_a_formula_follows_the_unknown_and_can_be_a_limit():
    formulas = {"As_2": "As", "worst": {"formula": "max(w_en1992, w_din1992)", "unit": "mm"}}
    asked = {"find": "least", "between": (200, 10000), "limits": {"worst": 0.3}}
    steel = studies.solve("section", "As", **asked, **TIE, formulas=formulas)
    assert steel.As_2 == steel.As

    def worst(area):
        forward = studies.sweep("section", **TIE, As=area, As_2=area)
        return max(forward.w_en1992, forward.w_din1992)

    assert worst(steel.As.item()) <= 0.3 < worst(steel.As.item() * (1 - 1e-5))


@pytest.mark.parametrize(("name", "message"), [("s", "s has a formula"), ("rho", "both given")])
def test_a_formula_cannot_supply_the_unknown_or_its_rival(name, message):
    with pytest.raises(studies.InputError, match=message):
        studies.solve("ring", "s", find="greatest", **without(MAST, "s"), formulas={name: "1"})


@pytest.mark.slow
def test_sensitivities_follow_a_formula():
    inputs, formulas = without(MAST, "d"), {"d": "1300 - 15 * z", "area": "d * h"}
    keys = {"formulas": formulas, "outputs": ["area"]}
    slopes = studies.elasticities("ring", ["z", "h"], **inputs, z=20, **keys).elasticity
    assert slopes.values.ravel() == pytest.approx([-300 / 1000, 1])
    shares = studies.sobol("ring", {"z": (0, 40), "c": (15, 25)}, **inputs, **keys, samples=256)
    assert shares.ST.values.ravel() == pytest.approx([1, 0], abs=0.02)
    effects = studies.morris("ring", {"z": (0, 40), "c": (15, 25)}, **inputs, **keys)
    assert effects.mu.values.ravel() == pytest.approx([-15 * 40 * 100, 0])
    risk = studies.reliability(
        "ring", {"z": (0, 40)}, limits={"d": 1000}, failure=[], **inputs, formulas=formulas
    )
    assert risk.probability == pytest.approx(0.5, abs=0.02)


@pytest.mark.slow
def test_a_store_knows_its_formulas(tmp_path):
    def stored(text):
        return studies.sweep("ring", **MAST, z=[1, 2], formulas={"c": text}, store=tmp_path / "a")

    assert stored("20 + z").c.values.tolist() == [21, 22]
    assert stored("20 - z").c.values.tolist() == [19, 18]
    model = with_formulas("ring", {"c": "20 + z"})
    assert model_identity(pickle.loads(cloudpickle.dumps(model))) == model_identity(model)


@pytest.mark.slow
def test_formulas_run_on_dask():
    distributed = pytest.importorskip("distributed")
    keys = {**MAST, "z": [1, 2, -30], "formulas": {"c": "20 + z"}}
    loopback = {"host": "127.0.0.1", "protocol": "tcp", "dashboard_address": "127.0.0.1:0"}
    with (
        distributed.LocalCluster(n_workers=1, processes=False, **loopback) as cluster,
        distributed.Client(cluster, set_as_default=False) as client,
    ):
        assert studies.sweep("ring", **keys, scheduler=client).equals(studies.sweep("ring", **keys))


def test_a_note_on_a_range_of_a_supplied_input_is_stated():
    typed = studies.sweep("ring", **MAST, fR=0)
    stated = read_notes(studies.sweep("ring", **MAST, formulas={"fR": "0"}).attrs)
    expected = [note.text for note in read_notes(typed.attrs) if note.input == "fR"]
    assert expected and set(expected) <= {note.text for note in stated if not note.conditions}


def test_a_table_may_have_a_column_that_only_formulas_read(command):
    Path("in.csv").write_text("z [cm],h,phi,s,fcm\n3000,100,5,60,75\n9000,100,5,60,75\n")
    formulas = ("--formula", "d=1300 - 15 * z", "--formula", "z [m]")
    command("batch", "ring", "in.csv", "-o", "out.csv", *formulas)
    good, bad = csv.DictReader(Path("out.csv").read_text(encoding="utf-8-sig").splitlines())
    assert float(good["d [mm]"]) == 850
    assert float(good["w_p [mm]"]) == pytest.approx(check("ring", MAST).outputs["w_p"], rel=1e-5)
    assert "z = 90: the formula for d must give" in bad["error"]


def test_a_sheet_states_its_formulas(command):
    inputs = [f"{name}={value}" for name, value in MAST.items()]
    outcome = command("check", "ring", *inputs, "--formula", "c=20 if h <= 100 else 25")
    assert "c = 20 if h <= 100 else 25" in outcome.out


STUDY = """
model = "ring"
fixed = { d = 800, h = 100, phi = 5, s = 60, fcm = 75, taper = 15 }
[formulas]
z = { unit = "m", label = { en = "height", de = "Höhe" } }
d = "1300 - taper * z"
c = "max(15.5, h ** (2 / 3)) if z <= 20 else -z ** 2 / 1e3 + 20"
[part.cone]
grid = { z = ["0 m", "1000 cm"] }
chart = [{ x = "z", y = "w_p" }]
[part.own]
fixed = { d = 900, z = 0 }
[part.plain]
formulas = {}
"""


@pytest.mark.slow
def test_parts_inherit_formulas_and_stored_results_typeset_them(command):
    Path("cone.toml").write_text(STUDY, encoding="utf-8")
    assert command("run", "cone.toml", "--set", "taper=20").status == 0
    tree = studies.load("out/cone")
    assert tree["cone"].d.values.tolist() == [1300, 1100]
    assert (tree["own"].d, tree["plain"].d, tree["plain"].c) == (900, 800, 20)
    [page] = study_pages(tree)
    assert (
        "Formeln: d = 1300 − taper · z; c = max(15,5; h^2/3) wenn z ≤ 20, sonst −z^2/1e3 + 20. "
        "Einheiten: d, c, h in mm; z in m."
    ) in [plain(text).replace(" / ", "/") for text in page.draw(Look("de", "page", "grey"))[1]]


@pytest.mark.slow
def test_the_tapered_mast_passes_and_agrees_with_a_check():
    tree = studies.run("tapered_mast")
    required, chosen = tree["required"], tree["chosen"]
    assert (required.s_prov <= required.s_req).all() and not chosen["flags"].any()
    typed = check("ring", {"d": 740, "h": 100, "phi": 5, "s": 55, "fcm": 85}).outputs
    for name in ("sigma_max", "w_p"):
        assert chosen[name].sel(z=20) == pytest.approx(typed[name])


@pytest.mark.slow
def test_a_solve_sees_the_jumps_of_a_formula():
    asked = {"find": "least", "between": (500, 5000), "limits": {"gap": 0.5}}
    formulas = {"gap": "0.55 if 3001 < As < 3100 else 0.45"}
    steel = studies.solve("section", "As", **asked, **without(SLAB, "s"), formulas=formulas)
    assert steel.As == pytest.approx(3100, rel=2e-6) and studies.flagged(steel, "not_monotonic")
