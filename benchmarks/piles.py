"""`pile` against the fibre analysis of structuralcodes, on one core.

The peer gets the coarsest mesh and tolerance that keep sigma_s within 1 % of a fine mesh, and its
sections are built and meshed before the clock starts. `pile` is timed through `sweep`, with every
input varying from point to point and with the crack width on top.
"""

import itertools
import math
import sys
from functools import partial
from pathlib import Path
from typing import Any

import numpy as np
import xarray as xr
from timing import best_times, report

from ringcrack import studies

sys.path.append(str(Path(__file__).parents[1] / "tests/oracles"))
from fibre_section import FibreSection

SECTIONS, COPIES = 24, 10_000
MESHES = ((16, 0.02), (32, 0.01), (32, 0.005), (48, 0.002), (64, 0.001))
TOLERANCES = (1e-6, 1e-7, 1e-8)  # on the peer's last change of strain

Case = tuple[dict[str, Any], float, float]  # section, M, N


def draw_cases(law: str, classes: list[int]) -> list[Case]:
    rng = np.random.default_rng(0)
    cases = []
    for _ in range(SECTIONS):
        D, fck = rng.uniform(600, 1500), float(rng.choice(classes))
        n_bars = round(rng.uniform(0.008, 0.015) * (D / 25) ** 2)
        steel_force = n_bars * math.pi * 25**2 / 4 * 0.3
        N = rng.uniform(-1, 0.4) * steel_force
        M = (rng.uniform(0.15, 0.3) * steel_force - 0.3 * N) * D / 1e3
        section = {"D": D, "n_bars": n_bars, "phi": 25, "c": 75, "fck": fck, "concrete_law": law}
        cases.append((section, M, N))
    return cases


def compare(title: str, law: str, classes: list[int]) -> None:
    cases = draw_cases(law, classes)
    rows = [section | {"M": M, "N": N} for section, M, N in cases]
    inputs: dict[str, Any] = {
        name: xr.DataArray(np.tile([row[name] for row in rows], COPIES), dims="sample")
        for name in ("D", "n_bars", "phi", "c", "fck", "M", "N")
    }

    def ours() -> np.ndarray:
        results = studies.sweep(
            "pile", outputs=["sigma_s", "w_k"], jobs=1, concrete_law=law, **inputs
        )
        return results.sigma_s.values[:SECTIONS]

    def theirs(meshed: list[FibreSection], tolerance: float) -> np.ndarray:
        pairs = zip(meshed, cases, strict=True)
        return np.array([section.sigma_s(M, N, tolerance) for section, (_, M, N) in pairs])

    fine = np.array([FibreSection(**section).sigma_s(M, N) for section, M, N in cases])
    peer = None
    for (corners, size), tolerance in itertools.product(MESHES, TOLERANCES):
        meshed = [FibreSection(**section, corners=corners, mesh_size=size) for section, *_ in cases]
        peer = partial(theirs, meshed, tolerance)
        if abs(peer() / fine - 1).max() <= 0.01:
            break
    assert peer

    our_time, their_time = best_times(ours, peer, rounds=3)
    our_rate, their_rate = SECTIONS * COPIES / our_time, SECTIONS / their_time
    print(title)
    for name, stresses in (("pile", ours()), ("structuralcodes", peer())):
        error = 100 * abs(stresses / fine - 1).max()
        report(f"  {name}, largest error in %", error)
        assert error <= 1, "The two are compared at an accuracy of 1 %."
    report("  pile, sections a second", our_rate)
    report("  structuralcodes, sections a second", their_rate)
    report("  ratio", our_rate / their_rate)


if __name__ == "__main__":
    compare("Parabola-rectangle, C20/25 to C50/60", "design", [20, 25, 30, 35, 40, 50])
    compare("Parabola-rectangle, C55/67 to C90/105", "design", [55, 60, 70, 80, 90])
    compare("Linear concrete", "linear", [20, 30, 50, 80])
