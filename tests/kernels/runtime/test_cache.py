"""The cache of compiled code."""

import os
import shutil
import subprocess
import sys
from pathlib import Path

import pytest

from ringcrack import kernels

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
