"""Wherever the user waits, as a ratio to a peer in the same run. Takes three or four minutes.

Commands run as processes of their own, and a first one has an empty compile cache. The atlas's peer
is the release 0.1.0, which is taken from git. Name `kernels`, `check` or `atlas` to run only that.
"""

import compileall
import io
import os
import subprocess
import sys
import tempfile
import time
import zipfile
from functools import partial
from pathlib import Path
from typing import Any

import codes
import numpy as np
import sweep
from timing import best_times, report

from ringcrack import studies

RELEASE = "90b4375"
RINGCRACK = ("-m", "ringcrack.cli")
CHECK = ("check", "section", "b=1000", "h=300", "phi=16", "c=35", "s=150", "fck=30", "sigma_s=250")
PEER_CHECK = """
import math
from structuralcodes.codes import ec2_2004 as ec
alpha_e, As, d = ec.alpha_e(200000, ec.Ecm(ec.fcm(30))), 1000 / 150 * math.pi * 64, 257
n_rho = alpha_e * As / (1000 * d)
x = d * (math.sqrt(n_rho**2 + 2 * n_rho) - n_rho)
rho = ec.rho_p_eff(As, 0, 0, 1000 * ec.hc_eff(300, d, x))
strain = ec.eps_sm_eps_cm(250, alpha_e, rho, 0.4, ec.fctm(30), 200000)
print(ec.wk(ec.sr_max_close(35, 16, rho, 0.8, 0.5, 3.4, 0.425), strain))
"""


def python(*arguments: Any, **environment: Any) -> np.ndarray:
    """Seconds on the clock, and of CPU time with all its own processes."""
    variables = os.environ | {name: str(value) for name, value in environment.items()}
    command = [sys.executable, "-P", *map(str, arguments)]
    start, before = time.perf_counter(), os.times()
    subprocess.run(command, env=variables, check=True, stdout=subprocess.DEVNULL)
    return np.array([time.perf_counter() - start, sum(os.times()[2:4]) - sum(before[2:4])])


def compare(what: str, ours: np.ndarray, theirs: np.ndarray) -> None:
    print(f"{what}: {ours[0]:.2f} s, the peer {theirs[0]:.2f} s")
    report("  time over the peer's", ours[0] / theirs[0])
    report("  the same in CPU time", ours[1] / theirs[1] if theirs[1] else np.nan)


def check(folder: Path) -> None:
    rounds = [
        [python(*RINGCRACK, *CHECK, NUMBA_CACHE_DIR=folder / str(k)), python("-c", PEER_CHECK)]
        for k in range(5)
    ]
    compare("The first `check section`", *np.min(rounds, axis=0))


def atlas(folder: Path) -> None:
    command = ["git", "-C", Path(__file__).resolve().parents[1], "archive", "--format=zip", RELEASE]
    zipfile.ZipFile(io.BytesIO(subprocess.check_output(command))).extractall(folder / "ringcrack")
    compileall.compile_dir(folder / "ringcrack", quiet=2)
    is_release = "import sys, ringcrack.cli as cli; assert cli.__file__.startswith(sys.argv[1])"
    python("-c", is_release, folder, PYTHONPATH=folder)

    def run(name: str, **environment: Any) -> np.ndarray:
        arguments = (*RINGCRACK, "run", "appendix", "-o", folder / name)
        return python(*arguments, NUMBA_CACHE_DIR=folder / f"{name}.cache", **environment)

    for what in ("The first `run appendix`", "The same run again"):
        compare(what, run("ours"), run("release", PYTHONPATH=folder))
    for name in ("ours", "release"):
        size = sum(path.stat().st_size for path in (folder / name).rglob("*") if path.is_file())
        report(f"The folder in MB, {name}", size / 1e6)


def kernels(folder: Path) -> None:
    axes = {name: np.linspace(*span, 11) for name, span in codes.SPANS.items() if name != "sigma_s"}
    axes["M"] = np.linspace(20, 200, 11)
    section = partial(studies.sweep, "section", b=1000, outputs=["w_en1992"], jobs=1, **axes)
    with_force, without = best_times(partial(section, N=-100), section)
    report("A `section` grid with N = -100, over the same without", with_force / without)

    options = {"outputs": sweep.OUTPUTS, "cracks": "auto", "jobs": 1}
    ring = partial(studies.sweep, "ring", **options, **sweep.AXES)
    with_scatter, without = best_times(partial(ring, c_05=0.7), ring)
    report("A `ring` grid with c_05 = 0.7, over the same without", with_scatter / without)
    codes.unrelated_sections()


def main() -> None:
    parts = {part.__name__: part for part in (check, atlas, kernels)}
    for name in sys.argv[1:] or parts:
        with tempfile.TemporaryDirectory() as folder:
            parts[name](Path(folder))


if __name__ == "__main__":
    main()
