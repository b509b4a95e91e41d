"""One crack (Harling 2015 §3.5).

    w = [ (1 + N*) / (2^(2 − N*) B)  ·  φ (σ_II − σ_I) σ_II / Es ] ^ (1 / (1 + N*))

The two factors depend on different inputs, so each has a function, and returns its logarithm.

Lengths are in mm, stresses in MPa.
"""

import math

from ..jit import formula
from ..runtime.vectormath import LN2, exp, log


@formula
def bond_term(B: float, N_star: float) -> float:
    """ln[(1 + N*)/(2^(2 − N*) B)]: the first factor of w, with B for MPa and mm. §3.5."""
    return math.log((1 + N_star) / B) - (2 - N_star) * LN2


@formula
def stress_term(phi: float, sigma_I: float, sigma_II: float, Es: float) -> float:
    """ln[φ (σ_II − σ_I) σ_II/Es]: the second factor of w, in mm and MPa. §3.5."""
    return log(phi * (sigma_II - sigma_I) * sigma_II / Es)


@formula
def growth_exponent(N_star: float) -> float:
    """p = 2/(1 + N*): the width grows as the moment to this power. Follows from §3.5."""
    return 2 / (1 + N_star)


@formula
def width(bond_term: float, stress_term: float, p: float) -> float:
    """w = (first factor · second factor)^(1/(1 + N*)), in mm, from their logarithms. §3.5."""
    return exp((bond_term + stress_term) * (p / 2))


@formula
def transfer_length(w: float, Es: float, N_star: float, sigma_II: float) -> float:
    """l_e = w Es/((1 − N*) σ_II), in mm, to one side of the crack.

    §3.5.2 prints a factor 2 here that its own results contradict.
    """
    return w * Es / ((1 - N_star) * sigma_II)
