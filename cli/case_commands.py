"""The commands for one case, and their options."""

from pathlib import Path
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
)

Working = Annotated[
    bool, typer.Option("--working", help="Show each step: equation, numbers, value and source.")
]
SheetFile = Annotated[
    Path | None,
    typer.Option(
        "--output", "-o", metavar="SHEET", help="A .pdf or .html for the typeset working."
    ),
]


def check(
    model: ModelName,
    inputs: Inputs = None,
    json: AsJson = False,
    title: Title = None,
    lang: LangOption = Lang.en,
    formula: Formulas = None,
    working: Working = False,
    output: SheetFile = None,
) -> None:
    """Compute one case, and print a sheet with a verdict."""
    from .sheet import Printing, print_check

    how = Printing(json, title, lang.value, working, output)
    print_check(model, formula or [], inputs or [], how)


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
    working: Working = False,
    output: SheetFile = None,
) -> None:
    """Find the least or greatest value of one input that keeps the limits."""
    from .sheet import Printing
    from .solving import Options, print_solve

    options = Options(least, greatest, limit, between, among)
    how = Printing(json, title, lang.value, working, output)
    print_solve(model, formula or [], unknown, options, inputs or [], how)
