"""The working of one case, derived from the kernels' own source as it runs."""
