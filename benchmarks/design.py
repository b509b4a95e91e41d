"""`ring_design` against a loop of SciPy's brentq over a scalar Python model."""

import math

import numpy as np
from scipy.optimize import brentq
from timing import best_times, report

from ringcrack import studies

AXES = {
    "d": np.linspace(300, 1300, 11),
    "fcm": np.linspace(35, 125, 91),
    "fR": np.array([0, 0.035, 0.045, 0.056]),
    "h": np.linspace(70, 150, 17),
    "phi": np.linspace(4, 7, 7),
}
PEER_POINTS = 2000


def scalar_design(d: float, fcm: float, fR: float, h: float, phi: float) -> tuple[float, float]:
    """s_sigma and s_w. What does not depend on the spacing is computed once."""
    Es, dT_p, u, d_s = 200000, 25, math.pi * d, h - 20 - phi / 2
    Ecm = 22000 * (fcm / 10) ** 0.3
    fctm = 0.3 * (fcm - 8) ** (2 / 3) if fcm <= 58 else 2.12 * math.log(1 + fcm / 10)
    f_ct, n = fctm * max(1.6 - h / 1000, 1), Es / Ecm
    f_nk = 1 + 60 / d * max(1 - 6.15 * fR, 0.6) * min(max(1.1 - 0.0108 * (fcm - 25), 0.46), 1.37)
    A = 0.29 + 0.61 * fR / 0.039 if fR < 0.039 else min(0.9 + 0.05 * (fR - 0.039) / 0.017, 0.95)
    N = f_nk * (0.074 + 0.046 * min(fR / 0.039, 1))
    p, bond = 2 / (1 + N), (1 + N) / 2 ** (2 - N) * phi / (f_nk * A * fcm**0.67 * Es)

    def section(log_s: float) -> tuple[float, float, float, float]:
        a = n * math.pi * phi * phi / 4 / math.exp(log_s)
        x_I = (h * h / 2 + a * d_s) / (h + a)
        I_I = h**3 / 12 + h * (h / 2 - x_I) ** 2 + a * (d_s - x_I) ** 2
        x_II = math.sqrt(a * (a + 2 * d_s)) - a
        I_II = x_II**3 / 3 + a * (d_s - x_II) ** 2
        M = f_ct * I_I / (h - x_I)
        gradient = h * M / (1e-5 * Ecm)
        return (
            n * M * (d_s - x_I) / I_I,
            n * M * (d_s - x_II) / I_II,
            gradient / I_I,
            gradient / I_II,
        )

    def width(log_s: float) -> float:
        sigma_I, sigma, dT_0, dT_II = section(log_s)
        w_cr = (bond * (sigma - sigma_I) * sigma) ** (p / 2)
        share = w_cr * Es / ((1 - N) * sigma * u)
        step, n_max = share * (dT_II - dT_0), max(1, math.floor(0.5 / share))
        if dT_p >= dT_0 + step:
            return w_cr + max(dT_p - dT_0 - n_max * step, 0) * sigma * u / (dT_II * n_max * Es)
        return w_cr * brentq(lambda m: dT_0 * m + step * m**p - dT_p, 0, 1, xtol=1e-14) ** p

    low, high = math.log(phi), math.log(1e6)
    s_sigma = math.exp(brentq(lambda x: math.log(section(x)[1] / 500), low, high, xtol=1e-11))
    if width(high) <= 0.1:
        return s_sigma, math.inf
    return s_sigma, math.exp(brentq(lambda x: math.log(width(x) / 0.1), low, high, xtol=1e-11))


def main() -> None:
    results = studies.sweep("ring_design", jobs=2, **AXES)
    rng = np.random.default_rng(0)
    index = tuple(rng.integers(len(values), size=PEER_POINTS) for values in AXES.values())
    points = np.transpose([axis[k] for axis, k in zip(AXES.values(), index, strict=True)]).tolist()

    def peer() -> list[tuple[float, float]]:
        return [scalar_design(*point) for point in points]

    ours = [results[name].values[index] for name in ("s_sigma", "s_w")]
    np.testing.assert_allclose(np.transpose(ours), peer(), rtol=1e-9)
    sweep, loop = best_times(lambda: studies.sweep("ring_design", jobs=2, **AXES), peer, rounds=7)
    sweep, loop = sweep / results["flags"].size, loop / PEER_POINTS
    print(f"a design: sweep {sweep * 1e9:.0f} ns, brentq {loop * 1e6:.0f} µs")
    report("speed over brentq", loop / sweep)


if __name__ == "__main__":
    main()
