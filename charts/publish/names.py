"""The names of an atlas's formats and files. Importing them loads no drawing code."""

FORMATS = ("pdf", "svg", "png")
# The LaTeX file is not called atlas.tex, since compiling that would overwrite atlas.pdf.
FILES = ("atlas.pdf", "appendix.tex", "index.html", "tables.xlsx")
