"""What the checks and flags of a point come to. Sheets, JSON and tables all take it from here."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from ..declaration import INVALID, Check, Flag, Model
from ..text import Text

FAILS = Text("fails", "nicht erfüllt")
REMARKS = Text(
    "no failing finding, but see the remarks", "kein Versagenshinweis, Hinweise beachten"
)
CLEAR = Text("no finding", "ohne Befund")
NOT_COMPUTED = Text("not computed", "nicht berechnet")


def verdict(flags: Sequence[Flag]) -> Text:
    """Only what the model checks is judged, so a clear verdict does not say "passes"."""
    if INVALID in flags:
        return NOT_COMPUTED
    if any(flag.fails for flag in flags):
        return FAILS
    return REMARKS if flags else CLEAR


@dataclass(frozen=True)
class Verdicts:
    """The checks at one point or at many. `values` holds the variables `model.judged`."""

    model: Model
    values: Mapping[str, np.ndarray]
    flags: np.ndarray

    def limit(self, check: Check) -> np.ndarray:
        limit = self.values[check.limit] if isinstance(check.limit, str) else check.limit
        return np.broadcast_to(limit, self.flags.shape)

    def _raised(self, *flags: Flag) -> np.ndarray:
        return self.flags & sum(self.model.mask(flag.name) for flag in flags) != 0

    @cached_property
    def utilisations(self) -> dict[Check, np.ndarray]:
        """Over 1 where a check fails, and NaN where it lacks its limit or its value."""
        found = {}
        for check in self.model.checks:
            value, limit = self.values[check.value], self.limit(check)
            with np.errstate(divide="ignore", invalid="ignore"):
                ratio = limit / np.maximum(value, 0) if check.at_least else value / limit
            found[check] = np.where(value == limit, 1.0, np.maximum(ratio, 0))  # 0/0 too
        return found

    def fails(self, check: Check) -> np.ndarray:
        """Several checks can share a flag."""
        return self._raised(*check.flags) & (self.utilisations[check] > 1)

    @cached_property
    def governing(self) -> np.ndarray:
        """The name of the check with the greatest utilisation, or "" if none was made.

        Where a failing flag has no check to show for it, that flag governs. A solve
        knows what stopped it, which at a jump may not be used to the full.
        """
        if solve := self.model.solve:
            causes = np.array([*self.model.quantity(solve.governs).choices, INVALID.name], object)
            places = np.nan_to_num(self.values[solve.governs], nan=-1).astype(int)
            return np.asarray(causes[places], object)
        names, greatest = np.full(self.flags.shape, "", object), np.full(self.flags.shape, -1.0)
        explained = np.zeros(self.flags.shape, bool)
        for check, utilisation in self.utilisations.items():
            names[utilisation > greatest] = check.name
            greatest = np.fmax(greatest, utilisation)
            explained |= self.fails(check)
        for flag in reversed(self.model.flags):
            if flag.fails:
                names[self._raised(flag) & ~explained] = flag.name
        return names

    @cached_property
    def omissions(self) -> np.ndarray:
        """Two bits for each check: it was not made; it has no limit. See `omitted`."""
        codes = np.zeros(self.flags.shape, np.int64)
        for place, (check, utilisation) in enumerate(self.utilisations.items()):
            codes |= (np.isnan(utilisation) + 2 * np.isnan(self.limit(check))) << 2 * place
        return np.where(self._raised(INVALID), 0, codes)

    def omitted(self, code: int) -> list[Text]:
        """The checks that were not made at a point with these `omissions`, and why."""
        return [
            _omission(self.model, check, has_limit=not code >> 2 * place & 2)
            for place, check in enumerate(self.model.checks)
            if code >> 2 * place & 1
        ]


def _omission(model: Model, check: Check, *, has_limit: bool) -> Text:
    lacking = check.needs if has_limit else check.limit
    if lacking in model.inputs:
        reason = Text(f"give {lacking}", f"{lacking} angeben")
    elif has_limit:
        reason = Text("no value", "kein Wert")
    else:
        reason = Text("no limit", "kein Grenzwert")
    return Text(*(f"{what} ({why})" for what, why in zip(check.subject, reason, strict=True)))
