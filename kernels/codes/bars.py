"""How one layer of bars lies across the width b of a slab or a beam.

Lengths are in mm and areas in mm².
"""

from ..basic import circle_area, where
from ..jit import formula
from .en1992_2004 import bars_far_apart


@formula
def area_from_spacing(b: float, phi: float, s: float) -> float:
    """As = b π φ²/(4 s), in mm². Geometry."""
    return b * circle_area(phi) / s


@formula
def spacing_from_area(b: float, phi: float, As: float) -> float:
    """s = b π φ²/(4 As), in mm. Geometry."""
    return b * circle_area(phi) / As


@formula
def beam_layout(b: float, phi: float, n_bars: float, c_side: float) -> tuple[float, float]:
    """As = n π φ²/4, in mm², and s = (b − 2 c_side − φ)/(n − 1), in mm. Geometry.

    A single bar has the whole width to itself, s = b, if it fits.
    """
    span = b - 2 * c_side - phi
    s = span / (n_bars - 1) if n_bars > 1 else where(span >= 0, b, 0.0)
    return n_bars * circle_area(phi), s


@formula
def slab_layout(b: float, phi: float, As: float, c_side: float, d1: float) -> tuple[float, bool]:
    """s of bars spread as in a slab, and whether only as a beam's they lie over 5 d1 apart."""
    s = spacing_from_area(b, phi, As)
    in_beam = beam_layout(b, phi, b / s, c_side)[1]
    return s, bars_far_apart(in_beam, d1) & (not bars_far_apart(s, d1))


@formula
def crowded(phi: float, s: float) -> bool:
    """s − φ < max(φ, 20 mm): the gap is under the least of EN 1992-1-1 8.2 (2)."""
    return s - phi < max(phi, 20.0)
