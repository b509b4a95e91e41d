"""Sobol indices or Morris effects as ranked bars, with their confidence intervals."""

import numpy as np
import xarray as xr

from ...studies.diagrams.ranking import Spec
from ...studies.text import Text
from ..frame.sheet import Sheet
from ..typeset.wording import Wording, capital
from ._ranked import output_panels, quantity_words, ranked

_BAR = 0.38
_LEAST_INDEX = 0.001
_INTERVAL = {"color": "black", "linewidth": 0.8, "marker": "|", "markersize": 3.5}
_TITLES = {
    "ST": Text("Sobol indices", "Sobol-Indizes"),
    "mu_star": Text("Morris screening", "Screening nach Morris"),
}
_AXES = {
    "ST": Text("Share of the variance", "Anteil an der Varianz"),
    "mu_star": Text("Effect over the input's range", "Effekt über den Bereich der Eingabe"),
}
_HOW_TO_READ = {
    "ST": Text(
        "The first-order index is what an input causes alone; the total index adds its "
        "interactions with the others.",
        "Der Index erster Ordnung erfasst die Eingabe allein, der Totalindex auch ihre "
        "Wechselwirkungen mit den übrigen.",
    ),
    "mu_star": Text(
        "A large standard deviation means that the effect is curved or depends on other inputs.",
        "Eine große Standardabweichung zeigt, dass der Effekt nichtlinear ist oder von anderen "
        "Eingaben abhängt.",
    ),
}


def title(words: Wording, spec: Spec) -> str:
    return words.say(_TITLES[spec.measures(words.data)[0]])


def _index(words: Wording, value: float) -> str:
    """Only an input without any effect reads 0."""
    if value and value < _LEAST_INDEX:
        return f"< {words.number(_LEAST_INDEX)}"
    return words.number(round(value, 3))


def draw(sheet: Sheet, spec: Spec, data: xr.Dataset) -> None:
    words, look, measures = sheet.words, sheet.look, spec.measures(data)
    names, leading = quantity_words(words), measures[0]
    for turn, measure in enumerate(measures):
        sheet.key(capital(words.term(measure)), **look.area(turn))
    sheet.key(words.say(Text("Confidence interval", "Konfidenzintervall")), color="black", lw=0.8)
    sheet.remarks.append(words.say(_HOW_TO_READ[leading]))

    for panel, output, results in output_panels(sheet, data):
        results = ranked(results, results[leading].to_numpy(), spec.top)
        rows = np.arange(results.sizes["parameter"])
        longest = max(float(results[name].max()) for name in spec.variables(data)) or 1.0
        for turn, measure in enumerate(measures):
            places, values = rows + (turn - 0.5) * _BAR, results[measure].to_numpy()
            low, high = (results.get(measure + end, values) for end in ("_low", "_high"))
            panel.axes.barh(places, values, _BAR, zorder=2.5, **look.area(turn))
            for place, value, *ends in zip(
                places, values, *map(np.asarray, (low, high)), strict=True
            ):
                if ends[0] < ends[1]:
                    panel.axes.plot(np.maximum(ends, 0), [place] * 2, zorder=3, **_INTERVAL)
                text = _index(words, value) if leading == "ST" else words.number(value, 3)
                end = max(ends[1], 0) + 0.015 * longest
                panel.text(end, place, text, va="center", backed=True, zorder=6)
        panel.title = capital(names.term(output))
        panel.height = len(rows) * look.small_font * 1.36 / _BAR
        parameters = results["parameter"].to_numpy()
        panel.categories("y", "", [capital(names.term(name)) for name in parameters])
        label = words.say(_AXES[leading])
        label = label if leading == "ST" else names.with_unit(label, output)
        panel.scale("x", label, (0, (1.15 if look.size == "page" else 1.4) * longest))
