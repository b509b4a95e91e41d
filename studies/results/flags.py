"""The variable `flags` of the results: its attributes, and the one way to read them."""

import json
from collections import Counter
from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any

import numpy as np

from ..declaration import Flag, Model
from ..errors import InputError, unknown
from ..text import Text, as_json

if TYPE_CHECKING:
    import xarray as xr

# Results of 0.1.0 do not say which of their flags fail. These did.
_FAILING_IN_0_1 = (
    "bars_too_close bars_too_thin below_minimum chord_overstressed congested cover_too_small "
    "invalid links_too_thin no_design no_equilibrium no_solution node_overstressed not_converged "
    "other_face_governs overstressed plastic residual strut_flat too_many_cracks too_wide "
    "unbuildable yields"
)

NO_SOLUTION = Flag(
    "no_solution",
    Text(
        "No value in the range keeps the limits and passes the checks.",
        "Kein Wert im Suchbereich hält die Grenzen und die Nachweise ein.",
    ),
    fails=True,
)
UNBOUNDED = Flag(
    "unbounded",
    Text(
        "The end of the range still passes, so no limit sets this value.",
        "Das Ende des Suchbereichs genügt noch; keine Grenze bestimmt diesen Wert.",
    ),
    doubts=True,
)
NOT_MONOTONIC = Flag(
    "not_monotonic",
    Text(
        "Beyond the answer values fail, and then pass again. The answer is the safe one.",
        "Jenseits der Lösung versagen Werte und genügen dann wieder. Angegeben ist die sichere "
        "Lösung.",
    ),
)
_UNSOLVED = "no solution: "  # among counted reasons, what marks those of `no_solution`

_NO_FLAGS = Text(
    "These results have no flags. Give those of a sweep, or one part of a run.",
    "Diese Ergebnisse haben keine Hinweise (flags). Die eines Rasters oder eines Teils einer "
    "Studie übergeben.",
)


def unsolved_reasons(model: Model, flags: np.ndarray) -> dict[str, int]:
    """Of the points without a solution, how many raise each failing flag at their nearest miss."""
    if not model.solve:
        return {}
    unsolved = flags[flags & model.mask(NO_SOLUTION.name) != 0]
    causes = (flag.name for flag in model.solve.failing if flag != NO_SOLUTION)
    counts = {name: int(np.count_nonzero(unsolved & model.mask(name))) for name in causes}
    return {_UNSOLVED + name: count for name, count in counts.items() if count}


def _reason_attributes(model: Model, reasons: Mapping[str, int]) -> dict[str, str]:
    counted = sorted(reasons.items())
    invalid = {reason: n for reason, n in counted if not reason.startswith(_UNSOLVED)}
    unsolved = {reason.removeprefix(_UNSOLVED): n for reason, n in counted if reason not in invalid}
    of_solve = {"no_solution_reasons": as_json(unsolved)} if model.solve else {}
    return {"invalid_reasons": as_json(invalid), **of_solve}


def flag_attributes(model: Model, reasons: Mapping[str, int] | None = None) -> dict[str, Any]:
    return model.quantity("flags").attributes | {
        "flag_masks": np.array([1 << bit for bit in range(len(model.flags))], np.uint32),
        "flag_meanings": " ".join(flag.name for flag in model.flags),
        "flag_texts": as_json({flag.name: flag.meaning for flag in model.flags}),
        "failing_flags": " ".join(flag.name for flag in model.flags if flag.fails),
        "flag_subjects": as_json({flag.name: flag.about for flag in model.flags if flag.about}),
        **_reason_attributes(model, reasons or {}),
    }


@dataclass(frozen=True)
class FlagTable:
    """The flags that some results can hold. It is empty where they have none."""

    flags: Mapping[str, Flag]
    masks: Mapping[str, int]

    @classmethod
    def of(cls, results: "xr.Dataset") -> "FlagTable":
        attributes = results["flags"].attrs if "flags" in results else {}
        names = attributes.get("flag_meanings", "").split()
        texts = json.loads(attributes.get("flag_texts", "{}"))
        failing = attributes.get("failing_flags", _FAILING_IN_0_1).split()
        masks = np.atleast_1d(attributes.get("flag_masks", [])).tolist()
        subjects = json.loads(attributes.get("flag_subjects", "{}"))

        def flag(name: str) -> Flag:
            meaning = Text(*texts.get(name, (name, name)))
            return Flag(name, meaning, name in failing, about=tuple(subjects.get(name, ())))

        return cls({name: flag(name) for name in names}, dict(zip(names, masks, strict=True)))

    @property
    def failing(self) -> list[str]:
        return [name for name, flag in self.flags.items() if flag.fails]

    def mask(self, *names: str) -> int:
        """A name that the results lack is raised nowhere."""
        return sum(self.masks.get(name, 0) for name in set(names))

    def where(self, bits: Any, *names: str) -> Any:
        """Where any of these flags is raised."""
        return bits & self.mask(*names) != 0

    def bearing_on(self, *outputs: str) -> int:
        """The mask of the flags that say something about these outputs. Failing ones always do."""
        others = (f for f in self.flags.values() if f.about and set(f.about).isdisjoint(outputs))
        return self.mask(*self.flags) & ~self.mask(*(f.name for f in others if not f.fails))

    def names(self, bits: int) -> list[str]:
        return [name for name, mask in self.masks.items() if bits & mask]

    def require(self, what: Text | str, *names: str) -> None:
        for name in names:
            if name not in self.masks:
                raise unknown(what, name, self.masks)


def output_attributes(model: Model, name: str) -> dict[str, Any]:
    """With what `flags_about` needs to know of an output that stands for one of several others."""
    pick = model.picks.get(name)
    picked = {"picked_by": pick.by, "picked_from": as_json(pick.among)} if pick else {}
    return model.quantity(name).attributes | picked


def with_flags_of(results: "xr.Dataset", names: Iterable[str]) -> "xr.Dataset":
    """With those `flags` that belong to these variables.

    A statistic over an axis does not take the flags of the points along it. Its attribute
    `flags_in` names a variable with its own, or is empty.
    """
    homes = [results[name].attrs.get("flags_in") for name in names]
    own = [home for home in homes if home and home in results]
    if own:
        return results.assign(flags=results[own[0]])
    if "" in homes and "flags" in results:
        return results.assign(flags=((), np.uint32(0), results["flags"].attrs))
    return results


def flags_about(results: "xr.Dataset", name: str) -> "xr.Variable":
    """The variable `flags`, without those that do not bear on the variable `name`."""
    table, attributes = FlagTable.of(results), results[name].attrs
    flags = results["flags"].variable.fillna(0).astype(np.uint32)
    own = table.bearing_on(*attributes.get("stands_for", name).split())
    if attributes.get("picked_by") not in results.variables:
        return flags & np.uint32(own)
    words = results[attributes["picked_by"]].variable.to_base_variable()
    masks = {w: own | table.bearing_on(n) for w, n in json.loads(attributes["picked_from"]).items()}
    return flags & words.copy(data=np.vectorize(masks.get, [np.uint32])(words.values))


def flagged(results: "xr.Dataset", flag: str) -> "xr.DataArray":
    """Where the flag of this name is raised."""
    if "flags" not in results:
        raise InputError(_NO_FLAGS)
    table = FlagTable.of(results)
    table.require(Text("flag", "Unbekannter Hinweis"), flag)
    raised = table.where(results["flags"], flag)
    raised.attrs = {}
    return raised.rename(flag)


def invalid_reasons(results: "xr.Dataset") -> Counter[str]:
    """How many points are invalid, by reason."""
    attributes = results["flags"].attrs if "flags" in results else {}
    return Counter(json.loads(attributes.get("invalid_reasons", "{}")))


def no_solution_reasons(results: "xr.Dataset") -> Counter[str]:
    """How many points have no solution, by the flags that their nearest miss raises."""
    attributes = results["flags"].attrs if "flags" in results else {}
    return Counter(json.loads(attributes.get("no_solution_reasons", "{}")))
