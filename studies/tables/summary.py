"""What a batch came to, for the terminal and for the notes sheet of a workbook."""

from collections import Counter
from dataclasses import dataclass, field

from ..declaration import INVALID, Flag, Model, Note
from ..inputs.rules import defaults
from ..inputs.usual import FINDINGS, Floor
from ..inputs.values import Value, show
from ..quantities import Quantity
from ..results.verdict import NOT_COMPUTED, Verdicts, verdict
from ..text import Language, Message, Text, as_text
from ..version import VERSION
from .cells import Cell
from .computing import Computed, raised
from .header import InputColumn

LISTED_FAULTS = 20
_READ = Text("Columns read", "Gelesene Spalten")
_DEFAULTS = Text("Defaults, where no value is given", "Vorgabewerte, wo kein Wert angegeben ist")
_FORMULAS = Text("Formulas", "Formeln")
_RESULTS = Text("Results", "Ergebnisse")
FLAGS = Text("Flags", "Hinweise")
NOT_CHECKED = Text("Not checked", "Nicht nachgewiesen")
_PASSED = Text("Columns only passed through", "Nur durchgereichte Spalten")
_WARNINGS = Text("Warnings", "Warnungen")
ASSUMPTIONS = Text("Assumptions", "Annahmen")

_SMALL = Text(
    "Row {row}: {warning} All such rows have the flag {flag}.",
    "Zeile {row}: {warning} Alle solchen Zeilen tragen den Hinweis {flag}.",
)


@dataclass
class Summary:
    model: Model
    origin: str  # how the file was read
    columns: list[InputColumn]
    passed_through: list[str]  # headings
    warnings: list[str]  # like `origin` in English; `as_text` gives both languages
    faults: list[str] = field(default_factory=list)  # of the first bad rows
    defaulted: Counter[str] = field(default_factory=Counter)  # empty cells, by input
    _masks: Counter[int] = field(default_factory=Counter)
    _notes: set[Note] = field(default_factory=set)
    omitted: Counter[Text] = field(default_factory=Counter)  # rows, by the check not made
    _small: set[Floor] = field(default_factory=set)

    def add(self, computed: Computed, verdicts: Verdicts, row_numbers: list[int]) -> None:
        for floor, values in computed.small.items():
            if floor not in self._small:
                self._small.add(floor)
                first = min(values)
                warning = _SMALL.format(
                    row=row_numbers[first],
                    warning=floor.warning(self.model, values[first]),
                    flag=floor.finding.name,
                )
                self.warnings.append(Message(warning))
        for code, count in Counter(verdicts.omissions.tolist()).items():
            self.omitted.update(dict.fromkeys(verdicts.omitted(code), count))
        self._masks.update(computed.masks())
        self._notes |= computed.notes
        self.defaulted += computed.defaulted
        listed = sorted(computed.faults)[: LISTED_FAULTS - len(self.faults)]
        self.faults += [computed.faults[k] for k in listed]

    @property
    def rows(self) -> int:
        return self._masks.total()

    @property
    def bad_rows(self) -> int:
        return self.verdicts[NOT_COMPUTED]

    @property
    def verdicts(self) -> Counter[Text]:
        counts: Counter[Text] = Counter()
        for mask, count in self._masks.items():
            counts[verdict(raised(self.model, mask))] += count
        return counts

    @property
    def flags(self) -> dict[Flag, int]:
        """The rows that raise each flag, other than `invalid`."""
        counts = {
            flag: sum(n for mask, n in self._masks.items() if flag in raised(self.model, mask))
            for flag in (*self.model.flags, *FINDINGS)
        }
        return {flag: count for flag, count in counts.items() if count and flag != INVALID}

    @property
    def assumptions(self) -> list[Text]:
        return [note.text for note in self.model.notes if note in self._notes]

    @property
    def defaults(self) -> dict[str, Value]:
        """Those that some row took, as its input has no column or an empty cell."""
        always_given = {column.quantity.name for column in self.columns} - set(+self.defaulted)
        return defaults(self.model, always_given)

    def notes_sheet(self, language: Language) -> list[list[Cell]]:
        """What a reader of the results needs besides. A row of one cell is a heading."""
        model = self.model

        def explained(key: str, quantity: Quantity, *more: Cell, unit: str = "") -> list[Cell]:
            return [key, quantity.label.to(language), unit or quantity.printed_unit, *more]

        sections: dict[Text, list[list[Cell]]] = {
            _WARNINGS: [["", as_text(warning).to(language)] for warning in self.warnings],
            _READ: [
                explained(c.heading, c.quantity, as_text(c.use).to(language), unit=c.unit)
                for c in self.columns
            ],
            _PASSED: [["", heading] for heading in self.passed_through if heading],
            _DEFAULTS: [
                explained(name, model.quantity(name), v if isinstance(v, float) else show(v))
                for name, v in self.defaults.items()
            ],
            _FORMULAS: [[name, text] for name, text in model.formulas.texts.items()],
            _RESULTS: [explained(name, model.quantity(name)) for name in model.outputs],
            FLAGS: [[flag.name, flag.meaning.to(language)] for flag in self.flags],
            NOT_CHECKED: [["", text.to(language)] for text in (*self.omitted, *model.unchecked)],
            ASSUMPTIONS: [["", text.to(language)] for text in self.assumptions],
        }
        rows: list[list[Cell]] = [
            [model.title.to(language)],
            [model.name, f"ringcrack {VERSION}; {model.source}"],
        ]
        for heading, lines in sections.items():
            rows += [[], [heading.to(language)], *lines] if lines else []
        return rows
