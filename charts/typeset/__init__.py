"""Words, symbols and numbers as a reader sees them."""
