"""One model's chapter of the report: its source, and each case with its values."""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

import xarray as xr

from ...studies.declaration import Model, Need
from ...studies.text import Language, Text
from ...studies.validation import Case, Comparison, Standing, case_axes
from ..documents import Block, Cell, Heading, Paragraph, Strong, Table
from ..typeset.markup import literal
from ..typeset.wording import NBSP, Wording, capital
from . import texts

_MOST_LISTED = 5  # values of an axis; a longer one is given by its ends
_WIDTHS = (0.325, 0.12, 0.125, 0.125, 0.12, 0.185)


class Result(NamedTuple):
    number: int  # by which the case can be cited
    case: Case
    comparisons: Sequence[Comparison]

    @property
    def standing(self) -> Standing:
        return Standing(self.case["role"])

    @property
    def name(self) -> Text:
        return Text(self.case["name"], self.case["name_de"])

    @property
    def source(self) -> Text:
        return Text(self.case["source"], self.case.get("source_de", self.case["source"]))


def model_words(model: Model, language: Language) -> Wording:
    """Names, symbols and units as this model means them."""
    names = (*model.inputs, *model.outputs)
    variables = {name: ((), 0, model.quantity(name).attributes) for name in names}
    return Wording(xr.Dataset(variables, attrs={"model": model.name}), language)


def _axis(words: Wording, name: str, values: Sequence[float]) -> str:
    if len(values) <= _MOST_LISTED:
        start = " / ".join(map(words.number, values[:-1]))
        return f"{words.symbol(name)}{NBSP}={NBSP}{start} / {words.value(name, values[-1])}"
    span = f"{words.number(values[0])}{NBSP}…{NBSP}{words.value(name, values[-1])}"
    step = words.say(texts.STEP.format(step=round(values[1] - values[0], 9)))
    return f"{words.symbol(name)}{NBSP}={NBSP}{span} {step}"


def _about(words: Wording, result: Result) -> Iterator[str]:
    case = result.case
    given = "; ".join(words.setting(name, value) for name, value in case["inputs"].items())
    if axes := case_axes(case):
        how = texts.ONE_AT_A_TIME if "vary" in case else texts.ALL_COMBINATIONS
        varied = "; ".join(_axis(words, name, values.tolist()) for name, values in axes.items())
        given += f". {words.say(how.format(points=result.comparisons[0].points))}: {varied}"
    yield f"{words.say(texts.INPUTS)}: {given}."
    if "assumed" in case:
        yield f"{words.say(texts.ASSUMED)}: {words.say(Text(**case['assumed']))}."
    if "note" in case:
        yield words.say(Text(**case["note"]))


def _quantity(words: Wording, each: Comparison) -> str:
    if each.over:
        divisor = ", ".join(map(words.symbol, each.over))
        divisor = f"min({divisor})" if len(each.over) > 1 else divisor
        name = f"{words.say(texts.RATIO)} {words.symbol(each.output)}{NBSP}/{NBSP}{divisor}"
    else:
        name = words.with_unit(words.term(each.output), each.output)
    return capital(name) + (f", {words.say(each.extreme)}" if each.extreme else "")


def _values(words: Wording, each: Comparison) -> list[Cell]:
    bound = {1: f"≥{NBSP}", -1: f"≤{NBSP}", 0: ""}[each.side]
    deviation = round(100 * each.deviation, 2)
    signed = words.say(texts.DEVIATION.format(value=deviation)) if deviation else f"0{NBSP}%"
    if each.missed:
        standing = Strong(words.say(texts.MISSED))
    else:
        short = words.say(texts.SHORT[each.standing])
        standing = short if each.holds else Strong(short)
    printed = len(f"{each.reference:g}".replace(".", "").lstrip("0"))
    return [
        _quantity(words, each),
        bound + words.number(each.reference),
        words.number(each.computed, max(printed, 4)),
        "" if each.side and each.agrees else signed.replace("-", "−"),
        "" if each.side else f"{words.number(100 * each.tolerance, 2)}{NBSP}%",
        standing,
    ]


def _table(words: Wording, results: Sequence[Result], reference: Text) -> Table:
    rows: list[list[Cell]] = []
    for result in results:
        title = f"{result.number}. {words.say(result.name)}"
        if result.standing != Standing.OWN_PROGRAM:
            title += f" ({words.say(result.source)})"
        rows += [[Strong(title)], [" ".join(_about(words, result))]]
        rows += [_values(words, each) for each in result.comparisons]
    header = (texts.QUANTITY, reference, *texts.COLUMNS)
    return Table([*map(words.say, header)], rows, align="lrrrrl", widths=_WIDTHS)


def _legend(words: Wording, model: Model, results: Sequence[Result]) -> Iterator[Block]:
    """The symbols that the tables do not spell out, and the inputs that no case need give."""
    defaults = {name: v for name, v in model.inputs.items() if not isinstance(v, Need)}
    used = [n for r in results for key in ("inputs", "grid", "vary") for n in r.case.get(key, ())]
    used += [n for r in results for c in r.comparisons if c.over for n in (c.output, *c.over)]
    terms = [words.term(n) for n in dict.fromkeys(used) if n not in defaults and words.symbol(n)]
    yield Paragraph(f"{'; '.join(terms)}.", lead=words.say(texts.SYMBOLS), small=True)
    if defaults:
        settings = (words.setting(name, value, full=True) for name, value in defaults.items())
        yield Paragraph(f"{'; '.join(settings)}.", lead=words.say(texts.DEFAULTS), small=True)


def chapter(
    number: str, model: Model, results: Sequence[Result], language: Language
) -> Iterator[Block]:
    words = model_words(model, language)
    yield Heading(f"{number} {words.say(model.title)} ({model.name})", 2)
    yield Paragraph(f"{literal(model.source)}.", lead=words.say(texts.SOURCE))
    if not results:
        yield words.say(texts.NO_CASE)
        return
    yield from _legend(words, model, results)
    for published, heading, reference in (
        (True, texts.AGAINST_PUBLICATIONS, texts.PUBLISHED),
        (False, texts.AGAINST_PROGRAMS, texts.REFERENCE),
    ):
        if own := [each for each in results if each.standing.is_published == published]:
            yield Heading(words.say(heading), 3)
            yield _table(words, own, reference)
