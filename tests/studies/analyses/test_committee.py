"""The bundled study `committee`, and the summary page."""

import json
import re
import tomllib
from pathlib import Path

import numpy as np
import pytest
import xarray as xr
from reference_ring import Ring, design

from ringcrack import charts, studies
from ringcrack.charts.pages import study_pages
from ringcrack.charts.style import Look
from ringcrack.studies.analyses._quoting import PLACEHOLDER
from ringcrack.studies.files.bundled import bundled_text


@pytest.fixture(scope="module")
def committee(tmp_path_factory):
    folder = tmp_path_factory.mktemp("committee")
    studies.run("committee", folder, jobs=1)
    return studies.load(folder / "results.nc")


@pytest.mark.slow
def test_en_12843_fails_throughout_the_appendix_grid(committee):
    # Harling 2015 §4.5. It yields, so the verdict does not rest on a width limit.
    found = committee["masts"].to_dataset().sel(code="en12843")
    assert (found["share_failing_sigma_cr"], found["share_invalid"]) == (1, 0)


@pytest.mark.slow
def test_din_4228_serves_a_90_mm_wall_up_to_a_strength(committee):
    # Harling 2015 §4.5 says 75 to 85: the last values that pass on a raster of 10 MPa are 85.
    limits = committee["din4228"]["adequate_up_to"].sel(h=90)
    for phi, s in ((3, 30), (4, 40), (5, 60)):
        ring = Ring(d=800, h=90, phi=phi, s=s, fcm=limits.sel(phi=phi).item())
        assert ring.sigma_cr == pytest.approx(500, abs=0.01)
    assert ((limits.sel(phi=[4, 5]) > 85) & (limits.sel(phi=[4, 5]) < 95)).all()


@pytest.mark.slow
def test_the_proposed_rule_is_safe_on_a_million_points(committee):
    proposal = committee["proposal"]
    assert proposal["verified_points"] >= max(1_000_000, 10 * proposal["fit_points"])
    assert proposal["unsafe_points"] == 0
    assert 0 < proposal["min_excess"] < proposal["mean_excess"] < 3
    assert committee["fitted"]["mean_excess"] < proposal["mean_excess"]


@pytest.mark.slow
def test_the_plain_ring_confirms_the_proposed_rule(committee):
    proposal, random = committee["proposal"], np.random.default_rng(1)
    for _ in range(200):
        names = ("fcm", "h", "d", "c", "fR", "sigma_limit")
        mast = {name: random.uniform(*proposal[f"range_{name}"].values) for name in names}
        mast["phi"] = random.choice(proposal["range_phi"].values)
        limit = mast.pop("sigma_limit")
        ring = Ring(s=min(design(sigma_limit=limit, **mast)), **mast)
        rule = proposal["coefficient"].item() * ring.f_ct * ring.h / (ring.d_s * limit)
        assert 0 <= 100 * (rule / ring.rho - 1) <= proposal["max_excess"]


@pytest.mark.slow
def test_bond_moves_the_width_but_not_the_yielding(committee):
    plain = committee["plain"].to_dataset().sel(code="din4228")
    assert plain["bond_A"].values[[0, -1]].tolist() == [0.12, 0.35]
    assert np.ptp(plain["share_failing_sigma_cr"].values) == 0
    assert (plain["share_width_governs"].diff("bond_A") < 0).all()


@pytest.mark.slow
def test_a_taken_design_brings_its_inputs_along(committee):
    spacing = committee["minima"]["s"].sel(code="en12843", fcm=45).item()
    scatter = tomllib.loads(bundled_text("committee"))["part"]["code_risk"]["scatter"]
    alone = studies.reliability("ring", scatter, d=800, h=90, phi=5, fcm=45, s=spacing)
    assert committee["code_risk"]["probability"].sel(code="en12843", fcm=45) == alone["probability"]


def test_the_summary_has_no_typed_number():
    names = r"(DIN|EN) \d+(:\d+)?|Harling 2015|[Dd]iagram(s|me?)? \d+(–\d+)?"
    for section in tomllib.loads(bundled_text("committee"))["part"]["summary"]["section"]:
        headings = [part["heading"] for part in (section, *section.get("columns", ()))]
        for text in (*headings, *section["text"]):
            for wording in text.values():
                assert not re.search(r"\d", re.sub(names, "", PLACEHOLDER.sub("", wording)))
            assert set(PLACEHOLDER.findall(text["en"])) == set(PLACEHOLDER.findall(text["de"]))


@pytest.mark.slow
@pytest.mark.parametrize("language", ["en", "de"])
def test_the_atlas_opens_with_the_summary_and_no_text_overlaps(committee, language):
    pages = study_pages(committee)
    assert pages[0].spec.kind == "summary"
    for page in pages:
        assert charts.text_faults(page.draw(Look(language))[0]) == [], page.number
        assert page.table(language)


@pytest.mark.slow
@pytest.mark.parametrize(
    ("part", "kind"), [("sobol", "ranking"), ("local", "tornado"), ("summary", "summary")]
)
def test_own_kinds_fit_a_column_in_grey(committee, part, kind):
    keys = {"language": "de", "size": "column", "style": "grey"}
    keys |= {} if kind == "summary" else {"select": {"output": "w_p"}, "top": 4}
    assert charts.text_faults(charts.figure(committee[part].to_dataset(), kind, **keys)) == []


@pytest.mark.slow
def test_a_chart_of_another_analysis_is_refused(committee):
    for kind in ("ranking", "tornado", "summary"):
        with pytest.raises(studies.InputError, match="Set analysis"):
            charts.figure(committee["minima"].to_dataset(), kind)


def summarised(tmp_path, section) -> xr.Dataset:
    path = tmp_path / "study.toml"
    path.write_text(
        f"""model = "ring"
        fixed = {{ d = 800, h = 90, phi = 5 }}
        [part.a]
        analysis = "audit"
        limits = {{ sigma_cr = 500 }}
        by = "s"
        grid = {{ s = [60, 200], fcm = [45, 65, 85, 125] }}
        [part.summary]
        analysis = "summary"
        [[part.summary.section]]
        {section}""",
        encoding="utf-8",
    )
    return studies.run(path)["summary"].to_dataset()


def test_a_summary_quotes_numbers_with_units_in_both_languages(tmp_path):
    text = "{a.share_failing[s=60]}, {max a.rho}, {range a.fcm}, $x$"
    columns = '[{ heading = "fails", value = "a.share_failing" }]'
    found = summarised(tmp_path, f'text = ["{text}"]\ncolumns = {columns}')
    section = json.loads(found.attrs["sections"].replace("\u00a0", " "))[0]
    # 19.63 mm² / (60 · 90 mm²) = 0.364 %; only fcm = 125 yields at s = 60.
    assert section["text"] == [["25 %, 0.364 %, 45–125 MPa, $x$", "25 %, 0,364 %, 45–125 MPa, $x$"]]
    rows = [[cell[0] for cell in row] for row in section["table"]]
    assert rows == [["", "fails"], ["60 mm", "25 %"], ["200 mm", "100 %"]]
    assert found["quoted"].sel(reference="a.share_failing[s=60]") == 0.25


@pytest.mark.parametrize(
    ("reference", "message"),
    [
        ("a.share_failing", "runs over s"),
        ("a.share_failing[s=70]", "value of s"),
        ("a.share_falling[s=60]", "Did you mean 'share_failing'"),
        ("b.rho", "part above"),
        ("mean a.rho", "word before"),
        ("a.rule", "no calibrated rule"),
        ("a.rho.__class__", "no reference"),
        ("1 + 1", "no reference"),
    ],
)
def test_a_bad_reference_names_the_mend(tmp_path, reference, message):
    with pytest.raises(studies.InputError, match=message):
        summarised(tmp_path, f'text = ["{{{reference}}}"]')


@pytest.mark.slow
def test_the_strengths_that_the_manual_and_the_summary_quote_keep_the_steel_elastic(committee):
    page = (Path(__file__).parents[3] / "docs/how-to/sensitivity.md").read_text(encoding="utf-8")
    summary = committee["summary"].attrs["sections"].replace("\u00a0", " ")
    quoted = (
        re.search(r"fcm = (\d+) MPa with 4 mm bars, (\d+) with 5 mm and (\d+) with 3", page),
        re.search(r"\{fcm\} = ([\d.]+) MPa for.*?up to ([\d.]+) MPa.*?up to ([\d.]+) MPa", summary),
    )
    for found in quoted:
        for fcm, (phi, s) in zip(
            map(float, found.groups()), [(4, 40), (5, 60), (3, 30)], strict=True
        ):
            stresses = [Ring(d=800, h=90, phi=phi, s=s, fcm=at).sigma_cr for at in (fcm, fcm + 1)]
            assert stresses[0] <= 500 < stresses[1]
