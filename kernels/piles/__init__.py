"""Bored piles, pile caps and anchorage."""
