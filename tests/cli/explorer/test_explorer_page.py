"""The command and its page, in Chromium. The tests share one server, which they start."""

import base64
import http.client
import io
import json
import re
import shutil
import signal
import socket
import subprocess
import sys
import time
from urllib.parse import quote, urlsplit
from xml.etree import ElementTree

import openpyxl
import psutil
import pypdf
import pytest

from ringcrack.studies.models import get_model, model_names

ODD = "<img src=x onerror=alert(1)> $x_1$ --> ` {{7*7}} =1+1"
SLAB = ["b=1000", "h=300", "phi=16", "c=35", "fck=30", "M=80", "w_limit=0.3"]
QUIET = ["--disable-background-networking", "--disable-component-update", "--disable-sync"]
# Without these, Chromium asks no server about a form, and opens a page in two thirds of the time.
FEATURES = ["AutofillServerCommunication", "MediaRouter", "OptimizationHints", "Translate"]
FEATURES += ["InitialWebUI", "WebUIOmniboxPopup", "WebUIOmniboxAimPopup", "RenderDocument"]
QUIET += [f"--disable-features={','.join(FEATURES)},SpareRendererForSitePerProcess"]
WEBSOCKET = {"Connection": "Upgrade", "Upgrade": "websocket", "Sec-WebSocket-Version": "13"}
WEBSOCKET |= {"Sec-WebSocket-Key": base64.b64encode(bytes(16)).decode()}
PATIENCE = 300_000  # ms, for an empty compile cache on a busy machine


def is_alive(process):
    try:
        return process.status() != psutil.STATUS_ZOMBIE
    except psutil.NoSuchProcess:
        return False


@pytest.fixture(scope="module")
def url(tmp_path_factory):
    """At the end, Ctrl-C must leave no message, no process and no file."""
    pytest.importorskip("nicegui")
    folder, errors = tmp_path_factory.mktemp("explorer"), tmp_path_factory.mktemp("log") / "stderr"
    words = [sys.executable, "-m", "ringcrack.cli", "explore", "slabs", "--port=0", "--no-browser"]
    with (
        errors.open("w") as stderr,
        subprocess.Popen(
            words, cwd=folder, stdout=subprocess.PIPE, stderr=stderr, text=True
        ) as server,
    ):
        try:
            first_line = server.stdout.readline().strip()
            assert re.fullmatch(r"http://127\.0\.0\.1:\d+/", first_line), errors.read_text()
            yield first_line
            children = psutil.Process(server.pid).children(recursive=True)
            server.send_signal(signal.SIGINT)
            assert server.wait(120) == 0
        finally:
            server.kill()
    deadline = time.monotonic() + 60  # Python's resource tracker ends a moment after its parent
    while any(map(is_alive, children)):
        assert time.monotonic() < deadline
        time.sleep(0.05)
    assert (errors.read_text(), list(folder.iterdir())) == ("", [])


@pytest.fixture(scope="module")
def browser():
    """A context, so that the framework's scripts are fetched and compiled once."""
    program = shutil.which("chromium") or shutil.which("chromium-browser")
    if not program:
        pytest.skip("Chromium is not on the PATH")
    with pytest.importorskip("playwright.sync_api").sync_playwright() as playwright:
        context = playwright.chromium.launch(executable_path=program, args=QUIET).new_context()
        context.set_default_timeout(PATIENCE)
        yield context


class Tab:
    def __init__(self, page):
        self.page = page

    def wait(self, state="current"):
        self.page.wait_for_selector(f".chart[data-state={state}]")
        return self

    def picture(self):
        return self.page.get_attribute(".picture img", "src")

    def redrawn(self, action):
        before = self.picture()
        action()
        drawn = (
            "old => (document.querySelector('.chart[data-state=current] img')?.src ?? old) != old"
        )
        self.page.wait_for_function(drawn, arg=before, polling=50)

    def field(self, name):
        return self.page.locator(f'input[data-field="{name}"]')

    def type(self, name, text):
        self.field(name).fill(text)
        self.field(name).press("Enter")

    def change(self, name, text):
        self.redrawn(lambda: self.type(name, text))

    def choose(self, key, option):
        self.page.click(f".choose-{key}")
        self.page.get_by_role("option", name=option).first.click()

    def message(self, name):
        return self.page.locator(f'.message[data-about="{name}"]:visible').inner_text()

    def words(self, selector):
        return self.page.inner_text(selector).split()

    def download(self, label):
        with self.page.expect_download() as caught:
            self.page.get_by_role("button", name=label).click()
        return caught.value.path().read_bytes()


@pytest.fixture
def opened(browser, url):
    """Opens tabs. Any error, pop-up or request to another server fails the test."""
    faults, requests, pages, spare = [], [], [], list(browser.pages)  # a new window is slow to open
    listeners = {"console": lambda message: faults.append(message.text)}
    listeners |= dict.fromkeys(("pageerror", "dialog"), lambda fault: faults.append(fault))
    listeners |= dict.fromkeys(("request", "websocket"), lambda at: requests.append(at.url))

    def open_tab(query="", state="current"):
        pages.append(page := spare.pop() if spare else browser.new_page())
        for event, listener in listeners.items():
            page.on(event, listener)
        page.goto(url + query)
        return Tab(page).wait(state)

    yield open_tab
    for page in pages:
        for event, listener in listeners.items():
            page.remove_listener(event, listener)
        page.goto("about:blank")
    assert faults == []
    own = (url, url.replace("http", "ws"), "data:", "blob:")
    assert [each for each in requests if not each.startswith(own)] == []


def assert_numbers_of(tab, printed):
    """The checks and the results of the command's sheet are those of the page."""
    lines = printed.split("\n")
    checks = [line.split() for line in lines if re.search(" [≤≥] ", line) and "  " in line[2:]]
    shown = tab.page.locator(".check").all()
    assert len(shown) == len(checks) > 0
    for row, words in zip(shown, checks, strict=True):
        parts = [row.locator(f".{part}").text_content() for part in ("subject", "numbers", "word")]
        ratio = row.locator(".ratio").text_content().split()[-1]
        assert f"{parts[0]} {parts[1]} {ratio} {parts[2]}".split() == words
    results = printed.split("\nResults\n")[1].split("\n\n")[0]
    cells = "rows => rows.map(row => [row.dataset.name, row.cells[1].textContent])"
    on_page = tab.page.eval_on_selector_all(".results tr", cells)
    for (name, value), line in zip(on_page, results.split("\n"), strict=True):
        assert f"{' '.join(line.split())} ".startswith(f"{name} {value} ")


@pytest.mark.slow
def test_every_model_opens(opened, url):
    tab = opened("?model=ring")
    with tab.page.expect_navigation(url=re.compile("model=pile&")):
        tab.choose("model", re.compile(f"^{get_model('pile').title.en}$", re.I))
    for name in model_names():
        tab.page.goto(f"{url}?model={name}")
        verdict, inputs, fields = tab.wait().page.evaluate("""async () => {
            await document.querySelector(".picture img").decode();
            const texts = [".closing h2", ".inputs"].map(s => document.querySelector(s).innerText);
            return [...texts, document.querySelectorAll(".field").length];
        }""")
        folded = sum(map(int, re.findall(r"More inputs \((\d+)\)", inputs)))
        assert verdict.startswith("Verdict:") and fields + folded == len(get_model(name).inputs)


@pytest.mark.slow
def test_changed_inputs_give_the_numbers_of_check(opened, command):
    tab = opened("?model=section")
    typed = {"c": "4 cm", "fck": "C35/45", "phi": "Ø12"}
    for name, text in typed.items():
        tab.change(name, text)
    tab.page.get_by_role("button", name="More inputs").first.press("Enter")
    tab.field("alpha_e").click()  # the last one, once it stands still
    tab.redrawn(lambda: tab.choose("duration", "short"))
    assert tab.page.locator(".field").count() == len(get_model("section").inputs)
    typed["duration"] = "short"
    slider = tab.page.get_by_role("slider", name="Bending moment")
    tab.redrawn(lambda: slider.press("ArrowRight"))
    assert tab.field("M").input_value() == "82"
    inputs = ["b=1000", "h=300", "s=150", "M=82", "w_limit=0.3", *map("=".join, typed.items())]
    assert_numbers_of(tab, command("check", "section", *inputs).out)
    assert tab.words(".closing.fails h2") == ["Verdict:", "fails"]
    unchecked = json.loads(command("check", "section", *inputs, "--json").out)["verdict"]
    listed = tab.page.locator("h3:text-is('Not checked') + ul li").all_inner_texts()
    assert listed == unchecked["not_checked"] != []


@pytest.mark.slow
def test_bad_text_leaves_the_last_chart_marked_as_out_of_date(opened):
    tab = opened("?model=ring")
    good = tab.picture()
    assert tab.page.is_visible(".closing.clear")
    tab.type("h", ODD)
    tab.wait("refused")
    assert ODD in tab.message("h")
    assert (tab.picture(), tab.words(".chart .status")) == (good, ["Out", "of", "date."])
    assert not tab.page.is_visible(".closing")
    assert tab.page.get_by_role("button", name="Chart PDF").is_disabled()
    tab.type("h", "12")  # possible for a wall, but not with this cover
    tab.page.wait_for_selector('.message[data-about="h"]:has-text("12")')
    tab.change("h", "35")
    assert "centimetres" in tab.message("h") and not tab.page.is_visible(".chart .status")
    tab.type("chart.values", "; ".join(map(str, range(4, 17))))
    assert "12 is the most" in tab.wait("refused").message("chart.values")


@pytest.mark.slow
def test_no_older_verdict_stays_after_quick_changes_or_without_a_server(opened):
    tab = opened("?model=bond")
    assert tab.page.is_visible(".closing.clear") and not tab.page.is_visible(".offline")
    for limit in ("0.5", "0.4", "0.11"):  # each while the chart before it is still being drawn
        tab.type("w_limit", limit)
    tab.page.wait_for_selector(".chart[data-state=current] img[alt*='0.11']")
    assert "≤ 0.11 mm" in tab.page.inner_text(".verdict[data-state=current]:has(.closing.fails)")
    tab.page.evaluate("void socket.disconnect()")
    tab.page.wait_for_selector(".offline:has-text('Out of date')")
    assert not tab.page.is_visible(".closing") and not tab.page.is_visible(".check .word")


@pytest.mark.slow
def test_a_solve_by_keyboard_gives_the_numbers_of_the_command(opened, command):
    tab = opened("?model=section")
    keys = tab.page.keyboard
    tab.page.get_by_role("button", name="Deutsch").focus()
    keys.press("Tab")
    keys.press("Enter")
    tab.page.wait_for_selector("[role=listbox]")
    keys.type("steel at the t")
    tab.redrawn(lambda: keys.press("Enter"))
    printed = command("solve", "section", "As", "--least", *SLAB).out
    assert tab.page.inner_text(".answer") in printed.split("\n")
    assert_numbers_of(tab, printed)
    assert tab.field("s").is_disabled()


@pytest.mark.slow
def test_a_study_opens_on_its_charts_and_a_bookmark_restores_the_view(opened):
    tab = opened()
    assert tab.words(".answer")[:3] == ["Least", "value:", "As"]
    with tab.page.expect_navigation(url=re.compile("annex")):
        tab.choose("chart", "S3")
    tab.wait().change("c", "4,5 cm")
    tab.redrawn(lambda: tab.choose("chart-series", "Crack width limit"))
    tab.page.wait_for_url(re.compile("chart.series=w_limit"))
    restored = opened("?" + urlsplit(tab.page.url).query)
    assert restored.picture() == tab.picture()
    assert restored.field("c").input_value() == "4.5 cm"


@pytest.mark.slow
def test_two_tabs_keep_their_own_inputs_and_languages(opened):
    first, second = opened("?model=ring"), opened("?model=ring")
    original = first.picture()
    second.change("s", "72.5")
    with second.page.expect_navigation(url=re.compile("lang=de")):
        second.page.get_by_role("button", name="Deutsch").click()
    assert second.wait().field("s").input_value() == "72,5"
    assert second.words(".closing h2") == ["Beurteilung:", "nicht", "erfüllt"]
    assert second.page.get_attribute("html", "lang") == "de"
    second.type("phi", "6")
    first.change("d", "900")
    first.change("d", "850")
    second.type("h", "x")
    assert "keine Zahl" in second.wait("refused").message("h")
    assert (first.picture(), first.words(".closing h2")) == (
        original,
        ["Verdict:", "no", "finding"],
    )


def cells(workbook):
    return list(openpyxl.load_workbook(io.BytesIO(workbook)).worksheets[1].values)


@pytest.mark.slow
def test_the_downloads_hold_the_view_and_its_study_file_reproduces_it(opened, command, tmp_path):
    tab = opened(f"?model=section&title={quote(ODD)}")
    tab.type("M", "83.37")  # a download waits for the answer
    svg = tab.download("Chart SVG")
    assert b"83.37" in svg  # the comment on a text's outlines
    assert not [each for each in ElementTree.fromstring(svg).iter() if "img" in each.tag]
    for label, words in (("Chart PDF", "this design"), ("Sheet with the working", "Working")):
        pages = pypdf.PdfReader(io.BytesIO(tab.download(label))).pages
        text = " ".join(" ".join(page.extract_text() for page in pages).split())
        assert all(each in text for each in (words, "83.37", "onerror=alert(1)>"))
    (tmp_path / "view.toml").write_bytes(tab.download("Study file"))
    assert command("run", "view.toml", "-o", "out", "--jobs=1", "--format=svg").status == 0
    numbers = cells(tab.download("Numbers xlsx"))
    assert numbers == cells((tmp_path / "out/tables.xlsx").read_bytes())
    inputs = [word.replace("M=80", "M=83.37") for word in SLAB]
    checked = json.loads(command("check", "section", *inputs, "s=150", "--json").out)
    [row] = [row for row in numbers if row[0] == 83.37]
    assert pytest.approx(checked["outputs"]["w_k"], rel=1e-9) in row


@pytest.mark.slow
def test_what_an_address_holds_stays_text(opened):
    odd = quote(ODD)
    tab = opened(f"?model=ring&tensile={odd}&d={odd}", "refused")
    assert ODD in tab.message("tensile") and tab.field("d").input_value() == ODD
    assert ODD in opened(f"?model={odd}").page.inner_text(".notice")


def status(url, path="/", method="GET", **headers):
    connection = http.client.HTTPConnection(urlsplit(url).netloc, timeout=120)
    connection.request(method, path, headers=headers)
    with connection.getresponse() as response:
        connection.close()
        return response.status


@pytest.mark.slow
def test_other_hosts_and_origins_are_refused(url):
    port, own = urlsplit(url).port, url.rstrip("/")
    others = [{"Host": f"example.invalid:{port}"}, {"Host": "127.0.0.1:1"}]
    others += [{"Origin": origin} for origin in ("http://example.invalid", "null", f"{own}0")]
    others += [{"Sec-Fetch-Site": "cross-site", "Sec-Fetch-Dest": "image"}]
    path = "/_nicegui_ws/socket.io/?EIO=4&transport=websocket"
    assert status(url, "/favicon.ico", Host=f"localhost:{port}") == 200
    assert status(url, path, **WEBSOCKET, Origin=own) == 101
    for headers in others:
        assert status(url, **headers) == status(url, path, **WEBSOCKET, **headers) == 403


@pytest.mark.slow
def test_no_path_is_opened_and_nothing_is_taken_in(url, tmp_path):
    (file := tmp_path / "private.txt").write_text("private")
    static = f"/_nicegui/{pytest.importorskip('nicegui').__version__}/static"
    assert status(url, f"{static}/nicegui.js") == 200
    for path in (file, f"{static}{file}", f"{static}/{file}", f"{static}/%2e%2e/ui.py", "/docs"):
        assert status(url, str(path)) == 404
    assert status(url, "/_nicegui/client/1/upload/1", "POST") == 405
    assert status(url, f"/?title={'x' * 8000}") == 414


@pytest.mark.slow
def test_it_listens_on_this_computer_only(url):
    port = urlsplit(url).port
    servers = psutil.Process().children()
    own = [at.laddr for each in servers for at in each.net_connections() if at.status == "LISTEN"]
    assert [at.ip for at in own if at.port == port] == ["127.0.0.1"]


@pytest.mark.slow
def test_a_port_in_use_gets_one_message(command):
    pytest.importorskip("nicegui")
    with socket.create_server(("127.0.0.1", 0)) as taken:
        port = taken.getsockname()[1]
        status, out, err = command("explore", "--port", port, "--no-browser", "--lang", "de")
    assert (status, out, err.count("\n")) == (2, "", 1) and f"Port {port} ist belegt" in err


def test_a_misspelt_model_gets_its_name(command):
    pytest.importorskip("nicegui")
    assert "Did you mean 'section'?" in command("explore", "sectoin", "--port", 0).err


def test_without_the_extra_one_message_says_how_to_get_it(command, monkeypatch):
    monkeypatch.setitem(sys.modules, "nicegui", None)
    status, out, err = command("explore")
    assert (status, out, err.count("\n")) == (2, "", 1) and 'pip install ".[explore]"' in err
