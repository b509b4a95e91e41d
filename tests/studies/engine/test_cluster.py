"""A cluster's trouble is named in one message. The clusters live in this process, on 127.0.0.1."""

import pickle
import warnings
from pathlib import Path

import pytest
import xarray as xr

from ringcrack import studies
from ringcrack.studies import InputError, InputWarning
from ringcrack.studies.engine import chunks, cluster, identity
from ringcrack.studies.storage import streaming

distributed = pytest.importorskip("distributed")
pytestmark = pytest.mark.slow


def sweep(**options):
    return studies.sweep("tensile_strength", fcm=[38, 48], h=[60, 100], **options)


@pytest.fixture
def local(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    monkeypatch.setattr(cluster, "_PATIENCE_SECONDS", 1)
    loopback = {"host": "127.0.0.1", "protocol": "tcp", "dashboard_address": "127.0.0.1:0"}
    with distributed.LocalCluster(n_workers=0, processes=False, **loopback) as started:
        yield started


def on_workers(monkeypatch, owner, name, stand_in):
    """Only the workers' threads see the stand-in."""
    own = getattr(owner, name)

    def either(*arguments, **options):
        on_worker = hasattr(distributed.worker.thread_state, "key")
        return (stand_in if on_worker else own)(*arguments, **options)

    monkeypatch.setattr(owner, name, either)


def test_a_cluster_without_workers_is_named_and_waited_for(local):
    told = []

    def start_one(message, category, *place):
        if category is InputWarning and "no worker" in str(message):
            told.append(message)
            local.scale(1)

    with warnings.catch_warnings(action="always"):
        warnings.showwarning = start_one
        results = sweep(scheduler=local.scheduler_address)
    xr.testing.assert_identical(results, sweep())
    assert len(told) == 1


def missing(*arguments):
    raise ModuleNotFoundError("No module named 'own_model'")


@pytest.mark.parametrize(
    ("owner", "name", "stand_in", "message"),
    [
        (pickle, "loads", missing, "cannot load its task.*own_model"),
        (identity, "sources", lambda folder: "another chunks.py", "another ringcrack"),
        (chunks, "model_identity", lambda model: "another constant", "differs on a worker"),
        (Path, "exists", lambda path: False, "shared file system"),
    ],
)
def test_a_workers_trouble_is_named(local, monkeypatch, owner, name, stand_in, message):
    local.scale(1)
    on_workers(monkeypatch, owner, name, stand_in)
    with pytest.raises(InputError, match=message) as caught:
        sweep(scheduler=local.scheduler_address, store="a.zarr")
    assert "Worker" in caught.value.text.de and caught.value.text.de != str(caught.value)
    assert not Path("a.zarr").exists()


def test_the_installation_covers_the_engine(tmp_path, monkeypatch):
    found = set()
    for number in range(2):
        engine = tmp_path / f"{number}/engine"
        engine.mkdir(parents=True)
        (engine / "chunks.py").write_text(f"POINTS = {number}")
        monkeypatch.setattr(identity, "__file__", str(engine / "identity.py"))
        found.add(streaming.installation())
    assert len(found) == 2


def test_a_scheduler_that_dies_gives_one_message(local, command, monkeypatch):
    def die(message):
        local.close()

    monkeypatch.setattr(cluster, "warn", die)
    Path("a.toml").write_text(
        'model = "tensile_strength"\nstream = true\ngrid = { fcm = [38, 48], h = [60] }'
    )
    outcome = command("run", "a.toml", "--scheduler", local.scheduler_address)
    assert outcome.status == 1 and "Error: The connection to the Dask scheduler" in outcome.err
    assert "Traceback" not in outcome.err
