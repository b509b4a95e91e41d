"""A damaged result gives the right numbers or a message with the mend. An edited one just opens."""

import re
import shutil
import warnings
from functools import partial
from pathlib import Path

import h5py
import numpy as np
import pytest
import xarray as xr
from damage import DAMAGES, flipped, zeroed

from ringcrack import studies
from ringcrack.studies import InputError
from ringcrack.studies.storage import netcdf

pytestmark = pytest.mark.slow

STUDY = """

[part.grid]
model = "tensile_strength"
stream = {stream}
grid = {{ fcm = [38, 48, 58], h = [60, 100] }}
chart = [{{ x = "fcm", y = "f_ct", series = "h" }}]
outputs = ["f_ct"]
[part.least]
model = "tensile_strength"
grid = {{ fcm = [38, 48], h = [60, 100] }}
outputs = ["f_ct"]
reduce = ["h"]
"""
MEND = re.compile(r"[Rr]un the (study|same command)|Give the results.nc")


@pytest.fixture(scope="module")
def originals(tmp_path_factory):
    home = tmp_path_factory.mktemp("originals")
    for form, stream in (("nc", "false"), ("zarr", "true")):
        (home / f"{form}.toml").write_text(STUDY.format(stream=stream))
        studies.run(home / f"{form}.toml", home / form)
    return home


@pytest.fixture(autouse=True)
def copies(originals, tmp_path, monkeypatch):
    shutil.copytree(originals, tmp_path, dirs_exist_ok=True)
    monkeypatch.chdir(tmp_path)


def refused(folder, right):
    try:
        results = studies.load(folder).load()
    except InputError as error:
        assert MEND.search(str(error))
        return True
    xr.testing.assert_identical(results, right)
    return False


@pytest.mark.parametrize("damage", DAMAGES)
@pytest.mark.parametrize("form", ["nc", "zarr"])
def test_each_file_is_damaged_in_turn(form, damage):
    right = studies.load(form).load()
    files = [path for path in Path(form).rglob("*") if path.is_file() and path.stat().st_size]
    for file in files:
        content = file.read_bytes()
        DAMAGES[damage](file)
        assert refused(form, right) == (".ringcrack" not in file.parts), file
        file.write_bytes(content)
    assert len(files) > (20 if form == "zarr" else 1)


def test_no_place_in_a_netcdf_file_is_unguarded():
    file, right = Path("nc/results.nc"), studies.load("nc")
    content = file.read_bytes()
    places = [
        *range(0, len(content), 509),
        *range(0, 64, 4),
        *range(len(content) - 24, len(content), 3),
    ]
    for place in places:
        for damage in (flipped, zeroed):
            damage(file, place)
            if file.read_bytes() != content and not refused("nc", right):
                assert place >= len(content) - 20, "only the seal itself may change unnoticed"
            file.write_bytes(content)
    with h5py.File(file) as opened:
        assert opened["grid/f_ct"].fletcher32 and opened["grid/h"].fletcher32


def test_small_results_are_packed_and_a_selection_can_be_saved():
    right = studies.sweep("tensile_strength", fcm=np.linspace(30, 90, 60), h=np.arange(600, 900))
    netcdf.save(right, Path("packed.nc"))
    assert Path("packed.nc").stat().st_size < right.nbytes / 4  # above 600 mm, h has no effect
    opened = netcdf.open_netcdf(Path("packed.nc")).to_dataset()
    opened.isel(h=0, fcm=0).to_netcdf("one.nc", engine="h5netcdf")
    assert (opened.f_ct == right.f_ct).all()


def test_a_flipped_digit_in_a_description_is_noticed():
    file = Path("zarr/results.zarr/grid/flags/zarr.json")
    flipped(file, file.read_bytes().index(b"1", file.read_bytes().index(b"flag_masks")))
    with pytest.raises(InputError, match="damaged"):
        studies.load("zarr")


@pytest.mark.parametrize("damage", DAMAGES)
@pytest.mark.parametrize("name", ["nc/results.nc", "zarr/results.zarr/grid/f_ct/c/0/0"])
def test_plot_names_the_mend_and_the_mend_works(command, name, damage):
    form = Path(name).parts[0]
    right = studies.load(form).load()
    DAMAGES[damage](Path(name))
    outcome = command("plot", form, "--jobs", 1)
    assert outcome.status == 2 and MEND.search(outcome.err) and outcome.err.count("\n") == 1
    assert not Path(form, "atlas.pdf").exists()
    with warnings.catch_warnings(action="ignore", category=studies.InputWarning):
        studies.run(f"{form}.toml", form)
    assert not refused(form, right)


def test_a_chunk_that_is_lost_after_opening_is_noticed():
    results = studies.load("zarr")
    Path("zarr/results.zarr/least/flags/c/0").unlink()
    assert results["grid"].f_ct.values.min() > 0
    with pytest.raises(InputError, match="chunk of flags is missing"):
        results["least"].flags[0].item()


@pytest.mark.filterwarnings("ignore:Consolidated metadata")
@pytest.mark.parametrize("form", ["nc", "zarr"])
@pytest.mark.parametrize("opener", ["ringcrack", "xarray"])
def test_results_that_are_edited_and_saved_with_xarray_are_not_called_damaged(form, opener):
    path = f"{form}/results.{form}"
    options = {"engine": "zarr", "consolidated": False, "chunks": None} if form == "zarr" else {}
    tree = studies.load(path) if opener == "ringcrack" else xr.open_datatree(path, **options)
    with tree:
        tree.load()
    tree["grid"] = tree["grid"].to_dataset().isel(h=0).assign(f_ct=lambda d: d.f_ct * np.nan)
    tree["least"] = tree["least"].to_dataset().drop_vars("f_ct_min").assign(own=1.5)
    tree.attrs["checked_by"] = "me"
    save = tree.to_zarr if form == "zarr" else partial(tree.to_netcdf, engine="h5netcdf")
    save(f"edited.{form}")
    edited = studies.load(f"edited.{form}")
    xr.testing.assert_equal(edited, tree)


@pytest.mark.parametrize("form", ["nc", "zarr"])
def test_results_that_are_edited_in_place_are_not_called_damaged(form):
    path = f"{form}/results.{form}"
    change = xr.Dataset({"own": 1.5, "f_ct": (("fcm", "h"), np.full((3, 2), np.nan))})
    if form == "zarr":
        change.to_zarr(path, group="grid", mode="a", consolidated=False)
    else:
        change.to_netcdf(path, group="grid", mode="a", engine="h5netcdf")
    edited = studies.load(path)["grid"]
    assert edited.own == 1.5 and edited.f_ct.isnull().all()
