"""The working of one case: each step with its equation, its numbers and its source."""
