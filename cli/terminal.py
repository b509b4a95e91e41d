"""Tables and progress on the terminal."""

import signal
import sys
import textwrap
import threading
import time
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from itertools import pairwise

import typer

from ..studies.text import Language, Text, as_text, formatted, joined

_STOPPED = Text(
    "Stopped. Earlier results are intact. Run the same command again to go on: streamed grids and "
    "reductions keep their finished chunks.",
    "Abgebrochen. Frühere Ergebnisse sind unversehrt. Zum Fortsetzen denselben Befehl "
    "wiederholen: Auf Datenträger geschriebene Raster und Reduktionen behalten ihre fertigen "
    "Blöcke.",
)


def command_language() -> Language:
    """That of `--lang`. Read from the words as typed, since they may be too faulty to parse."""
    words = [part for word in sys.argv[1:] for part in _option_and_value(word)]
    asked = [value for option, value in pairwise(words) if option == "--lang"]
    return "de" if asked[-1:] == ["de"] else "en"


def _option_and_value(word: str) -> list[str]:
    return word.split("=", 1) if word.startswith("--") else [word]


def said(text: Text, **values: object) -> str:
    """For the terminal, in the command's language. `values` fill a template."""
    return (text.format(**values) if values else text).to(command_language())


def columns(rows: Sequence[Sequence[str]], right: Sequence[int] = ()) -> str:
    """Plain aligned text, which can be filed or piped as it is."""
    widths = [max(map(len, column)) for column in zip(*rows, strict=True)]
    lines = (
        "  ".join(
            cell.rjust(width) if k in right else cell.ljust(width)
            for k, (cell, width) in enumerate(zip(row, widths, strict=True))
        )
        for row in rows
    )
    return "\n".join(f"  {line}".rstrip() for line in lines)


def paragraphs(heading: str, sentences: Sequence[str]) -> list[str]:
    """Lines under a heading; none at all if there is nothing to say."""
    wrapped = [
        textwrap.fill(s, 98, initial_indent="  ", subsequent_indent="    ") for s in sentences
    ]
    return ["", heading, *wrapped] if sentences else []


@contextmanager
def stopping_politely() -> Iterator[None]:
    """SIGTERM, which batch systems send, stops the work as Ctrl-C does."""
    in_main = threading.current_thread() is threading.main_thread()
    earlier = signal.signal(signal.SIGTERM, signal.default_int_handler) if in_main else None
    try:
        yield
    except KeyboardInterrupt:
        print(
            said(_STOPPED),
            file=sys.stderr,
        )
        raise typer.Exit(1) from None
    finally:
        if earlier is not None:
            signal.signal(signal.SIGTERM, earlier)


Reporter = Callable[[int, int], None]

_STATUS_WIDTH = 50


def _on_own_line(text: str) -> None:
    print(f"\r{text:{_STATUS_WIDTH}}\r", end="", file=sys.stderr, flush=True)


_status_places: list[Callable[[str], None]] = [_on_own_line]


def show_status(text: str) -> None:
    """A passing remark on a terminal, beside the progress bar if there is one. "" clears it."""
    if sys.stderr.isatty():
        _status_places[-1](text)


@contextmanager
def progress_bar(unit: Text | str) -> Iterator[Callable[[Text | str], Reporter | None]]:
    """Gives a reporter for each label. Shows nothing unless standard error is a terminal."""
    if not sys.stderr.isatty():
        yield lambda label: None
        return

    from rich import progress
    from rich.console import Console

    bar = progress.Progress(
        progress.TextColumn("{task.description}", markup=False),
        progress.BarColumn(),
        progress.TaskProgressColumn(),
        progress.TextColumn("{task.fields[rate]}"),
        progress.TimeRemainingColumn(),
        progress.TextColumn("{task.fields[status]}"),
        console=Console(stderr=True),
        transient=True,
    )
    task = bar.add_task("", total=None, rate="", status="")

    def reporter(label: Text | str) -> Reporter:
        bar.update(task, description=said(as_text(label)))
        first: list[tuple[float, int]] = []

        def report(done: int, total: int) -> None:
            # What an earlier attempt finished must not count towards the rate.
            if not first:
                first.append((time.monotonic(), done))
                bar.reset(task, total=total, completed=done, rate="", status="")
                return
            rate = (done - first[0][1]) / max(time.monotonic() - first[0][0], 1e-6)
            speed = said(joined([formatted(rate, ",.0f"), unit]))
            bar.update(task, total=total, completed=done, rate=f"{speed}/s")

        return report

    _status_places.append(lambda text: bar.update(task, status=text))
    try:
        with bar:
            yield reporter
    finally:
        _status_places.pop()
