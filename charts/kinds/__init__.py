"""The drawing of each kind of chart. A module here belongs to the Spec of the same name.

draw(sheet, spec, data)       draws one diagram from its slice of the results
title(words, spec)            optional: the title where the study gives none
table(words, spec, data)      optional: the numbers behind it; else a row for each point
why_blank(spec, data)         optional: the reasons, if there is nothing to draw
extents(spec, data)           optional: name → (low, high), to share as `sheet.spans`
"""
