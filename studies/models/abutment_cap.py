"""An abutment wall on a cap with two or three rows of piles: truss, steel and detailing concept."""

from ...kernels import basic, concrete
from ...kernels.piles import abutment, pile_cap, strengths
from ..declaration import (
    EXTRAPOLATED,
    INVALID,
    OPTIONAL,
    REQUIRED,
    Check,
    Flag,
    Impossible,
    Model,
    Note,
    step,
)
from ..text import Text
from ._caps import (
    DESIGN_VALUES,
    MATERIAL_STEPS,
    MATERIALS,
    NODE_OVERSTRESSED,
    PILE_NODE,
    PILES_OVERLAP,
    STRUT_FLAT,
    STRUT_STEEP,
    UNCHECKED,
    mixed_node_rules,
    slope_check,
)
from ._checks import judging

CHORD_OVERSTRESSED = Flag(
    "chord_overstressed",
    Text(
        "The compression chord needs more depth than 2·d_1.",
        "Der Druckgurt braucht mehr Höhe als 2·d_1.",
    ),
    fails=True,
)

WALL_NODE_TIED = Flag(
    "wall_node_tied",
    Text(
        "A tie meets the node under the wall and lowers its strength.",
        "Eine Zugstrebe greift am Knoten unter der Wand an und mindert seine Festigkeit.",
    ),
    about=("util_wall",),
)

# The detailing concept. A remark on one tie bears on that tie and on the truss as a whole.
LAYOUT = ("variant", "force")
DIRECT_STRUT = Flag(
    "direct_strut",
    Text(
        "One strut carries the wall's load to the near pile.",
        "Eine direkte Druckstrebe trägt die Wandlast zum nahen Pfahl.",
    ),
)
STIRRUPS = Flag(
    "stirrups",
    Text(
        "A truss with stirrups spans where one strut would be too flat.",
        "Ein Fachwerk mit Bügeln trägt, wo eine direkte Strebe zu flach wäre.",
    ),
)
BOTTOM_TIE = Flag(
    "bottom_tie",
    Text("A bottom tie runs over the pile axes.", "Ein unteres Zugband liegt in den Pfahlachsen."),
    about=(*LAYOUT, "F_bottom", "As_bottom"),
)
TOP_TIE = Flag(
    "top_tie",
    Text("Top steel is needed.", "Obere Bewehrung ist erforderlich."),
    about=(*LAYOUT, "F_top", "As_top"),
)
WALL_HANGERS = Flag(
    "wall_hangers",
    Text(
        "Hangers under the wall take its tension down to the bottom chord.",
        "Aufhängebewehrung unter der Wand führt deren Zug zum Untergurt.",
    ),
    about=(*LAYOUT, "F_vertical", "As_vertical", "As_hanger"),
)
PILE_IN_TENSION = Flag(
    "pile_in_tension",
    Text(
        "A pile is in tension and needs U-stirrups round it.",
        "Ein Pfahl ist gezogen und wird mit Steckbügeln umfasst.",
    ),
)
STIRRUP_CAGE = Flag(
    "stirrup_cage",
    Text(
        "There is room for a cage of stirrups beyond the pile in tension.",
        "Hinter dem Zugpfahl ist Platz für einen Bügelkorb.",
    ),
)
FRAME_CORNER = Flag(
    "frame_corner",
    Text(
        "Frame corner: lap the top steel with the tension pile's bars, or hook it down.",
        "Rahmenecke: obere Bewehrung mit der des Zugpfahls stoßen oder nach unten abbiegen.",
    ),
)
MIDDLE_HANGERS = Flag(
    "middle_hangers",
    Text(
        "Vertical ties hang up the load at the middle pile.",
        "Vertikale Zugstreben hängen die Last am Mittelpfahl hoch.",
    ),
    about=(*LAYOUT, "F_vertical", "As_vertical", "As_middle"),
)
CONCEPT = (
    *(DIRECT_STRUT, STIRRUPS, BOTTOM_TIE, TOP_TIE, WALL_HANGERS),
    *(PILE_IN_TENSION, STIRRUP_CAGE, FRAME_CORNER, MIDDLE_HANGERS),
)

ROWS_OVERLAP = Impossible(
    Text(
        "the rows of piles overlap: make row_spacing at least D",
        "die Pfahlreihen überschneiden sich: row_spacing mindestens gleich D wählen",
    ),
    ("row_spacing", "D"),
)
PILE_OFF_CAP = Impossible(
    Text(
        "a pile sticks out of the cap: make edge_soil and edge_air at least D/2",
        "ein Pfahl ragt über die Platte hinaus: edge_soil und edge_air mindestens D/2 wählen",
    ),
    ("edge_soil", "edge_air", "D"),
)
WALL_OFF_CAP = Impossible(
    Text(
        "the wall stands off the cap: change x_wall or widen the cap",
        "die Wand steht neben der Platte: x_wall ändern oder die Platte verbreitern",
    ),
    ("x_wall", "t_wall", "edge_soil", "edge_air", "row_spacing"),
)
CHORDS_TOO_DEEP = Impossible(
    Text(
        "the steel layers leave too little lever arm: make d_1 less than h/4",
        "die Bewehrungslagen lassen zu wenig Hebelarm: d_1 kleiner als h/4 wählen",
    ),
    ("d_1", "h"),
)
UNLOADED = Impossible(
    Text(
        "the wall carries no load: give a stress other than 0",
        "die Wand ist unbelastet: eine Spannung ungleich 0 angeben",
    ),
    ("sigma_soil", "sigma_air"),
)

STEEL_FOR = {
    "As_bottom": "F_bottom",
    "As_top": "F_top",
    "As_vertical": "F_vertical",
    "As_hanger": "F_hanger",
    "As_middle": "F_middle",
    "As_pull": "F_pull",
    "As_transverse": "F_transverse",
    "As_edge": "F_transverse",
}
NEEDED_FOR = {
    BOTTOM_TIE: "F_bottom",
    TOP_TIE: "F_top",
    WALL_HANGERS: "F_hanger",
    PILE_IN_TENSION: "F_pull",
    MIDDLE_HANGERS: "F_middle",
}

OUTPUTS = (
    *("variant", "F_c", "x_c", "F_t", "x_t", "R_soil", "R_middle", "R_air"),
    *("F_bottom", "F_top", "F_vertical", "F_transverse", *STEEL_FOR, "As_transverse_min"),
    *("theta_min", "theta_max", "theta_transverse", "util_wall", "util_pile", "util_chord"),
    *("s_max_main", "s_max_transverse", "n_ties"),
)
CHECKS = (
    # The panels keep the plane truss at 30° or more, so only the spread can be too flat.
    slope_check("theta_transverse", Text("strut slope along the wall", "Strebenneigung längs")),
    Check(
        "wall_node",
        Text("node under the wall", "Knoten unter der Wand"),
        "util_wall",
        1,
        NODE_OVERSTRESSED,
    ),
    Check("pile_node", PILE_NODE, "util_pile", 1, NODE_OVERSTRESSED),
    Check("chord", Text("compression chord", "Druckgurt"), "util_chord", 1, CHORD_OVERSTRESSED),
)
OTHER_NODES = Text(
    "nodes inside the truss and at piles in tension", "Knoten im Fachwerk und an Zugpfählen"
)

MODEL = Model(
    name="abutment_cap",
    title=Text("Pile cap under an abutment wall", "Pfahlkopfplatte unter einer Widerlagerwand"),
    source="Lanzinger, Bewehrungsführung in Pfahlkopfplatten",
    family="pile_cap",
    inputs={
        "n_rows": 2,
        **dict.fromkeys(
            ("row_spacing", "spacing", "edge_soil", "edge_air", "t_wall", "x_wall"), REQUIRED
        ),
        "h": 1200,
        "d_1": 100,
        "D": 900,
        "load_case": OPTIONAL,
        "sigma_soil": OPTIONAL,
        "sigma_air": OPTIONAL,
        **MATERIALS,
    },
    together=(("sigma_soil", "sigma_air"),),
    one_of=(("load_case", "sigma_soil"),),
    outputs=OUTPUTS,
    flags=(
        *(INVALID, EXTRAPOLATED, STRUT_FLAT, STRUT_STEEP, NODE_OVERSTRESSED, CHORD_OVERSTRESSED),
        *CONCEPT,
        WALL_NODE_TIED,
    ),
    steps=(
        *MATERIAL_STEPS,
        step(strengths.node_strength, "f_one_tie", tie_directions=1),
        step(strengths.node_strength, "f_more_ties", tie_directions=2),
        step(concrete.mean_strength, "fcm"),
        step(concrete.mean_tensile_strength, "fctm"),
        step(abutment.cap_dimensions, "span", "width", "z"),
        step(basic.exceeds, PILES_OVERLAP, value="D", limit="spacing"),
        step(basic.exceeds, ROWS_OVERLAP, value="D", limit="row_spacing"),
        step(abutment.impossible_layout, PILE_OFF_CAP, WALL_OFF_CAP, CHORDS_TOO_DEEP),
        step(abutment.wall_stresses, "sigma_soil", "sigma_air"),
        step(abutment.unloaded, UNLOADED),
        step(abutment.wall_resultants, "F_c", "x_c", "b_c", "F_t", "x_t"),
        step(abutment.rigid_cap_reactions, "R_soil", "R_middle", "R_air"),
        step(abutment.pile_anchorage, "cage_soil", "cage_air", "corner"),
        step(abutment.variant, "variant", STIRRUP_CAGE, FRAME_CORNER),
        step(
            abutment.truss_results,
            *("F_bottom", "F_top_chord", "F_vertical", "F_chord", "theta_min", "theta_max"),
            *("F_hanger", "F_middle", "util_wall", "util_pile", "n_ties", DIRECT_STRUT, STIRRUPS),
            WALL_NODE_TIED,
        ),
        step(abutment.top_steel_force, "F_top"),
        step(abutment.largest_pull, "F_pull"),
        step(abutment.transverse_truss, "F_transverse", "theta_transverse"),
        *(step(strengths.tie_steel, steel, force=force) for steel, force in STEEL_FOR.items()),
        *(step(basic.exceeds, flag, value=force, limit=0) for flag, force in NEEDED_FOR.items()),
        step(abutment.slab_rules, "As_transverse_min", "s_max_main", "s_max_transverse"),
        step(basic.exceeds, STRUT_STEEP, value="theta_max", limit=pile_cap.STEEPEST_STRUT),
        step(abutment.chord_utilisation, "util_chord"),
        *judging(*CHECKS),
    ),
    checks=CHECKS,
    unchecked=(*UNCHECKED, OTHER_NODES),
    notes=(
        Note(
            Text(
                "Rigid cap; forces and steel for a strip one pile spacing wide.",
                "Starre Platte; Kräfte und Bewehrung je Streifen von einem Pfahlabstand.",
            )
        ),
        DESIGN_VALUES,
        mixed_node_rules(OUTPUTS),
        Note(
            Text(
                "The source gives concepts only: no published numbers check this truss.",
                "Die Quelle gibt nur Konzepte an; veröffentlichte Vergleichswerte fehlen.",
            )
        ),
    ),
    example={
        "row_spacing": 3600,
        "spacing": 1350,
        "edge_soil": 750,
        "edge_air": 750,
        "t_wall": 600,
        "x_wall": 800,
        "load_case": 1,
        "fck": 30,
    },
)
