import numpy as np
import pytest
import xarray as xr

from ringcrack.studies.models import get_model
from ringcrack.studies.results.attributes import annotate


@pytest.fixture
def plane():
    """sigma_cr = s·h/10 and w_p = s/1000; flagged `yields` above 500."""
    ring = get_model("ring")
    s = xr.DataArray(np.arange(40.0, 101, 10), dims="s")
    h = xr.DataArray([70.0, 100.0], dims="h")
    sigma = h * s / 10
    flags = ((sigma > 500) * ring.mask("yields")).astype(np.uint32)
    variables = {"sigma_cr": sigma, "w_p": 0 * h + s / 1000, "flags": flags}
    coords = {"s": s, "h": h, "fR": 0.035, "alpha_T": 1e-5, "w_limit": 0.08}
    return annotate(xr.Dataset(variables, coords), ring)
