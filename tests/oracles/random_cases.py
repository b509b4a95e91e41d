"""Seeded single cases of every model, drawn so that they take every branch of its formulas."""

import math
import random

from ringcrack.kernels.choices import CHOICES


class Dice(random.Random):
    def number(self, low, high):
        """Of three digits, as a user would type it. Even in the logarithm if it is positive."""
        if low <= 0:
            return float(f"{self.uniform(low, high):.3g}")
        return float(f"{math.exp(self.uniform(math.log(low), math.log(high))):.3g}")

    def among(self, *values):
        return self.choice(values)

    def word(self, key):
        return self.choice(CHOICES[key])

    def maybe(self, share, **inputs):
        return inputs if self.random() < share else {}


def _wall(x):
    return {
        **{"h": x.number(70, 220), "phi": x.among(4, 5, 6, 8), "fcm": x.number(25, 120)},
        **{"tensile": x.word("tensile"), "c": x.among(15, 20, 25)},
    }


def _steel(x):
    spacing = x.among({"s": x.number(25, 150)}, {"rho": x.number(0.15, 1.2)})
    return spacing | x.maybe(0.3, phi_2=x.among(4, 6), s_2=x.number(40, 150))


def _bond(x):
    return {"fR": x.among(0, 0.02, 0.039, 0.045, 0.07), "curvature": x.among(True, True, False)}


def _bare_ring(x):
    gradients = {"dT_max": x.number(20, 300), "dT_p": x.number(10, 300)}
    scatter = x.maybe(0.5, c_05=x.number(0.6, 0.95))
    cracks = {"cracks": x.among(0, 1, 2, "auto")}
    return {"d": x.number(450, 1500), **_wall(x), **_bond(x), **gradients, **scatter, **cracks}


def _ring(x):
    return _bare_ring(x) | _steel(x) | x.maybe(0.5, w_limit=0.1)


def _ring_design(x):
    limits = {"w_limit": x.number(0.05, 0.3), "sigma_limit": x.number(300, 500)}
    return _bare_ring(x) | limits | {"dT_p": x.number(10, 60), "dT_max": x.number(20, 150)}


def _code_options(x):
    words = {name: x.word(name) for name in ("duration", "bond", "wide_spacing")}
    return words | x.maybe(0.1, kt=0.3)


def _section(x):
    h, phi = x.number(120, 1200), x.among(8, 12, 16, 25)
    steel = x.among(
        *({"b": 1000, "s": x.number(60, 400)}, {"b": 1000, "As": x.number(300, 3000)}),
        {"b": 400, "n_bars": x.among(1, 2, 4)},
    )
    moment, force = x.number(0.2, 6) * h**2 / 6e3, x.number(-4, 3) * h
    loads = x.among(
        *({"M": moment}, {"sigma_s": x.number(50, 400)}, {"M": 0, "N": abs(force)}),
        *[{"M": moment * x.among(1, 1, 0.05), "N": force}] * 3,
        x.among({"M": 0}, {"N": -abs(force)}, {"M": -0.02 * moment, "N": -abs(force)}),
    )
    other = x.maybe(0.6, As_2=x.number(300, 3000), d_2=x.among(30, 45))
    return {
        **{"h": h, "phi": phi, "c": x.among(25, 40, 60), "fck": x.among(20, 35, 70)},
        **{"code": x.word("section.code"), **steel, **loads, **other, **_code_options(x)},
        **x.maybe(0.3, creep=2),
        **x.maybe(0.1, alpha_e=15),
        **x.maybe(0.5, w_limit=0.3),
    }


def _min_reinforcement(x):
    age = x.among({}, {"age": x.word("min_reinforcement.age")}, {"days": x.number(2, 28)})
    bars = {"phi": x.among(8, 16, 28), "w_limit": x.number(0.1, 0.8)}
    words = {n: x.word(f"min_reinforcement.{n}") for n in ("stress", "restraint", "cement")}
    return {
        **{"h": x.among(80, x.number(150, 2500), x.number(150, 2500)), "fck": x.among(25, 60)},
        **{"thick_member": x.among(True, False), **words, **age},
        **x.among(bars, bars, bars, {"sigma_s": 240}),
    }


def _bare_pile(x):
    D = x.among(500, 900, 1200, 1500)
    return {
        **{"D": D, "phi": x.among(16, 26), "c": x.among(50, 90), "fck": x.among(25, 40, 70)},
        **{
            "M": round(x.among(0, -2, 1, 4, 8) * D**3 / 1e7),
            "N": round(x.number(-5, 4) * D**2 / 1.3e3),
        },
        **{"method": x.word("pile.method"), "concrete_law": x.word("pile.concrete_law")},
        **{"kt": x.among(0.4, 0.4, 0.1), **x.maybe(0.4, e_D=x.number(0.55, 0.9))},
    }


def _pile_cap(x):
    return {
        **{"n_piles": x.among(2, 3, 4), "N_Ed": x.number(500, 9000), "D": 600},
        **{"spacing": x.number(1500, 3000), "a": x.number(300, 900), "z": x.number(500, 2000)},
        **{"fck": x.among(25, 45), "node_rule": x.word("pile_cap.node_rule")},
    }


def _abutment_cap(x):
    rows, apart = x.among(2, 2, 3), x.number(1200, 3600)
    stresses = {"sigma_soil": x.number(-12, 5), "sigma_air": x.number(-12, 5)}
    return {
        **{"n_rows": rows, "row_spacing": apart, "spacing": x.number(1000, 3000), "fck": 30},
        **{"edge_soil": x.among(750, 1500), "edge_air": x.among(750, 1500)},
        **{"t_wall": x.number(500, 1400), "x_wall": round(x.random() * apart * (rows - 1))},
        **x.among({"load_case": x.among(1, 2)}, stresses, stresses),
    }


DRAWS = {
    "ring": _ring,
    "ring_design": _ring_design,
    "ring_minimum": lambda x: _ring_design(x) | {"code": x.word("code"), "phi": x.among(4, 5)},
    "ring_codes": lambda x: _ring(x) | _code_options(x),
    "ring_assessment": lambda x: {
        **{name: value for name, value in _ring(x).items() if name != "cracks"},
        **{"cracks_seen": (seen := x.among(0, 1, 3, 40)), "w_seen": 0.1 * bool(seen)},
        "dT_seen": x.number(5, 80),
    },
    "first_crack": lambda x: _wall(x) | _steel(x),
    "bond": lambda x: {
        **{"d": x.number(300, 2000), "phi": 5, "fcm": x.number(25, 120), **_bond(x)},
        **{"sigma_s": x.among(0, 200, 300, 450), "method": x.word("bond.method")},
    },
    "bond_law": lambda x: {
        **{"slip": x.number(0.01, 0.3), "fcm": x.number(20, 130), "fR": _bond(x)["fR"]},
        **x.maybe(0.6, d=x.number(200, 2000)),
    },
    "tensile_strength": lambda x: {
        **{"fcm": x.number(25, 120), "h": x.number(60, 900), "tensile": x.word("tensile")},
        "quantile": x.word("tensile_strength.quantile"),
    },
    "strength_scatter": lambda x: {"crack": x.randint(1, 5), "n_max": 9, "c_05": x.among(1, 0.8)},
    "hoop_minimum": lambda x: {
        **{"code": x.word("code"), "d": x.number(300, 1200), "h": 100, "phi": x.among(3, 4, 5, 8)},
        **x.maybe(0.5, s=x.number(20, 200)),
    },
    "actions": lambda x: {
        **{"h": x.number(60, 700), "fcm": x.number(30, 110), "RH": x.number(40, 95)},
        "ventilated": x.among(True, False),
    },
    "section": _section,
    "min_reinforcement": _min_reinforcement,
    "pile": lambda x: _bare_pile(x) | {"n_bars": x.among(4, 12, 24)} | x.maybe(0.5, w_limit=0.3),
    "pile_design": lambda x: (
        _bare_pile(x) | {"adverse": x.among(False, False, True)} | x.maybe(0.5, phi_link=8)
    ),
    "pile_cap": _pile_cap,
    "abutment_cap": _abutment_cap,
    "anchorage": lambda x: {
        **{"phi": x.among(10, 20, 40), "fck": x.among(25, 55, 80), "c_d": x.number(20, 150)},
        **{"bond": x.word("bond"), "shape": x.word("anchorage.shape"), "lapped": x.number(20, 100)},
        **x.maybe(0.5, sigma_sd=x.number(50, 430)),
    },
}


def drawn(model, seed):
    return DRAWS[model](Dice(f"{model} {seed}"))
