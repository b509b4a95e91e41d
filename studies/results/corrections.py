"""Tells who opens results of release 0.1.0 which of them were on the unsafe side.

It reads only what was stored. Where that cannot tell, the results count as affected.
"""

from collections.abc import Callable, Iterator
from dataclasses import dataclass
from typing import Any, NamedTuple

import numpy as np
import xarray as xr

from ..errors import warn
from ..text import Text, placed
from .flags import FlagTable

_MOST_POINTS_READ = 10**7  # of a store that opens lazily

_IN_PARTS = Text(" (part {parts})", " (Teil {parts})")
_UNSAFE = Text(
    "These results of ringcrack 0.1.0 may be unsafe{place}. {fault}. Run the study again; the "
    "manual's page on upgrading has the details.",
    "Diese Ergebnisse von ringcrack 0.1.0 können auf der unsicheren Seite liegen{place}. {fault}. "
    "Die Studie neu rechnen; Einzelheiten stehen im Handbuch unter „Upgrading“.",
)


@dataclass(frozen=True)
class _Stored:
    results: xr.Dataset

    @property
    def is_grid(self) -> bool:
        """The other analyses store statistics, which may rest on any output and any flag."""
        return "analysis" not in self.results.attrs

    def holds(self, *outputs: str) -> bool:
        names = (name + end for name in outputs for end in ("", "_min", "_max"))
        return not self.is_grid or any(name in self.results for name in names)

    def was_given(self, name: str) -> bool:
        return name in self.results.coords or f'"{name}":' in self.results.attrs.get("study", "")

    def where(self, test: Callable[..., Any], *names: str) -> Any:
        """The test on these variables; true throughout if one was sampled, reduced or left out."""
        arrays = [self.results.variables.get(name) for name in names]
        if any(array is None or array.size > _MOST_POINTS_READ for array in arrays):
            return True
        return test(*(array.to_base_variable() for array in arrays if array is not None))

    def flagged(self, name: str) -> Any:
        if self.results.attrs.get("analysis", "audit") != "audit":
            return True
        return self.where(lambda bits: FlagTable.of(self.results).where(bits, name), "flags")


def _tie_by_2023(stored: _Stored) -> Any:
    in_tension = stored.was_given("N") and stored.where(lambda N: N > 0, "N")
    capped = stored.flagged("through_crack") & stored.flagged("en1992_2023_spacing_capped")
    return stored.holds("w_en1992_2023", "s_r_en1992_2023") and in_tension & capped


def _deep_bars_in_tension(stored: _Stored) -> Any:
    in_tension = stored.was_given("N") and stored.where(lambda N: N > 0, "N")
    return stored.holds("w_din1992") and in_tension & stored.flagged("din1992_deep_bars")


def _minimum_by_en1992(stored: _Stored) -> Any:
    plain_code = stored.where(lambda restraint: restraint == "en1992", "restraint")
    return stored.was_given("w_limit") and stored.holds("As_min", "sigma_s") and plain_code


def _compressed_pile(stored: _Stored) -> Any:
    return stored.where(lambda N, D: 1000 * N / (np.pi * D**2 / 4) < -0.7, "N", "D")


def _pile_stress(stored: _Stored) -> Any:
    return stored.where(lambda sigma_s, fyk: sigma_s > 0.8 * fyk, "sigma_s", "fyk")


def _stress_after_first_crack(stored: _Stored) -> Any:
    scatters = stored.where(lambda c_05: c_05 < 1, "c_05")
    return np.any(scatters) or (stored.is_grid and stored.flagged("stabilised"))


def _minimum_over_its_limits(stored: _Stored) -> Any:
    too_wide = stored.where(np.greater, "w_p", "w_limit")
    return stored.is_grid and too_wide | stored.where(np.greater, "sigma_cr", "sigma_limit")


class _Correction(NamedTuple):
    models: str  # empty: any
    affects: Callable[[_Stored], Any]
    fault: Text


_CORRECTIONS = (
    _Correction(
        "section",
        _tie_by_2023,
        Text(
            "w_en1992_2023 is too low where the crack runs through",
            "w_en1992_2023 ist bei Trennrissen zu klein",
        ),
    ),
    _Correction(
        "section",
        _deep_bars_in_tension,
        Text(
            "w_din1992 can be too low for deep bars under tension",
            "w_din1992 kann bei tief liegenden Stäben unter Zug zu klein sein",
        ),
    ),
    _Correction(
        "section",
        lambda stored: stored.was_given("As_2"),
        Text(
            "yielding of the layer As_2 was not flagged",
            "Fließen der Bewehrungslage As_2 wurde nicht gemeldet",
        ),
    ),
    _Correction(
        "min_reinforcement",
        _minimum_by_en1992,
        Text(
            'As_min with restraint = "en1992" is mostly too low to keep w_limit',
            'As_min ist mit restraint = "en1992" meist zu klein, um w_limit einzuhalten',
        ),
    ),
    _Correction(
        "pile pile_design",
        _compressed_pile,
        Text(
            "under more compression than N/A = −0.7 MPa, widths and bar counts can be far too low",
            "Bei mehr Druck als N/A = −0,7 MPa können Rissbreiten und Stabzahlen viel zu klein "
            "sein",
        ),
    ),
    _Correction(
        "pile_design",
        _pile_stress,
        Text(
            "cages were stressed in service beyond 0.8 fyk",
            "Bewehrungskörbe waren im Gebrauchszustand über 0,8 fyk beansprucht",
        ),
    ),
    _Correction(
        "ring ring_codes ring_assessment ring_design ring_minimum",
        _stress_after_first_crack,
        Text(
            "with scatter or a complete crack pattern, the steel stress after the first crack was "
            "not held against its limit",
            "Bei Streuung oder abgeschlossenem Rissbild wurde die Stahlspannung nach dem Erstriss "
            "nicht mit ihrer Grenze verglichen",
        ),
    ),
    _Correction(
        "ring_minimum",
        _minimum_over_its_limits,
        Text(
            "w_limit and sigma_limit raised no failing flag",
            "Ein Überschreiten von w_limit oder sigma_limit galt nicht als Versagen",
        ),
    ),
    _Correction(
        "",
        lambda stored: "adequate_up_to" in stored.results,
        Text(
            "adequate_up_to was interpolated, and can lie up to a step of its axis too far",
            "adequate_up_to war interpoliert und kann bis zu einem Achsenschritt zu weit liegen",
        ),
    ),
)


def _faults(results: xr.Dataset) -> Iterator[Text]:
    model, stored = results.attrs.get("model"), _Stored(results)
    if "flags" not in results or "step" in results.dims:  # a history has always followed the stress
        return
    for models, affects, fault in _CORRECTIONS:
        if (model in models.split() or not models) and np.any(affects(stored)):
            yield placed(str(model), fault)


def warn_of_corrections(tree: xr.DataTree) -> None:
    if tree.attrs.get("ringcrack_version") != "0.1.0":
        return
    parts_by_fault: dict[Text, list[str]] = {}
    for node in tree.subtree:
        for fault in _faults(node.to_dataset()):
            parts_by_fault.setdefault(fault, []).extend(filter(None, [node.name]))
    for fault, parts in parts_by_fault.items():
        place = _IN_PARTS.format(parts=", ".join(parts)) if parts else ""
        warn(_UNSAFE.format(place=place, fault=fault))
