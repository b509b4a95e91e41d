"""The section solver of `pile`, against structuralcodes and against the failure envelope."""

import math

import numpy as np
import pytest
import xarray as xr
from fibre_section import ES, FibreSection
from structuralcodes.codes import ec2_2004

from ringcrack import studies
from ringcrack.studies.results.flags import flagged

CLASSES = (12, 16, 20, 25, 30, 35, 40, 45, 50, 55, 60, 70, 80, 90)

# Strips of the unit circle, at equal angles so that they are thin at the edges.
ANGLES = (np.arange(1000) + 0.5) * math.pi / 1000
HEIGHTS, AREAS = -np.cos(ANGLES), 2 * np.sin(ANGLES) ** 2 * math.pi / 1000


@pytest.mark.slow
@pytest.mark.parametrize("law", ["design", "linear"])
@pytest.mark.parametrize("load", ["compression", "bending", "tension"])
def test_steel_stress_agrees_with_structuralcodes(law, load):
    rng = np.random.default_rng([len(law), len(load), ord(load[0])])
    for fck in (20, 25, 30, 45, 60, 80):  # 36 sections in all
        D, phi = rng.uniform(500, 1800), float(rng.choice([16, 20, 25, 32]))
        n_bars = max(5, round(rng.uniform(0.005, 0.015) * (D / phi) ** 2))
        section = {"D": D, "n_bars": n_bars, "phi": phi, "c": rng.uniform(50, 90), "fck": fck}
        steel_force = n_bars * math.pi * phi**2 / 4 * 300 / 1e3
        N = {
            "compression": -rng.uniform(0.03, 0.15) * fck * math.pi * D**2 / 4e3,
            "bending": 0.0,
            "tension": rng.uniform(0.2, 0.9) * steel_force,
        }[load]
        M = (rng.uniform(0.05, 0.3) * steel_force + 0.3 * max(-N, 0)) * D / 1e3
        ours = studies.sweep("pile", **section, M=M, N=N, concrete_law=law).sigma_s.item()
        theirs = FibreSection(**section, concrete_law=law).sigma_s(M, N)
        assert ours == pytest.approx(theirs, rel=0.002), (section, M, N)


def concrete_forces(edge, kappa, fck, linear=False):
    """N/r² and M/r³ by summing strips. `edge` is the strain at the compressed edge."""
    strain = np.minimum(np.reshape(edge, (-1, 1)) + np.outer(kappa, 1 + HEIGHTS), 0)
    if linear:
        stress = ec2_2004.Ecm(fck + 8) * strain
    else:
        left = np.maximum(1 + strain / ec2_2004.eps_c2(fck), 0)
        stress = -fck / 1.5 * (1 - left ** ec2_2004.n_parabolic_rectangular(fck))
    return stress @ AREAS, stress @ (AREAS * HEIGHTS)


def spare_capacity(n, m, steel_0, steel_2, fck):
    """How far a load lies inside the envelope of all planes with the ultimate edge strain.

    No equation of equilibrium is solved for the load itself. Along the envelope N grows with
    the curvature, so halving finds the ultimate moment that goes with each N.
    """
    ultimate = ec2_2004.eps_cu2(fck)
    curvatures = np.concatenate([[0], np.geomspace(1e-5, 10, 1500)])
    n_c, m_c = concrete_forces(-ultimate, curvatures, fck)
    low, high = np.zeros(n.size, int), np.full(n.size, curvatures.size - 1)

    def axial(at):
        return n_c[at] + steel_0 * (curvatures[at] - ultimate)

    squashed = n - axial(low)
    assert (axial(high) > n).all()
    while (high - low > 1).any():
        middle = (low + high) // 2
        below = axial(middle) <= n
        low, high = np.where(below, middle, low), np.where(below, high, middle)
    share = (n - axial(low)) / np.maximum(axial(high) - axial(low), 1e-300)
    m_low, m_high = (m_c[at] + steel_2 * curvatures[at] for at in (low, high))
    m_ultimate = m_low + share * (m_high - m_low)
    return np.where(squashed < 0, squashed, m_ultimate - m) / (fck + m)


@pytest.fixture(scope="module")
def million():
    rng, size = np.random.default_rng(6), 1_000_000
    D, phi, c = rng.uniform(400, 3000, size), rng.uniform(8, 40, size), rng.uniform(30, 100, size)
    r_s = D / 2 - c - phi / 2
    n_bars = np.floor(3 * (r_s / phi) ** rng.random(size))  # up to bars nearly 2φ apart
    fck = rng.choice(CLASSES, size).astype(float)
    squash = fck / 1.5 * math.pi * D**2 / 4e3
    scale = np.where(rng.random(size) < 0.3, 10 ** rng.uniform(-8, 0.5, size), 1)
    N = rng.uniform(-1.6, 0.5, size) * squash * scale * (rng.random(size) > 0.1)
    M = rng.random(size) ** 3 * 0.3 * squash * D / 1e3 * scale * (rng.random(size) > 0.1)
    law = np.where(rng.random(size) < 0.75, "design", "linear")
    inputs = {"D": D, "phi": phi, "c": c, "n_bars": n_bars, "fck": fck, "N": N, "M": M}
    results = studies.sweep(
        "pile",
        outputs=["sigma_s", "eps_c"],
        jobs=1,
        concrete_law=xr.DataArray(law, dims="sample"),
        **{name: xr.DataArray(values, dims="sample") for name, values in inputs.items()},
    )
    steel_0 = ES * n_bars * math.pi * phi**2 / D**2
    y_s = 2 * r_s / D
    return {
        "results": results,
        "fck": fck,
        "linear": law == "linear",
        "y_s": y_s,
        "loads": np.array([4e3 * N / D**2, 8e6 * M / D**3, steel_0, steel_0 * y_s**2 / 2]),
    }


@pytest.mark.slow
def test_a_million_cases_converge_or_have_no_equilibrium(million):
    results, linear = million["results"], million["linear"]
    refused = flagged(results, "no_equilibrium").values
    assert not flagged(results, "not_converged").any()
    assert not flagged(results, "invalid").any()
    assert (np.isnan(results.sigma_s.values) == refused).all()
    assert not refused[linear].any()

    spare = np.ones(refused.size)
    for fck in CLASSES:
        chosen = ~linear & (million["fck"] == fck)
        spare[chosen] = spare_capacity(*million["loads"][:, chosen], fck)
    margin = 1e-4  # of the strips and the interpolation along the envelope
    assert (spare[refused] < margin).all()
    assert (spare[~refused] > -margin).all()

    assert refused.sum() > 50_000
    assert (million["loads"][1] == 0).sum() > 50_000
    assert (results.eps_c > 0).sum() > 50_000  # the whole section in tension


@pytest.mark.slow
def test_solutions_balance_their_loads_when_summed_by_strips(million):
    edge, sigma_s = (million["results"][name].values for name in ("eps_c", "sigma_s"))
    kappa = (sigma_s / ES - edge) / (1 + million["y_s"])
    solved = np.isfinite(edge)
    for fck in CLASSES:
        for linear in (False, True):
            same = solved & (million["fck"] == fck) & (million["linear"] == linear)
            at = np.flatnonzero(same)[:500]
            n, m, steel_0, steel_2 = million["loads"][:, at]
            n_c, m_c = concrete_forces(edge[at], kappa[at], fck, linear)
            allowed = 1e-3 * (abs(n) + m + abs(n_c)) + 1e-13
            assert (abs(n_c + steel_0 * (edge[at] + kappa[at]) - n) <= allowed).all()
            assert (abs(m_c + steel_2 * kappa[at] - m) <= allowed).all()
