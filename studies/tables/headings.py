"""The headings of the result columns. None repeats a user's heading or reads as an input."""

import re
from collections.abc import Sequence
from itertools import count

from ..declaration import Model
from ..text import Language, Text
from .names import split_unit

FINDINGS = (Text("flags", "Hinweise"), Text("verdict", "Beurteilung"), Text("error", "Fehler"))
_UTILISATION = Text("utilisation", "Ausnutzung")
_OF_CHECKS = (
    Text("governing check", "maßgebender Nachweis"),
    Text("not checked", "nicht nachgewiesen"),
)
_COMPUTED = Text("computed", "berechnet")
_MARK = re.compile(rf" (?:{_COMPUTED.en}|{_COMPUTED.de})(?: \d+)?$")


def _stems(model: Model, language: Language) -> list[str]:
    checks = [f"{_UTILISATION.to(language)} {check.name}" for check in model.checks]
    closing = (*(_OF_CHECKS if checks else ()), *FINDINGS)
    return [*model.outputs, *checks, *(heading.to(language) for heading in closing)]


def result_headings(model: Model, own: Sequence[str], language: Language) -> list[str]:
    """The model's outputs, then the findings. `own` are the user's headings."""
    # Excel's look-ups ignore case, so ours must differ by more.
    taken = {split_unit(heading)[0].lower() for heading in (*own, *model.inputs)}
    headings = []
    for stem in _stems(model, language):
        marked = f"{stem} {_COMPUTED.to(language)}"
        choices = ((stem, marked)[n] if n < 2 else f"{marked} {n}" for n in count())
        free = next(choice for choice in choices if choice.lower() not in taken)
        unit = model.quantity(stem).printed_unit if stem in model.outputs else ""
        headings.append(f"{free} [{unit}]" if unit else free)
    return headings


def earlier_results(model: Model, headings: Sequence[str]) -> range:
    """The columns that an earlier run added. An earlier release may have added fewer."""
    stems = [_MARK.sub("", heading.partition(" [")[0]) for heading in headings]
    for language in ("en", "de"):
        findings = [finding.to(language) for finding in FINDINGS]
        for end in range(len(stems), len(findings), -1):
            if stems[end - len(findings) : end] != findings:
                continue
            # From the right, each is an earlier one of ours. None of ours reads as an input.
            start, ours = end, _stems(model, language)
            while start > 1 and stems[start - 1] in ours:
                if split_unit(headings[start - 1])[0] in model.inputs:
                    break
                start -= 1
                ours = ours[: ours.index(stems[start])]
            if model.outputs[0] in stems[start:end]:
                return range(start, end)
    return range(0)
