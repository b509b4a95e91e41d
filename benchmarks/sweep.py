"""The `ring` sweep against the same formulas in NumPy and under `jax.jit`, and a bare fill.

The ratios depend on whether the system has to clear new pages for the arrays, so with glibc they
are measured both ways. Left alone, malloc would choose by what happens to lie on the heap.
"""

import ctypes
import itertools
import math
import operator
import platform
import tracemalloc
from collections.abc import Callable, Sequence
from concurrent.futures import ThreadPoolExecutor
from functools import partial
from typing import Any

import numpy as np
import xarray as xr
from timing import all_times, best_times, report

from ringcrack import studies

AXES = {
    "d": np.linspace(300, 1300, 11),
    "fcm": np.linspace(35, 125, 19),
    "fR": np.linspace(0.035, 0.065, 4),
    "h": np.linspace(70, 150, 9),
    "phi": np.linspace(4, 7, 7),
    "s": np.linspace(40, 100, 64),
}
OUTPUTS = ["sigma_cr", "w_cr", "w_p", "dT_next"]
SHAPE = tuple(len(values) for values in AXES.values())
THREADS = 2
ROUNDS = 100  # on a shared machine, both cores are seldom undisturbed at once
M_TRIM_THRESHOLD, M_MMAP_THRESHOLD = -1, -3  # from glibc's malloc.h


def product(order: tuple[str, ...] = tuple(AXES), jobs: int = THREADS) -> xr.Dataset:
    return studies.sweep("ring", outputs=OUTPUTS, jobs=jobs, **{name: AXES[name] for name in order})


def formulas(
    axes: Sequence[Any], xp: Any, power: Callable[[Any, Any], Any], hoisted: Callable[[Any], Any]
) -> dict[str, Any]:
    """Each term on only its own axes. It computes no flags, and does not expand sigma_cr."""
    d, fcm, fR, h, phi, s = axes
    c, Es, alpha_T, dT_p = 20, 200000, 1e-5, 25
    Ecm = 22000 * (fcm / 10) ** 0.3
    fctm = xp.where(fcm <= 58, 0.3 * (fcm - 8) ** (2 / 3), 2.12 * xp.log(1 + fcm / 10))
    K = xp.clip(1 - 6.15 * fR, 0.6, 1) * xp.clip(1.1 - 0.0108 * (fcm - 25), 0.46, 1.37)
    f_nk = 1 + 60 / d * K
    B = f_nk * xp.interp(fR, xp.array([0, 0.039, 0.056]), xp.array([0.29, 0.9, 0.95])) * fcm**0.67
    N = f_nk * xp.interp(fR, xp.array([0, 0.039]), xp.array([0.074, 0.12]))
    p, u = 2 / (1 + N), math.pi * d

    n, d_s = Es / Ecm, h - c - phi / 2
    a = n * math.pi * phi**2 / (4 * s)
    x_I = (h**2 / 2 + a * d_s) / (h + a)
    I_I = h**3 / 12 + h * (h / 2 - x_I) ** 2 + a * (d_s - x_I) ** 2
    x_II = xp.sqrt(a * (a + 2 * d_s)) - a
    I_II = x_II**3 / 3 + a * (d_s - x_II) ** 2
    M = fctm * xp.maximum(1.6 - h / 1000, 1) * I_I / (h - x_I)
    sigma_I, sigma = n * M * (d_s - x_I) / I_I, n * M * (d_s - x_II) / I_II
    dT_0, dT_II = h * M / (alpha_T * Ecm * I_I), h * M / (alpha_T * Ecm * I_II)

    bond, stress = (1 + N) / 2 ** (2 - N) / B, phi * (sigma - sigma_I) * sigma / Es
    bond, stress, N, p, sigma, dT_0, dT_II = hoisted((bond, stress, N, p, sigma, dT_0, dT_II))
    w_cr = power(bond * stress, p / 2)
    share = w_cr * (Es / sigma) * (1 / ((1 - N) * u))
    step = share * (dT_II - dT_0)
    m = 2 * dT_p / (dT_0 + xp.sqrt(dT_0**2 + 4 * dT_p * step))
    for _ in range(2):
        secant = step * power(m, p - 1)
        error, slope = (dT_0 + secant) * m - dT_p, dT_0 + p * secant
        m -= error / (slope - error * secant * (p * (p - 1) / 2) / (m * slope))
    w_p = w_cr * power(xp.minimum(m, 1), p)
    n_max = xp.maximum(xp.floor(0.5 / share), 1)
    w_p += xp.maximum(dT_p - dT_0 - n_max * step, 0) * (sigma / (dT_II * Es)) * u / n_max
    return {"sigma_cr": sigma, "w_cr": w_cr, "w_p": w_p, "dT_next": dT_0 + step}


def numpy_peer() -> dict[str, np.ndarray]:
    return formulas(np.ix_(*AXES.values()), np, operator.pow, lambda terms: terms)


def jax_peer() -> Callable[[], dict[str, Any]] | None:
    """Tuned: a barrier keeps XLA from repeating terms at every point, and exp and log vectorise."""
    try:
        import jax  # pyright: ignore[reportMissingImports]
    except ImportError:
        print("No comparison with jax.jit: install the extra `benchmark`.")
        return None
    jax.config.update("jax_enable_x64", True)
    xp, barrier = jax.numpy, jax.lax.optimization_barrier
    axes = [xp.asarray(axis) for axis in np.ix_(*AXES.values())]
    jitted = jax.jit(lambda axes: formulas(axes, xp, lambda x, y: xp.exp(y * xp.log(x)), barrier))
    return lambda: jax.block_until_ready(jitted(axes))


def fill() -> list[np.ndarray]:
    """Allocate and write the same five arrays, on as many threads."""
    arrays = [np.empty(SHAPE, dtype).ravel() for dtype in [np.float64] * 4 + [np.uint32]]

    def fill_share(thread: int) -> None:
        for array in arrays:
            np.array_split(array, THREADS)[thread].fill(1)

    with ThreadPoolExecutor(THREADS) as pool:
        list(pool.map(fill_share, range(THREADS)))
    return arrays


def check_agreement(peer: Callable[[], dict[str, Any]]) -> None:
    results = product()
    for name, values in peer().items():
        np.testing.assert_allclose(results[name], np.broadcast_to(values, SHAPE), rtol=1e-9)


def compare(memory: str, prepare: Callable[[], object] = lambda: None) -> None:
    calls = (product, partial(product, jobs=1), numpy_peer, fill)
    times = all_times(*calls, rounds=ROUNDS, prepare=prepare)
    ours, one_thread, peer, floor = np.min(times, axis=1)
    usual_ours, _, usual_peer, usual_floor = np.median(times, axis=1)
    print(f"{memory}: sweep {ours * 1e3:.1f} ms, NumPy {peer * 1e3:.0f} ms")
    report("  speed over NumPy, two threads", peer / ours)
    report("    by the median times", usual_peer / usual_ours)
    report("  speed over NumPy, one thread", peer / one_thread)
    report("  time over allocating and filling", ours / floor)
    report("    by the median times", usual_ours / usual_floor)


def main() -> None:
    check_agreement(numpy_peer)
    print(f"{np.prod(SHAPE):,} points")
    if jitted := jax_peer():
        check_agreement(jitted)
        ours, theirs = best_times(product, jitted, rounds=ROUNDS // 4)
        print(f"jax.jit on all cores: {theirs * 1e3:.0f} ms")
        report("  speed over jax.jit, two threads", theirs / ours)
    if platform.libc_ver()[0] == "glibc":
        libc = ctypes.CDLL(None)
        # Within a call, NumPy's temporaries reuse their pages in both cases.
        libc.mallopt(M_MMAP_THRESHOLD, 2**25)
        libc.mallopt(M_TRIM_THRESHOLD, 2**30)
        compare("Fresh memory", prepare=partial(libc.malloc_trim, 0))
        compare("Reused memory")
    else:
        compare("Memory as the allocator gives it")

    tracemalloc.start()
    size = sum(variable.nbytes for variable in product().data_vars.values())
    report("peak memory over result", tracemalloc.get_traced_memory()[1] / size)
    tracemalloc.stop()

    orders = [partial(product, order) for order in itertools.permutations(AXES)]
    times = best_times(*orders, rounds=5, warm=False)
    report(f"slowest over fastest of {len(orders)} axis orders", max(times) / min(times))


if __name__ == "__main__":
    main()
