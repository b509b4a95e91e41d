"""Results of 0.1.0 that were too low open whole, with a warning. The release wrote the data."""

import re
import shutil
import warnings
from pathlib import Path

import pytest
import xarray as xr

from ringcrack import studies

DATA = Path(__file__).parents[2] / "data"


@pytest.fixture(autouse=True)
def unpacked(tmp_path, monkeypatch):
    shutil.unpack_archive(DATA / "corrected-0.1.0.zip", tmp_path)
    monkeypatch.chdir(tmp_path)


def test_just_the_affected_parts_are_named_and_all_open_as_stored():
    with pytest.warns(studies.InputWarning, match="0.1.0 may be unsafe") as caught:
        stored = studies.load("results.nc")
    lists = [re.search(r"\(part (.*?)\)", str(each.message))[1] for each in caught]
    named = {part for parts in lists for part in parts.split(", ")}
    assert named == {"tie", "minimum", "cage", "sampled_pile", "tower"}
    assert stored["cage"].n_req == 11 and stored["minimum"].As_min.round() == 2948
    with xr.open_datatree("results.nc", engine="h5netcdf") as raw:
        xr.testing.assert_equal(stored, raw)


@pytest.mark.slow
def test_plot_warns_and_draws(command):
    outcome = command("plot", "results.nc", "-o", "again", "--format", "pdf", "--jobs", 1)
    assert outcome.status == 0 and Path("again/atlas.pdf").exists()
    assert "Warning: These results of ringcrack 0.1.0" in outcome.err


@pytest.mark.slow
def test_the_same_study_run_again_is_higher_and_opens_without_a_warning():
    studies.run("affected.toml", "today")
    with warnings.catch_warnings():
        warnings.simplefilter("error", studies.InputWarning)
        today = studies.load("today")
    assert today["cage"].n_req > 11 and today["minimum"].As_min.round() == 3725
