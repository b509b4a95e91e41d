"""EN 13084-2:2007, annex B, as Harling 2015 reports it. Its tensile strength is in concrete.py."""

from ..jit import formula


@formula
def crack_width(sigma_s: float, sigma_sr: float, phi: float, fcm: float, Es: float) -> float:
    """w = 3.5 (σsr^0.88 φ/fcm^(2/3))^0.89 (σs − 0.4 σsr)/Es, in mm and MPa only. Annex B.

    `sigma_sr` is the steel stress in the crack under the cracking load.
    """
    return 3.5 * (sigma_sr**0.88 * phi / fcm ** (2 / 3)) ** 0.89 * (sigma_s - 0.4 * sigma_sr) / Es


@formula
def width_chain(
    sigma_s: float, sigma_sr: float, phi: float, fcm: float, Es: float
) -> tuple[float, bool]:
    """w by annex B, in mm, and whether the load stays under the cracking load (σs < σsr).

    There the formula would turn negative. A crack that exists all the same is taken as one from
    restraint, σsr = σs. That reading is our own.
    """
    if sigma_s <= 0:
        return 0.0, False
    return crack_width(sigma_s, min(sigma_sr, sigma_s), phi, fcm, Es), sigma_s < sigma_sr
