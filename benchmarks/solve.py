"""The least steel of 10⁶ slabs, on one core: python benchmarks/solve.py"""

import math
import tracemalloc
from typing import Any

import numpy as np
import xarray as xr
from scipy.optimize import brentq
from structuralcodes.codes import ec2_2004
from timing import best_times, report

from ringcrack import studies

ES, KT, WIDTH, LIMIT = 200000.0, 0.4, 1000.0, 0.3
BETWEEN = (200.0, 10000.0)
PEER_POINTS = 2_000
AXES = {
    "h": np.linspace(250, 600, 10),
    "c": np.linspace(25, 50, 10),
    "phi": np.linspace(14, 25, 10),
    "fck": np.linspace(25, 50, 10),
    "M": np.linspace(50, 150, 100),
}
SLABS: dict[str, Any] = AXES | {"b": WIDTH, "wide_spacing": "greater", "jobs": 1}


def peer_excess(As: float, h: float, c: float, phi: float, fck: float, M: float) -> float:
    """Of the width or of the steel stress, whichever is nearer to its limit."""
    alpha_e = ec2_2004.alpha_e(ES, ec2_2004.Ecm(ec2_2004.fcm(fck)))
    d = h - c - phi / 2
    n_rho = alpha_e * As / (WIDTH * d)
    x = d * (math.sqrt(n_rho**2 + 2 * n_rho) - n_rho)
    sigma_s = M * 1e6 / (As * (d - x / 3))
    rho = ec2_2004.rho_p_eff(As, 0, 0, WIDTH * ec2_2004.hc_eff(h, d, x))
    strain = ec2_2004.eps_sm_eps_cm(sigma_s, alpha_e, rho, KT, ec2_2004.fctm(fck), ES)
    s_r = ec2_2004.sr_max_close(c, phi, rho, 0.8, 0.5)
    if WIDTH / As * math.pi * phi**2 / 4 > ec2_2004.w_spacing(c, phi):
        s_r = max(s_r, ec2_2004.sr_max_far(h, x))
    return max(ec2_2004.wk(s_r, strain) / LIMIT, sigma_s / 500) - 1


def least_steel(**options: Any) -> xr.Dataset:
    return studies.solve("section", "As", find="least", limits={"w_k": LIMIT}, **SLABS, **options)


def main() -> None:
    def ours() -> xr.Dataset:
        return least_steel(between=BETWEEN, outputs=["w_k"])

    steel = ours()["As"]
    sample = np.linspace(0, steel.size - 1, PEER_POINTS).astype(int)
    grid = np.meshgrid(*AXES.values(), indexing="ij", copy=False)
    rows = list(zip(*(axis.flat[sample].tolist() for axis in grid), strict=True))

    def theirs() -> list[Any]:
        return [brentq(peer_excess, *BETWEEN, args=row, rtol=np.float64(1e-6)) for row in rows]

    np.testing.assert_allclose(steel.to_numpy().flat[sample], theirs(), rtol=3e-6)
    forward: dict[str, Any] = SLABS | {"As": steel.drop_vars(steel.coords), "w_limit": LIMIT}
    times = best_times(
        ours,
        theirs,
        lambda: studies.sweep("section", outputs=["w_k"], **forward),
        lambda: least_steel(between=BETWEEN),
        lambda: studies.sweep("section", **forward),
        lambda: least_steel(outputs=["w_k"]),
        rounds=3,
    )
    solved, peer, swept, solved_in_full, swept_in_full, unconfined = times
    report(f"Seconds for {steel.size:,} slabs", solved)
    report("Times as fast as brentq over structuralcodes", peer / PEER_POINTS * steel.size / solved)
    report("Cost in forward sweeps, w_k alone", solved / swept)
    report("Cost in forward sweeps, all outputs", solved_in_full / swept_in_full)
    report("Cost in forward sweeps, w_k alone, without `between`", unconfined / swept)

    tracemalloc.start()
    size = ours().nbytes
    report("Peak memory over the result's size", tracemalloc.get_traced_memory()[1] / size)
    tracemalloc.stop()

    masts: dict[str, Any] = {"d": range(300, 1300, 10), "h": range(70, 170), "phi": 5, "jobs": 1}
    masts["fcm"] = range(45, 125, 8)
    limits = {"sigma_max": 500, "w_p": 0.1}
    general, own = best_times(
        lambda: studies.solve("ring", "s", find="greatest", limits=limits, outputs=[], **masts),
        lambda: studies.sweep("ring_design", outputs=["s_req"], **masts),
        rounds=3,
    )
    report("Solving `ring` for s, over the time of `ring_design`", general / own)


if __name__ == "__main__":
    main()
