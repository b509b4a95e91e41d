"""Takes the picture of the explorer for the README and the manual. Needs Chromium."""

import shutil
import subprocess
import sys
from io import BytesIO
from pathlib import Path

from PIL import Image
from playwright.sync_api import sync_playwright

EXPLORE = (sys.executable, "-m", "ringcrack.cli", "explore", "section", "--port=0", "--no-browser")
QUERY = "?fck=C30/37"


def screenshot(url: str) -> bytes:
    with sync_playwright() as playwright:
        browser = playwright.chromium.launch(executable_path=shutil.which("chromium"))
        page = browser.new_page(viewport={"width": 1440, "height": 820})
        page.goto(url)
        page.wait_for_selector(".chart[data-state=current]", timeout=300_000)
        page.evaluate("document.querySelector('.picture img').decode()")
        return page.screenshot(animations="disabled")


if __name__ == "__main__":
    with subprocess.Popen(EXPLORE, stdout=subprocess.PIPE, text=True) as server:
        try:
            picture = Image.open(BytesIO(screenshot(server.stdout.readline().strip() + QUERY)))
        finally:
            server.terminate()
    target = Path(__file__).with_name("images") / "explorer.png"
    picture.convert("RGB").quantize(255).save(target, optimize=True)
