"""How far each output moves when one input at a time is lowered and raised."""

import numpy as np
import xarray as xr

from ...studies.diagrams.tornado import Spec
from ...studies.text import Text
from ..frame.sheet import Sheet
from ..typeset.wording import NBSP, Wording, capital
from ._ranked import output_panels, quantity_words, ranked

_BAR = 0.36
_HOW_TO_READ = Text(
    "The elasticity is the output's change in per cent for a change of the input by 1 %.",
    "Die Elastizität ist die Änderung des Ergebnisses in Prozent, wenn sich die Eingabe um 1 % "
    "ändert.",
)


def title(words: Wording, spec: Spec) -> str:
    return words.say(Text("Effect of one input at a time", "Einfluss der einzelnen Eingaben"))


def draw(sheet: Sheet, spec: Spec, data: xr.Dataset) -> None:
    words, look, names = sheet.words, sheet.look, quantity_words(sheet.words)
    change = words.value("change", data["change"].item())
    for turn, sign in enumerate("−+"):
        sheet.key(f"{words.say(Text('Input', 'Eingabe'))} {sign}{change}", **look.area(turn))
    sheet.remarks.append(words.say(_HOW_TO_READ))

    for panel, output, results in output_panels(sheet, data):
        base = float(results["base"])
        swings = abs(results["lowered"] - base) + abs(results["raised"] - base)
        results = ranked(results, swings.to_numpy().round(12), spec.top)
        rows = np.arange(results.sizes["parameter"])
        moves = [results[name].to_numpy() - base for name in ("lowered", "raised")]
        for turn, move in enumerate(moves):
            places = rows + (turn - 0.5) * _BAR
            panel.axes.barh(places, move, _BAR, left=base, zorder=2.5, **look.area(turn))
        panel.axes.axvline(base, color="black", linewidth=1, zorder=3)

        reach = float(np.abs(moves).max()) or 0.1 * abs(base) or 1.0
        for row, slope in enumerate(results["elasticity"].to_numpy()):
            if np.isfinite(slope):
                value = words.number(round(slope, 2) + 0.0, 3)
                place = panel.axes.get_yaxis_transform()
                text = f"{words.symbol('elasticity')}{NBSP}={NBSP}{value}"
                panel.text(0.985, row, text, transform=place, ha="right", va="center", backed=True)
        panel.title = capital(names.setting(output, base, full=True, digits=3))
        panel.height = len(rows) * look.font * 2.2
        settings = zip(
            results["parameter"].to_numpy(), results["base_input"].to_numpy(), strict=True
        )
        labels = [capital(names.setting(name, at, full=True, digits=3)) for name, at in settings]
        panel.categories("y", "", labels)
        right = base + (1.5 if look.size == "page" else 2.4) * reach
        panel.scale("x", names.axis_label(output), (base - reach, right))
