"""One crack (Harling 2015 §3.5).

    w = [ (1 + N*) / (2^(2 − N*) B)  ·  φ (σ_II − σ_I) σ_II / Es ] ^ (1 / (1 + N*))

The two factors depend on different inputs, so each has a function, and returns its logarithm.
"""

import math

from ..jit import formula
from ..runtime.vectormath import LN2, exp, log


@formula
def bond_term(B: float, N_star: float) -> float:
    return math.log((1 + N_star) / B) - (2 - N_star) * LN2


@formula
def stress_term(phi: float, sigma_I: float, sigma_II: float, Es: float) -> float:
    return log(phi * (sigma_II - sigma_I) * sigma_II / Es)


@formula
def growth_exponent(N_star: float) -> float:
    """p: the width grows as the moment to this power."""
    return 2 / (1 + N_star)


@formula
def width(bond_term: float, stress_term: float, p: float) -> float:
    return exp((bond_term + stress_term) * (p / 2))


@formula
def transfer_length(w: float, Es: float, N_star: float, sigma_II: float) -> float:
    """To one side of the crack. §3.5.2 prints a factor 2 here that its own results contradict."""
    return w * Es / ((1 - N_star) * sigma_II)
