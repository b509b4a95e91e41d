"""The ring in plain Python, from docs/method/method.md, sharing no code with the product.

It keeps the moment as the unknown, counts cracks one by one, and solves with SciPy.
"""

import math
from statistics import NormalDist

from scipy.optimize import brentq


def clip(value, low, high):
    return min(max(value, low), high)


class Ring:
    def __init__(
        self, d, h, phi, fcm, s=None, rho=None, c=20, phi_2=None, s_2=None, c_2=None, fR=0.039,
        fyk=500, Es=200000, alpha_T=1e-5, dT_max=35, dT_p=25, cracks=1, c_beta=1, c_05=1,
        tensile="en1992", curvature=True, fctm=None, size_factor=None, Ecm=None, bond_A=None,
        bond_N=None,
    ):  # fmt: skip
        self.h, self.phi, self.Es, self.alpha_T, self.fyk = h, phi, Es, alpha_T, fyk
        self.dT_max, self.dT_p, self.cracks, self.c_05 = dT_max, dT_p, cracks, c_05
        self.u = math.pi * d
        bar = math.pi * phi**2 / 4
        self.s = s or bar / (rho / 100 * h)
        self.rho = 100 * bar / self.s / h

        self.Ecm = Ecm or 22000 * (fcm / 10) ** 0.3
        if tensile == "en1992":
            if fctm is None:
                fctm = 0.3 * (fcm - 8) ** (2 / 3) if fcm <= 58 else 2.12 * math.log(1 + fcm / 10)
            self.f_ct = c_beta * fctm * (size_factor or max(1.6 - h / 1000, 1))
        else:
            t = h / 1000
            self.f_ct = c_beta * 0.45 * (2.6 + 24 * t) / (1 + 40 * t) * (0.85 - 0.2 * t) * fcm**0.67

        if fR <= 0.039:
            A, N = 0.29 + 0.61 * fR / 0.039, 0.074 + 0.046 * fR / 0.039
        else:
            A, N = min(0.90 + 0.05 * (fR - 0.039) / 0.017, 0.95), 0.12
        K = clip(1 - 6.15 * fR, 0.6, 1) * clip(1.1 - 0.0108 * (fcm - 25), 0.46, 1.37)
        self.f_nk = 1 + 60 / d * K if curvature else 1
        self.B = self.f_nk * (bond_A or A) * fcm**0.67
        self.N = self.f_nk * (N if bond_N is None else bond_N)

        n = self.n = Es / self.Ecm
        self.d_s = h - c - phi / 2
        n_a1, z1 = n * bar / self.s, self.d_s
        n_a2, z2 = (n * math.pi * phi_2**2 / 4 / s_2, (c_2 or c) + phi_2 / 2) if phi_2 else (0, 0)
        area, static = n_a1 + n_a2, n_a1 * z1 + n_a2 * z2
        x = self.x_I = (h * h / 2 + static) / (h + area)
        self.I_I = h**3 / 12 + h * (h / 2 - x) ** 2 + n_a1 * (z1 - x) ** 2 + n_a2 * (z2 - x) ** 2
        x = self.x_II = -area + math.sqrt(area**2 + 2 * static)
        self.I_II = x**3 / 3 + n_a1 * (z1 - x) ** 2 + n_a2 * (z2 - x) ** 2
        self.M_cr = self.f_ct * self.I_I / (h - self.x_I)
        self.sigma_cr = self.sigma_II(self.M_cr)

    @property
    def n_max(self):
        return max(1, math.floor(self.u / (2 * self.l_e(self.M_cr))))

    def sigma_I(self, M):
        return self.n * M * (self.d_s - self.x_I) / self.I_I

    def sigma_II(self, M):
        return self.n * M * (self.d_s - self.x_II) / self.I_II

    def w(self, M):
        N, sigma = self.N, self.sigma_II(M)
        base = (1 + N) / 2 ** (2 - N) * self.phi / self.B * (sigma - self.sigma_I(M)) * sigma
        return (base / self.Es) ** (1 / (1 + N))

    def l_e(self, M):
        return self.w(M) * self.Es / ((1 - self.N) * self.sigma_II(M)) if M else 0.0

    def dT(self, M, i):
        softening = (1 / self.I_II - 1 / self.I_I) * self.l_e(M) * i / self.u if i else 0.0
        return self.h * M / (self.alpha_T * self.Ecm) * (1 / self.I_I + softening)

    def crack_moment(self, j, n):
        j = min(j, n)
        if j == 1 or self.c_05 == 1:
            return self.c_05 * self.M_cr
        scatter = (1 - self.c_05) / 1.645 * NormalDist().inv_cdf(j / (n + 1))
        return max(self.c_05, 1 + scatter) * self.M_cr

    def n_cracks(self):
        n, count, peak = self.n_max, 0, max(self.dT_max, self.dT_p)
        while count < n and self.dT(self.crack_moment(count + 1, n), count) <= peak:
            count += 1
        return count

    def counted(self):
        return self.n_cracks() if self.cracks == "auto" else self.cracks

    def permanent(self):
        """M_p, sigma_p, w_p and whether the cap applies."""
        n = self.n_max
        i = min(self.counted(), n)
        if i == 0 and self.dT_p >= self.dT(self.c_05 * self.M_cr, 0):
            i = 1
        last = self.crack_moment(n, n)
        beyond = self.dT_p - self.dT(last, n)
        if beyond > 0:
            M = last + self.Ecm * self.I_II * self.alpha_T * beyond / self.h
            widening = (self.sigma_II(M) - self.sigma_II(last)) * self.u / (n * self.Es)
            return M, self.sigma_II(M), self.w(last) + widening, False
        cap = self.crack_moment(i + 1, n)
        capped = self.dT(cap, i) < self.dT_p
        M = cap if capped else brentq(lambda M: self.dT(M, i) - self.dT_p, 0, cap, xtol=1e-12)
        return (M, self.sigma_II(M), self.w(M), capped) if i else (M, self.sigma_I(M), 0.0, capped)

    def greatest_stress(self):
        """Follows the cracks one by one up to the peak gradient."""
        n, count, peak = self.n_max, self.n_cracks(), max(self.dT_max, self.dT_p)
        moments = [self.M_cr, *(self.crack_moment(j, n) for j in range(1, count + 1))]
        last, top = self.crack_moment(n, n), self.crack_moment(count + 1, n)
        if (beyond := peak - self.dT(last, n)) > 0:
            moments.append(last + self.Ecm * self.I_II * self.alpha_T * beyond / self.h)
        else:
            moments.append(brentq(lambda M: self.dT(M, count) - peak, 0, top, xtol=1e-12))
        return self.sigma_II(max(moments))

    def outputs(self):
        M_p, sigma_p, w_p, _ = self.permanent()
        i, n = self.counted(), self.n_max
        return {
            "rho": self.rho, "s": self.s, "f_ct": self.f_ct, "f_nk": self.f_nk,
            "M_cr": self.M_cr / 1000, "sigma_cr": self.sigma_cr, "l_e": self.l_e(self.M_cr),
            "w_cr": self.w(self.M_cr), "dT_fcr": self.dT(self.c_05 * self.M_cr, 0),
            "n_cracks": self.n_cracks(), "n_max": n,
            "dT_next": self.dT(self.crack_moment(i + 1, n), i),
            "M_p": M_p / 1000, "sigma_p": sigma_p, "w_p": w_p, "sigma_max": self.greatest_stress(),
        }  # fmt: skip

    def flags(self):
        n = self.n_max
        stable = self.dT(self.crack_moment(n, n), n)
        return {
            "yields": self.sigma_cr > self.fyk,
            "capped": self.permanent()[3],
            "stabilised": max(self.dT_max, self.dT_p) > stable,
        }


def largest_spacing(value, limit, phi):
    def excess(log_s):
        return value(math.exp(log_s)) - limit

    low, high = math.log(phi), math.log(1e6)
    if excess(high) <= 0:
        return math.inf
    if excess(low) > 0:
        return math.nan
    return math.exp(brentq(excess, low, high, xtol=1e-12))


def design(sigma_limit=500, w_limit=0.1, **ring):
    """s_sigma and s_w."""
    return (
        largest_spacing(lambda s: Ring(s=s, **ring).sigma_cr, sigma_limit, ring["phi"]),
        largest_spacing(lambda s: Ring(s=s, **ring).permanent()[2], w_limit, ring["phi"]),
    )
