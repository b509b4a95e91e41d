"""Width and transfer length of one crack from the bond of a curved bar (Harling 2015 §3.3)."""

from ...kernels import basic
from ...kernels.masts import bond, bond_law, crack
from ..declaration import (
    EXTRAPOLATED,
    INVALID,
    NOT_CONVERGED,
    OPTIONAL,
    REQUIRED,
    Impossible,
    Model,
    step,
)
from ..text import Text
from . import ring
from ._checks import TOO_WIDE, judging, width_check

BAR_TOO_THICK = Impossible(
    Text(
        "the bar is too thick for the ring (2 phi ≥ d); reduce phi or increase d",
        "der Stab ist zu dick für den Ring (2 phi ≥ d); phi verringern oder d erhöhen",
    ),
    ("phi", "d"),
)

_WIDTH = width_check("w")

MODEL = Model(
    name="bond",
    title=Text("Bond of a curved bar at one crack", "Verbund eines gekrümmten Stabs am Einzelriss"),
    source=ring.MODEL.source,
    inputs={
        "d": REQUIRED,
        "phi": REQUIRED,
        "fcm": REQUIRED,
        "fR": ring.MODEL.inputs["fR"],
        "sigma_s": REQUIRED,
        "mu": 0.7,
        "method": "closed",
        "curvature": True,
        "Es": ring.MODEL.inputs["Es"],
        "bond_A": OPTIONAL,
        "bond_N": OPTIONAL,
        "w_limit": OPTIONAL,
    },
    outputs=("w", "l_e", "tau_max", "tau_friction", "friction_share", "f_nk"),
    flags=(INVALID, EXTRAPOLATED, NOT_CONVERGED, TOO_WIDE),
    steps=(
        *ring.BOND_STEPS,
        step(bond.bar_too_thick, BAR_TOO_THICK),
        step(bond.curvature_effect, "factored", "friction"),
        step(bond_law.curvature_factor, "f_nk", curvature="factored"),
        step(crack.stress_term, "stress_term", sigma_I=0.0, sigma_II="sigma_s"),
        step(crack.width, "w_closed"),
        step(crack.transfer_length, "l_e_closed", w="w_closed", sigma_II="sigma_s"),
        step(bond.solve, "w", "l_e", NOT_CONVERGED),
        step(basic.ratio, "slip", numerator="w", denominator=2.0),
        step(bond.bond_stress, "tau_max"),
        step(bond.friction_stress, "tau_friction"),
        step(bond.friction_share, "friction_share"),
        *judging(_WIDTH),
    ),
    checks=(_WIDTH,),
    unchecked=(Text("yield of the bar", "Fließen des Stabs"),),
    notes=ring.BOND_NOTES,
    example={"d": 500, "phi": 4, "fcm": 35, "sigma_s": 450, "method": "friction"},
)
