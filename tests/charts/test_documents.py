"""The typesetter of flowing documents, judged by what a reader of its files finds."""

import io
import math
import random
import re
import textwrap
from xml.etree import ElementTree

import pytest
from matplotlib.figure import Figure
from pypdf import PdfReader

from ringcrack.charts import documents as d
from ringcrack.charts.documents.lines import lines, row, shape, width
from ringcrack.charts.typeset.markup import symbol
from ringcrack.studies.errors import InputWarning

USERS_TEXT = 'Мост #panic() $x$ *a* <b>"</style> \\frac {{7}}'
SUM = d.Row([at for n in range(40) for at in (d.Operator("+"), d.Number(f"{n}1,25"))][1:])


def sample():
    figure = Figure(figsize=(12, 2))
    figure.add_subplot(xticks=[], yticks=[]).plot([1, 3, 2])
    chain = [d.Symbol(r"\sigma_s"), d.Fraction(SUM, d.Root(SUM)), d.Number("7,5", "MPa")]
    rows = [[d.Strong("Group")], *([f"row{n}", "word " * n, d.Symbol("h_w")] for n in range(50))]
    blocks = [
        d.Heading(USERS_TEXT),
        d.Paragraph(f"{USERS_TEXT} {symbol('f_{ctm}')} {'long' * 60}", lead="Lead."),
        d.Beside([d.Items(["one", "two"], numbered=True)], [d.Picture(figure, "Sketch")]),
        d.Equation(chain, label="Stress", source="Source", note="Note"),
        d.Equation([d.Words("wide" * 50)]),
        d.Box([d.Code("ringcrack " + "--set a=1 " * 20)], "bad"),
        d.PageBreak(),
        d.Heading("Tabelle", 2),
        d.Table(["Kopfzeile", "Text", "Symbol"], rows, align="llr"),
    ]
    return d.Document(USERS_TEXT, blocks, language="de", foot=USERS_TEXT)


@pytest.fixture(scope="module")
def pdf():
    return d.as_pdf(sample())


@pytest.fixture(scope="module")
def reader(pdf):
    return PdfReader(io.BytesIO(pdf))


def test_the_same_document_gives_the_same_bytes(pdf):
    assert d.as_pdf(sample()) == pdf
    assert d.as_html(sample()) == d.as_html(sample())
    assert b"CreationDate" not in pdf


def test_pages_are_counted_and_repeat_the_tables_header(reader):
    texts = [page.extract_text() for page in reader.pages]
    assert len(texts) >= 3
    for number, text in enumerate(texts, 1):
        assert f"Seite {number} von {len(texts)}" in text
        assert ("Kopfzeile" in text) == (number > 1)
    assert re.findall(r"row(\d+)", "".join(texts)) == list(map(str, range(50)))
    assert reader.outline[1][0].title == "Tabelle"


def test_users_text_stays_text(reader):
    assert reader.metadata.title == reader.outline[0].title == USERS_TEXT
    assert reader.pages[0].extract_text().count(USERS_TEXT) >= 3
    page = d.as_html(sample())
    assert '<b>"' not in page
    assert page.count("</style>") == page.count("<style>") == 2
    assert "Мост #panic() $x$ *a* &lt;b&gt;&#34;&lt;/style&gt; \\frac {{7}}" in page


def test_nothing_runs_off_the_page_and_pictures_stay_vectors(reader):
    starts = []

    def note(text, place, within, *_):
        if text.strip():
            starts.append(within[4] * place[0] + place[4])

    for page in reader.pages:
        page.extract_text(visitor_text=note)
        assert not page.images
    assert 500 < max(starts) < 540  # the right margin is at 190 mm


def test_html_needs_nothing_else_and_has_real_mathematics():
    equation = d.Equation([d.Symbol("x"), d.Fraction(d.Number("1,5"), d.Root(d.Symbol("y")))])
    fragment = d.as_html(d.Document("", [equation, *sample().blocks]), fragment=True)
    assert not re.search(r'<script|<html|src=|@import|href="(?!#)|url\((?!#)', fragment)
    article = ElementTree.fromstring(fragment[fragment.index("<article") :])
    assert [part.tag for part in article.find(".//mfrac")] == ["mn", "msqrt"]
    assert article.find(".//mfrac/mn").text == "1,5"
    assert article.find(".//figure/{*}svg") is not None
    rules = re.findall(r"^\s*([^@\s][^{}\n]*) \{", fragment[: fragment.index("</style>")], re.M)
    assert all(rule.startswith(".ringcrack") for rule in rules)


def test_letters_that_the_font_lacks_are_warned_of():
    with pytest.warns(InputWarning, match="lacks 桥"):
        assert d.as_pdf(d.Document("桥", [])).startswith(b"%PDF")


def test_the_example_in_the_docstring_runs():
    exec(textwrap.dedent(d.__doc__[d.__doc__.index("    from") :]), found := {})
    assert "300" in PdfReader(io.BytesIO(found["pdf"])).pages[0].extract_text()


def random_formula(rng, depth):
    """A formula and its value, which is positive."""
    if not depth:
        value = rng.randint(1100, 1900) / 1000
        return d.Number(str(value)), value
    (a, x), (b, y) = (random_formula(rng, depth - 1) for _ in range(2))
    return rng.choice([
        (d.Row([a, d.Operator("+"), b]), x + y),
        (d.Row([d.Brackets(a), d.Operator("·"), d.Brackets(b)]), x * y),
        (d.Row([d.Number("2"), d.Operator("/"), d.Fraction(a, b)]), 2 / (x / y)),
        (d.Root(d.Fraction(a, b)), math.sqrt(x / y)),
        (d.Power(a, d.Fraction(d.Number("1"), d.Number("3"))), x ** (1 / 3)),
        (d.Power(d.Number("1.01"), d.Function("min", [a, b])), 1.01 ** min(x, y)),
    ])  # fmt: skip


def as_python(of):
    parts = list(map(as_python, of.parts))
    forms = {"fraction": "(({})/({}))", "root": "(({})**0.5)", "brackets": "({})"}
    if form := (forms | {"scripts": "{0}**({2})"}).get(of.kind):
        return form.format(*parts)
    return of.text.translate(str.maketrans({"·": "*", "^": "**", "[": "(", "]": ")"})) + "".join(
        parts
    )


def test_a_formula_broken_into_lines_fits_and_means_the_same():
    rng, broken = random.Random(1), 0
    for _ in range(60):
        formula, value = random_formula(rng, 5)
        _, found = lines([formula], "en", 30)
        broken += len(found) > 1
        assert max(width(line.shape) + line.indent for line in found) <= 30
        assert eval(as_python(row(*(line.shape for line in found)))) == pytest.approx(value)
    assert broken > 20


@pytest.mark.parametrize(
    ("base", "bracketed"),
    [
        (d.Symbol("h_w"), False),
        (d.Number("1,5"), False),
        (d.Number("−1,5"), True),
        (d.Number("2·10³"), True),
        (d.Number("2", "mm"), True),
        (d.Power(d.Symbol("a"), d.Number("2")), True),
    ],
)
def test_the_base_of_a_power_is_bracketed_where_it_must_be(base, bracketed):
    assert (shape(d.Power(base, d.Number("2")), "de").parts[0].kind == "brackets") == bracketed
