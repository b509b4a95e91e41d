"""A short design rule: a coefficient times a product of powers."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

import numpy as np
import xarray as xr

from ..errors import InputError
from ..text import Language, Text, format_number

_NO_RULE = Text(
    "rule is no calibrated rule. Give the results of a calibration.",
    "rule ist keine kalibrierte Regel. Die Ergebnisse einer Kalibrierung angeben.",
)


@dataclass(frozen=True)
class PowerRule:
    coefficient: float
    exponents: Mapping[str, float]

    @classmethod
    def of(cls, calibration: Any) -> "PowerRule":
        """The rule in the results of `calibrate`."""
        if isinstance(calibration, xr.DataTree):
            calibration = calibration.to_dataset()
        if not isinstance(calibration, xr.Dataset) or "exponent" not in calibration:
            raise InputError(_NO_RULE)
        terms, exponents = calibration["term"].values, calibration["exponent"].values
        pairs = zip(terms.tolist(), exponents.tolist(), strict=True)
        return cls(float(calibration["coefficient"]), dict(pairs))

    def __call__(self, values: Mapping[str, np.ndarray]) -> np.ndarray:
        result = np.array(self.coefficient)
        for name, exponent in self.exponents.items():
            result = result * values[name] ** exponent
        return result

    def written(self, language: Language = "en", braces: bool = False) -> str:
        """Such as "19.2 · f_ct · h / (d_s · fyk)"; with `braces` round each name."""

        def power(name: str, exponent: float) -> str:
            name = f"{{{name}}}" if braces else name
            return name if exponent == 1 else f"{name}^{format_number(exponent, language)}"

        above = [power(name, e) for name, e in self.exponents.items() if e > 0]
        below = [power(name, -e) for name, e in self.exponents.items() if e < 0]
        text = " · ".join([format_number(self.coefficient, language, 6), *above])
        if len(below) > 1:
            return f"{text} / ({' · '.join(below)})"
        return " / ".join([text, *below])
