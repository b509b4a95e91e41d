"""Counts the packed x86 instructions in the assembly of each loop of the two ring models."""

import re
import tempfile

from numba.core import config

PACKED = re.compile(r"^\s*v?(?:add|sub|mul|div|sqrt|cmp\w*|fn?m(?:add|sub)\d+)pd\s", re.MULTILINE)


def main() -> None:
    from ringcrack import studies
    from ringcrack.kernels.runtime import columns

    loops = {}
    compile_loop = columns._compile

    def record(function: object, results: str, state: str) -> object:
        loops[function] = compile_loop(function, results, state)
        return loops[function]

    columns._compile = record
    studies.sweep("ring_design", d=800, h=100, phi=5, fcm=85)
    studies.sweep("ring", d=800, h=100, phi=5, fcm=85, s=60)
    for function, loop in loops.items():
        packed = len(PACKED.findall(loop._library.get_asm_str()))
        name = f"{function.__module__.rpartition('.')[2]}.{function.__name__}"
        print(f"{name:40}{packed or 'none':>5}")


if __name__ == "__main__":
    # Cached code has no assembly to show.
    with tempfile.TemporaryDirectory() as folder:
        config.CACHE_DIR = folder
        main()
