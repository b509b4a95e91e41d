"""From a changed input to its chart on the screen, over the time to draw that chart alone.

The browser's clock runs from the key until the frame that holds the new chart. The peers make the
same picture without page or server: one from the inputs, one from finished numbers. Times are
medians. Needs Chromium and two idle cores, and takes under a minute once the models are compiled.
"""

import shutil
import statistics
import subprocess
import sys
import time

from playwright.sync_api import Page, sync_playwright
from timing import report

from ringcrack.cli.explorer.address import address
from ringcrack.cli.explorer.chart import computed_chart, drawn, look
from ringcrack.cli.explorer.edits import with_input, with_unknown
from ringcrack.cli.explorer.openings import model_opening
from ringcrack.cli.explorer.view import View

ROUNDS = 11
EXPLORE = (sys.executable, "-m", "ringcrack.cli", "explore", "--port=0", "--no-browser")
CASES = {
    "section": (model_opening("section"), "h"),
    "ring": (model_opening("ring"), "d"),
    "pile": (model_opening("pile"), "D"),
    "section, solved for As": (with_unknown(model_opening("section"), "As"), "h"),
}
CHANGE = """async ([name, text]) => {
    const field = document.querySelector(`input[data-field="${name}"]`);
    const picture = document.querySelector(".picture img");
    const loaded = new Promise(done => picture.addEventListener("load", done, {once: true}));
    const start = performance.now();
    field.value = text;
    for (const type of ["input", "change"]) field.dispatchEvent(new Event(type));  // as Enter does
    await loaded;
    await new Promise(done => requestAnimationFrame(() => setTimeout(done)));
    return (performance.now() - start) / 1000;
}"""


def times(page: Page, view: View, name: str, value: int) -> tuple[float, float, float]:
    """Of the page, of computing and drawing, and of drawing again."""
    on_screen = page.evaluate(CHANGE, [name, str(value)])
    view = with_input(view, name, str(value))
    start = time.perf_counter()
    chart = computed_chart(view)
    made = time.perf_counter()
    drawn(chart.page, look(view), "png")
    return on_screen, made - start, time.perf_counter() - made


def compare(page: Page, url: str) -> None:
    for what, (view, name) in CASES.items():
        page.goto(url + address(view).removeprefix("/"))
        page.wait_for_selector(".chart[data-state=current]")
        first = int(view.inputs[name]) + 1
        rounds = [times(page, view, name, first + each) for each in range(ROUNDS + 1)][1:]
        on_screen, made, redrawn = map(statistics.median, zip(*rounds, strict=True))
        print(f"{what}: on the screen after {1000 * on_screen:.0f} ms")
        report("  over the time to compute and draw the chart alone", on_screen / made)
        report("  over the time to draw it from finished numbers", on_screen / redrawn)


def main() -> None:
    with subprocess.Popen(EXPLORE, stdout=subprocess.PIPE, text=True) as server:
        try:
            with sync_playwright() as playwright:
                browser = playwright.chromium.launch(executable_path=shutil.which("chromium"))
                page = browser.new_page(viewport={"width": 1366, "height": 768})
                page.set_default_timeout(300_000)
                compare(page, server.stdout.readline().strip())
        finally:
            server.terminate()


if __name__ == "__main__":
    main()
