"""One case, in random units and spellings, is one result at all four entrances.

The sizes of the units are from NIST SP 811, appendix B.
"""

import csv
import json
import random
from pathlib import Path

import openpyxl
import pytest

from ringcrack import studies
from ringcrack.studies.tables import batch

KIP = 4.4482216152605
LENGTHS = {"": 1, "mm": 1, "MM": 1, "cm": 10, "m": 1000, "in": 25.4, "ft": 304.8}
STRESSES = {"": 1, "MPa": 1, "Mpa": 1, "N/mm²": 1, "kN/cm2": 10, "MN/m^2": 1, "ksi": KIP / 0.64516}
FORCES = {"": 1, "kN": 1, "KN": 1, "MN": 1000, "N": 0.001, "kip": KIP, "kips": KIP}
MOMENTS = {
    "": 1,
    "KNm": 1,
    "kN m": 1,
    "kN-m": 1,
    "kNcm": 0.01,
    "MN·m": 1000,
    "kip-ft": KIP * 0.3048,
}
AREAS = {"": 1, "mm2": 1, "cm²": 100, "in2": 645.16}


def spelt(number, chance):
    text = chance.choice([f"{number:.11e}", f"{number:.12f}", f"{number:_.12f}"])
    mark = chance.choice(".,")
    group = chance.choice([" ", "\xa0", "'", {".": ",", ",": "."}[mark]])
    return text.replace(".", mark).replace("_", group).replace("-", chance.choice("-−"))


def typed_case(chance):
    """The plain numbers, and for each a key, its digits and its unit."""
    width, grade = chance.uniform(400, 1500), chance.choice([25, 30, 35])
    metres = width / 1000
    drawn = {
        "b": (width, LENGTHS),
        "h": (chance.uniform(250, 500), LENGTHS),
        "phi": (chance.uniform(12, 20), LENGTHS),
        "c": (chance.uniform(25, 50), LENGTHS),
        "As": (chance.uniform(1200, 2000) * metres, AREAS | {"cm2/m": 100 * metres}),
        "M": (
            chance.uniform(50, 90) * metres,
            MOMENTS | {"kNm/m": metres, "kip-ft/ft": KIP * metres},
        ),
        "N": (chance.uniform(-100, -10) * metres, FORCES | {"kN/m": metres}),
    }
    typed = []
    for name, (value, units) in drawn.items():
        unit = chance.choice(list(units))
        sign = chance.choice(["", "Ø", "⌀ "]) if name == "phi" else ""
        typed.append((name, sign + spelt(value / units[unit], chance), unit))
    unit, margin = chance.choice(list(STRESSES)), chance.choice([0, 8])
    strength = ("fcm" if margin else "fck", spelt((grade + margin) / STRESSES[unit], chance), unit)
    typed.append(chance.choice([strength, strength, ("concrete", f"C{grade}/{grade + 7} XC4", "")]))
    return {name: value for name, (value, _) in drawn.items()} | {"fck": grade}, typed


@pytest.mark.slow
@pytest.mark.parametrize("seed", range(25))
def test_all_entrances_agree(command, seed):
    chance = random.Random(seed)
    plain, typed = typed_case(chance)
    texts = {key: f"{digits}{chance.choice(['', ' '])}{unit}" for key, digits, unit in typed}
    fixed = "\n".join(f"{key} = {json.dumps(text)}" for key, text in texts.items())
    Path("case.toml").write_text(f'model = "section"\n[fixed]\n{fixed}', encoding="utf-8")
    columns = [
        (f"{key} [{unit}]", digits) if unit and chance.random() < 0.5 else (key, texts[key])
        for key, digits, unit in typed
    ]
    with Path("case.csv").open("w", encoding="utf-8", newline="") as file:
        csv.writer(file, delimiter=chance.choice(",;\t")).writerows(zip(*columns, strict=True))
    batch("section", "case.csv", "out.xlsx", jobs=1)
    row = dict(zip(*openpyxl.load_workbook("out.xlsx").worksheets[0].values, strict=True))
    checked = command("check", "section", *(f"{k}={text}" for k, text in texts.items()), "--json")

    found = [
        float(studies.sweep("section", jobs=1, **texts).w_en1992),
        json.loads(checked.out)["outputs"]["w_en1992"],
        float(studies.run("case.toml", jobs=1).w_en1992),
        row["w_en1992 [mm]"],
    ]
    assert found == pytest.approx([found[0]] * 4, rel=1e-14)
    assert found[0] == pytest.approx(float(studies.sweep("section", **plain).w_en1992), rel=1e-9)
