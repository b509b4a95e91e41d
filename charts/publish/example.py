"""The worked example of an atlas. All its numbers are stored results, and none is typed."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from typing import Any

from ...studies.errors import InputError, warn
from ...studies.files.atlas_keys import Example, Step
from ...studies.text import Language, Text, placed
from ..documents import Block, Box, Items, Paragraph
from ..pages import Page
from ..typeset.wording import Wording, capital
from .readings import Reading, flags_at, is_same, reading, typed_form

_DIGITS = 4  # as `check` prints them
_GIVEN = Text("Given.", "Gegeben.")
_OTHERS = Text(
    "The other inputs stand under the diagrams.",
    "Die übrigen Eingangswerte stehen unter den Diagrammen.",
)
_DIAGRAM = Text("Diagram {number}.", "Diagramm {number}.")
_STEP = Text("Step {step}, diagram {number}", "Schritt {step}, Diagramm {number}")
_GO = Text(
    "{panel}go up from {x} to the curve{curve}.", "{panel}von {x} nach oben zur Kurve{curve}."
)
_PANEL = Text("in the panel {panel}, ", "im Feld {panel} ")
_READ = Text("Reading: {value}.", "Ablesung: {value}.")
_COMPANION = Text("Thin curve ({label}): {value}.", "Dünne Kurve ({label}): {value}.")
_KEPT = Text("The limit of {limit} is kept.", "Der Grenzwert von {limit} ist eingehalten.")
_BROKEN = Text(
    "The limit of {limit} is not kept.", "Der Grenzwert von {limit} ist nicht eingehalten."
)
_CHOICE = Text("Choice.", "Wahl.")
_ROUNDED = {
    "down": Text(
        "{value}, rounded down to a multiple of {multiple}: {chosen}.",
        "{value}, auf ein Vielfaches von {multiple} abgerundet: {chosen}.",
    ),
    "up": Text(
        "{value}, rounded up to a multiple of {multiple}: {chosen}.",
        "{value}, auf ein Vielfaches von {multiple} aufgerundet: {chosen}.",
    ),
}
_RESULT = Text("Result.", "Ergebnis.")
_HOLDS = Text(
    "No reading breaks a limit or has a failing finding. This covers only what the diagrams show.",
    "Keine Ablesung verletzt einen Grenzwert oder hat einen Versagenshinweis. Das gilt nur für "
    "das, was diese Diagramme zeigen.",
)
_FAILS = Text(
    "This design fails: see step {steps}.",
    "Dieser Entwurf ist nicht zulässig: siehe Schritt {steps}.",
)
_LEFT_OUT = Text(
    "The atlas has no worked example. atlas.example.step[{step}]",
    "Der Atlas hat kein Ablesebeispiel. atlas.example.step[{step}]",
)
_DIFFERS = Text(
    "Diagram {number} is for {name} = {own}, but the steps before are for {name} = {earlier}. "
    "Give all parts the same value.",
    "Diagramm {number} gilt für {name} = {own}, die Schritte davor für {name} = {earlier}. "
    "Allen Teilen denselben Wert geben.",
)
_NO_SIDE = Text(
    '{read} has no safe side. Add round = "up" or "down".',
    '{read} hat keine sichere Seite. round = "up" oder "down" ergänzen.',
)
_OTHER_UNIT = Text(
    "{choose} and {read} differ in their unit. Choose an input that {read} is a value of.",
    "{choose} und {read} haben verschiedene Einheiten. Eine Eingabe wählen, für die {read} ein "
    "Wert ist.",
)


@dataclass(frozen=True)
class Worked:
    blocks: Sequence[Block] = ()
    pages: Sequence[Page] = ()  # with the readings drawn in


@dataclass
class _Working:
    pages: Sequence[Page]
    example: Example
    language: Language
    case: dict[str, Any] = field(default_factory=dict)  # the inputs of the steps so far
    given: dict[str, str] = field(default_factory=dict)  # as a reader sees them
    chosen: list[str] = field(default_factory=list)
    readings: dict[int, Reading] = field(default_factory=dict)  # by step
    failing: list[int] = field(default_factory=list)

    def say(self, text: Text, **values: object) -> str:
        return text.format(**values).to(self.language)

    def step(self, number: int, step: Step) -> Paragraph:
        if step.read:
            found = reading(self.pages, step.read, self.example.given | self.case)
            self._settle(found)
            self.readings[number] = found
            lead = self.say(_DIAGRAM, number=found.page.number)
            sentences = [*self._read(found), *self._judged(number, found)]
        else:
            found = self.readings[number - 1]
            lead, sentences = self.say(_CHOICE), [self._choose(step, found)]
        own = [self._words(found).say(step.text)] if step.text else []
        return Paragraph(" ".join([*own, *sentences]), lead=lead)

    def _words(self, found: Reading, curve: int = 0) -> Wording:
        return Wording(found.points[curve], self.language)

    def _settle(self, found: Reading) -> None:
        """All steps must be about one and the same case."""
        point = found.points[0]
        for name in map(str, point.coords):
            if point[name].size != 1 or name.startswith("case"):
                continue
            value = point[name].item()
            if value == value and not is_same(self.case.setdefault(name, value), value):
                both = {"own": typed_form(value), "earlier": typed_form(self.case[name])}
                raise InputError(_DIFFERS.format(number=found.page.number, name=name, **both))
        for name in self.example.given:
            if name in point.coords and point[name].size == 1:
                stated = self._words(found).setting(name, point[name].item(), full=True)
                self.given.setdefault(name, stated)

    def _read(self, found: Reading) -> list[str]:
        spec, words = found.spec, self._words(found)

        def stated(*dims: str) -> str:
            return ", ".join(words.setting(dim, words.data[dim].item()) for dim in dims)

        panel, curve = stated(*spec.panel_dims()), stated(*spec.series)
        panel = panel and self.say(_PANEL, panel=panel)
        go = self.say(_GO, panel=panel, x=stated(spec.x), curve=curve and f" {curve}")
        main, *others = found.values
        value = words.setting(found.name, main, full=True, digits=_DIGITS)
        sentences = [capital(go), self.say(_READ, value=value), *self._findings(found, 0)]
        for curve, other in enumerate(others, 1):
            (dim,) = spec.companions
            label = self._words(found, curve).setting(dim, found.points[curve][dim].item())
            value = words.setting(found.name, other, digits=_DIGITS)
            findings = [at for at in self._findings(found, curve) if at not in sentences]
            sentences += [self.say(_COMPANION, label=label, value=value), *findings]
        for line in spec.references:
            is_own = (line.on or spec.y[0]) == found.name and line.x is None
            if is_own and line.label and line.y and math.isfinite(at := found.amount(line.y)):
                shown = f"{words.number(at, _DIGITS)}\u00a0{words.unit(found.name)}".strip()
                sentences.append(f"{words.say(line.label)}: {shown}.")
        return sentences

    def _findings(self, found: Reading, curve: int) -> list[str]:
        words, marks = self._words(found, curve), found.spec.marks
        shown = words.flags.masks if marks is None else (*marks, *words.flags.failing)
        return [words.flag(name) for name in flags_at(found.points[curve]) if name in shown]

    def _judged(self, number: int, found: Reading) -> list[str]:
        words, sentences = self._words(found), []
        fails = any(name in words.flags.failing for at in found.points for name in flags_at(at))
        amount = found.spec.limit_of(found.name)
        if amount is not None and math.isfinite(limit := found.amount(amount)):
            side = 1 if found.spec.fails == "above" else -1
            broken = any(side * (at - limit) > 0 and not is_same(at, limit) for at in found.values)
            shown = words.value(found.name, limit)
            sentences.append(self.say(_BROKEN if broken else _KEPT, limit=shown))
            fails |= broken
        self.failing += [number] * fails
        return sentences

    def _choose(self, step: Step, found: Reading) -> str:
        """On the safe side of the main curve and of its companions."""
        assert step.choose and step.multiple
        words, names = self._words(found), {"choose": step.choose, "read": found.name}
        side = step.round or found.points[0][found.name].attrs.get("safe_side")
        if not side:
            raise InputError(_NO_SIDE.format(**names))
        if words.unit(step.choose) != words.unit(found.name):
            raise InputError(_OTHER_UNIT.format(**names))
        pick, whole = (max, math.ceil) if side == "up" else (min, math.floor)
        value = pick(found.values)
        self.case[step.choose] = chosen = whole(round(value / step.multiple, 9)) * step.multiple
        self.chosen.append(words.setting(step.choose, chosen, full=True))
        return self.say(
            _ROUNDED[side],
            value=words.setting(found.name, value, digits=_DIGITS),
            multiple=words.value(step.choose, step.multiple),
            chosen=self.chosen[-1],
        )

    def worked(self, steps: Sequence[Paragraph]) -> Worked:
        first = next(iter(self.readings.values()))
        task = [self._words(first).say(self.example.task)] if self.example.task else []
        given = "; ".join(self.given[name] for name in self.example.given if name in self.given)
        given = f"{capital(given)}. " * bool(given) + self.say(_OTHERS)
        chosen = f"{capital('; '.join(self.chosen))}. " * bool(self.chosen)
        failing = ", ".join(map(str, self.failing))
        verdict = chosen + self.say(_FAILS if failing else _HOLDS, steps=failing)
        blocks = [
            *task,
            Paragraph(given, lead=self.say(_GIVEN)),
            Items(steps, numbered=True),
            Box([Paragraph(verdict, lead=self.say(_RESULT))], "bad" if failing else "note"),
        ]
        pages = [
            replace(at.drawn_in(), number=self.say(_STEP, step=step, number=at.page.number))
            for step, at in self.readings.items()
        ]
        return Worked(blocks, pages)


def worked_example(example: Example | None, pages: Sequence[Page], language: Language) -> Worked:
    """One that the results do not bear out is left out, with a warning."""
    if example is None:
        return Worked()
    working, steps = _Working(pages, example, language), []
    for number, step in enumerate(example.step, 1):
        try:
            steps.append(working.step(number, step))
        except InputError as error:
            warn(placed(_LEFT_OUT.format(step=number), error.text))
            return Worked()
    return working.worked(steps)
