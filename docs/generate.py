"""Writes reference/reference.md from the model declarations."""

from pathlib import Path

from ringcrack.studies.description import TABLES, Rows
from ringcrack.studies.models import get_model, model_names

PAGE = Path(__file__).parent / "reference" / "reference.md"
HEAD = """# Reference of the models

`python docs/generate.py` writes this page from the declarations, and `ringcrack list MODEL`
prints the same. A value outside *accepts* is `invalid`, and one outside *studied* is
`extrapolated`. An *optional* input is derived or absent when left out. A flag that *fails* turns
the verdict of `check` and `batch`.
"""


def table(rows: Rows) -> str:
    header, *body = rows
    lines = [header, ["---"] * len(header), *([f"`{name}`", *rest] for name, *rest in body)]
    return "".join(
        "| " + " | ".join(c.replace("|", r"\|") for c in line) + " |\n" for line in lines
    )


def reference() -> str:
    models = [get_model(name) for name in model_names()]
    index = "".join(f"- [`{model.name}`](#{model.name}): {model.title.en}\n" for model in models)
    blocks = [HEAD, index]
    for model in models:
        blocks.append(f"## {model.name}\n\n{model.title.en}. Source: {model.source}.\n")
        blocks += [table(rows(model)) for rows in TABLES if len(rows(model)) > 1]
    return "\n".join(blocks)


if __name__ == "__main__":
    PAGE.write_text(reference(), encoding="utf-8")
