"""Anchorage and lap lengths, clear spacing and mandrel of a bar in tension."""

from ...kernels import basic
from ...kernels.piles import anchorage, strengths
from ..declaration import EXTRAPOLATED, INVALID, OPTIONAL, REQUIRED, Check, Flag, Model, Note, step
from ..text import Text
from ._checks import judging

OVERSTRESSED = Flag(
    "overstressed",
    Text(
        "The bar's stress exceeds the design yield strength.",
        "Die Stabspannung überschreitet den Bemessungswert der Streckgrenze.",
    ),
    fails=True,
)
STRESS = Check(
    "yield",
    Text("design yield strength, plus 0.5 MPa", "Bemessungsstreckgrenze, zuzüglich 0,5 MPa"),
    "sigma_sd",
    "sigma_sd_max",
    OVERSTRESSED,
)

MODEL = Model(
    name="anchorage",
    title=Text("Anchorage and laps of bars in tension", "Verankerung und Stöße von Zugstäben"),
    source="EN 1992-1-1:2004, 8.2–8.7 (Lanzinger)",
    inputs={
        "phi": REQUIRED,
        "fck": REQUIRED,
        "c_d": REQUIRED,
        "fyk": 500,
        "sigma_sd": OPTIONAL,
        "bond": "good",
        "shape": "straight",
        "lapped": 100,
        "d_g": 16,
        "alpha_3": 1,
        "alpha_4": 1,
        "alpha_5": 1,
    },
    outputs=(
        *("f_bd", "l_b_rqd", "l_bd", "l_0", "clear_spacing", "mandrel"),
        *("alpha_1", "alpha_2", "alpha_6"),
    ),
    flags=(INVALID, EXTRAPOLATED, OVERSTRESSED),
    steps=(
        step(strengths.design_yield_strength, "fyd"),
        step(basic.same, "sigma_sd", value="fyd"),
        step(anchorage.greatest_design_stress, "sigma_sd_max"),
        *judging(STRESS),
        step(anchorage.bond_strength, "f_bd"),
        step(anchorage.basic_length, "l_b_rqd"),
        step(anchorage.shape_and_cover_factors, "alpha_1", "alpha_2"),
        step(anchorage.confinement_factor, "alpha_235"),
        step(anchorage.lap_factor, "alpha_6"),
        step(anchorage.anchorage_length, "l_bd"),
        step(anchorage.lap_length, "l_0"),
        step(anchorage.least_clear_spacing, "clear_spacing"),
        step(anchorage.least_mandrel, "mandrel"),
    ),
    checks=(STRESS,),
    unchecked=(
        Text("the lengths and spacing provided", "die vorhandenen Längen und Abstände"),
        Text("transverse steel at anchorages and laps", "Querbewehrung an Verankerung und Stoß"),
        Text("the concrete inside a bend", "der Beton in der Krümmung"),
        Text("the further rules for bars over 32 mm", "die Zusatzregeln für Stäbe über 32 mm"),
    ),
    notes=(
        Note(
            Text(
                "Ribbed bars in tension; recommended values, no national annex.",
                "Gerippte Zugstäbe; empfohlene Werte, ohne Nationalen Anhang.",
            )
        ),
    ),
    example={"phi": 12, "fck": 25, "c_d": 35},
)
