"""What users stored must keep opening. Never rewrite data/format-1.zip: add a file beside it."""

import shutil
from pathlib import Path

import pytest
import xarray as xr

from ringcrack import studies
from ringcrack.studies.files.study_file import read_study
from ringcrack.studies.running import check_study


@pytest.fixture(autouse=True)
def unpacked(tmp_path):
    shutil.unpack_archive(Path(__file__).parents[2] / "data/format-1.zip", tmp_path)


@pytest.mark.slow
@pytest.mark.parametrize("name", ["results.nc", "results.zarr"])
def test_format_1_loads_whole_and_plots(command, name):
    stored = studies.load(name)
    assert stored.attrs["format_version"] == 1
    # The mast at Eifa, Harling 2015 §4.7.2.
    assert stored["ring"].sigma_cr.sel(h=100, s=60, cracks="1") == pytest.approx(488, rel=0.002)
    for part, today in studies.run("stored.toml").children.items():
        released = stored[part].to_dataset()  # later releases have more outputs
        xr.testing.assert_allclose(released, today.to_dataset()[list(released)], rtol=1e-9)
    outcome = command("plot", name, "-o", "again", "--format", "pdf", "--jobs", 1)
    assert outcome.status == 0 and "2 diagrams" in outcome.out and "10 invalid" in outcome.out


def test_study_files_of_format_1_are_still_accepted(tmp_path):
    files = sorted((tmp_path / "studies").glob("*.toml"))
    assert len(files) == 8
    for file in files:
        check_study(read_study(file))
