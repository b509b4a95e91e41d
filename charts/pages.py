"""From chart tables to numbered diagrams, each with its own slice of the results."""

import itertools
from collections import Counter
from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass, field, replace
from types import ModuleType
from typing import Any

import xarray as xr
from matplotlib.axes import Axes

from ..studies.diagrams import CHART_KIND, Diagram, Origin, Reading
from ..studies.discovery import member
from ..studies.errors import warn
from ..studies.files.study_file import part_results, stored_study
from ..studies.inputs.schema import parse
from ..studies.results.flags import NO_SOLUTION, UNBOUNDED, FlagTable, with_flags_of
from ..studies.text import Language, Text, placed
from .frame.guest import GuestSheet
from .frame.scales import Span, shared
from .frame.sheet import Sheet
from .numbers import Column, long_table
from .style import Look, PrintFigure, fine_hatching, settings
from .typeset.caption import Caption, statement
from .typeset.markup import literal, mathtext, plain
from .typeset.wording import Wording

_NOTHING = Text("There is nothing to draw.", "Es gibt nichts zu zeichnen.")
_RELATIVE = Text(
    "Each value is divided by that of the reference ({}), whose findings count too.",
    "Jeder Wert ist durch den des Bezugsfalls ({}) geteilt, dessen Hinweise mitzählen.",
)


@dataclass(frozen=True)
class Page:
    """One diagram, not yet drawn. `data` may still be on disk."""

    spec: Diagram
    data: xr.Dataset
    shown: tuple[str, ...]  # the axes of which it shows one value
    number: str = ""
    section: Text | None = None
    spans: Mapping[str, Span] = field(default_factory=dict)
    reference: Text | None = None  # markup: what the values are relative to
    origin: Origin | None = None

    @property
    def kind(self) -> ModuleType:
        return member(f"{__package__}.kinds", CHART_KIND, self.spec.kind)

    def loaded(self) -> "Page":
        return replace(self, data=self.data.compute())

    def with_reading(self, *points: Mapping[str, Any]) -> "Page":
        """With these readings drawn in. Each has the keys of a chart's `reading`."""
        readings = tuple(parse(Reading, point) for point in points)
        return replace(self, spec=self.spec.model_copy(update={"reading": readings}))

    def title(self, language: Language) -> str:
        words = Wording(self.data, language)
        if self.spec.title:
            return words.say(self.spec.title)
        if hasattr(self.kind, "title"):
            return self.kind.title(words, self.spec)
        return words.say(self.section) if self.section else ""

    def subtitle(self, language: Language) -> str:
        words = Wording(self.data, language)
        return "; ".join(words.setting(dim, self.data[dim].item()) for dim in self.shown)

    def rests_on(self) -> set[str] | None:
        """The inputs and other variables that what it shows depends on; None if that is unknown."""
        if self.origin is None:
            return None
        data = self.loaded().data
        return self.origin.reached(data, self.spec.variables(data), self.spec.flags_shown(data))

    def why_blank(self) -> Text | None:
        """Why there is nothing to draw, if that is so."""
        explain = getattr(self.kind, "why_blank", None)
        reasons = explain(self.spec, self.data.compute()) if explain else []
        return Text(*map(" ".join, zip(_NOTHING, *reasons, strict=True))) if reasons else None

    def _draw_on(self, sheet: Sheet) -> None:
        if why := self.why_blank():
            sheet.notice(sheet.words.say(why))
        else:
            self.kind.draw(sheet, self.spec, self.data)

    def draw(self, look: Look) -> tuple[PrintFigure, list[str]]:
        """The figure, and the paragraphs of its caption."""
        page = self.loaded()
        words = Wording(page.data, look.language)
        with settings():
            sheet = Sheet(words, look, self.spans)
            page._draw_on(sheet)
            own = [words.say(self.spec.caption)] if self.spec.caption else []
            own += [self.reference.to(look.language)] if self.reference else []
            opening = " ".join(dict.fromkeys([*own, *sheet.remarks]))
            caption = Caption()
            if self.spec.states_inputs:
                caption = statement(sheet.words, page.rests_on(), self.shown)
            caption = caption._replace(opening=[opening] * bool(opening))
            heading = self.number, self.title(look.language), self.subtitle(look.language)
            return sheet.finish(*heading, caption), caption.paragraphs(words)

    def draw_into(self, axes: Axes, look: Look) -> None:
        """Only its one panel, under the user's own settings."""
        page = self.loaded()
        sheet = GuestSheet(Wording(page.data, look.language), look, axes)
        with fine_hatching():
            page._draw_on(sheet)
            sheet.hand_over()
        if self.spec.title:
            axes.set_title(mathtext(self.title(look.language)))

    def table(self, language: Language) -> list[Column]:
        data = self.data.compute()
        words = Wording(data, language)
        if hasattr(self.kind, "table"):
            return self.kind.table(words, self.spec, data)
        return long_table(words, self.spec.variables(data))


def _places(data: xr.Dataset, dims: Iterable[str]) -> Iterator[dict[str, int]]:
    dims = list(dims)
    for indices in itertools.product(*(range(data.sizes[dim]) for dim in dims)):
        yield dict(zip(dims, indices, strict=True))


def _with_shared_scales(pages: list[Page]) -> list[Page]:
    if len(pages) < 2 or not hasattr(pages[0].kind, "extents"):
        return pages
    extents = pages[0].kind.extents
    own = [extents(page.spec, page.data.compute()) for page in pages]
    spans: list[dict[str, Any]] = [{} for _ in pages]
    for key in dict.fromkeys(key for found in own for key in found):
        for target, span in zip(spans, shared([found.get(key) for found in own]), strict=True):
            if span:
                target[key] = span
    return [replace(page, spans=found) for page, found in zip(pages, spans, strict=True)]


def _reference(spec: Diagram, results: xr.Dataset) -> Text | None:
    place = spec.reference(results)

    def said(language: Language) -> str:
        words = Wording(results, language)
        settings = (words.setting(dim, results[dim].to_numpy()[at]) for dim, at in place.items())
        return _RELATIVE.to(language).format("; ".join(settings))

    return Text(said("en"), said("de")) if place else None


def _only_answers(spec: Diagram, data: xr.Dataset) -> tuple[Diagram, xr.Dataset]:
    """Of a solve. The end of its range is no result, and neither is its nearest miss."""
    table = FlagTable.of(data)
    values = [n for n in data.data_vars if n not in ("flags", "governs")]
    if UNBOUNDED.name not in table.masks or not values:
        return spec, data
    flags, unsolved = data["flags"].compute(), table.mask(NO_SOLUTION.name)
    data = data.assign(flags=flags.copy(data=flags.where(flags & unsolved == 0, unsolved).values))
    if (hide := getattr(spec, "hide", None)) is not None:
        return spec.model_copy(update={"hide": (*hide, UNBOUNDED.name)}), data
    bounded = ~table.where(data["flags"], UNBOUNDED.name)
    return spec, data.assign({name: data[name].where(bounded) for name in values})


def chart_pages(
    spec: Diagram, results: xr.Dataset, section: Text | None = None
) -> list[list[Page]]:
    """The diagrams of one chart table: for each page, its lettered sisters."""
    results = spec.arranged(results)
    spec.check(results)
    origin = Origin.of(results)
    if origin:
        origin = replace(origin, divided_along=tuple(spec.reference(results)))
    results = with_flags_of(results, spec.variables(results))
    needed = {*spec.variables(results), "flags"}
    data = spec.selected_values(results.drop_vars([name for name in results if name not in needed]))
    spec, data = _only_answers(spec, data)
    outer = spec.outer_dims()
    picked = tuple(dim for dim in spec.select if data.sizes[dim] == 1 and dim not in outer)
    data = data.assign_coords({dim: data[dim] for dim in outer + picked if dim not in data.coords})
    reference = _reference(spec, results)
    shared_by_all: dict[str, Any] = {"section": section, "reference": reference, "origin": origin}
    pages = [
        Page(variant, data.isel(place), outer + picked, **shared_by_all)
        for place in _places(data, outer)
        for variant in spec.variants()
    ]
    pages = _with_shared_scales(pages)
    sisters = len(pages) // len(list(_places(data, spec.pages)))
    return [pages[start : start + sisters] for start in range(0, len(pages), sisters)]


def _letter(index: int) -> str:
    """a to z, then aa, ab, …"""
    return (_letter(index // 26 - 1) if index >= 26 else "") + chr(ord("a") + index % 26)


def numbered(charts: Iterable[tuple[Diagram, xr.Dataset, Text | None]]) -> list[Page]:
    """All diagrams in order. Neighbouring tables of one `number` and one `pages` are sisters."""
    charts = sorted(charts, key=lambda chart: not chart[0].opens_atlas)
    taken = {spec.number for spec, _, _ in charts}
    running = (name for name in map(str, itertools.count(1)) if name not in taken)
    families: list[tuple[str, list[list[Page]]]] = []
    previous = None
    for spec, results, section in charts:
        pages = chart_pages(spec, results, section)
        kinship = (spec.number, spec.pages, len(pages))
        if spec.number and kinship == previous:
            for sisters, more in zip(families[-1][1], pages, strict=True):
                sisters += more
        else:
            families.append((literal(spec.number or next(running)), pages))
        previous = kinship
    totals = Counter(stem for stem, pages in families for _ in pages)
    seen: Counter[str] = Counter()
    found = []
    for stem, pages in families:
        for sisters in pages:
            seen[stem] += 1
            number = f"{stem}-{seen[stem]}" if totals[stem] > 1 else stem
            for index, page in enumerate(sisters):
                found.append(replace(page, number=number + _letter(index) * (len(sisters) > 1)))
    return found


def warn_of_blank(page: Page) -> Page:
    if why := page.why_blank():
        number = plain(page.number)
        warn(placed(Text(f"Diagram {number}", f"Diagramm {number}"), why) if number else why)
    return page


def study_pages(results: xr.Dataset | xr.DataTree) -> list[Page]:
    """Every diagram of the study that is stored with the results."""
    data = part_results(results)
    pages = numbered(
        (spec, data[name], part.title)
        for name, part in stored_study(results).parts.items()
        for spec in part.chart
    )
    return list(map(warn_of_blank, pages))
