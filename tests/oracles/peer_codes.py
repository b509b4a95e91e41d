"""Random sections in bending, and their crack widths by fib's structuralcodes.

It has no cracked section at this level, so x comes from the textbook formula for one layer.
"""

import math

import numpy as np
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


def _cracked(b, h, phi, c, s, fck):
    alpha_e = ec2_2004.alpha_e(200000, ec2_2004.Ecm(ec2_2004.fcm(fck)))
    As, d = b / s * math.pi * phi**2 / 4, h - c - phi / 2
    n_rho = alpha_e * As / (b * d)
    return alpha_e, As, d, d * (math.sqrt(n_rho**2 + 2 * n_rho) - n_rho)


def width_2004(b, h, phi, c, s, fck, sigma_s, kt, k1=0.8, k3=None, k4=None):
    alpha_e, As, d, x = _cracked(b, h, phi, c, s, fck)
    rho = ec2_2004.rho_p_eff(As, 0, 0, b * ec2_2004.hc_eff(h, d, x))
    strain = ec2_2004.eps_sm_eps_cm(sigma_s, alpha_e, rho, kt, ec2_2004.fctm(fck), 200000)
    if s > ec2_2004.w_spacing(c, phi):
        return ec2_2004.wk(ec2_2004.sr_max_far(h, x), strain)
    return ec2_2004.wk(ec2_2004.sr_max_close(c, phi, rho, k1, ec2_2004.k2(0), k3, k4), strain)


def width_2023(b, h, phi, c, s, fck, sigma_s, kt, k_w, bond):
    """structuralcodes takes the effective height of 2023 as an input."""
    alpha_e, As, d, x = _cracked(b, h, phi, c, s, fck)
    h_eff = min(h - d + 5 * phi, 10 * phi, 3.5 * (h - d), h - x, h / 2)
    k_b, rho, fctm = {"good": 0.9, "poor": 1.2}[bond], As / (b * h_eff), ec2_2004.fctm(fck)
    return ec2_2023.wk_cal(
        k_w, h, h / 2, h_eff, c, k_b, phi, rho, x, sigma_s, kt, fctm, alpha_e, 200000
    )[0]
