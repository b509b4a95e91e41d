"""Seeded hunts for false passes, for any model.

RINGCRACK_POINTS=1000000 pytest tests/properties makes the long run.
"""

import os

import numpy as np

from ringcrack.studies.engine.points import evaluate
from ringcrack.studies.models import get_model
from ringcrack.studies.results.verdict import Verdicts

POINTS = int(os.environ.get("RINGCRACK_POINTS", 10_000))
NOISE = 1e-7  # relative; above the tolerance of every solver but that of the bond integration


class Draw:
    """Columns of POINTS random values."""

    def __init__(self, seed):
        self.random = np.random.default_rng(seed)

    def even(self, low, high):
        return self.random.uniform(low, high, POINTS)

    def scaled(self, low, high):
        """Even in the logarithm."""
        return np.exp(self.even(np.log(low), np.log(high)))

    def among(self, *values):
        return self.random.choice(values, POINTS)


class Cases:
    """A model at many points. `cases[name]` is an input, an output or what a check reads."""

    def __init__(self, model, inputs, more=()):
        self.model, self.inputs, self.more = get_model(model), inputs, more
        result = evaluate(self.model, inputs, list(dict.fromkeys([*self.model.judged, *more])))
        self.values, self.flags = {**result.inputs, **result.values}, result.flags
        self.verdicts = Verdicts(self.model, result.values, result.flags)
        self.valid = ~self.has("invalid")
        self.fails = self.has(*(flag.name for flag in self.model.flags if flag.fails))

    def __getitem__(self, name):
        return np.broadcast_to(self.values[name], self.flags.shape)

    def has(self, *flags):
        return self.flags & sum(map(self.model.mask, flags)) != 0

    def changed(self, **inputs):
        return Cases(self.model, self.inputs | inputs, self.more)

    def only(self, where):
        inputs = {n: v[where] if np.ndim(v) else v for n, v in self.inputs.items()}
        return Cases(self.model, inputs, self.more)

    def nowhere(self, where, what):
        """Assert that no point is like this, and else show one."""
        if np.any(where):
            k = np.argmax(where)
            point = {n: v[k].item() if np.ndim(v) else v for n, v in self.inputs.items()}
            flags = [flag.name for flag in self.model.raised(int(self.flags[k]))]
            raise AssertionError(f"{what} at {np.sum(where)} points, such as {point} with {flags}")


def falls(before, after, name, noise=NOISE):
    """Where an output is lower `after`."""
    return after[name] < before[name] - noise * np.abs(before[name])


def starts_to_pass(before, after):
    return before.valid & before.fails & ~after.fails


def assert_checks_agree_with_flags(cases):
    """A check's flag is raised just where a utilisation is over 1, and a gap is never a pass."""
    assert cases.valid.mean() > 0.5 and cases.model.checks
    for flag, *others in {check.flags for check in cases.model.checks}:
        assert flag.fails
        own = [u for check, u in cases.verdicts.utilisations.items() if check.flag == flag]
        greatest, raised = np.fmax.reduce(own), cases.has(*(f.name for f in (flag, *others)))
        cases.nowhere((greatest > 1 + 1e-11) & ~raised, f"{flag.name} is missing")
        cases.nowhere((greatest < 1 - 1e-11) & raised, f"{flag.name} has no check to show")
    for check, utilisation in cases.verdicts.utilisations.items():
        lost = np.isnan(utilisation) & ~np.isnan(cases.verdicts.limit(check))
        cases.nowhere(lost & ~cases.fails, f"{check.name} has no value, yet nothing fails")


def jumps(cases, name, other_end, output, least=1e-3):
    """The cases on both sides of each jump of `output`, between the input `name` and `other_end`.

    Bisects towards the greater change, until what is left of it can only be a jump.
    """
    low, high = cases[name].astype(float), np.broadcast_to(other_end, cases.flags.shape)

    def at(values):
        inputs = cases.inputs | {name: values}
        return evaluate(cases.model, inputs, [output]).values[output]

    at_low, at_high = cases[output], at(high)
    size = np.fmax(np.abs(at_low), np.abs(at_high))
    for _ in range(30):
        middle = (low + high) / 2
        at_middle = at(middle)
        lower = np.abs(at_middle - at_low) > np.abs(at_high - at_middle)
        low, at_low = np.where(lower, low, middle), np.where(lower, at_low, at_middle)
        high, at_high = np.where(lower, middle, high), np.where(lower, at_middle, at_high)
    size = np.fmax(size, np.abs(at_low))  # both ends may have been 0 or impossible
    found = np.abs(at_high - at_low) > least * size
    if not found.any():
        return None
    return cases.changed(**{name: low}).only(found), cases.changed(**{name: high}).only(found)


def assert_continuous(cases, name, other_end, output, *, shown_by=()):
    """`shown_by` names the flags and outputs of which one changes at every jump."""
    if sides := jumps(cases, name, other_end, output):
        one, other = sides
        shown = np.zeros(one.flags.shape, bool)
        for each in shown_by:
            is_output = each in one.model.outputs
            shown |= one[each] != other[each] if is_output else one.has(each) != other.has(each)
        one.nowhere(~shown, f"{output} jumps unannounced along {name}")
