"""The files of an atlas, read back with other programs."""

import io
import os
import re
import shutil
import subprocess
import sys
from pathlib import Path
from xml.etree import ElementTree

import numpy as np
import openpyxl
import pytest
from PIL import Image, ImageFilter
from pypdf import PdfReader

from ringcrack import studies
from ringcrack.charts.numbers import Column, Numbers
from ringcrack.charts.pages import study_pages
from ringcrack.charts.publish import publish
from ringcrack.charts.publish.plates import stems
from ringcrack.charts.style import Look

ODD = r"""=1+1 $x$ </script><script>alert(1)</script> \input{a} & 50% #_^~ -- "σ" „Ж“"""
STUDY = f"""
model = "ring"
title = '{ODD}'
fixed = {{ d = 800, h = 70 }}
grid = {{ fcm = [45, 85], phi = [4, 5], s = {{ start = 40, stop = 100, step = 10 }} }}

[[chart]]
number = "B1"
x = "s"
y = ["sigma_cr", "w_p"]
series = "phi"
pages = "fcm"
sisters = "y"
limit = {{ sigma_cr = 500, w_p = 0.1 }}

[[chart]]
kind = "map"
number = "../x"
title = '{ODD}'
caption = '{ODD}'
x = "s"
y = "phi"
z = "sigma_cr"
limit = 500
select = {{ fcm = 85 }}

[atlas]
scope = ['{ODD}', {{ lead = '{ODD}', text = '{ODD}', warning = true }}]
example = {{ task = '{ODD}', given = {{ fcm = 85, phi = 5, s = 90 }}, step = [{{ read = "w_p" }}] }}
"""
STEMS = ["B1-1a", "B1-1b", "B1-2a", "B1-2b", "x"]


@pytest.fixture(scope="module")
def study(tmp_path_factory):
    path = tmp_path_factory.mktemp("study") / "odd.toml"
    path.write_text(STUDY, encoding="utf-8")
    return path


@pytest.fixture(scope="module")
def results(study):
    return studies.run(study, jobs=1)


@pytest.fixture(scope="module")
def atlas(results, tmp_path_factory):
    folder, steps = tmp_path_factory.mktemp("atlas"), []
    assert publish(results, folder, jobs=1, progress=lambda *step: steps.append(step)) == 5
    assert steps == [(done, 5) for done in range(1, 6)]
    return folder


def contents(folder):
    files = (path for path in folder.rglob("*") if path.is_file())
    return {path.relative_to(folder).as_posix(): path.read_bytes() for path in files}


def text_of(pdf):
    return "\n".join(page.extract_text() for page in PdfReader(pdf).pages)


def program(*names):
    """A program of the system. CI installs it, and so must not skip its tests."""
    found = next(filter(None, map(shutil.which, names)), None)
    if not found:
        (pytest.fail if os.environ.get("CI") else pytest.skip)(f"{names[0]} is not on the PATH")
    return found


def compiled(source):
    command = [program("pdflatex"), "-halt-on-error", "-interaction=nonstopmode", source.name]
    done = subprocess.run(command, cwd=source.parent, capture_output=True, timeout=300)
    assert done.returncode == 0, done.stdout[-2000:]
    assert b"Missing character" not in source.with_suffix(".log").read_bytes()
    return text_of(source.with_suffix(".pdf"))


@pytest.mark.slow
def test_the_files_written(atlas):
    figures = {f"figures/{stem}.{suffix}" for stem in STEMS for suffix in ("pdf", "svg", "png")}
    others = {"atlas.pdf", "appendix.tex", "index.html", "tables.xlsx", "web/example.1.svg"}
    others |= {f"web/{stem}.js" for stem in STEMS}
    assert set(contents(atlas)) == figures | others
    svg = ElementTree.parse(atlas / "figures/x.svg")
    assert not [node for node in svg.iter() if node.tag.endswith(("image", "script"))]


@pytest.mark.slow
def test_two_processes_under_an_unguarded_script_give_the_same_bytes(study, atlas, tmp_path):
    script = tmp_path / "script.py"
    script.write_text(
        "import sys\n"
        "from ringcrack import studies\n"
        "from ringcrack.charts.publish import plates, publish\n"
        "plates._WORTH_A_PROCESS = 1\n"
        "publish(studies.run(sys.argv[1]), sys.argv[2], jobs=2)\n"
    )
    command = [sys.executable, script, study, tmp_path / "again"]
    subprocess.run(command, check=True, timeout=600, env=os.environ | {"PYTHONHASHSEED": "7"})
    first, second = contents(atlas), contents(tmp_path / "again")
    assert [name for name in first if first[name] != second[name]] == []


@pytest.mark.slow
def test_the_pdf_has_linked_contents_and_bookmarks(atlas):
    reader = PdfReader(atlas / "atlas.pdf", strict=True)
    texts = [page.extract_text() for page in reader.pages]
    outline = [mark for mark in reader.outline if not isinstance(mark, list)]
    marks = {mark.title: reader.get_destination_page_number(mark) for mark in outline}
    assert list(marks)[:4] == ["Contents", "Scope and assumptions", "Notation", "Worked example"]
    places = {title.split()[0]: page for title, page in marks.items()}
    assert len({places[name] for name in STEMS[:4]}) < 4
    page = marks["B1-2a Steel stress at cracking σ_cr: f_cm = 85 MPa"]
    assert texts[page].count("B1-2a") == 2  # the running head, and the diagram
    assert re.search(rf"B1-2a–b\D+85\D+{page + 1}\b", texts[0])
    assert "$x$" in texts[0] and "$x$" in texts[places["../x"]]
    links = [link.get_object()["/Dest"].get_object()[0] for link in reader.pages[0].annotations]
    listed = ["Scope", "Notation", "Worked", "B1-1a", "B1-2a", "../x"]
    pages = [reader.pages[places[name]].indirect_reference for name in listed]
    assert list(dict.fromkeys(links)) == list(dict.fromkeys(pages))


def fonts(resources):
    yield from (font.get_object() for font in resources.get("/Font", {}).values())
    for form in resources.get("/XObject", {}).values():
        if "/Resources" in form.get_object():
            yield from fonts(form["/Resources"])


@pytest.mark.slow
def test_every_font_is_embedded_truetype(atlas):
    for path in atlas.rglob("*.pdf"):
        found = [font for page in PdfReader(path).pages for font in fonts(page["/Resources"])]
        assert {font["/Subtype"] for font in found} == {"/Type0"}
        assert all("/FontFile2" in at["/DescendantFonts"][0]["/FontDescriptor"] for at in found)


@pytest.mark.slow
def test_the_workbook_holds_the_results_and_no_formula(atlas, results):
    book = openpyxl.load_workbook(atlas / "tables.xlsx")
    assert book.sheetnames == ["Contents", *STEMS]
    assert book["Contents"]["A1"].value == ODD
    assert book["x"]["A2"].value.partition(" Beyond the limit: ")[0] == ODD
    assert not [cell for sheet in book for row in sheet for cell in row if cell.data_type == "f"]
    header, *rows = list(book["B1-2a"].values)[-8:]
    assert header[2] == "Steel stress at cracking σ_cr [MPa], Ø = 5 mm"
    assert [row[2] for row in rows] == pytest.approx(results.sigma_cr.sel(fcm=85, phi=5).values)


def test_a_long_table_is_thinned_and_says_so():
    numbers = Numbers.of([Column("a", list(range(1000)))]).thinned(100)
    assert numbers.columns[0].cells == [*range(0, 1000, 10), 999]
    assert "101 of 1000 rows" in numbers.remarks("en")[0]


def test_file_names_are_safe_and_distinct():
    numbers = ["../x", "X", "CON", "..", "Bild 3.1ä", "History"]
    expected = ["x", "X_2", "diagram-CON", "diagram", "Bild-3-1a", "diagram-History"]
    assert list(stems(numbers)) == expected


@pytest.fixture(scope="module")
def journal(results, tmp_path_factory):
    folder = tmp_path_factory.mktemp("journal")
    publish(results, folder, language="de", size="column", style="grey", formats=["png"], jobs=1)
    return folder


@pytest.mark.slow
def test_grey_german_columns(journal):
    for path in journal.glob("figures/*"):
        pixels = np.asarray(Image.open(path).convert("RGB"))
        assert pixels.shape[1] == pytest.approx(85 / 25.4 * 200, abs=1)
        assert not np.ptp(pixels, axis=2).any()
    assert "Grenzwert: 0,1\xa0mm" in text_of(journal / "atlas.pdf")


def test_a_study_without_charts_has_no_atlas(tmp_path):
    assert publish(studies.sweep("ring", d=800, h=70, phi=4, s=50, fcm=85), tmp_path) == 0
    assert not list(tmp_path.iterdir())


REPORT = r"""\documentclass{report}\usepackage{graphicx}\begin{document}
\newcommand{\ringcrackfolder}{out}\appendix\chapter{A}\input{out/appendix.tex}Afterwards
\end{document}"""


@pytest.mark.slow
@pytest.mark.parametrize("alone", [True, False])
def test_the_latex_appendix_compiles(atlas, journal, tmp_path, alone):
    shutil.copytree(atlas if alone else journal, tmp_path / "out")
    (tmp_path / "report.tex").write_text(REPORT)
    source = tmp_path / ("out/appendix.tex" if alone else "report.tex")
    text = compiled(source)
    assert ("Worked example" if alone else "Ablesebeispiel") in text
    assert "Figure B1-2b:" in text
    assert "(U+0416)" in text
    assert alone or "Afterwards" in text


@pytest.mark.slow
def test_a_piece_of_the_bundled_appendix_makes_a_german_book(command):
    settings = [f"--set={at}" for at in ("d=800", "h=70", "phi=5", "fR=0.035", "fcm=85")]
    outcome = command("run", "appendix", *settings, "--lang=de", "--format=pdf", "--jobs=1")
    assert outcome.status == 0, outcome.err
    for text in (text_of("out/appendix/atlas.pdf"), compiled(Path("out/appendix/appendix.tex"))):
        assert re.search("Geltungsbereich.*Bezeichnungen.*Ablesebeispiel.*Schritt 4", text, re.S)
        assert "Sicherheitsbeiwert" in text


@pytest.fixture(scope="module")
def browser():
    path = program("chromium", "chromium-browser")
    with pytest.importorskip("playwright.sync_api").sync_playwright() as playwright:
        yield playwright.chromium.launch(executable_path=path)


@pytest.fixture
def page(browser, atlas):
    """The web page. Any error, pop-up or request outside the folder fails the test."""
    faults, requests = [], []
    page = browser.new_page()
    page.on("console", lambda message: faults.append(message.text))
    for event in ("pageerror", "dialog"):
        page.on(event, lambda fault: faults.append(fault))
    page.on("request", lambda request: requests.append(request.url))
    page.goto((atlas / "index.html").as_uri())
    yield page
    page.close()
    assert faults == []
    assert [url for url in requests if not url.startswith((atlas.as_uri(), "blob:"))] == []


def on_show(page):
    return [card.get_attribute("data-stem") for card in page.locator(".card:visible").all()]


@pytest.mark.slow
def test_the_web_page_filters(page):
    assert page.title() == page.inner_text("h1") == ODD
    assert on_show(page) == STEMS
    page.get_by_label("compressive strength").select_option(label="85 MPa")
    assert on_show(page) == ["B1-2a", "B1-2b", "x"]
    page.get_by_label("Search").fill("crack width")
    assert on_show(page) == ["B1-2b"]
    assert page.inner_text("#count") == "1 of 5 diagrams"
    page.get_by_role("button", name="Show all").click()
    page.get_by_text("5 of 5 diagrams").wait_for()


@pytest.mark.slow
def test_the_web_page_has_the_opening(page):
    page.get_by_text("Scope and assumptions · Notation · Worked example").click()
    assert page.inner_text("article").count(ODD) == 4
    assert "wall thickness" in page.inner_text("article table")
    page.locator("article img").scroll_into_view_if_needed()
    page.wait_for_function("document.querySelector('article img').naturalWidth > 0")


@pytest.mark.slow
def test_the_web_page_shows_numbers_and_downloads(page, atlas, results):
    page.click("[data-stem=B1-2a]")
    page.wait_for_function("document.querySelector('#large').naturalWidth > 0")
    stress = results.sigma_cr.sel(fcm=85, phi=4, s=40).item()
    assert page.locator("dialog tbody td").all_inner_texts()[:2] == ["40", f"{stress:.4g}"]
    figures = [(format.upper(), f"figures/B1-2a.{format}") for format in ("pdf", "svg", "png")]
    for link, file in (*figures, ("Tables (Excel)", "tables.xlsx")):
        with page.expect_download(timeout=20_000) as download:
            page.locator("dialog").get_by_role("link", name=link, exact=True).click()
        assert download.value.path().read_bytes() == (atlas / file).read_bytes()


@pytest.mark.slow
def test_a_browser_shows_the_svg_as_it_shows_that_of_savefig(browser, atlas, results, tmp_path):
    study_pages(results)[-1].draw(Look())[0].savefig(tmp_path / "plain.svg")
    page, seen = browser.new_page(viewport={"width": 660, "height": 900}), []
    for path in (atlas / "figures/x.svg", tmp_path / "plain.svg"):
        page.goto(path.as_uri())
        image = Image.open(io.BytesIO(page.screenshot())).convert("RGB")
        seen.append(np.asarray(image.filter(ImageFilter.BoxBlur(3)), int))
    page.close()
    assert seen[0].min() < 150 and np.abs(seen[0] - seen[1]).max() < 20


@pytest.mark.slow
def test_the_web_page_works_by_keyboard(page):
    page.get_by_role("button", name="Show all").focus()
    for key in ("Tab", "Enter", "ArrowRight"):
        page.keyboard.press(key)
    assert page.inner_text("#heading").startswith("B1-1b")
    assert page.url.endswith("#B1-1b")
    page.keyboard.press("Escape")
    page.wait_for_function("document.activeElement.dataset.stem === 'B1-1b'")


@pytest.mark.slow
def test_the_web_page_fits_a_phone(page):
    page.set_viewport_size({"width": 360, "height": 700})
    page.click("summary")
    assert page.evaluate("document.documentElement.scrollWidth") <= 360
    page.click("[data-stem=x]")
    assert ODD in page.inner_text("#remarks")
    assert page.locator("dialog").evaluate("dialog => dialog.scrollWidth") <= 360
