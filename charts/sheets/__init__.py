"""The sheet of one case, with its working: as text, as data, and typeset to be filed."""
