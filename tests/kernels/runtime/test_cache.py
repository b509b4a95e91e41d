"""The cache of compiled code."""

import errno
import os
import shutil
import subprocess
import sys
from pathlib import Path

import pytest
from damage import DAMAGES

from ringcrack import kernels
from ringcrack.kernels import basic, jit

# `bond_law.exponent` calls `basic.ramp`, which a test edits.
PROBE = """
import ctypes
from numba.core import event
from copied.kernels.masts import bond_law
from copied.kernels.runtime import columns

with event.install_recorder("numba:compile") as compiles:
    address = columns.column_loop(bond_law.exponent, "n")
cells = (ctypes.c_double * 3)(0.0195)
operands = (ctypes.c_int64 * 6)()
operands[::2] = [ctypes.addressof(cells) + 8 * k for k in range(3)]
table = (ctypes.c_int64 * 3)(*(ctypes.addressof(operands) + 16 * k for k in range(3)))
ctypes.CFUNCTYPE(ctypes.c_int64, ctypes.c_void_p, ctypes.c_int64)(address)(table, 1)
print(cells[1], len(compiles.buffer))
"""
SWEEP = """
from numba.core import event
from ringcrack import studies

with event.install_recorder("numba:compile") as compiles:
    studies.sweep("ring_design", d=[300, 800], h=100, phi=5, fcm=range(30, 130))
print(len(compiles.buffer))
"""


def python(script, folder, **environment):
    arguments = [sys.executable, "-B", "-c", script]
    options = {"cwd": folder, "env": os.environ | environment, "text": True}
    return [float(word) for word in subprocess.check_output(arguments, **options).split()]


@pytest.fixture
def copy(tmp_path):
    source = Path(kernels.__file__).parent
    shutil.copytree(source, tmp_path / "copied/kernels", ignore=shutil.ignore_patterns("__py*"))
    return tmp_path


@pytest.mark.slow
def test_a_second_run_compiles_nothing(tmp_path):
    python(SWEEP, tmp_path)
    assert python(SWEEP, tmp_path) == [0]


@pytest.mark.slow
def test_editing_a_callee_in_another_file_is_seen(copy):
    cache = {"NUMBA_CACHE_DIR": str(copy / "cache")}
    halfway = pytest.approx((0.074 + 0.12) / 2)
    value, compiles = python(PROBE, copy, **cache)
    assert value == halfway and compiles > 0
    assert python(PROBE, copy, **cache) == [halfway, 0]
    basic = copy / "copied/kernels/basic.py"
    basic.write_bytes(basic.read_bytes().replace(b"return y_0 + (", b"return 1 + y_0 + ("))
    assert python(PROBE, copy, **cache)[0] - 1 == halfway


@pytest.mark.slow
def test_editing_a_kernel_in_a_subfolder_is_seen(copy):
    cache = {"NUMBA_CACHE_DIR": str(copy / "cache")}
    assert python(PROBE, copy, **cache)[0] == pytest.approx((0.074 + 0.12) / 2)
    # Numba by itself would notice a new date or size of the kernel's own file, so keep both.
    law = copy / "copied/kernels/masts/bond_law.py"
    before = law.stat()
    law.write_bytes(law.read_bytes().replace(b"0.29, 0.074", b"0.29, 0.084"))
    os.utime(law, ns=(before.st_atime_ns, before.st_mtime_ns))
    assert python(PROBE, copy, **cache)[0] == pytest.approx((0.084 + 0.12) / 2)


@pytest.mark.slow
def test_kernels_run_where_no_cache_can_be_written(copy):
    (copy / "file").touch()
    assert python(PROBE, copy, NUMBA_CACHE_DIR=str(copy / "file"))[0] == pytest.approx(0.097)


@pytest.fixture
def compiling(tmp_path, monkeypatch):
    """Compiles a kernel as a new process would. Gives its value, and whether the cache served."""
    monkeypatch.setattr(jit, "cache_folder", lambda: tmp_path / "cache")

    def compile_():
        kernel = jit.formula(basic.clip.py_func)
        return kernel(3.0, 0.0, 2.0), bool(kernel.stats.cache_hits)

    return compile_


@pytest.mark.slow
@pytest.mark.parametrize("damage", DAMAGES)
def test_a_damaged_cache_mends_itself(compiling, tmp_path, damage):
    assert [compiling(), compiling()] == [(2, False), (2, True)]
    for file in (tmp_path / "cache").iterdir():
        DAMAGES[damage](file)
    assert [compiling(), compiling()] == [(2, False), (2, True)]


def test_kernels_run_uncached_while_the_disk_is_full(compiling, tmp_path, monkeypatch):
    def full(path, content):
        path.touch()
        raise OSError(errno.ENOSPC, "No space left on device")

    monkeypatch.setattr(Path, "write_bytes", full)
    assert compiling() == (2, False) and not list((tmp_path / "cache").iterdir())


@pytest.mark.slow
def test_a_users_formula_sees_a_constant_that_changed_in_another_file(tmp_path):
    (tmp_path / "own.py").write_text(
        "import constants\nfrom ringcrack.kernels.jit import formula\n"
        "@formula\ndef scaled(x):\n    return constants.K * x\n"
    )
    for factor in (2, 30):
        (tmp_path / "constants.py").write_text(f"K = {factor}")
        assert python("import own; print(own.scaled(1.0))", tmp_path) == [factor]


@pytest.mark.slow
def test_it_is_said_why_numba_cannot_be_switched_off():
    arguments = [sys.executable, "-m", "ringcrack.cli", "check", "tensile_strength", "fcm=38"]
    arguments += ["h=100"]
    environment = os.environ | {"NUMBA_DISABLE_JIT": "1"}
    finished = subprocess.run(arguments, env=environment, capture_output=True, text=True)
    assert finished.returncode == 2 and finished.stderr.startswith("Error: NUMBA_DISABLE_JIT")
