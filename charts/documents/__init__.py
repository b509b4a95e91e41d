r"""Flowing documents: headings, paragraphs, tables, equations and pictures, as PDF or HTML.

A document is data, and every string in it is markup (see typeset/markup.py). Nothing in a string
is ever run or parsed as Typst or HTML, so a user's text stays text.

    from ringcrack.charts import documents as d
    from ringcrack.charts.typeset.markup import symbol

    stress = d.Equation(
        [
            d.Symbol(r"\sigma_s"),
            d.Fraction(d.Symbol("F"), d.Symbol("A_s")),
            d.Fraction(d.Row([d.Number("45"), d.Operator("·"), d.Number("10³")]), d.Number("150")),
            d.Number("300", "MPa"),
        ],
        label="Steel stress",
        source="equilibrium",
    )
    inputs = d.Table(["Input", "Value"], [[f"force {symbol('F')}", "45 kN"]], align="lr")
    blocks = [d.Heading("Inputs"), inputs, d.Heading("Working"), stress, d.Box(["It holds."])]
    tie = d.Document("A tie", blocks, language="en", foot="Bridge 7")
    pdf, page, fragment = d.as_pdf(tie), d.as_html(tie), d.as_html(tie, fragment=True)
"""

from .blocks import (
    Beside,
    Block,
    Box,
    Cell,
    Code,
    Contents,
    Document,
    Drawn,
    Entry,
    Equation,
    Heading,
    Items,
    PageBreak,
    Paragraph,
    Picture,
    Pictures,
    RunningHead,
    Strong,
    Table,
)
from .maths import (
    Brackets,
    Fraction,
    Function,
    Math,
    Number,
    Operator,
    Power,
    Root,
    Row,
    Symbol,
    Words,
)
from .pdf import as_pdf
from .web import as_html

__all__ = [
    "Beside",
    "Block",
    "Box",
    "Brackets",
    "Cell",
    "Code",
    "Contents",
    "Document",
    "Drawn",
    "Entry",
    "Equation",
    "Fraction",
    "Function",
    "Heading",
    "Items",
    "Math",
    "Number",
    "Operator",
    "PageBreak",
    "Paragraph",
    "Picture",
    "Pictures",
    "Power",
    "Root",
    "Row",
    "RunningHead",
    "Strong",
    "Symbol",
    "Table",
    "Words",
    "as_html",
    "as_pdf",
]
