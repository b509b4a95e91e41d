"""The page on which a design is explored in the browser."""
