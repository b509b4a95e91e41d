"""The 2004 crack width against fib's structuralcodes, on one core: python benchmarks/codes.py"""

import math
from collections.abc import Callable

import numba
import numpy as np
from structuralcodes.codes import ec2_2004
from timing import best_times, report

from ringcrack import studies
from ringcrack.kernels.choices import choice
from ringcrack.kernels.codes.en1992_2004 import K1_RIBBED, K3, K4, width_chain
from ringcrack.kernels.jit import OPTIONS
from ringcrack.studies.engine.points import evaluate

ES, KT, WIDTH = 200000.0, 0.4, 1000.0
BY_THE_LETTER = choice("wide_spacing", "code")
PEER_POINTS = 20_000
# No point has s = 5 d1 exactly, where rounding would pick the peer's branch.
SPANS = {"h": (200, 1200), "c": (20, 60), "phi": (8, 28), "s": (61, 299), "fck": (20, 90)}
SPANS["sigma_s"] = (100, 400)
_RANDOM = np.random.default_rng(0)
UNRELATED = {name: _RANDOM.uniform(*span, 200_000) for name, span in SPANS.items()}


def peer_chain(
    h: float, c: float, phi: float, s: float, As: float, x: float, sigma_s: float, fctm: float,
    alpha_e: float,
) -> float:  # fmt: skip
    h_eff = ec2_2004.hc_eff(h, h - c - phi / 2, x)
    rho = ec2_2004.rho_p_eff(As, 0, 0, WIDTH * h_eff)
    strain = ec2_2004.eps_sm_eps_cm(sigma_s, alpha_e, rho, KT, fctm, ES)
    if s > ec2_2004.w_spacing(c, phi):
        return ec2_2004.wk(ec2_2004.sr_max_far(h, x), strain)
    return ec2_2004.wk(ec2_2004.sr_max_close(c, phi, rho, K1_RIBBED, 0.5, K3, K4), strain)


def peer_section(h: float, c: float, phi: float, s: float, fck: float, sigma_s: float) -> float:
    alpha_e = ec2_2004.alpha_e(ES, ec2_2004.Ecm(ec2_2004.fcm(fck)))
    As, d = WIDTH / s * math.pi * phi**2 / 4, h - c - phi / 2
    n_rho = alpha_e * As / (WIDTH * d)
    x = d * (math.sqrt(n_rho**2 + 2 * n_rho) - n_rho)
    return peer_chain(h, c, phi, s, As, x, sigma_s, ec2_2004.fctm(fck), alpha_e)


@numba.njit(**OPTIONS)
def chain(columns: np.ndarray) -> np.ndarray:
    h, c, phi, s, As = columns[0], columns[1], columns[2], columns[3], columns[4]
    x, sigma_s, fctm, alpha_e = columns[5], columns[6], columns[7], columns[8]
    widths = np.empty(h.size)
    for i in range(h.size):
        widths[i] = width_chain(
            h[i], c[i], phi[i], s[i], c[i] + phi[i] / 2, As[i] / WIDTH, x[i], 0.0, sigma_s[i],
            fctm[i], alpha_e[i], ES, KT, K1_RIBBED, K3, K4, BY_THE_LETTER,
        )[0]  # fmt: skip
    return widths


def compare(
    what: str,
    ours: Callable[[], np.ndarray],
    peer: Callable[..., float],
    columns: list[np.ndarray],
) -> None:
    """The peer takes an even sample of our points, as Python floats, and must agree on them."""
    widths = ours().ravel()
    sample = np.linspace(0, widths.size - 1, PEER_POINTS).astype(int)
    rows = list(zip(*(column.flat[sample].tolist() for column in columns), strict=True))

    def theirs() -> list[float]:
        return [peer(*row) for row in rows]

    np.testing.assert_allclose(widths[sample], theirs(), rtol=1e-9)
    our_time, their_time = best_times(ours, theirs, rounds=9)
    our_rate, their_rate = widths.size / our_time, PEER_POINTS / their_time
    print(f"{what}: {our_rate:,.0f} widths a second, structuralcodes {their_rate:,.0f}")
    report("  ratio", our_rate / their_rate)


def model(outputs: list[str]) -> dict[str, np.ndarray]:
    return evaluate("section", UNRELATED | {"b": WIDTH}, outputs, jobs=1).values


def unrelated_sections() -> None:
    compare(
        "The model `section`, on unrelated sections",
        lambda: model(["w_en1992"])["w_en1992"],
        peer_section,
        list(UNRELATED.values()),
    )


def main() -> None:
    axes = {name: np.linspace(*span, 12) for name, span in SPANS.items()}

    def sweep() -> np.ndarray:
        results = studies.sweep("section", b=WIDTH, outputs=["w_en1992"], jobs=1, **axes)
        return results["w_en1992"].to_numpy()

    known = UNRELATED | model(["As", "x", "fctm", "alpha_e"])
    names = ("h", "c", "phi", "s", "As", "x", "sigma_s", "fctm", "alpha_e")
    columns = np.array([known[name][:PEER_POINTS] for name in names])
    compare("The chain (7.8) to (7.14)", lambda: chain(columns), peer_chain, list(columns))
    grid = np.meshgrid(*axes.values(), indexing="ij", copy=False)
    compare("The model `section`, swept over a grid", sweep, peer_section, list(grid))
    unrelated_sections()


if __name__ == "__main__":
    main()
