"""The calculation sheet of one case, fit to file with a design."""
