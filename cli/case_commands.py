"""The commands for one case, and their options."""

from typing import Annotated

import typer

from .options import (
    Among,
    AsJson,
    Between,
    Formulas,
    Greatest,
    Inputs,
    Lang,
    LangOption,
    Least,
    Limits,
    ModelName,
    Title,
    declared_model,
)


def check(
    model: ModelName,
    inputs: Inputs = None,
    json: AsJson = False,
    title: Title = None,
    lang: LangOption = Lang.en,
    formula: Formulas = None,
) -> None:
    """Compute one case, and print a sheet with a verdict."""
    from .sheet import print_check

    print_check(declared_model(model, formula), inputs or [], json, title, lang.value)


def solve(
    model: ModelName,
    unknown: Annotated[str, typer.Argument(help="The input to find.")],
    inputs: Inputs = None,
    least: Least = False,
    greatest: Greatest = False,
    limit: Limits = None,
    between: Between = None,
    among: Among = None,
    json: AsJson = False,
    title: Title = None,
    lang: LangOption = Lang.en,
    formula: Formulas = None,
) -> None:
    """Find the least or greatest value of one input that keeps the limits."""
    from .solving import Options, print_solve

    options = Options(least, greatest, limit, between, among)
    print_solve(
        declared_model(model, formula), unknown, options, inputs or [], json, title, lang.value
    )
