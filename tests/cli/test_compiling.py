"""What a first run shows while it compiles, and its helper process."""

import sys

import pytest

from ringcrack.cli import compiling
from ringcrack.kernels import jit


@pytest.mark.slow
@pytest.mark.parametrize("terminal", [True, False])
def test_compiling_shows_on_a_terminal_only_and_leaves_the_line_empty(
    terminal, capsys, monkeypatch
):
    monkeypatch.setattr(sys.stderr, "isatty", lambda: terminal)
    doubled = jit.formula(lambda x: 2 * x)
    with compiling.compiling_shown():
        assert doubled(1.0) == doubled(1.0) == 2
    shown = [part.strip() for part in capsys.readouterr().err.split("\r") if part]
    assert shown == ["Compiling formulas, on first use only: 1", ""] * terminal


@pytest.mark.slow
def test_the_helper_starts_only_for_an_empty_cache_and_never_outlives_the_run(
    tmp_path, monkeypatch
):
    started, start = [], compiling._start_helper
    monkeypatch.setattr(jit, "cache_folder", lambda: tmp_path)
    monkeypatch.setattr(compiling, "_start_helper", lambda: started.append(start()) or started[-1])
    with compiling.driver_compiled_aside(1):
        assert not started
    with pytest.raises(KeyboardInterrupt), compiling.driver_compiled_aside(2):
        raise KeyboardInterrupt
    assert started[0].returncode is not None and not jit.awaited
    (tmp_path / "run_box-0.nbc").touch()
    with compiling.driver_compiled_aside(2):
        assert started[1] is None
