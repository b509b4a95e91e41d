"""The look and the name of each curve of a line diagram."""

from typing import Any, NamedTuple

import numpy as np

from ...studies.text import Text
from ..frame.placing import SLIGHT
from ..frame.sheet import Sheet
from ..style import DASHES
from ..typeset.wording import capital
from ._curves import Curves

_ADDED = Text("added for comparison", "zum Vergleich ergänzt")
_PLAIN = {"color": "#000000", "linewidth": 1.3}


class Pen(NamedTuple):
    style: dict[str, Any]
    name: str = ""  # on the curve
    short: str = ""  # its value alone
    in_full: str = ""  # with all that sets it apart
    sign: str = ""  # a marker, for where only the legend names it and its dash is not its own
    key: dict[str, Any] | None = None  # its style in the legend


def _factors(sheet: Sheet, curves: Curves) -> list[list[tuple[str, str]]]:
    """For each thing in which curves differ, its values in full and in short."""
    spec, words, factors = curves.spec, sheet.words, []
    for dim in spec.series:
        values = curves.data[dim].to_numpy()
        is_plain = words.symbol(dim) and all(words.word(dim, at) is None for at in values)
        factors.append(
            [(words.setting(dim, at), words.number(at) if is_plain else "") for at in values]
        )
    if len(spec.groups(curves.data)) < len(spec.y):
        symbols = [words.symbol(name) for name in spec.y]
        factors.append(
            [
                (words.say(spec.labels[name]), "")
                if name in spec.labels
                else (capital(words.term(name)), sign * (symbols.count(sign) == 1))
                for name, sign in zip(spec.y, symbols, strict=True)
            ]
        )
    return factors


def _main_pens(sheet: Sheet, curves: Curves) -> list[Pen]:
    """Where two things vary, the first sets colour and name, and the second the dash."""
    look, factors = sheet.look, _factors(sheet, curves)
    dots = {"marker": "o", "markersize": 3} if curves.spec.points or not curves.numeric else {}
    crossed = len(factors) == 2 and max(map(len, factors)) <= DASHES
    for index, (text, _) in enumerate(factors[1] if crossed else ()):
        sheet.key(text, **_PLAIN, linestyle=look.dash(index))
    pens = []
    for turn, place in enumerate(np.ndindex(*map(len, factors))):
        texts = [factor[at] for factor, at in zip(factors, place, strict=True)]
        in_full = "; ".join(text for text, _ in texts)
        if crossed:
            key, sign = look.curve(0) | {"color": look.colour(place[0])}, look.marker(place[0])
            style = key | {"linestyle": look.dash(place[1])}
            name, short = texts[0]
            pens.append(Pen(dots | style, name, short, in_full, sign, key))
        else:
            style, lap = dots | look.curve(turn), turn // DASHES
            short, sign = texts[0][1] if len(texts) == 1 else "", look.marker(lap - 1) * bool(lap)
            pens.append(Pen(style, in_full, short, in_full, sign, style))
    return pens


def choose_pens(sheet: Sheet, curves: Curves) -> dict[str, list[Pen]]:
    """For each variable, a pen for each curve. Companions are named once, in the legend."""
    spec, words, look = curves.spec, sheet.words, sheet.look
    pens, step = _main_pens(sheet, curves), len(spec.y)
    by_name = len(spec.groups(curves.data)) < step
    main = {name: pens[at::step] if by_name else pens for at, name in enumerate(spec.y)}
    found = {name: list(own) for name, own in main.items()}
    for dim in spec.companions:
        first, *settings = (words.setting(dim, at) for at in curves.data[dim].to_numpy())
        sheet.key(first, **_PLAIN)
        for rank, setting in enumerate(settings, 1):
            text = f"{setting}: {words.say(spec.companion_label or _ADDED)}"
            sheet.key(text, **look.companion(_PLAIN, rank))
            for name, own in main.items():
                found[name] += [Pen(look.companion(at.style, rank) | {"gid": SLIGHT}) for at in own]
    return found
