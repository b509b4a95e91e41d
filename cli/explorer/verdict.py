"""The verdict and the results of a design as HTML, in the words and digits of `check`."""

from functools import cache

import jinja2
from markupsafe import Markup

from ...charts.documents.web import styled
from ...charts.typeset.markup import literal, plain, runs, symbol
from ...charts.typeset.wording import NBSP, capital, unit_text
from ...studies.engine.points import Point
from ...studies.quantities import Quantity
from ...studies.results.verdict import verdict
from ...studies.text import Language, Text
from ...studies.working import outcome
from .design import Design

_NO_CHECKS = Text("nothing is checked", "kein Nachweis geführt")
_INCOMPLETE = Text("Not every check was made.", "Nicht alle Nachweise sind geführt.")


def _term(quantity: Quantity, language: Language, with_unit: bool) -> str:
    words = f"{capital(literal(quantity.label.to(language)))}{NBSP}{symbol(quantity.symbol)}"
    unit = unit_text(quantity.unit) * with_unit
    return words.rstrip(NBSP) + f" [{unit}]" * bool(unit)


def term_html(quantity: Quantity, language: Language, with_unit: bool = True) -> Markup:
    """Bar spacing s [mm]"""
    return styled(runs(_term(quantity, language, with_unit)))


def term_text(quantity: Quantity, language: Language) -> str:
    return plain(_term(quantity, language, with_unit=False))


def tone(point: Point) -> str:
    """Only a design with all its checks made and nothing remarked on looks like a pass."""
    if any(flag.fails for flag in point.flags):
        return "fails"
    if not outcome.checks_made(point):
        return "unchecked"
    return "open" if point.flags or point.warnings or outcome.omitted(point) else "clear"


@cache
def _templates() -> jinja2.Environment:
    loader = jinja2.PackageLoader(__name__.rpartition(".")[0])
    return jinja2.Environment(loader=loader, autoescape=True, trim_blocks=True, lstrip_blocks=True)


def verdict_html(design: Design) -> str:
    point, model, language = design.case.point, design.case.model, design.view.language
    omitted, shade = outcome.omitted(point), tone(point)
    checks = [
        (*outcome.check_row(point, check, used, language), used, bool(point.verdicts.fails(check)))
        for check, used in outcome.checks_made(point).items()
    ]
    lists = {
        outcome.NOT_CHECKED: [text.to(language) for text in (*omitted, *model.unchecked)],
        outcome.WARNINGS: outcome.warnings_of(point, language),
        outcome.FINDINGS: [flag.meaning.to(language) for flag in point.flags if not flag.fails],
    }
    return (_templates().get_template("verdict.html")).render(
        tone=shade,
        heading=outcome.VERDICT.to(language),
        verdict=(_NO_CHECKS if shade == "unchecked" else verdict(point.flags)).to(language),
        incomplete=_INCOMPLETE.to(language) if omitted and shade == "open" else "",
        answer=outcome.answer(point, language),
        failures=[flag.meaning.to(language) for flag in point.flags if flag.fails],
        governing=outcome.governing(point, language),
        checks=checks,
        utilisation=outcome.CHECK_COLUMNS[2].to(language),
        lists={heading.to(language): lines for heading, lines in lists.items() if lines},
    )


def results_html(design: Design) -> str:
    point, model, language = design.case.point, design.case.model, design.view.language
    quantities = [model.quantity(name) for name in point.outputs if name not in point.inputs]
    rows = [
        (
            each.name,
            term_html(each, language, with_unit=False),
            outcome.shown(each, point.outputs[each.name], language, 4),
            each.printed_unit,
        )
        for each in quantities
    ]
    # The limits of a solve are typed with these names.
    return _templates().get_template("results.html").render(rows=rows, with_names=bool(model.solve))
