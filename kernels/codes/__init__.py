"""The rectangle, and a module for each edition of a design code."""
