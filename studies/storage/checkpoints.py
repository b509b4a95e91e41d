"""Where a reduction keeps its totals so far."""

from collections.abc import Mapping
from contextlib import suppress
from pathlib import Path
from typing import Any
from zipfile import BadZipFile

import numpy as np

from ..errors import InputError
from .writing import whole_file


class CheckpointFolder:
    """One that is damaged or cannot be written costs only time."""

    def __init__(self, folder: Path) -> None:
        self._folder = folder

    def load(self, identity: str) -> dict[str, np.ndarray]:
        with (
            suppress(OSError, ValueError, EOFError, RuntimeError, BadZipFile),
            (self._folder / f"{identity}.npz").open("rb") as file,
            np.load(file) as arrays,
        ):
            return {} if arrays.zip.testzip() else dict(arrays)
        return {}

    def save(self, identity: str, arrays: Mapping[str, Any]) -> None:
        with suppress(OSError, InputError), whole_file(self._folder / f"{identity}.npz") as draft:
            np.savez(draft, **arrays)
