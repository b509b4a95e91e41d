"""Masts and towers under a gradient through the wall (Harling 2015)."""
