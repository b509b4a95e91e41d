"""A sweep with a formula against the same sweep without. In CPU time, on one thread."""

import time
from collections.abc import Callable
from functools import partial
from itertools import count
from typing import Any

import numpy as np
from timing import all_times, report

from ringcrack import studies

MASTS = {"d": np.linspace(300, 1500, 50), "h": np.linspace(70, 150, 40), "phi": 5}
MASTS |= {"fcm": np.linspace(35, 125, 25), "s": np.linspace(40, 100, 40)}
SLABS = {"b": 1000, "h": np.linspace(200, 600, 50), "phi": 16, "c": np.linspace(25, 60, 10)}
SLABS |= {"fck": 30, "s": np.linspace(75, 250, 40), "M": np.linspace(20, 150, 100)}
CASES: dict[str, tuple[str, dict[str, Any], list[str], dict[str, str]]] = {
    "an input of masts": ("ring", MASTS, ["sigma_cr", "w_p"], {"c": "max(15, h / 5)"}),
    "an output of masts": ("ring", MASTS, ["sigma_cr", "w_p"], {"use": "w_p / 0.1"}),
    "an input of slabs": ("section", SLABS, ["w_k"], {"k3": "min(3.4, 3.4 * (25 / c) ** (2 / 3))"}),
    "an output of slabs": ("section", SLABS, ["w_k"], {"use": "w_k / 0.3"}),
}


def cpu_times(*calls: Callable[[], object]) -> list[float]:
    return [min(times) for times in all_times(*calls, rounds=9, clock=time.process_time)]


if __name__ == "__main__":
    for what, (model, inputs, outputs, formulas) in CASES.items():
        sweep = partial(studies.sweep, model, jobs=1, **inputs)
        kept = [*outputs, *formulas.keys() & {"use"}]
        plain, derived = cpu_times(
            partial(sweep, outputs=outputs), partial(sweep, outputs=kept, formulas=formulas)
        )
        report(f"sweep with a formula for {what}, over the plain sweep", derived / plain)

    factors, mast = count(1), {"d": 850, "h": 100, "phi": 5, "s": 60, "fcm": 75}
    [new] = cpu_times(lambda: studies.sweep("ring", formulas={"a": f"{next(factors)} * d"}, **mast))
    report("first point of a new formula [ms]", 1e3 * new)
