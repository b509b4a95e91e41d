"""Users' own models: what is refused at declaration, and that a change is never missed."""

import io
import sys
from dataclasses import replace
from types import ModuleType

import pytest

from ringcrack import charts, studies
from ringcrack.kernels import basic
from ringcrack.kernels.jit import formula
from ringcrack.studies import InputError
from ringcrack.studies.declaration import INVALID, REQUIRED, Model, step
from ringcrack.studies.models.ring import YIELDS
from ringcrack.studies.quantities import Quantity
from ringcrack.studies.text import Text


@formula
def tie_stress(fctm, rho):
    return fctm / (rho / 100)


def tie(**change):
    declared = {
        "name": "tie",
        "title": Text("Tie", "Zugstab"),
        "source": "equilibrium",
        "inputs": {"fctm": 3, "rho": REQUIRED, "fyk": 500},
        "outputs": ("sigma_s",),
        "flags": (INVALID, YIELDS),
        "steps": (
            step(tie_stress, "sigma_s"),
            step(basic.exceeds, YIELDS, value="sigma_s", limit="fyk"),
        ),
    }
    return Model(**declared | change)


@pytest.mark.parametrize(
    ("change", "message"),
    [
        ({"flags": (YIELDS, INVALID)}, "Put INVALID first"),
        ({"flags": (INVALID,)}, "raises yields"),
        ({"flags": (INVALID, YIELDS, YIELDS)}, "a name of its own"),
        ({"outputs": ("pull",)}, "no quantity for 'pull'"),
        ({"inputs": {"fctm": 3, "rho": 1, "fyk": 500, "own": 1}}, "no quantity for 'own'"),
        ({"outputs": ("w_p",)}, "needs 'w_p'"),
        ({"inputs": {"fctm": 3, "fyk": 500}}, "needs 'rho'"),
    ],
)
def test_a_faulty_model_is_refused_where_it_is_declared(change, message):
    with pytest.raises(InputError, match=message):
        tie(**change)


def test_a_misspelt_wiring_key_is_refused_but_steps_may_share_a_wiring():
    with pytest.raises(InputError, match="Did you mean 'fctm'"):
        tie(steps=(step(tie_stress, "sigma_s", fctn=2.0),))
    shared = {"fctm": 2.0, "value": "sigma_s", "limit": "fyk"}
    model = tie(
        steps=(step(tie_stress, "sigma_s", **shared), step(basic.exceeds, YIELDS, **shared))
    )
    assert model.steps[0].takes == (2.0, "rho")


@pytest.mark.slow
def test_a_user_declares_a_quantity_with_its_unit_and_range():
    model = tie(
        inputs={"f_t": REQUIRED, "rho": 1},
        outputs=("pull",),
        flags=(),
        steps=(step(tie_stress, "pull", fctm="f_t"),),
        quantities=(
            Quantity("f_t", "f_t", "strength", "Festigkeit", "MPa", above=0),
            Quantity("pull", r"\sigma", "pull", "Zug", "MPa"),
        ),
    )
    results = studies.sweep(model, f_t=[-1, "0.2 kN/cm2", 3])
    assert results.pull.values[1:].tolist() == pytest.approx([200, 300])
    assert results.pull.units == "MPa"
    assert studies.flagged(results, "invalid").values.tolist() == [True, False, False]
    charts.lines(results, x="f_t", y="pull").savefig(io.BytesIO(), format="svg")


TYPED = """
import own_constants
from ringcrack.kernels.jit import formula

@formula
def factor():
    return own_constants.FACTORS[0]

@formula
def stress(fctm, rho):
    return factor() * fctm / rho
"""


@pytest.mark.slow
def test_a_changed_constant_or_model_is_computed_anew_and_not_taken_from_a_store(
    tmp_path, monkeypatch
):
    constants, typed = ModuleType("own_constants"), {"__name__": "__main__"}
    monkeypatch.setitem(sys.modules, "own_constants", constants)
    exec(compile(TYPED, "<stdin>", "exec"), typed)
    model = tie(steps=(step(typed["stress"], "sigma_s"),))
    computed = []

    def stored(model):
        options = {"store": tmp_path / "a.zarr", "progress": lambda *at: computed.append(at)}
        return studies.sweep(model, rho=[1, 2], **options).sigma_s.values.tolist()

    for factor in (100.0, 200.0):
        constants.FACTORS = (factor,)
        assert stored(model) == [3 * factor, 1.5 * factor]
    computed.clear()
    assert stored(replace(model)) == [600, 300] and not computed
    assert stored(replace(model, steps=(step(typed["stress"], "sigma_s", fctm=1.0),))) == [200, 100]
    assert stored(replace(model, inputs={**model.inputs, "fctm": 2})) == [400, 200]
