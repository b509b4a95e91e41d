"""The verdict of one case, as the last lines of its sheet."""

from ..studies.engine.points import Point
from ..studies.results.verdict import verdict
from ..studies.text import Language
from ..studies.working import outcome
from .terminal import columns, paragraphs


def verdict_lines(point: Point, language: Language) -> list[str]:
    model, lines = point.verdicts.model, []
    if made := outcome.checks_made(point):
        value, limit, utilisation = (heading.to(language) for heading in outcome.CHECK_COLUMNS)
        rows = [outcome.check_row(point, check, each, language) for check, each in made.items()]
        table = columns([["", value, "", limit, "", utilisation, ""], *rows], right=[1, 3, 5])
        lines += ["", outcome.CHECKS.to(language), table]
    omitted = [text.to(language) for text in outcome.omitted(point)]
    others = [text.to(language) for text in model.unchecked]
    not_checked = outcome.NOT_CHECKED.to(language)
    lines += [*paragraphs(not_checked, [*omitted, *others]), ""]
    lines += [*outcome.answer(point, language), *outcome.governing(point, language)]
    closing = f"{outcome.VERDICT.to(language)}: {verdict(point.flags).to(language)}"
    failing = [flag.name for flag in point.flags if flag.fails]
    if named := failing or [flag.name for flag in point.flags if flag.doubts]:
        closing += f" ({', '.join(named)})"
    if omitted and not failing:
        closing += f". {not_checked}: {'; '.join(omitted)}"
    return [*lines, closing]
