"""Streaming to Zarr: kills, full disks, other studies' stores, Dask, and the size limits."""

import hashlib
import os
import signal
import subprocess
import sys
import time
from pathlib import Path

import pytest
import xarray as xr

from ringcrack import studies
from ringcrack.studies import InputError
from ringcrack.studies.engine import chunks
from ringcrack.studies.inputs import limits
from ringcrack.studies.storage import streaming

posix_only = pytest.mark.skipif(sys.platform == "win32", reason="needs signals and rlimits")
RINGCRACK = [sys.executable, "-m", "ringcrack.cli"]
GRID = {"d": [150, 800], "h": [22, 100], "fcm": range(30, 130, 10), "s": range(30, 330), "phi": 5}
LARGE = """
model = "ring"
outputs = ["w_p"]
stream = true
dtype = "float32"
fixed = { phi = 5 }

[grid]
d = { start = 150, stop = 1300, num = 100 }
fcm = { start = 30, stop = 125, num = 40 }
h = { start = 70, stop = 150, num = 20 }
s = { start = 40, stop = 200, num = 500 }
"""
LARGE_CHUNKS = 40


@pytest.fixture
def small_chunks(monkeypatch, tmp_path):
    """Returns the boxes that get computed."""
    monkeypatch.chdir(tmp_path)
    monkeypatch.setattr(streaming, "POINTS_IN_CHUNK", 600)
    computed, compute = [], chunks.Chunk.compute
    monkeypatch.setattr(chunks.Chunk, "compute", lambda c: computed.append(c.box) or compute(c))
    return computed


def stream(stop_at=None, **change):
    def progress(done, total):
        if stop_at and done >= stop_at * total:
            raise KeyboardInterrupt

    return studies.sweep("ring", store="a.zarr", jobs=1, progress=progress, **GRID | change)


def interrupted(**change):
    with pytest.raises(KeyboardInterrupt):
        stream(0.5, **change)
    return next(Path().glob("*.unfinished"))


@pytest.mark.slow
def test_a_store_opens_lazily_and_equals_the_grid_in_memory(small_chunks):
    stored = stream(tensile=["en1992", "en13084"])
    assert not stored.w_p.variable._in_memory
    in_memory = studies.sweep("ring", **GRID, tensile=["en1992", "en13084"])
    xr.testing.assert_equal(stored, in_memory)
    assert stored.flags.invalid_reasons == in_memory.flags.invalid_reasons != "{}"
    assert stored.w_p.attrs == in_memory.w_p.attrs


@pytest.mark.slow
def test_a_half_written_chunk_does_not_stay_in_the_finished_store(small_chunks):
    folder = interrupted() / "store/w_p/c/0/1/0"
    folder.mkdir(parents=True, exist_ok=True)
    (folder / f"0.{'a' * 32}.partial").write_bytes(b"cut short")
    xr.testing.assert_equal(stream(), studies.sweep("ring", **GRID))
    assert not list(Path("a.zarr").rglob("*.partial"))


@pytest.mark.slow
def test_resuming_computes_only_what_is_missing(small_chunks):
    workplace = interrupted()
    assert len(small_chunks) == 10 and not Path("a.zarr").exists()
    with pytest.raises(InputError, match="not a finished store"):
        studies.load(workplace / "store")
    journal = workplace / "main.journal"
    journal.write_bytes(journal.read_bytes()[:-3])
    resumed = stream()
    assert len(small_chunks) == 21 and not workplace.exists()
    xr.testing.assert_equal(resumed, studies.sweep("ring", **GRID))
    stream()
    assert len(small_chunks) == 21


@pytest.mark.slow
def test_chunks_of_another_study_or_version_are_not_mixed_in(small_chunks, monkeypatch):
    interrupted(c=25)
    xr.testing.assert_equal(stream(), studies.sweep("ring", **GRID))
    assert len(small_chunks) == 30
    monkeypatch.setattr(streaming, "installation", lambda: "later")
    stream(c=25)
    assert len(small_chunks) == 50


@pytest.mark.slow
def test_an_earlier_store_survives_an_interrupted_run(small_chunks):
    earlier = stream().load()
    interrupted(c=25)
    xr.testing.assert_identical(studies.load("a.zarr"), earlier)


def test_a_foreign_folder_is_left_alone(small_chunks):
    Path("a.zarr/mine").mkdir(parents=True)
    with pytest.raises(InputError, match="no store of ringcrack"):
        stream()
    assert Path("a.zarr/mine").exists()


def test_a_second_writer_is_refused(small_chunks):
    with streaming.resumable_store(Path("a.zarr"), []), pytest.raises(InputError, match="Another"):
        stream()


@pytest.mark.slow
def test_a_damaged_chunk_gives_no_numbers(small_chunks):
    stream()
    chunk = Path("a.zarr/w_p/c/0/1/0/0")
    chunk.write_bytes(bytes(8) + chunk.read_bytes()[8:])
    with pytest.raises(ValueError, match=r"checksum.*run the study again"):
        studies.load("a.zarr").w_p.load()


@pytest.mark.slow
def test_run_streams_what_memory_cannot_hold_and_charts_read_slices(command, monkeypatch):
    Path("a.toml").write_text(
        'model = "ring"\nfixed = { phi = 5, h = 100 }\n[part.small]\n'
        "fixed = { d = 800, s = 60, fcm = 85 }\n[part.large]\n"
        "grid = { d = [300, 800], fcm = { start = 30, stop = 129, step = 1 }, "
        "s = { start = 40, stop = 139, step = 1 } }\n"
        '[[part.large.chart]]\nx = "s"\ny = "w_p"\nseries = "d"\nselect = { fcm = 85 }\n'
    )
    assert command("run", "a.toml", "--jobs", 1).status == 0
    in_memory, atlas = studies.load("out/a"), Path("out/a/atlas.pdf").read_bytes()
    monkeypatch.setattr(limits, "free_memory", lambda: 2 * 10**6)
    assert command("run", "a.toml", "--jobs", 1).status == 0
    assert not Path("out/a/results.nc").exists()
    xr.testing.assert_equal(studies.load("out/a/results.zarr"), in_memory)
    assert command("plot", "out/a/results.zarr", "-o", "again", "--jobs", 1).status == 0
    assert Path("again/atlas.pdf").read_bytes() == atlas


def digest(folder):
    store = folder / "results.zarr"
    files = sorted(p for p in store.rglob("*") if p.is_file())
    return {str(p.relative_to(store)): hashlib.sha256(p.read_bytes()).hexdigest() for p in files}


@pytest.fixture(scope="module")
def large(tmp_path_factory):
    """A study of 40 million points, and the files of an undisturbed run."""
    folder = tmp_path_factory.mktemp("large")
    (folder / "large.toml").write_text(LARGE)
    studies.run(folder / "large.toml", folder / "out")
    return folder / "large.toml", digest(folder / "out")


def chunks_done(folder):
    try:
        return sum(len(j.read_bytes().split(b"\n")) - 1 for j in folder.glob("*/*.journal"))
    except FileNotFoundError:
        return LARGE_CHUNKS


def start(study, folder, *options, **popen):
    arguments = [*RINGCRACK, "run", study, "-o", folder, *options]
    return subprocess.Popen(arguments, stderr=subprocess.PIPE, text=True, **popen)


def wait_for(condition, process):
    deadline = time.monotonic() + 240
    while not condition():
        assert process.poll() is None and time.monotonic() < deadline
        time.sleep(0.002)


@pytest.mark.slow
@posix_only
def test_runs_killed_at_several_moments_end_bit_identical(large, tmp_path):
    study, undisturbed = large
    moments = [lambda: any(tmp_path.glob("*.unfinished"))]
    moments += [lambda k=k: chunks_done(tmp_path) >= k for k in (1, 12, 25)]
    for moment in moments:
        with start(study, tmp_path) as process:
            wait_for(moment, process)
            process.kill()
        assert process.returncode == -signal.SIGKILL
        with pytest.raises(InputError, match="no finished results"):
            studies.load(tmp_path)
    assert chunks_done(tmp_path) >= 25
    assert start(study, tmp_path).communicate()[1] == ""
    assert digest(tmp_path) == undisturbed


@pytest.mark.slow
@posix_only
def test_ctrl_c_and_a_full_disk_say_how_to_go_on(large, tmp_path):
    import resource

    study, undisturbed = large
    with start(study, tmp_path, preexec_fn=lambda: signal.signal(2, signal.SIG_DFL)) as process:
        wait_for(lambda: chunks_done(tmp_path) >= 3, process)
        process.send_signal(signal.SIGINT)
        assert "same command again" in process.communicate()[1] and process.returncode == 1
    done = chunks_done(tmp_path)
    assert done < LARGE_CHUNKS

    def no_room():
        resource.setrlimit(resource.RLIMIT_FSIZE, (10**6, 10**6))

    with start(study, tmp_path, preexec_fn=no_room) as process:
        assert "Make room" in process.communicate()[1] and process.returncode == 1
    assert chunks_done(tmp_path) == done
    studies.run(study, tmp_path)
    assert digest(tmp_path) == undisturbed


@pytest.mark.slow
@posix_only
def test_dask_gives_the_same_bits_though_a_worker_is_killed(large, tmp_path):
    distributed = pytest.importorskip("distributed")
    study, undisturbed = large
    loopback = {"host": "127.0.0.1", "dashboard_address": "127.0.0.1:0"}
    with (
        distributed.LocalCluster(n_workers=2, threads_per_worker=1, **loopback) as cluster,
        distributed.Client(cluster, set_as_default=False) as client,
    ):
        for options in ({}, {"reduce": ["s"]}):
            on_cluster = studies.sweep("ring", scheduler=client, **GRID | options)
            xr.testing.assert_identical(on_cluster, studies.sweep("ring", **GRID | options))

        victim = cluster.workers[0].process.process.pid
        with start(study, tmp_path, "--scheduler", cluster.scheduler_address) as process:
            wait_for(lambda: chunks_done(tmp_path) >= 8, process)
            os.kill(victim, signal.SIGKILL)
            assert chunks_done(tmp_path) < LARGE_CHUNKS
            process.communicate()
    assert process.returncode == 0 and digest(tmp_path) == undisturbed


@pytest.mark.slow
@posix_only
@pytest.mark.parametrize(
    ("axes", "message"),
    [
        ({"d": 1000, "h": 1000, "s": 1000, "fcm": 1000, "fyk": 1000}, "1e+15 points"),
        ({"d": 10**10, "h": 2, "s": 2, "fcm": 2}, "1e+10 values"),
    ],
)
def test_huge_grids_are_refused_under_a_memory_cap(tmp_path, axes, message):
    import resource

    grid = [f"{name} = {{ start = 100, stop = 200, num = {num} }}" for name, num in axes.items()]
    (tmp_path / "a.toml").write_text(
        "\n".join(['model = "ring"', "fixed.phi = 5", "[grid]", *grid])
    )

    def capped():
        resource.setrlimit(resource.RLIMIT_AS, (3 * 10**9, 3 * 10**9))

    with start(tmp_path / "a.toml", tmp_path / "out", preexec_fn=capped) as process:
        assert message in process.communicate()[1] and process.returncode == 2
    assert not (tmp_path / "out").exists()


def test_a_grid_larger_than_the_disk_is_refused(small_chunks, monkeypatch):
    usage = streaming.shutil.disk_usage(".")._replace(free=1000)
    monkeypatch.setattr(streaming.shutil, "disk_usage", lambda path: usage)
    with pytest.raises(InputError, match="Make room"):
        stream()
    assert small_chunks == []
