"""The atlas's own quick ways to a file show what matplotlib's `savefig` shows."""

import io
import string

import matplotlib
import numpy as np
import pytest
from matplotlib.font_manager import findfont, get_font
from matplotlib.textpath import text_to_path
from PIL import Image, ImageFilter

from ringcrack import charts, studies
from ringcrack.charts.publish.palette import png
from ringcrack.charts.publish.pictures import freeze, picture
from ringcrack.charts.typeset.typeface import font_for


def pixels(content, blur=0):
    image = Image.open(io.BytesIO(content)).convert("RGB")
    return np.asarray(image.filter(ImageFilter.BoxBlur(blur)), int)


def opaque(rgb):
    return np.dstack([rgb, np.full(rgb.shape[:2], 255)]).astype(np.uint8)


def test_a_palette_keeps_the_common_colours_exact_and_the_blends_near():
    rgb = np.full((400, 400, 3), 255)
    rgb[:100], rgb[100:200] = (0, 114, 178), (254, 254, 253)
    rgb[200, :256] = np.linspace((0, 114, 178), (255, 255, 255), 256)
    content = png(opaque(rgb), 200)
    assert Image.open(io.BytesIO(content)).mode == "P"
    errors = np.abs(pixels(content) - rgb)
    assert errors.max() <= 16 and not np.delete(errors, 200, axis=0).any()


def test_a_picture_of_many_colours_keeps_them_all():
    rgb = np.random.default_rng(0).integers(0, 256, (100, 100, 3))
    assert (pixels(png(opaque(rgb), 200)) == rgb).all()


@pytest.mark.slow
@pytest.mark.skipif(
    matplotlib.__version_info__ < (3, 11), reason="its savefig moves each text to whole pixels"
)
@pytest.mark.parametrize("log", [False, True])
def test_the_quick_png_is_that_of_savefig(log):
    results = studies.sweep("tensile_strength", fcm=range(30, 90, 5), h=[100, 400])
    figure = charts.lines(results, "fcm", "f_ct", series="h", limit=4, x_log=log, title="Ǆ ẞ σ")
    figure.savefig(plain := io.BytesIO(), format="png")
    freeze(figure)
    # FreeType and Agg set a glyph up to half a pixel apart.
    assert np.abs(pixels(picture(figure, "png"), 4) - pixels(plain.getvalue(), 4)).max() < 45


@pytest.mark.parametrize("style", [{}, {"italic": True}, {"bold": True}], ids=str)
def test_no_glyph_of_a_slim_font_is_named_like_one_of_the_full_font(style):
    """An SVG defines each name once. With both fonts in a figure, an 8 was then shown as a 6."""
    fonts = [get_font(findfont(font_for(text, 10, **style))) for text in ("0", "Ж")]
    slim, full = (
        text_to_path.get_glyphs_with_font(font, string.printable[:94])[1] for font in fonts
    )
    assert len(slim) == len(full) == 94
    assert not slim.keys() & full.keys()
