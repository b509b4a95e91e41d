"""The variable `flags` of the results: its attributes, and the one way to read them."""

import json
from collections import Counter
from collections.abc import Mapping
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


def flag_attributes(model: Model, reasons: Mapping[str, int] | None = None) -> dict[str, Any]:
    return model.quantity("flags").attributes | {
        "flag_masks": np.array([1 << bit for bit in range(len(model.flags))], np.uint32),
        "flag_meanings": " ".join(flag.name for flag in model.flags),
        "flag_texts": as_json({flag.name: flag.meaning for flag in model.flags}),
        "failing_flags": " ".join(flag.name for flag in model.flags if flag.fails),
        "invalid_reasons": as_json(dict(sorted((reasons or {}).items()))),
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
        return cls(
            {
                name: Flag(name, Text(*texts.get(name, (name,) * 2)), name in failing)
                for name in names
            },
            dict(zip(names, masks, strict=True)),
        )

    @property
    def failing(self) -> list[str]:
        return [name for name, flag in self.flags.items() if flag.fails]

    def mask(self, *names: str) -> int:
        """A name that the results lack is raised nowhere."""
        return sum(self.masks.get(name, 0) for name in set(names))

    def where(self, bits: Any, *names: str) -> Any:
        """Where any of these flags is raised."""
        return bits & self.mask(*names) != 0

    def names(self, bits: int) -> list[str]:
        return [name for name, mask in self.masks.items() if bits & mask]

    def require(self, what: str, *names: str) -> None:
        for name in names:
            if name not in self.masks:
                raise unknown(what, name, self.masks)


def flagged(results: "xr.Dataset", flag: str) -> "xr.DataArray":
    """Where the flag of this name is raised."""
    if "flags" not in results:
        raise InputError(
            "These results have no flags. Give those of a sweep, or one part of a run."
        )
    table = FlagTable.of(results)
    table.require("flag", flag)
    raised = table.where(results["flags"], flag)
    raised.attrs = {}
    return raised.rename(flag)


def invalid_reasons(results: "xr.Dataset") -> Counter[str]:
    """How many points are invalid, by reason."""
    attributes = results["flags"].attrs if "flags" in results else {}
    return Counter(json.loads(attributes.get("invalid_reasons", "{}")))
