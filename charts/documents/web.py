"""A document as HTML that needs nothing else: no script, no font and no request."""

import re
from collections.abc import Iterable
from functools import cache
from typing import TYPE_CHECKING

from markupsafe import Markup, escape

from ..typeset.markup import Run
from .blocks import Document, Drawn
from .lines import NOTHING, Shape
from .tree import Tree, saved

if TYPE_CHECKING:
    import jinja2
    from matplotlib.figure import Figure

_PIXELS = 96 / 72  # in a point
# matplotlib's style rule would reach the whole page, and its names of groups would repeat.
_NOT_INLINE = re.compile(r'<style.*?</style>|<!--.*?-->|(?<=<g) id="[^"]*"', re.DOTALL)


def styled(text: Iterable[Run]) -> Markup:
    """Runs of text as HTML, with every character escaped."""
    pieces = []
    for run in text:
        piece = Markup("<i>{}</i>").format(run.text) if run.italic else escape(run.text)
        tag = {-1: "sub", 1: "sup"}.get(run.level)
        pieces.append(Markup("<{0}>{1}</{0}>").format(tag, piece) if tag else piece)
    return Markup().join(pieces)


def _mathml(shape: Shape) -> Markup:
    def element(tag: str, *parts: Shape) -> Markup:
        return Markup("<{0}>{1}</{0}>").format(tag, Markup().join(map(_mathml, parts)))

    def sign(text: str, before: float = 0, after: float = 0, grows: bool = False) -> Markup:
        form = '<mo lspace="{}em" rspace="{}em" stretchy="{}">{}</mo>'
        return Markup(form).format(before, after, str(grows).lower(), text)

    kind, text, parts = shape
    match kind:
        case "italic":
            return Markup('<mi mathvariant="normal" class="italic">{}</mi>').format(text)
        case "upright" | "number":
            return Markup("<{0}>{1}</{0}>").format("mn" if kind == "number" else "mtext", text)
        case "sign":
            return sign(text)
        case "operator":
            return sign(text, 0.25, 0.25)
        case "separator":
            return sign(text, 0, 0.35) if text else Markup("<mtext>\u00a0</mtext>")
        case "brackets":
            left, right = (sign(each, grows=True) for each in text)
            return Markup("<mrow>{}{}{}</mrow>").format(left, _mathml(parts[0]), right)
        case "root":
            return element("msqrt", parts[0]) if parts[1] == NOTHING else element("mroot", *parts)
        case "scripts":
            tag = "m" + "sub" * (parts[1] != NOTHING) + "sup" * (parts[2] != NOTHING)
            return element(tag, parts[0], *(part for part in parts[1:] if part != NOTHING))
    return element("mfrac" if kind == "fraction" else "mrow", *parts)


def _picture(figure: "Figure | Drawn") -> Markup:
    if isinstance(figure, Drawn):
        image = Markup('<img src="{}" alt="" loading="lazy" width="{:.0f}" height="{:.0f}">')
        return image.format(figure.address, *(_PIXELS * points for points in figure.size))
    text = saved(figure, "svg").decode()
    return Markup(_NOT_INLINE.sub("", text[text.index("<svg") :]))


def _css_string(text: Iterable[Run]) -> Markup:
    signs = "".join(run.text for run in text)
    return Markup('"' + "".join(at if at.isalnum() else f"\\{ord(at):06x} " for at in signs) + '"')


@cache
def _templates() -> "jinja2.Environment":
    import jinja2

    loader = jinja2.PackageLoader(__name__.rpartition(".")[0])
    templates = jinja2.Environment(loader=loader, autoescape=True, trim_blocks=True)
    templates.lstrip_blocks = True
    templates.filters |= {"styled": styled, "mathml": _mathml, "css": _css_string}
    return templates


def as_html(document: Document, *, fragment: bool = False) -> str:
    """A whole file, or a `fragment` for a notebook or another page, whose styles stay within it."""
    tree = Tree(document.language, _picture).document(document)
    return _templates().get_template("fragment.html" if fragment else "page.html").render(tree)
