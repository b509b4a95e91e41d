"""Stores keep their identity, their labels and their finished work, on every file system."""

from pathlib import Path

import numpy as np
import pandas as pd
import pytest
import xarray as xr
import zarr
from damage import DAMAGES

from ringcrack import studies
from ringcrack.studies import InputError
from ringcrack.studies.engine import chunks, reduction
from ringcrack.studies.files.study_file import read_study
from ringcrack.studies.running import default_folder
from ringcrack.studies.storage import streaming
from ringcrack.studies.storage.paths import folded

pytestmark = pytest.mark.slow

GRID = {"fcm": range(30, 70), "h": range(60, 76)}
REDUCED = """
model = "tensile_strength"
reduce = ["h"]
grid = { fcm = { start = 30, stop = 69, step = 1 }, h = { start = 60, stop = 75, step = 1 } }
"""


def sweep(**keywords):
    return studies.sweep("tensile_strength", jobs=1, **GRID | keywords)


class Computed(list):
    stop_after = None


@pytest.fixture(autouse=True)
def computed(tmp_path, monkeypatch):
    """The boxes that get computed, of the eight in GRID. Ctrl-C comes after `stop_after`."""
    monkeypatch.chdir(tmp_path)
    for module in (streaming, reduction):
        monkeypatch.setattr(module, "POINTS_IN_CHUNK", 100)
    boxes, compute = Computed(), chunks.Chunk.compute

    def counting(chunk):
        if len(boxes) == boxes.stop_after:
            boxes.stop_after = None
            raise KeyboardInterrupt
        boxes.append(chunk.box)
        return compute(chunk)

    monkeypatch.setattr(chunks.Chunk, "compute", counting)
    return boxes


def test_held_results_never_show_the_numbers_of_another_grid(monkeypatch):
    held, kept = sweep(store="a.zarr"), sweep(store="a.zarr").load()
    monkeypatch.chdir("a.zarr")
    assert held.f_ct[0, 0] == kept.f_ct[0, 0]
    monkeypatch.chdir("..")
    sweep(store="a.zarr", fcm=range(70, 110))
    with pytest.raises(InputError, match="was replaced"):
        held.f_ct.load()
    xr.testing.assert_equal(kept, sweep())


@pytest.mark.filterwarnings("ignore:Consolidated metadata")
def test_an_edited_store_is_not_served_as_the_result_of_a_sweep():
    edited = sweep(store="a.zarr").load()
    edited.assign(f_ct=edited.f_ct * 2).to_zarr("a.zarr", mode="w")
    xr.testing.assert_equal(sweep(store="a.zarr"), sweep())


def test_a_tilde_is_the_home_folder_at_every_entrance(command, tmp_path, monkeypatch):
    for variable in ("HOME", "USERPROFILE"):
        monkeypatch.setenv(variable, str(tmp_path / "home"))
    Path("home").mkdir()
    xr.testing.assert_equal(sweep(store="~/a.zarr"), studies.load("~/a.zarr"))
    Path("home/a.toml").write_text(REDUCED + 'chart = [{ x = "fcm", y = "f_ct_min" }]')
    Path("home/a.csv").write_text("fcm,h\n38,100\n")
    studies.run("~/a.toml", "~/run")
    for arguments in (
        ["plot", "~/run", "-o", "~/plot", "--format", "pdf"],
        ["batch", "tensile_strength", "~/a.csv", "-o", "~/b.csv"],
        ["init", "appendix", "~/b.toml"],
    ):
        assert command(*arguments).status == 0
    assert [path.name for path in Path().iterdir()] == ["home"]
    made = ["a.zarr", "run/results.nc", "plot/atlas.pdf", "b.csv", "b.toml"]
    assert all(Path("home", name).exists() for name in made)
    assert sweep(store="./~/a.zarr", fcm=90).fcm == 90 and studies.load("~/a.zarr").fcm.size == 40


LABELS = {
    "scaled": xr.Variable("case", [1.5, 2.5], encoding={"scale_factor": 0.5, "dtype": "int16"}),
    "age": ("case", pd.to_timedelta(["1 day", "36 h"])),
    "cast": ("case", pd.to_datetime(["2020-01-02", None])),
    "kind": ("case", pd.Categorical(["b", "a"], ["b", "a", "c"], ordered=True)),
    "case": ["x", "y"],
    "H": ("case", [1, 2]),
    "aux": ("case", [True, False]),
}


@pytest.mark.parametrize("zarr_format", [2, 3])
def test_labels_come_back_as_given(zarr_format):
    h = xr.DataArray([60, 100], LABELS, "case")
    with zarr.config.set({"default_zarr_format": zarr_format}):
        stored = sweep(h=h, store="a.zarr")
    xr.testing.assert_equal(stored, sweep(h=h))
    for name in LABELS.keys() - {"case"}:
        assert stored[name].dtype == h[name].dtype
    assert stored.scaled.values.tolist() == [1.5, 2.5]
    assert_portable(Path("a.zarr"))


@pytest.mark.parametrize("name", ["age", "kind"])
def test_such_labels_may_be_an_axis(name):
    h = xr.DataArray([60, 100], {"case": LABELS[name]}, "case")
    xr.testing.assert_equal(sweep(h=h, store="a.zarr"), sweep(h=h))


def assert_portable(folder):
    """Windows and macOS ignore case, and Windows keeps the names of its devices."""
    paths = list(folder.rglob("*"))
    assert len({folded(str(path)) for path in paths}) == len(paths)
    assert not {path.name.partition(".")[0].lower() for path in paths} & {"con", "aux", "nul"}


def test_parts_get_folders_that_windows_and_macos_can_hold(computed):
    parts = {"A": 38, "a": 48, "a_2": 58, "con": 68}
    Path("nul.toml").write_text(
        'model = "tensile_strength"\n'
        + "".join(
            f"part.{name} = {{ stream = true, fixed.fcm = {fcm}, grid.h = [60, 70] }}\n"
            for name, fcm in parts.items()
        )
    )
    assert default_folder(read_study("nul.toml")) == Path("out/nul_2")
    computed.stop_after = 3
    with pytest.raises(KeyboardInterrupt):
        studies.run("nul.toml")
    assert_portable(Path("out"))
    tree = studies.run("nul.toml")
    assert_portable(Path("out"))
    assert {name: part.fcm.item() for name, part in tree.children.items()} == parts
    # 0.3·(fcm − 8)^(2/3)·(1.6 − h/1000), EN 1992-1-1 table 3.1 and (3.23).
    np.testing.assert_allclose(tree["a"].f_ct, 0.3 * 40 ** (2 / 3) * np.array([1.54, 1.53]))
    assert len(computed) == 4


@pytest.mark.parametrize("damage", DAMAGES)
def test_what_a_power_cut_damaged_is_computed_again(computed, damage):
    computed.stop_after = 5
    with pytest.raises(KeyboardInterrupt):
        sweep(store="a.zarr")
    [draft] = Path().glob("*.unfinished/store")
    for name in ("f_ct/c/0/0", "f_ct/zarr.json", "h/c/0", "zarr.json"):
        DAMAGES[damage](draft / name)
    xr.testing.assert_equal(sweep(store="a.zarr"), sweep())
    assert len(computed) == 9


@pytest.mark.parametrize("entrance", ["sweep", "run"])
def test_a_reduction_resumes(computed, entrance):
    Path("a.toml").write_text(REDUCED)
    attempt = {
        "sweep": lambda: sweep(reduce=["h"], store="a.zarr"),
        "run": lambda: studies.run("a.toml", "out", jobs=1),
    }[entrance]
    computed.stop_after = 5
    with pytest.raises(KeyboardInterrupt):
        attempt()
    resumed = attempt()
    assert len(computed) == 8 and not list(Path().rglob("*.npz"))
    xr.testing.assert_equal(resumed, sweep(reduce=["h"]))


@pytest.mark.parametrize("damage", [None, *DAMAGES])
def test_a_killed_reduction_resumes_from_its_last_sound_checkpoint(computed, monkeypatch, damage):
    monkeypatch.setattr(reduction, "CHECKPOINT_SECONDS", 0)
    grid = {"fcm": range(0, 40), "reduce": ["fcm"]}
    seen = []

    def look(done, total):
        seen.extend((file, file.read_bytes()) for file in Path().rglob("*.npz"))

    computed.stop_after = 5
    with pytest.raises(KeyboardInterrupt):
        sweep(store="a.zarr", progress=look, **grid)
    file, after_three_chunks = seen[2]
    file.write_bytes(after_three_chunks)
    if damage:
        DAMAGES[damage](file)
    resumed = sweep(store="a.zarr", **grid)
    assert len(computed) in ((10, 13) if damage else (10,))
    whole = sweep(**grid)
    xr.testing.assert_equal(resumed, whole)
    assert resumed.flags.invalid_reasons == whole.flags.invalid_reasons != "{}"
