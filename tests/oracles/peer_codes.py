"""Random sections in bending, and their crack widths by fib's structuralcodes.

It has no cracked section at this level, so x comes from the textbook formula for one layer.
What it lacks (the German annex, ties by the 2023 code) is written out here in plain Python.
"""

import math

import numpy as np
from scipy.optimize import bisect
from structuralcodes.codes import ec2_2004, ec2_2023


def random_sections(count, seed):
    """Inputs of the model `section`, from thin slabs to deep beams."""
    rng = np.random.default_rng(seed)
    phi = rng.uniform(6, 32, count)
    c = rng.uniform(15, 70, count)
    return {
        "b": rng.uniform(200, 1500, count),
        "h": (c + phi) * rng.uniform(2.2, 25, count),
        "phi": phi,
        "c": c,
        "s": phi + rng.uniform(20, 350, count),
        "fck": rng.uniform(20, 90, count),
        "sigma_s": rng.uniform(40, 480, count),
        "kt": rng.choice([0.4, 0.6], count),
    }


def rows(columns):
    lists = [np.asarray(column).tolist() for column in columns.values()]
    return [dict(zip(columns, row, strict=True)) for row in zip(*lists, strict=True)]


def _cracked(b, h, phi, c, s, fck, creep=0):
    alpha_e = ec2_2004.alpha_e(200000, ec2_2004.Ecm(ec2_2004.fcm(fck)))
    As, d = b / s * math.pi * phi**2 / 4, h - c - phi / 2
    n_rho = alpha_e * (1 + creep) * As / (b * d)
    return alpha_e, As, d, d * (math.sqrt(n_rho**2 + 2 * n_rho) - n_rho)


def width_2004(
    b,
    h,
    phi,
    c,
    s,
    fck,
    sigma_s,
    kt,
    k1=0.8,
    k3=None,
    k4=None,
    creep=0,
    wide_spacing="code",
    tie=False,
):
    alpha_e, As, d, x = _cracked(b, h, phi, c, s, fck, creep)
    x, h_eff = (0, min(2.5 * (h - d), h / 2)) if tie else (x, ec2_2004.hc_eff(h, d, x))
    rho = ec2_2004.rho_p_eff(As, 0, 0, b * h_eff)
    strain = ec2_2004.eps_sm_eps_cm(sigma_s, alpha_e, rho, kt, ec2_2004.fctm(fck), 200000)
    s_r = ec2_2004.sr_max_close(c, phi, rho, k1, ec2_2004.k2(int(tie)), k3, k4)
    if s > ec2_2004.w_spacing(c, phi):
        s_r = max(ec2_2004.sr_max_far(h, x), s_r if wide_spacing == "greater" else 0)
    return ec2_2004.wk(s_r, strain)


def minimum_steel_2004(b, h, phi, c, fck, w_limit, stress):
    """(7.1) at the highest stress up to 500 MPa that keeps the width."""
    tie = stress == "tension"
    A_ct, k_c, faces = (b * h, 1, 2) if tie else (b * h / 2, 0.4, 1)

    def area(sigma_s):
        return float(ec2_2004.As_min(A_ct, sigma_s, ec2_2004.fctm(fck), ec2_2004.k(h), k_c))

    def excess(sigma_s):
        s = b * math.pi * phi**2 / 4 / (area(sigma_s) / faces)
        return (
            width_2004(b, h, phi, c, s, fck, sigma_s, 0.4, wide_spacing="greater", tie=tie)
            - w_limit
        )

    return area(500 if excess(500) <= 0 else bisect(excess, 1, 500, xtol=1e-7))


def width_annex(b, h, phi, c, s, fck, sigma_s, kt):
    alpha_e, As, d, x = _cracked(b, h, phi, c, s, fck)
    d1, fctm, bound = h - d, ec2_2004.fctm(fck), (h - x) / 3
    if d1 > bound:
        centroid = np.average([h / 2, d], weights=[b * h, alpha_e * As])
        bound = max(bound, (h - centroid) / 2)
    rho = As / b / min(np.interp(h / d1, [10, 60], [2.5, 5]) * d1, bound)
    strain = ec2_2004.eps_sm_eps_cm(sigma_s, alpha_e, rho, kt, fctm, 200000)
    return phi / 3.6 * min(1 / rho, sigma_s / fctm) * strain


def tie_2023(b, h, phi, c, s, fck, M, N):
    """Equal layers at both faces, by the lever rule. The neutral axis lies above the section."""
    alpha_e, As, d, _ = _cracked(b, h, phi, c, s, fck)
    d1, M, N = h - d, M * 1e6, N * 1e3
    main, other = ((N / 2 + sign * M / (d - d1)) / As for sign in (1, -1))
    x = d - main * (d - d1) / (main - other)
    x_g = h / 2 - N * h**2 / (12 * M)
    h_eff = min(d1 + 5 * phi, 10 * phi, 3.5 * d1, h / 2)
    rho, k_fl = As / (b * h_eff), max(0.5, 1 - h_eff / (2 * (h - x_g)))
    s_rm = min(1.5 * c + k_fl * 0.9 * phi / (7.2 * rho), 1.3 * (h - x) / 1.7)
    stiffening = 0.4 * ec2_2004.fctm(fck) * (1 / rho + alpha_e)
    return 1.7 * (h - x) / (d - x) * s_rm * max(main - stiffening, 0.6 * main) / 200000


def width_2023(b, h, phi, c, s, fck, sigma_s, kt, k_w, bond):
    """structuralcodes takes the effective height of 2023 as an input."""
    alpha_e, As, d, x = _cracked(b, h, phi, c, s, fck)
    h_eff = min(h - d + 5 * phi, 10 * phi, 3.5 * (h - d), h - x, h / 2)
    k_b, rho, fctm = {"good": 0.9, "poor": 1.2}[bond], As / (b * h_eff), ec2_2004.fctm(fck)
    return ec2_2023.wk_cal(
        k_w, h, h / 2, h_eff, c, k_b, phi, rho, x, sigma_s, kt, fctm, alpha_e, 200000
    )[0]
