import gc
import re
import runpy
import shlex
import sys
from pathlib import Path
from typing import NamedTuple

import pytest

from ringcrack.cli import main


def pytest_configure():
    """At its usual pace, the garbage collector takes up to a quarter of a run."""
    gc.set_threshold(50_000)


def pytest_collection_finish():
    gc.freeze()


class Outcome(NamedTuple):
    status: int
    out: str
    err: str


@pytest.fixture
def command(tmp_path, monkeypatch, capsys):
    """Runs the command in this process, in an empty folder."""
    monkeypatch.chdir(tmp_path)

    def run(*arguments):
        monkeypatch.setattr(sys, "argv", ["ringcrack", *map(str, arguments)])
        with pytest.raises(SystemExit) as stop:
            main()
        return Outcome(stop.value.code or 0, *capsys.readouterr())

    return run


@pytest.fixture
def run_examples(command):
    """Runs the code blocks of a page of the manual in turn. Python blocks assert for themselves."""

    def run(blocks):
        names = {"__name__": "__main__"}
        for number, (language, code) in enumerate(blocks):
            first, _, rest = code.partition("\n")
            if language == "python":
                script = Path(f"example_{number}.py").absolute()
                script.write_text(code, encoding="utf-8")
                names = runpy.run_path(str(script), names, "__main__")
            elif language == "sh":
                for line in code.replace("\\\n", " ").splitlines():
                    if line.startswith("ringcrack "):
                        outcome = command(*shlex.split(line, comments=True)[1:])
                        assert outcome.status == 0, f"{line}\n{outcome.err}"
            elif named := re.fullmatch(r"# ([\w-]+\.(?:toml|csv))", first):
                Path(named[1]).write_text(rest, encoding="utf-8")

    return run
