"""Sobol indices or Morris effects as ranked bars, with their confidence intervals."""

from typing import TYPE_CHECKING

from ..errors import InputError
from ..text import Text
from ._ranked import Ranked

if TYPE_CHECKING:
    import xarray as xr


class Spec(Ranked):
    kind: str = "ranking"

    def measures(self, results: "xr.Dataset") -> tuple[str, str]:
        """The first one ranks."""
        for pair in (("ST", "S1"), ("mu_star", "sigma")):
            if pair[0] in results:
                return pair
        raise InputError(
            Text(
                'A ranking shows Sobol or Morris results. Set analysis = "sobol".',
                "Eine Rangfolge zeigt Ergebnisse nach Sobol oder Morris. Bitte analysis "
                '= "sobol" setzen.',
            )
        )

    def variables(self, results: "xr.Dataset") -> tuple[str, ...]:
        names = (m + end for m in self.measures(results) for end in ("", "_low", "_high"))
        return tuple(name for name in names if name in results)
