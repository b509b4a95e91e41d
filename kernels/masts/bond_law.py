"""The bond law τ = B δ^N* of a curved bar (Harling 2015 §3.2.3, §3.3.4).

τ and fcm are in MPa, the slip δ and the diameter d in mm: the constants hold for no other units.
"""

from ..basic import clip, ramp
from ..jit import formula

# Rib area, A and N. Only the last row is printed; the manual says how the others are inferred.
FR_PLAIN, A_PLAIN, N_PLAIN = 0.0, 0.29, 0.074
FR_RIBBED, A_RIBBED, N_RIBBED = 0.039, 0.90, 0.12
FR_DEEP, A_DEEP = 0.056, 0.95
FR_LEAST_RIBBED = 0.035


@formula
def coefficient(fR: float) -> float:
    """A = 0.29, 0.90, 0.95 at fR = 0, 0.039, 0.056, linear between the rows.

    §3.2.3 prints the last row; the other two are inferred.
    """
    if fR < FR_RIBBED:
        return ramp(fR, FR_PLAIN, FR_RIBBED, A_PLAIN, A_RIBBED)
    return ramp(fR, FR_RIBBED, FR_DEEP, A_RIBBED, A_DEEP)


@formula
def exponent(fR: float) -> float:
    """N = 0.074 at fR = 0 and 0.12 from 0.039 on, linear between the rows.

    §3.2.3 prints 0.12 for fR ≥ 0.056; the rest is inferred.
    """
    return ramp(fR, FR_PLAIN, FR_RIBBED, N_PLAIN, N_RIBBED)


@formula
def between_plain_and_ribbed(fR: float) -> bool:
    """0 < fR < 0.035: neither a plain nor a ribbed bar, so A and N rest on our interpolation."""
    return (fR > FR_PLAIN) & (fR < FR_LEAST_RIBBED)


@formula
def curvature_factor(d: float, fR: float, fcm: float, curvature: float) -> float:
    """f_nk = 1 + (60/d) K1 K2, d in mm: the gain in bond where the bar presses into its curve.

    K1 = 1 − 6.15 fR within 0.6 to 1; K2 = 1.1 − 0.0108 (fcm − 25) within 0.46 to 1.37. §3.3.4.
    """
    K1 = clip(1 - 6.15 * fR, 0.6, 1.0)
    K2 = clip(1.1 - 0.0108 * (fcm - 25), 0.46, 1.37)
    return 1 + 60 / d * K1 * K2 if curvature else 1.0


@formula
def constants(f_nk: float, bond_A: float, bond_N: float, fcm: float) -> tuple[float, float]:
    """B = f_nk A fcm^0.67 and N* = f_nk N, for τ in MPa and δ in mm. §3.2.3, §3.3.4."""
    return f_nk * bond_A * fcm**0.67, f_nk * bond_N
