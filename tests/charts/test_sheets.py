"""The sheet of one case, as its reader finds it: on the terminal, as PDF and HTML, in Python."""

import html
import io
import json
import math
import re
import shlex
import subprocess
import sys
from pathlib import Path

import numpy as np
import pytest
from calculator import gives, read
from pypdf import PdfReader
from scipy.integrate import quad
from scipy.optimize import brentq

from ringcrack import charts
from ringcrack.kernels.jit import formula, routine
from ringcrack.studies import InputError
from ringcrack.studies.declaration import INVALID, REQUIRED, Model, step
from ringcrack.studies.text import Text

SLAB = {"b": 1000, "h": 300, "phi": 16, "c": 35, "fck": 30, "M": 80}
RING = {"d": 850, "h": 100, "phi": 5, "s": 60, "fcm": 75}
PILE = {"D": 1200, "n_bars": 20, "phi": 26, "c": 90, "fck": 25, "M": 900, "N": -800}
CAP = {"n_piles": 4, "N_Ed": 3000, "spacing": 1800, "a": 600, "D": 600, "z": 1100, "fck": 30}
USERS_TEXT = 'Мост #emph[a] $x_1$ *b* <b>&amp;</b> \\frac {{7}} it\'s "Ü"'


def words(inputs):
    return [f"{name}={value}" for name, value in inputs.items()]


def text_of(pdf):
    return "\n".join(page.extract_text() for page in PdfReader(io.BytesIO(pdf)).pages)


def rows_of(page):
    rows = (re.findall("<td.*?>(.*?)</td>", row) for row in re.findall("<tr>.*?</tr>", page))
    cells = ([re.sub("<.*?>", "", cell) for cell in row] for row in rows)
    return {row[0]: row[1:] for row in cells if row}


def printed_values(sheet):
    return {each["symbol"]: each["printed"] for step in sheet.steps() for each in step["values"]}


def step_of(sheet, symbol):
    return next(step for step in sheet.steps() if step["values"][0]["symbol"] == symbol)


def assert_rounds_to(printed, value):
    number, last_place = read(printed)
    assert number == pytest.approx(value, abs=last_place / 2), printed


def slab_by_hand(b, h, phi, c, fck, M, N, s):
    """EN 1992-1-1:2004, 7.3.4, by the textbook's way: moments about the bars give x."""
    v = {"f_cm": fck + 8, "f_ctm": 0.3 * fck ** (2 / 3), "E_cm": 22e3 * (fck / 10 + 0.8) ** 0.3}
    n, As, d = 2e5 / v["E_cm"], b / s * math.pi * phi**2 / 4, h - c - phi / 2
    M, N = M * 1e6, N * 1e3
    area = b * h + n * As
    centroid = (b * h * h / 2 + n * As * d) / area
    inertia = b * (centroid**3 + (h - centroid) ** 3) / 3 + n * As * (d - centroid) ** 2
    M_cr = (v["f_ctm"] - N / area) * inertia / (h - centroid) + N * (centroid - h / 2)
    v |= {"α_e": n, "A_s": As, "d_1": h - d, "d_s": d, "a_s1": As / b, "m": M / b, "n": N / b}
    v |= {"A_I": area / b, "x_I": centroid, "I_s,I": n * As * (d - centroid) ** 2 / b}
    v |= {"I_I": inertia / b, "M_cr": M_cr / 1e6}

    def thrust(x):
        return (M - N * (d - h / 2)) / (d - x / 3)

    def steel_stress(x):
        return (thrust(x) + N) / As

    x = brentq(lambda x: steel_stress(x) - n * 2 * thrust(x) / (b * x) * (d - x) / x, 1, d)
    sigma_s, sigma_c = steel_stress(x), 2 * thrust(x) / (b * x)
    v |= {"σ_2": -sigma_c, "σ_1": sigma_c * (h - x) / x, "x_c": x, "x": x, "σ_c": sigma_c}
    v |= {"n_c": -thrust(x) / b, "m_c": thrust(x) * (h / 2 - x / 3) / b, "n_s1": sigma_s * As / b}
    v |= {"σ_s": sigma_s, "σ_s,max": sigma_s, "k_t": 0.4, "ψ_II": 0, "k_2": 0.5}

    height = min(2.5 * (h - d), (h - x) / 3, h / 2)
    rho = As / (b * height)
    cracking = v["f_ctm"] / rho * (1 + n * rho)
    strain = max(sigma_s - 0.4 * cracking, 0.6 * sigma_s) / 2e5
    spacing = 3.4 * c + 0.8 * 0.5 * 0.425 * phi / rho
    v |= {"h_c,ef,2004": height, "ρ_eff": rho, "σ_sr": cracking, "Δε_2004": strain}
    v |= dict.fromkeys(("w_2004", "w_2004,max", "w_k"), spacing * strain)
    return v | {"s_r,2004": spacing}


@pytest.mark.slow
@pytest.mark.parametrize(("w_limit", "result"), [(0.3, "holds"), (0.14, "fails")])
def test_a_slab_is_followed_from_its_inputs_to_its_verdict(w_limit, result):
    inputs = SLAB | {"N": -100, "s": 125}
    sheet, expected = charts.sheet("section", **inputs, w_limit=w_limit), slab_by_hand(**inputs)
    printed, paper = printed_values(sheet), " ".join(text_of(sheet.pdf()).split())
    assert printed.keys() == expected.keys()
    for symbol, value in expected.items():
        assert_rounds_to(printed[symbol], value)
        assert printed[symbol].replace(" ", "") in paper.replace(" ", "")
    assert step_of(sheet, "h_c,ef,2004")["notes"][-1] == "min(107.5, 76.60): term 2 governs"

    checks = [
        ("crack width", expected["w_k"], w_limit, "mm", result),
        ("yield of either layer", expected["σ_s"], 500, "MPa", "holds"),
        ("concrete stress", expected["σ_c"], 30, "MPa", "holds"),
    ]
    for subject, value, limit, unit, word in checks:
        sign = "≤" if value <= limit else ">"
        row = re.search(rf"{subject} (\S+) {sign} {limit} {unit} (\S+) {word}", paper)
        assert float(row[1]) == pytest.approx(value, abs=read(row[1])[1])
        assert float(row[2]) == math.ceil(100 * value / limit) / 100
    assert "Governs: crack width" in paper.rpartition("Verdict:")[2]


def test_the_strain_plane_of_a_pile_carries_its_loads():
    """By quadrature of EN 1992-1-1 (3.17) over the circle, and bar by bar."""
    sheet = charts.sheet("pile", **PILE)
    eps_0, eps_M = (each["value"] for each in step_of(sheet, "ε_0")["values"])

    def concrete(z, power):
        stress = -25 / 1.5 * (1 - (1 + (eps_0 + eps_M * z / 600) / 0.002) ** 2)
        return stress * 2 * math.sqrt(600**2 - z**2) * z**power / 1e3 ** (1 + power)

    N_c, M_c = (quad(concrete, -600, -600 * eps_0 / eps_M, args=(k,))[0] for k in (0, 1))
    z = 497 * np.cos(np.arange(20) * math.pi / 10)
    bars = 200 * (eps_0 + eps_M * z / 600) * math.pi * 13**2
    parts = {"N_c": N_c, "M_c": M_c, "N_s": bars.sum(), "M_s": bars @ z / 1e3}
    for symbol, value in parts.items():
        assert_rounds_to(printed_values(sheet)[symbol], value)
    assert (N_c + parts["N_s"], M_c + parts["M_s"]) == pytest.approx((-800, 900), rel=1e-6)


def test_defaults_inferred_constants_and_our_own_rules_are_marked():
    ring = charts.sheet("ring", **RING)
    rows = rows_of(ring.html())
    assert (rows["concrete cover"][-1], rows["wall thickness"][-1]) == ("default", "")
    assert step_of(ring, "A")["marks"] == ["inferred, not published"]
    assert step_of(charts.sheet("ring", **RING, fR=0.07), "A")["marks"] == []
    assert step_of(charts.sheet("pile", **PILE), "A_c,eff")["marks"] == ["our own rule"]
    assert step_of(charts.sheet("pile", **PILE | {"N": -300}), "A_c,eff")["marks"] == []


def test_results_keep_four_digits_and_round_a_requirement_up():
    """By hand, A_s = 750 kN · 750/1100 · 1.15/500 MPa = 1176.1 mm²."""
    cap = charts.sheet("pile_cap", **CAP)
    assert printed_values(cap)["A_s,req"] == "1176 mm²"
    assert rows_of(cap.html())["steel for each tie"][1] == "1177"
    assert "rounded to the safe side" in cap.html()
    assert rows_of(charts.sheet("ring", **RING).html())["transfer length"][1] == "62.80"


def test_the_working_stands_between_inputs_and_verdict_and_is_that_of_python(command):
    out = command("check", "ring", *words(RING), "--working").out
    sheet = charts.sheet("ring", **RING)
    assert out.index("Inputs") < out.index(sheet.working_text()) < out.index("Results")
    assert out.splitlines()[-1].startswith("Verdict")
    record = json.loads(command("check", "ring", *words(RING), "--working", "--json").out)
    assert record["working"] == sheet.steps()


@pytest.mark.slow
def test_a_solve_is_worked_at_its_answer():
    question = {"unknown": "s", "find": "greatest", "limits": {"w_k": 0.2}}
    sheet = charts.sheet("section", solve=question, **SLAB, N=-100)
    first, *others = sheet.steps()
    answer = brentq(lambda s: slab_by_hand(**SLAB, N=-100, s=s)["w_k"] - 0.2, 100, 200)
    assert first["values"][0]["value"] == pytest.approx(answer, rel=1e-5)
    assert -1e-5 < first["conditions"][0]["residual"] <= 0
    assert_rounds_to(printed_values(sheet)["σ_s"], slab_by_hand(**SLAB, N=-100, s=answer)["σ_s"])
    worked = [each for step in others for each in step["values"] if each["numbers"]]
    assert len(worked) > 20 and all(gives(each["numbers"], each["printed"]) for each in worked)

    listed = charts.sheet("section", solve=question | {"among": [125, 150, 175]}, **SLAB, N=-100)
    assert 150 < answer < 175 and printed_values(listed)["s"] == "150 mm"
    assert [each["sign"] for each in listed.steps()[0]["conditions"]] == ["≤", ">"]


REPEATED = {
    "check": ["check", "ring", *words(RING | {"d": "0,85 m"}), "curvature=no", "--lang", "de"],
    "solve": [
        *("solve", "section", "s", "--greatest", *words(SLAB), "--limit", "w_k=0.3"),
        *("--among", "100,150,200", "--formula", "As_2=b/2", "--formula", "d_2=c + 8"),
    ],
}


@pytest.mark.slow
@pytest.mark.parametrize(("asked", "suffix"), [("check", "pdf"), ("solve", "html")])
def test_the_printed_command_writes_the_same_sheet_and_users_text_stays_text(
    command, asked, suffix
):
    outcome = command(*REPEATED[asked], "--title", USERS_TEXT, "-o", f"first.{suffix}")
    assert (outcome.status, outcome.err) == (0, "")
    first = Path(f"first.{suffix}").read_bytes()
    if suffix == "pdf":
        text = text_of(first)
        assert USERS_TEXT.replace(" ", "") in "".join(text.partition("ringcrack")[0].split())
        typed = re.search(r"^ringcrack (?:.*\\\n)*.*", text, re.MULTILINE)[0].replace("\\\n", "")
    else:
        text = first.decode()
        heading = re.search("<h1>(.*)</h1>", text)[1]
        assert html.unescape(heading) == USERS_TEXT and "<b>&" not in text
        typed = html.unescape(re.search("<pre>(.*)</pre>", text)[1])
    again = shlex.split(typed)[1:]
    assert command(*again).out == outcome.out
    assert Path(again[-1]).read_bytes() == first


@pytest.mark.slow
def test_python_gives_the_files_of_the_command_and_a_notebook_shows_the_page(command):
    sheet = charts.sheet("pile_cap", **CAP, language="de", title="Achse 3")
    for name, content in {"a.pdf": sheet.pdf(), "a.html": sheet.html().encode()}.items():
        command("check", "pile_cap", *words(CAP), "--lang", "de", "--title", "Achse 3", "-o", name)
        assert Path(name).read_bytes() == content
    shown = sheet._repr_html_()
    assert shown.strip() in sheet.html() and "<svg" in shown and "<body" not in shown


def test_a_sheet_refuses_what_it_cannot_be(command):
    outcome = command("check", "pile_cap", *words(CAP), "-o", "cap.docx")
    assert outcome.status and not outcome.out and ".pdf or .html" in outcome.err
    assert not Path("cap.docx").exists()
    with pytest.raises(InputError, match="language 'fr'"):
        charts.sheet("pile_cap", **CAP, language="fr")
    with pytest.raises(InputError, match="is no question"):
        charts.sheet("pile_cap", **CAP, solve="z")


@formula
def tie_stress(fctm: float, rho: float) -> float:
    return fctm / (rho / 100)


@routine
def by_thirds(sigma_s: float) -> float:
    total = 0.0
    for _ in range(3):
        total += sigma_s / 3
    return total


def test_a_model_of_the_user_is_worked_and_its_words_stay_text():
    model = Model(
        name="tie",
        title=Text(USERS_TEXT, USERS_TEXT),
        source=USERS_TEXT,
        inputs={"fctm": REQUIRED, "rho": REQUIRED},
        outputs=("sigma_s", "sigma_cr"),
        flags=(INVALID,),
        steps=(step(tie_stress, "sigma_s"), step(by_thirds, "sigma_cr")),
    )
    sheet = charts.sheet(model, fctm=3, rho=0.7)
    equation, loop = sheet.steps()
    assert gives(equation["values"][0]["numbers"], "428.6") and equation["source"] == USERS_TEXT
    assert (loop["kind"], loop["values"][0]["printed"]) == ("numerical", "428.6 MPa")
    page = sheet.html()
    assert "<b>&" not in page and "<pre>" not in page and USERS_TEXT in html.unescape(page)


PLAIN_CHECK = """
import sys
from ringcrack.cli import main

sys.argv = "ringcrack check ring d=850 h=100 phi=5 s=60 fcm=75".split()
try:
    main()
finally:
    print(*sys.modules, file=sys.stderr)
"""


@pytest.mark.slow
def test_a_plain_check_neither_prints_nor_imports_the_working():
    """`cases` and `outcome` are the plain sheet: they read the inputs and word the verdict."""
    run = subprocess.run([sys.executable, "-c", PLAIN_CHECK], capture_output=True, check=True)
    headings = re.findall(r"\n\n(\w+)", run.stdout.decode("latin-1").replace("\r", ""))
    assert headings == ["Inputs", "Results", "Assumptions", "Checks", "Not", "Governs"]
    heavy = re.compile(r"typst|matplotlib|jinja2|ringcrack\.(charts|studies\.working\.)")
    loaded = set(filter(heavy.match, run.stderr.decode().split()))
    assert loaded == {"ringcrack.studies.working.cases", "ringcrack.studies.working.outcome"}
