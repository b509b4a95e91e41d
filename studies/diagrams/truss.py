"""A cross-section of an abutment's cap with its struts and ties, to scale."""

from typing import TYPE_CHECKING

from ..errors import InputError
from ..text import Text
from ._base import Diagram

if TYPE_CHECKING:
    import xarray as xr

MEMBERS = ("x_0", "y_0", "x_1", "y_1", "force")
REACTIONS = ("R_soil", "R_middle", "R_air")
WALL_STRESSES = ("sigma_soil", "sigma_air")
STATED = ("As_bottom", "As_top", "As_vertical", "As_transverse", "util_wall", "util_pile")
RESULTS = ("variant", "F_c", "x_c", "F_t", "x_t", *REACTIONS, *STATED)


class Spec(Diagram):
    forces: bool = True  # write each member's force on it

    def variables(self, results: "xr.Dataset") -> tuple[str, ...]:
        return (*MEMBERS, *RESULTS, *WALL_STRESSES)

    def check(self, results: "xr.Dataset") -> None:
        if "member" not in results.dims:
            raise InputError(
                Text(
                    'kind = "truss" needs the members of a truss. Give the part model = '
                    '"abutment_cap" and analysis = "truss".',
                    'kind = "truss" braucht die Stäbe eines Fachwerks. Bitte im Teil model = '
                    '"abutment_cap" und analysis = "truss" setzen.',
                )
            )
        if "member" in (*self.outer_dims(), *self.select):
            raise InputError(
                Text(
                    "A truss is drawn whole. Take member out of pages and select.",
                    "Ein Fachwerk wird ganz gezeichnet. Bitte member aus pages und select "
                    "entfernen.",
                )
            )
        super().check(results)
        self.refuse_free(self.free_dims(results, MEMBERS, ["member"]), ("pages", "sisters"))
