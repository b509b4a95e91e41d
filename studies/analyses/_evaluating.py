"""Evaluates the points of a statistic, and says why if any has no value."""

from collections.abc import Mapping, Sequence
from typing import Any

import numpy as np

from ..declaration import Model
from ..engine.points import Evaluation, evaluate
from ..errors import InputError
from ..text import Text, joined, placed
from ._setting import per_cent_text

POINTS = Text("points", "Punkte")
_SAMPLES = Text("samples", "Stichproben")
_NARROW = Text(
    "Narrow the ranges, or bound a distribution with min and max.",
    "Die Bereiche einengen oder eine Verteilung mit min und max begrenzen.",
)
_SHARE = Text(
    "{share} of the {what} ({count:,} of {total:,})", "{share} der {what} ({count:,} von {total:,})"
)
_SOME_INVALID = Text(
    "{share} are invalid. {reasons}. One of them has {example}. {mend}",
    "{share} sind ungültig. {reasons}. Ein Beispiel: {example}. {mend}",
)
_SOME_MISSING = Text(
    "{name} is infinite or has no value for {share}. {why} {mend}",
    "{name} ist für {share} unendlich oder ohne Wert. {why} {mend}",
)
_LEAVE_OUT = Text("Leave this output out, or:", "Diese Ergebnisgröße weglassen, oder:")


def evaluate_all(
    model: Model,
    inputs: Mapping[str, Any],
    outputs: Sequence[str],
    jobs: int | None,
    what: Text = _SAMPLES,
    mend: Text = _NARROW,
) -> Evaluation:
    """One call of the kernels. A statistic over what is left would be wrong, so none may fail."""
    result = evaluate(model, inputs, outputs, jobs)
    total = result.flags.size

    def share(count: int) -> Text:
        return _SHARE.format(
            share=per_cent_text(count / total), what=what, count=count, total=total
        )

    if result.reasons:
        reasons = sorted(result.reasons.items(), key=lambda entry: -entry[1])
        why = joined((placed(per_cent_text(n / total), rule.reason) for rule, n in reasons), ". ")
        first = np.unravel_index(
            np.argmax(result.flags & model.mask("invalid")), result.flags.shape
        )
        example = Text(*(half.partition(":")[0] for half in result.fault(first)))
        raise InputError(
            _SOME_INVALID.format(
                share=share(sum(result.reasons.values())), reasons=why, example=example, mend=mend
            )
        )
    for name, values in result.values.items():
        missing = ~np.isfinite(values)
        if missing.any():
            always = model.raised(int(np.bitwise_and.reduce(result.flags[missing])))
            why = joined([*(flag.meaning for flag in always if flag.fails), _LEAVE_OUT])
            raise InputError(
                _SOME_MISSING.format(
                    name=name,
                    share=share(int(missing.sum())),
                    why=why,
                    mend=Text(mend.en[0].lower() + mend.en[1:], mend.de),
                )
            )
    return result
