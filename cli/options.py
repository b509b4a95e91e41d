"""The options that several commands share."""

from enum import StrEnum
from pathlib import Path
from typing import Annotated, Any

import typer


class Lang(StrEnum):
    en = "en"
    de = "de"


class Format(StrEnum):
    pdf = "pdf"
    svg = "svg"
    png = "png"


class Size(StrEnum):
    page = "page"
    column = "column"


class Style(StrEnum):
    colour = "colour"
    grey = "grey"


ModelName = Annotated[str, typer.Argument(metavar="MODEL", help="See `ringcrack list`.")]
Folder = Annotated[
    Path | None, typer.Option("--output", "-o", metavar="DIR", help="Folder to write to.")
]
Jobs = Annotated[int | None, typer.Option(min=1, max=1024, help="Cores to use; all by default.")]
LangOption = Annotated[Lang, typer.Option("--lang", help="Language of all that is written.")]
Formats = Annotated[
    list[Format] | None, typer.Option("--format", help="File type of the figures; repeatable.")
]
SizeOption = Annotated[Size, typer.Option(help="Width of a diagram.")]
StyleOption = Annotated[Style, typer.Option(help="Colour, or greyscale for print.")]
Inputs = Annotated[list[str] | None, typer.Argument(metavar="NAME=VALUE...")]
AsJson = Annotated[bool, typer.Option("--json", help="Print JSON instead of a sheet.")]
Title = Annotated[str | None, typer.Option(help="What is checked, to head the sheet.")]
Least = Annotated[bool, typer.Option("--least", help="Find the least value that passes.")]
Greatest = Annotated[bool, typer.Option("--greatest", help="Find the greatest value that passes.")]
Limits = Annotated[
    list[str] | None,
    typer.Option(metavar="NAME=VALUE", help='A limit to keep: w_k=0.3, or "s>=100". Repeatable.'),
]
Between = Annotated[
    tuple[str, str] | None, typer.Option(metavar="LOW HIGH", help="The range to search.")
]
Among = Annotated[str | None, typer.Option(metavar="A,B,...", help="The only values to try.")]
Formulas = Annotated[
    list[str] | None,
    typer.Option(metavar="NAME=FORMULA", help='An input or a new output: "As_2=As". Repeatable.'),
]


def declared_model(name: str, formulas: list[str] | None) -> Any:
    from ..studies.formulas import with_formulas
    from .sheet import formula_table

    return with_formulas(name, formula_table(formulas or []))
