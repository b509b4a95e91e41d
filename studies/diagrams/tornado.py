"""How far each output moves when one input at a time is lowered and raised."""

from typing import TYPE_CHECKING

from ..errors import InputError
from ..text import Text
from ._ranked import Ranked

if TYPE_CHECKING:
    import xarray as xr


class Spec(Ranked):
    kind: str = "tornado"

    def variables(self, results: "xr.Dataset") -> tuple[str, ...]:
        if "elasticity" not in results:
            raise InputError(
                Text(
                    'A tornado shows elasticities. Set analysis = "elasticities".',
                    "Ein Tornadodiagramm zeigt Elastizitäten. Bitte analysis = "
                    '"elasticities" setzen.',
                )
            )
        return ("lowered", "raised", "elasticity", "base", "base_input", "change")
