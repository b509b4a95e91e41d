"""The diagrams as a LaTeX appendix, which compiles alone or inside a report."""

import unicodedata
from collections.abc import Iterable, Mapping, Sequence
from pathlib import Path

import jinja2

from .. import documents as d
from ..typeset.markup import plain, runs
from .opening import Chapter
from .pdf import Place
from .plates import Atlas, Plate, sections

_COMMANDS = {
    **{sign: f"\\{sign}" for sign in "#$%&_{}"},
    "\\": r"\textbackslash{}",
    "^": r"\textasciicircum{}",
    "~": r"\textasciitilde{}",
    '"': "{''}",
    "`": r"\textasciigrave{}",
    "<": r"\textless{}",
    ">": r"\textgreater{}",
    "|": r"\textbar{}",
    "[": "{[}",
    "]": "{]}",
    "„": "{,,}",
    "‚": "{,}",
    "-": "-{}",
    "\u00a0": "~",
    "\u202f": r"\,",
    "⌀": "Ø",
}
_MATH = {
    **dict(
        zip(
            "−≤≥≈≠∞√→",
            ("-", r"\le", r"\ge", r"\approx", r"\ne", r"\infty", r"\surd", r"\to"),
            strict=True,
        )
    ),
    **{sign: f"^{{{digit}}}" for sign, digit in zip("⁰⁴⁵⁶⁷⁸⁹⁻", "0456789-", strict=True)},
    **{sign: f"_{digit}" for digit, sign in enumerate("₀₁₂₃₄₅₆₇₈₉")},
    "ε": r"\varepsilon",
    "φ": r"\varphi",
    "ϕ": r"\phi",
    "ϵ": r"\epsilon",
    "ϑ": r"\vartheta",
    "λ": r"\lambda",
    "Λ": r"\Lambda",
}
_GREEK = "αβγδζηθικμνξπρστυχψωΓΔΘΞΠΣΦΨΩ"
_IN_T1 = "–—‘’“”…‰€•"
_NOT_IN_T1 = "ĦħĸĿŀŉŦŧſ"
_NOT_IN_OT1 = "«»ÐðÞþĄąĐđĘęĮįŊŋǪǫŲų"


def _character(sign: str) -> str:
    if sign in _COMMANDS:
        return _COMMANDS[sign]
    if sign in _MATH:
        return rf"\ensuremath{{{_MATH[sign]}}}"
    if sign in _GREEK:
        name = unicodedata.name(sign).split()[-1]
        return rf"\ensuremath{{\{name.capitalize() if sign.isupper() else name.lower()}}}"
    if sign in _NOT_IN_OT1:
        return rf"\ringcrackletter{{{sign}}}{{{ord(sign):04X}}}"
    if (ord(sign) < 0x180 and sign not in _NOT_IN_T1) or sign in _IN_T1:
        return sign
    return rf"\ringcrackchar{{{sign}}}{{{ord(sign):04X}}}"


def latex(text: str) -> str:
    """Markup as LaTeX that prints every character as it is."""
    pieces = []
    for run in runs(text):
        piece = "".join(map(_character, run.text))
        piece = rf"\textit{{{piece}}}" if run.italic else piece
        script = {-1: "textsubscript", 1: "textsuperscript"}.get(run.level)
        pieces.append(rf"\{script}{{{piece}}}" if script else piece)
    return "".join(pieces)


def _picture(atlas: Atlas, plate: Plate, place: Place) -> dict[str, str]:
    """The diagram without its heading, which the LaTeX caption repeats."""
    width, height = plate.drawing.size[0], plate.drawing.size[1] - plate.drawing.heading_height
    if "pdf" in atlas.files(plate.stem):
        file, page, box = atlas.files(plate.stem)["pdf"], 1, (0, 0, width, height)
    else:
        right, top = place.left + place.scale * width, place.bottom + place.scale * height
        file, page, box = "atlas.pdf", place.page, (place.left, place.bottom, right, top)
    viewport = " ".join(f"{edge:.2f}" for edge in box)
    return {"file": file, "view": f"page={page},viewport={viewport}", "width": f"{width:.2f}bp"}


def _table(table: d.Table) -> str:
    """Rows of boxes, which break across pages without a package that the report might lack."""
    rows = [table.header, *([str(cell) for cell in row] for row in table.rows)]
    needs = [
        max(min(len(plain(at)), 50) for at in column) + 4 for column in zip(*rows, strict=True)
    ]

    def line(cells: Iterable[str]) -> str:
        shares = (0.99 * need / sum(needs) for need in needs)
        boxes = (
            rf"\ringcrackcell{{{s:.3f}}}{{{latex(at)}}}"
            for s, at in zip(shares, cells, strict=True)
        )
        return "".join(boxes)

    body = (rf"\ringcrackrow{{{line(row)}}}" for row in rows[1:])
    return "\n".join([rf"\ringcrackhead{{{line(rows[0])}}}", *body])


def _block(block: d.Block) -> str:
    """Of the kinds that an opening has."""
    match block:
        case str():
            return latex(block)
        case d.Paragraph(text):
            return rf"\textbf{{{latex(block.lead)}}} " * bool(block.lead) + latex(text)
        case d.Items(items, numbered):
            kind = "enumerate" if numbered else "itemize"
            lines = (rf"\item {_block(item)}" for item in items)
            return "\n".join([rf"\begin{{{kind}}}", *lines, rf"\end{{{kind}}}"])
        case d.Box(blocks):
            return r"\ringcrackbox{" + "\n\n".join(map(_block, blocks)) + "}"
        case d.Table():
            return _table(block)
    raise TypeError(f"{type(block).__name__} has no form in LaTeX.")


def write_latex(
    path: Path,
    atlas: Atlas,
    chapters: Sequence[Chapter],
    plates: Sequence[Plate],
    places: Mapping[str, Place],
) -> None:
    templates = jinja2.Environment(
        loader=jinja2.PackageLoader(__name__.rpartition(".")[0]),
        variable_start_string="<<",
        variable_end_string=">>",
        block_start_string="<%",
        block_end_string="%>",
        comment_start_string="<#",
        trim_blocks=True,
        keep_trailing_newline=True,
    )
    templates.filters |= {"latex": latex, "block": _block}
    shown = [*plates, *(plate for chapter in chapters for plate in chapter.plates)]
    text = templates.get_template("appendix.tex").render(
        atlas=atlas,
        german=atlas.look.language == "de",
        chapters=chapters,
        sections=sections(plates),
        pictures={plate.stem: _picture(atlas, plate, places[plate.stem]) for plate in shown},
    )
    path.write_text(text, encoding="utf-8", newline="\n")
