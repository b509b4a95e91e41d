"""The bars that a code's minimum rule puts into a ring."""

import math

from ..jit import formula
from .wall import spacing_from_ratio


@formula
def inner_layer(rho_inner: float, phi: float, h: float) -> tuple[float, float]:
    """Diameter and spacing of the inner bars; NaN, which means none, where none are asked for.

    s = 100 π φ²/(4 ρ h), in mm, with ρ in per cent. Geometry.
    """
    if rho_inner > 0:
        return phi, spacing_from_ratio(phi, rho_inner, h)
    return math.nan, math.nan
