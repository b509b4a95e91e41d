"""The commands and their options. Each imports its work late, so that `--help` is instant."""

from pathlib import Path
from typing import Annotated, Any

import typer

from ..studies.text import Text
from ..studies.version import VERSION
from .case_commands import check, solve
from .options import (
    Among,
    Between,
    Folder,
    Format,
    Formats,
    Formulas,
    Greatest,
    Jobs,
    Lang,
    LangOption,
    Least,
    Limits,
    ModelName,
    Size,
    SizeOption,
    Style,
    StyleOption,
    declared_model,
)

_COPIED = Text(
    "Wrote {file}. Edit it, then: ringcrack run {file}",
    "{file} ist geschrieben. Bearbeiten, dann: ringcrack run {file}",
)

app = typer.Typer(
    help="Crack-control design charts for reinforced concrete.",
    no_args_is_help=True,
    add_completion=False,
    pretty_exceptions_enable=False,
    rich_markup_mode=None,
)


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


app.command()(check)
app.command()(solve)


@app.command()
def explore(
    subject: Annotated[
        str | None,
        typer.Argument(
            metavar="[STUDY|MODEL]", help="A model, a bundled study's name, or a TOML file."
        ),
    ] = None,
    port: Annotated[
        int, typer.Option(min=0, max=65535, metavar="N", help="On 127.0.0.1; 0 takes a free one.")
    ] = 8642,
    no_browser: Annotated[
        bool, typer.Option("--no-browser", help="Only print the address.")
    ] = False,
    lang: LangOption = Lang.en,
) -> None:
    """Explore a design in the browser: its chart and its verdict, as you change it."""
    from .explorer.command import explore

    explore(subject, port, not no_browser, lang.value)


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
    declared = declared_model(model, formula)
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
    lang: LangOption = Lang.en,
) -> None:
    """Copy a bundled study to edit."""
    from ..studies.files.bundled import copy_bundled
    from .terminal import said

    target = file or Path(f"{study}.toml")
    copy_bundled(study, target)
    print(said(_COPIED, file=target))


@app.command()
def validate(folder: Folder = None, lang: LangOption = Lang.en) -> None:
    """Recompute the published cases, side by side. Exits with 1 on a miss."""
    from .validation import print_validation

    if not print_validation(folder, lang.value):
        raise typer.Exit(1)
