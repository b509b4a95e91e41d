"""What holds for every model, and the reference cases."""

import numpy as np
import pytest
import xarray as xr

from ringcrack import studies
from ringcrack.studies.declaration import INVALID, MUTED, Flag
from ringcrack.studies.engine.points import check, evaluate
from ringcrack.studies.models import get_model, model_names
from ringcrack.studies.validation import compare, reference_cases

every_model = pytest.mark.parametrize("name", model_names())


@pytest.mark.parametrize("case", reference_cases(), ids=lambda case: case["name"])
def test_reference_case(case):
    comparisons = compare(case)
    assert comparisons
    assert [each for each in comparisons if each.missed] == []


@every_model
def test_declaration_is_complete(name):
    model = get_model(name)
    assert model.name == name and model.flags[0] is INVALID and len(model.flags) <= 32
    raised = {result for step in model.steps for result in step.gives if isinstance(result, Flag)}
    assert raised <= {*model.flags, MUTED}
    for quantity in map(model.quantity, (*model.inputs, *model.outputs)):
        assert quantity.en and quantity.de
    assert set(check(model, model.example).outputs) == set(model.outputs)


@every_model
def test_every_input_can_be_an_axis(name):
    model = get_model(name)
    point = check(model, model.example)
    for key, value in point.inputs.items():
        ds = studies.sweep(model, **point.inputs | {key: [value]})
        assert ds.flags.dims == (key,)
        computed = {output: ds[output].item() for output in ds.data_vars if output != "flags"}
        assert computed == pytest.approx({n: point.outputs[n] for n in computed}, nan_ok=True)


@every_model
def test_an_output_does_not_depend_on_which_others_are_asked_for(name):
    # Steps share scratch columns, in a pattern that changes with the outputs.
    model = get_model(name)
    rng = np.random.default_rng(6)
    inputs = check(model, model.example).inputs
    for key, value in inputs.items():
        if isinstance(value, float) and not model.quantity(key).integer:
            varied = rng.random(700) < 2 / len(inputs)
            inputs[key] = xr.DataArray(np.where(varied, 1.1 * value, value), dims="case")
    together = studies.sweep(model, **inputs)
    assert (together.flags & 1 == 0).sum() > 100
    for output in set(together.data_vars) - {"flags"}:
        alone = studies.sweep(model, outputs=[output], **inputs)
        np.testing.assert_array_equal(alone[output], together[output], err_msg=output)


@every_model
def test_wild_inputs_end_and_blank_their_invalid_points(name):
    model = get_model(name)
    rng = np.random.default_rng(5)
    inputs = check(model, model.example).inputs
    for key, value in inputs.items():
        if isinstance(value, float):
            factors = rng.choice([0, -1, np.nan, np.inf, 1e-3, 0.1, 10, 1e3, 1e300], 4000)
            with np.errstate(invalid="ignore", over="ignore"):
                inputs[key] = np.where(rng.random(4000) < 1 / len(inputs), factors * value, value)
    result = evaluate(model, inputs)
    invalid = result.flags & 1 == 1
    assert 0 < invalid.sum() == sum(result.reasons.values()) < 4000
    assert (result.flags[invalid] == 1).all()
    assert all(np.isnan(values[invalid]).all() for values in result.values.values())
