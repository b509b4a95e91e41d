"""The files of an atlas, read back with other programs."""

import io
import os
import shutil
import subprocess
import sys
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


@pytest.mark.slow
def test_the_files_written(atlas):
    figures = {f"figures/{stem}.{suffix}" for stem in STEMS for suffix in ("pdf", "svg", "png")}
    others = {"atlas.pdf", "appendix.tex", "index.html", "tables.xlsx"}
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
    assert len(reader.pages) == 6
    assert "B1-2b" in reader.pages[0].extract_text()
    marks = {mark.title: reader.get_destination_page_number(mark) for mark in reader.outline}
    assert marks["B1-2a Steel stress at cracking σ_cr: f_cm = 85 MPa"] == 3
    assert "B1-2a" in reader.pages[3].extract_text()
    assert "$x$" in reader.pages[5].extract_text()
    targets = [link["/Dest"][0] for link in reader.pages[0].annotations]
    assert targets == [page.indirect_reference for page in reader.pages[1:]]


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
    assert "Grenzwert: 0,1\xa0mm" in PdfReader(journal / "atlas.pdf").pages[2].extract_text()


def test_a_study_without_charts_has_no_atlas(tmp_path):
    assert publish(studies.sweep("ring", d=800, h=70, phi=4, s=50, fcm=85), tmp_path) == 0
    assert not list(tmp_path.iterdir())


REPORT = r"""\documentclass{report}\usepackage{graphicx}\begin{document}
\newcommand{\ringcrackfolder}{out}\appendix\chapter{A}\input{out/appendix.tex}Afterwards
\end{document}"""


@pytest.mark.slow
@pytest.mark.skipif(not shutil.which("pdflatex"), reason="pdflatex is not installed")
@pytest.mark.parametrize("alone", [True, False])
def test_the_latex_appendix_compiles(atlas, journal, tmp_path, alone):
    shutil.copytree(atlas if alone else journal, tmp_path / "out")
    (tmp_path / "report.tex").write_text(REPORT)
    source = tmp_path / ("out/appendix.tex" if alone else "report.tex")
    command = ["pdflatex", "-halt-on-error", "-interaction=nonstopmode", source.name]
    done = subprocess.run(command, cwd=source.parent, capture_output=True, timeout=300)
    assert done.returncode == 0, done.stdout[-2000:]
    text = "".join(page.extract_text() for page in PdfReader(source.with_suffix(".pdf")).pages)
    assert "Figure B1-2b:" in text
    assert "(U+0416)" in text
    assert alone or "Afterwards" in text


@pytest.fixture(scope="module")
def browser():
    program = shutil.which("chromium") or shutil.which("chromium-browser")
    if not program:
        pytest.skip("Chromium is not on the PATH")
    with pytest.importorskip("playwright.sync_api").sync_playwright() as playwright:
        yield playwright.chromium.launch(executable_path=program)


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
def test_the_web_page_shows_numbers_and_downloads(page, atlas, results):
    page.click("[data-stem=B1-2a]")
    page.wait_for_function("document.querySelector('#large').naturalWidth > 0")
    stress = results.sigma_cr.sel(fcm=85, phi=4, s=40).item()
    assert page.locator("tbody td").all_inner_texts()[:2] == ["40", f"{stress:.4g}"]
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
    assert page.evaluate("document.documentElement.scrollWidth") <= 360
    page.click("[data-stem=x]")
    assert ODD in page.inner_text("#remarks")
    assert page.locator("dialog").evaluate("dialog => dialog.scrollWidth") <= 360
