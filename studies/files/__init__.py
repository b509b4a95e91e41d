"""Finding, decoding and checking study files."""
