"""Each answer passes, so do safer values, and the value just beyond it fails."""

import itertools

import numpy as np
import pytest
from hunting import POINTS, Cases, Draw

from ringcrack.studies.analyses.solve import solving
from ringcrack.studies.inputs.rules import alternatives, conflict
from ringcrack.studies.models import get_model, model_names

CODES = ("en1992", "din1992", "en13084", "en1992_2023", "mc2010")
SHARES = (*np.geomspace(1e-6, 0.02, 12), *np.linspace(0.03, 0.25, 23))  # of the answer's size


def sections(draw):
    h, phi = draw.scaled(120, 900), draw.among(8, 10, 12, 16, 20, 25)
    sizes = {"b": 1000, "h": h, "phi": phi, "c": draw.even(20, 50), "s": draw.even(60, 300)}
    loads = {"M": draw.even(0.3, 1.5) * h**2 / 1000, "w_limit": draw.even(0.1, 0.4)}
    return sizes | loads | {"fck": draw.even(20, 60), "code": draw.among(*CODES)}


def ties(draw):
    return sections(draw) | {"As_2": draw.even(500, 3000), "d_2": 45, "N": draw.even(-300, 300)}


def rings(draw):
    sizes = {"d": draw.scaled(300, 3000), "h": draw.even(70, 130), "phi": draw.among(4, 5, 6, 8)}
    others = {"s": draw.even(30, 90), "fcm": draw.even(35, 120), "fR": draw.among(0, 0.035)}
    return sizes | others | {"w_limit": draw.even(0.03, 0.2)}


def cracking_rings(draw):
    return rings(draw) | {"cracks": "auto", "c_beta": 0.7, "dT_max": 50}


def piles(draw):
    D = draw.even(800, 1800)
    cage = {"D": D, "phi": draw.among(20, 26, 32), "c": 90, "n_bars": np.round(D / 60)}
    loads = {"M": draw.even(0.2, 0.7) * D**3 / 1e6, "N": draw.even(-1500, 300), "fck": 30}
    return cage | loads | {"method": draw.among("extended", "rvs", "en1992"), "w_limit": 0.3}


QUESTIONS = [
    ("section", sections, "As", "least", {}, "s"),
    ("section", sections, "s", "greatest", {}, ""),
    ("section", sections, "M", "greatest", {}, ""),
    ("section", sections, "h", "least", {"between": (80, 1500)}, ""),
    ("section", sections, "c", "greatest", {"between": (10, 100)}, ""),
    ("section", ties, "N", "greatest", {"between": (-1000, 3000)}, ""),
    ("ring", rings, "s", "greatest", {}, ""),
    ("ring", cracking_rings, "dT_p", "greatest", {"between": (0, 50)}, ""),
    ("pile", piles, "n_bars", "least", {}, ""),
    ("pile", piles, "N", "greatest", {"between": (-3000, 5000)}, ""),
]


@pytest.mark.slow
@pytest.mark.parametrize(
    ("name", "cases", "unknown", "find", "options", "replaced"),
    QUESTIONS,
    ids=[f"{each[0]}-{each[2]}" for each in QUESTIONS],
)
def test_the_answer_is_the_safe_edge(name, cases, unknown, find, options, replaced):
    drawn = cases(Draw(15))
    inputs = {
        key: value[: POINTS // 5] if np.ndim(value) else value
        for key, value in drawn.items()
        if key not in (unknown, replaced)
    }
    model, _ = solving(get_model(name), unknown, inputs, find=find, **options)
    solved = Cases(model, inputs)
    assert solved.valid.all()
    found = ~solved.has("no_solution")
    assert (found & ~solved.has("unbounded")).mean() > 0.2
    solved.nowhere(found & solved.fails, "the answer raises a failing flag")
    solved.nowhere(found == np.isnan(solved[unknown]), "the flag and the answer disagree")

    low, high, whole = model.solve.low, model.solve.high, model.solve.whole
    answer, safer = np.where(found, solved[unknown], low), 1 if find == "least" else -1

    def at(values):
        values = np.clip(np.round(values) if whole else values, low, high)
        return Cases(name, inputs | {unknown: np.broadcast_to(values, answer.shape)})

    forward = at(answer)
    forward.nowhere(found & forward.fails, "the answer fails when computed forward")
    for output in get_model(name).outputs:
        np.testing.assert_allclose(solved[output][found], forward[output][found], rtol=1e-9)
    beyond = at(answer - safer * (1 if whole else 1e-6 * np.abs(answer) + 1e-9))
    beyond.nowhere(found & ~solved.has("unbounded") & ~beyond.fails, "the next value passes")

    # Failing values at the safe end are skipped, so no safer value passes behind a failing one.
    failed = np.zeros_like(found)
    for share in SHARES:
        cases = at(answer + safer * share * np.abs(answer))
        cases.nowhere(found & failed & ~cases.fails, "a gap lies on the safe side")
        failed |= cases.fails
        if share < 1e-4:
            cases.nowhere(found & failed, "a slightly safer value fails")

    # An independent look along the whole range finds no earlier stretch, and none that was missed.
    started, ended = np.zeros_like(found), np.zeros_like(found)
    values = np.geomspace(low, high, 150) if low > 0 else np.linspace(low, min(high, 5000), 150)
    for value in values[::-safer]:
        cases = at(value)
        passes, on_safe_side = ~cases.fails, safer * (cases[unknown] - answer) > 0
        cases.nowhere(passes & ~found, "a value passes, yet there is no solution")
        cases.nowhere(passes & ended & on_safe_side, "the answer lies beyond a failing gap")
        ended |= started & ~passes
        started |= passes


@pytest.mark.slow
@pytest.mark.parametrize("name", model_names())
def test_any_input_of_any_model_can_be_the_unknown(name):
    base = get_model(name)
    example = Cases(name, dict(base.example))
    limited = next(n for n in base.outputs if n not in base.inputs and example[n] > 0)
    limits = {limited: 1.05 * float(example[limited])}
    for unknown, find in itertools.product(base.inputs, ("least", "greatest")):
        quantity = base.quantity(unknown)
        rivals = alternatives(base, [unknown])
        inputs = {n: v for n, v in base.example.items() if n != unknown and n not in rivals}
        if conflict(base, [*inputs, unknown]):
            continue  # it needs a partner that the example lacks
        words = [False, True] if quantity.switch else list(quantity.choices)
        model, more = solving(base, unknown, inputs, find=find, among=words or None, limits=limits)
        solved = Cases(model, inputs | more)
        if solved.fails:
            isolated = (name, unknown) == ("ring_minimum", "phi")  # DIN 4228 knows three bars
            assert unknown not in example.inputs or example.fails or isolated, unknown
            assert np.isnan(solved[unknown])
            continue
        answer = words[int(solved[unknown])] if words else float(solved[unknown])
        own = {key: value for key, value in more.items() if key in base.inputs}
        forward = Cases(name, inputs | own | {unknown: answer})
        assert not forward.fails and forward[limited] <= limits[limited], (unknown, find)
