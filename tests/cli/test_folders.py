"""A run replaces its folder wholly or not at all, and loses nobody's work."""

import errno
import json
import os
import shutil
import signal
import subprocess
import sys
import time
from pathlib import Path

import psutil
import pytest

from ringcrack import studies
from ringcrack.cli import atlas
from ringcrack.studies import InputWarning
from ringcrack.studies.storage import moving
from ringcrack.studies.storage.folder import output_folder

pytestmark = pytest.mark.slow
posix_only = pytest.mark.skipif(sys.platform == "win32", reason="needs signals and rlimits")

STUDY = """
model = "tensile_strength"
title = "{title}"
stream = {stream}
grid = {{ fcm = [{fcm}, 48, 58], h = {h} }}
chart = [{{ x = "fcm", y = "f_ct", pages = ["h"] }}]
"""


def write(fcm=38, stream=False, title="Strength", h=(100,)):
    Path("a.toml").write_text(
        STUDY.format(fcm=fcm, stream=str(stream).lower(), title=title, h=[*h])
    )
    return "a.toml"


def contents(folder="out"):
    """But for the work that a later attempt resumes."""
    files = (path for path in Path(folder).rglob("*") if path.is_file())
    return {path: path.read_bytes() for path in files if "unfinished" not in str(path)}


@pytest.fixture
def run(command, monkeypatch):
    """The command, with an atlas that is quick to draw."""

    def publish(results, folder, **options):
        (folder / "figures").mkdir()
        for name in ("appendix.tex", "atlas.pdf", "index.html", "figures/1.pdf"):
            (folder / name).write_text(f"{results.title} {results.f_ct.values}")
        return 1

    monkeypatch.setattr(atlas, "publish", publish)
    monkeypatch.setattr(moving, "_PAUSES", (0,))
    return lambda folder="out", **study: command("run", write(**study), "-o", folder)


def failing_at(monkeypatch, chosen, failure):
    """Renames fail where `chosen(source, target)`."""
    replace = os.replace

    def refusing(source, target):
        if chosen(Path(source), Path(target)):
            failure()
        replace(source, target)

    monkeypatch.setattr(os, "replace", refusing)


def raising(error):
    def fail(*arguments, **options):
        raise error

    return fail


@pytest.mark.parametrize("stream", [False, True])
def test_a_file_that_a_viewer_holds_leaves_all_old(run, monkeypatch, stream):
    run(stream=stream)
    before = contents()
    with monkeypatch.context() as windows:
        in_use = raising(PermissionError(errno.EACCES, "The file is in use"))
        failing_at(windows, lambda *paths: Path("out/atlas.pdf") in paths, in_use)
        outcome = run(fcm=30, stream=stream)
    assert outcome.status == 2 and "close atlas.pdf" in outcome.err and contents() == before
    assert run(fcm=30, stream=stream).status == 0 and studies.load("out").fcm[0] == 30


class Killed(BaseException):
    pass


@pytest.mark.parametrize("killed", [False, True])
def test_a_failure_or_a_kill_at_any_rename_leaves_all_old(tmp_path, monkeypatch, killed):
    def commit(names):
        with output_folder(tmp_path) as folder:
            for name in names:
                (folder.staging / name).write_text(names)
            folder.commit()

    commit("abc")
    before = contents(tmp_path)
    for last in range(9):  # the journal, and four files each way
        countdown = iter(range(last, -99, -1))
        with monkeypatch.context() as patch, pytest.raises((Killed, OSError)):
            if killed:
                patch.setattr(moving, "undo_moves", lambda journal: None)
            failure = Killed() if killed else OSError(errno.ENOSPC, "full")
            failing_at(patch, lambda *_, left=countdown: next(left) == 0, raising(failure))
            commit("bcd")
        if killed:
            with output_folder(tmp_path):
                pass
        assert contents(tmp_path) == before


def test_ctrl_c_among_the_renames_leaves_all_new_and_does_not_say_otherwise(run, monkeypatch):
    run()
    earlier = signal.signal(signal.SIGINT, signal.default_int_handler)
    failing_at(
        monkeypatch,
        lambda _, target: target == Path("out/atlas.pdf"),
        lambda: signal.raise_signal(signal.SIGINT),
    )
    outcome = run(title="New")
    signal.signal(signal.SIGINT, earlier)
    assert (outcome.status, outcome.err) == (0, "") and studies.load("out").title == "New"
    assert Path("out/index.html").read_text().startswith("New")


@pytest.mark.parametrize("change", [{"fcm": 30}, {"title": "New"}])
def test_ctrl_c_while_a_streamed_run_draws_leaves_the_earlier_store(run, monkeypatch, change):
    run(stream=True)
    before = contents()
    with monkeypatch.context() as patch:
        patch.setattr(atlas, "publish", raising(KeyboardInterrupt()))
        outcome = run(stream=True, **change)
    assert outcome.status == 1 and "intact" in outcome.err and contents() == before
    assert run(stream=True, **change).err == run("fresh", stream=True, **change).err == ""
    assert [*contents().values()] != [*before.values()] and not list(Path().rglob("*unfinished"))
    assert sorted(contents().values()) == sorted(contents("fresh").values())


@pytest.mark.parametrize("stream", [False, True])
def test_an_atlas_is_kept_while_it_matches_the_results(run, command, stream):
    run(stream=stream)
    before = contents()
    studies.run("a.toml", "out")
    assert contents() == before
    assert command("plot", "out").status == 0
    studies.run("a.toml", "out")
    assert contents() == before
    with pytest.warns(InputWarning, match="ringcrack plot"):
        studies.run(write(fcm=30, stream=stream), "out")
    assert not Path("out/atlas.pdf").exists()


@pytest.mark.parametrize("released", [False, True])
def test_an_edited_file_is_kept_aside(run, released):
    for text, kept in (("mine", "appendix.edited.tex"), ("again", "appendix.edited-2.tex")):
        assert run().err == ""
        Path("out/appendix.tex").write_text(text)
        if released:  # 0.1.0 listed only the names
            listed = Path("out/.ringcrack/written.json")
            listed.write_text(json.dumps([*json.loads(listed.read_text())]))
            os.utime("out/appendix.tex", (time.time() + 60,) * 2)
        outcome = run(fcm=30)
        assert outcome.status == 0 and kept in outcome.err and outcome.err.count("\n") == 1
        assert Path("out", kept).read_text() == text != Path("out/appendix.tex").read_text()


def test_plot_into_another_studys_folder_is_refused(run, command):
    run()
    run("other", fcm=30)
    before = contents()
    outcome = command("plot", "other", "-o", "out")
    assert outcome.status == 2 and "other results" in outcome.err and contents() == before
    shutil.copy("out/results.nc", "copy.nc")
    assert command("plot", "copy.nc", "-o", "out").status == 0


@posix_only
def test_a_full_disk_while_netcdf_is_written_gives_one_message(run):
    import resource

    run()
    before, limits = contents(), resource.getrlimit(resource.RLIMIT_FSIZE)
    for room in (1000, len(before[Path("out/results.nc")]) - 30):
        resource.setrlimit(resource.RLIMIT_FSIZE, (room, limits[1]))
        try:
            outcome = run(fcm=30)
        finally:
            resource.setrlimit(resource.RLIMIT_FSIZE, limits)
        assert outcome.status == 1 and "Make room" in outcome.err and outcome.err.count("\n") == 1
        assert contents() == before


@posix_only
@pytest.mark.parametrize("stop", ["terminate", "kill"])
def test_no_process_outlives_a_run_that_is_stopped_while_it_draws(tmp_path, monkeypatch, stop):
    """The workers are spawned afresh, as on Windows and macOS."""
    monkeypatch.chdir(tmp_path)
    arguments = ["-m", "ringcrack.cli", "run", write(h=range(60, 90)), "-o", "out", "--jobs", "2"]
    with psutil.Popen([sys.executable, *arguments], stderr=subprocess.PIPE, text=True) as process:
        while not Path("out/.ringcrack/staging/figures").exists():
            assert process.poll() is None
            time.sleep(0.05)
        children = process.children(recursive=True)
        getattr(process, stop)()
        try:
            # It ends only when every process has let go of standard error.
            message = process.communicate(timeout=60)[1]
        except subprocess.TimeoutExpired:
            for child in children:
                child.kill()
            raise
    assert len(children) >= 2 and not Path("out/results.nc").exists()
    assert stop == "kill" or (message.startswith("Stopped") and message.count("\n") == 1)
