"""NetCDF, Zarr and output folders."""
