"""From a changed input to its chart on the screen, over the time to draw that chart alone.

The browser's clock runs from the key until the frame that holds the new chart. The peer is
matplotlib's work on the same chart, from finished numbers to the picture. Needs Chromium, and
takes half a minute once the models are compiled.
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


def times(page: Page, view: View, name: str, value: int) -> tuple[float, float]:
    """Of the page, and of the drawing alone. Each has a chart that it has not seen before."""
    on_screen = page.evaluate(CHANGE, [name, str(value)])
    view = with_input(view, name, str(value))
    chart = computed_chart(view)
    start = time.perf_counter()
    drawn(chart.page, look(view), "png")
    return on_screen, time.perf_counter() - start


def compare(page: Page, url: str) -> None:
    for what, (view, name) in CASES.items():
        page.goto(url + address(view).removeprefix("/"))
        page.wait_for_selector(".chart[data-state=current]")
        first = int(view.inputs[name]) + 1
        rounds = [times(page, view, name, first + each) for each in range(ROUNDS + 1)][1:]
        on_screen, alone = map(statistics.median, zip(*rounds, strict=True))
        print(f"{what}: {1000 * on_screen:.0f} ms, the drawing alone {1000 * alone:.0f} ms")
        report("  median time over the drawing's", on_screen / alone)
        best_on_screen, best_alone = map(min, zip(*rounds, strict=True))
        report("  the same of the best times", best_on_screen / best_alone)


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
