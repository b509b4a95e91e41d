"""The commands and their options. Each imports its work late, so that `--help` is instant."""

from enum import StrEnum
from pathlib import Path
from typing import Annotated, Any

import typer

from ..studies.version import VERSION

app = typer.Typer(
    help="Crack-control design charts for reinforced concrete.",
    no_args_is_help=True,
    add_completion=False,
    pretty_exceptions_enable=False,
    rich_markup_mode=None,
)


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
LangOption = Annotated[Lang, typer.Option("--lang", help="Language of labels and verdicts.")]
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


def _model(name: str, formulas: list[str] | None) -> Any:
    from ..studies.formulas import with_formulas
    from .sheet import formula_table

    return with_formulas(name, formula_table(formulas or []))


def _looks(lang: Lang, formats: list[Format] | None, size: Size, style: Style) -> dict[str, Any]:
    chosen = {"formats": tuple(dict.fromkeys(f.value for f in formats))} if formats else {}
    return {"language": lang.value, "size": size.value, "style": style.value, **chosen}


def _print_version(asked: bool) -> None:
    if asked:
        print(f"ringcrack {VERSION}")
        raise typer.Exit


@app.callback()
def _options(
    version: Annotated[
        bool,
        typer.Option("--version", callback=_print_version, is_eager=True, help="Show the version."),
    ] = False,
) -> None:
    pass


@app.command()
def run(
    study: Annotated[str, typer.Argument(help="A bundled study's name, or a TOML file.")],
    folder: Folder = None,
    jobs: Jobs = None,
    lang: LangOption = Lang.en,
    formats: Formats = None,
    size: SizeOption = Size.page,
    style: StyleOption = Style.colour,
    scheduler: Annotated[
        str | None, typer.Option(metavar="ADDRESS", help="A Dask scheduler to compute on.")
    ] = None,
    settings: Annotated[
        list[str] | None,
        typer.Option(
            "--set", metavar="NAME=VALUE", help="Change an input, or an axis: phi=5,6. Repeatable."
        ),
    ] = None,
) -> None:
    """Compute a study and draw its atlas, by default in out/<study name>."""
    from .compiling import driver_compiled_aside
    from .terminal import stopping_politely

    with stopping_politely(), driver_compiled_aside(jobs):
        from .atlas import run_study

        run_study(
            study, folder, jobs, scheduler, _looks(lang, formats, size, style), settings or []
        )


@app.command()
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

    print_check(_model(model, formula), inputs or [], json, title, lang.value)


@app.command()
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
    print_solve(_model(model, formula), unknown, options, inputs or [], json, title, lang.value)


@app.command()
def batch(
    model: ModelName,
    table: Annotated[Path, typer.Argument(help="CSV or xlsx, one case a row.")],
    output: Annotated[
        Path, typer.Option("--output", "-o", metavar="OUT", help="The .csv or .xlsx to write.")
    ],
    lang: LangOption = Lang.en,
    decimal: Annotated[
        str | None, typer.Option(metavar="point|comma", help="The table's decimal mark.")
    ] = None,
    sheet: Annotated[str | None, typer.Option(help="The worksheet to read.")] = None,
    column: Annotated[
        list[str] | None,
        typer.Option(
            metavar="HEADING=INPUT", help='Read a column as an input: "Nk [kN]=N". Repeatable.'
        ),
    ] = None,
    encoding: Annotated[
        str | None, typer.Option(metavar="NAME", help="A text file's encoding, such as cp1250.")
    ] = None,
    jobs: Jobs = None,
    solve: Annotated[
        str | None, typer.Option(metavar="UNKNOWN", help="Solve each row for this input.")
    ] = None,
    least: Least = False,
    greatest: Greatest = False,
    limit: Limits = None,
    between: Between = None,
    among: Among = None,
    formula: Formulas = None,
) -> None:
    """Compute every row of a table."""
    from .batch import run_batch
    from .compiling import driver_compiled_aside
    from .solving import Options, for_rows

    asked = for_rows(solve, Options(least, greatest, limit, between, among))
    declared = _model(model, formula)
    with driver_compiled_aside(jobs):
        run_batch(
            declared, table, output, lang.value, decimal, sheet, column or [], encoding, jobs, asked
        )


@app.command()
def plot(
    results: Annotated[Path, typer.Argument(help="results.nc, results.zarr, or their folder.")],
    folder: Folder = None,
    jobs: Jobs = None,
    lang: LangOption = Lang.en,
    formats: Formats = None,
    size: SizeOption = Size.page,
    style: StyleOption = Style.colour,
) -> None:
    """Draw the atlas again from stored results, by default beside them."""
    from .terminal import stopping_politely

    with stopping_politely():
        from .atlas import redraw

        redraw(results, folder, jobs, _looks(lang, formats, size, style))


@app.command("list")
def list_(
    model: Annotated[str | None, typer.Argument(help="A model to describe.")] = None,
    lang: LangOption = Lang.en,
) -> None:
    """List the studies and models, or one model's inputs, outputs and flags."""
    from .listing import print_all, print_model

    if model is None:
        print_all(lang.value)
    else:
        print_model(model, lang.value)


@app.command()
def init(
    study: Annotated[str, typer.Argument(help="A bundled study's name.")],
    file: Annotated[Path | None, typer.Argument(help="By default <study>.toml.")] = None,
) -> None:
    """Copy a bundled study to edit."""
    from ..studies.files.bundled import copy_bundled

    target = file or Path(f"{study}.toml")
    copy_bundled(study, target)
    print(f"Wrote {target}. Edit it, then: ringcrack run {target}")


@app.command()
def validate(folder: Folder = None) -> None:
    """Recompute the published cases, side by side. Exits with 1 on a miss."""
    from .validation import print_validation

    if not print_validation(folder):
        raise typer.Exit(1)
