"""Draws the pictures of the README and the gallery from the bundled studies."""

from io import BytesIO
from pathlib import Path

from PIL import Image

from ringcrack import studies
from ringcrack.charts.pages import study_pages
from ringcrack.charts.style import Look

SHOWN = {
    "appendix": ("A1-8a", "A2-2c"),
    "assessment": ("92",),
    "codes": ("88d",),
    "committee": ("7",),
    "mechanics": ("76b",),
    "minimum": ("M3-2b",),
    "pile_caps": ("K3-2b",),
    "piles": ("P1-2",),
    "tapered_mast": ("T1",),
    "slabs": ("S1-3b",),
    "transition": ("T2a",),
}

if __name__ == "__main__":
    for study, numbers in SHOWN.items():
        for page in study_pages(studies.run(study)):
            if page.number in numbers:
                figure, _ = page.draw(Look("en", "page", "colour"))
                figure.savefig(picture := BytesIO(), format="png", dpi=120)
                target = Path(__file__).with_name("images") / f"{study}-{page.number}.png"
                Image.open(picture).convert("RGB").quantize(255).save(target, optimize=True)
