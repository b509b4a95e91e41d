"""Types of keys that several kinds of chart share."""

import math
from typing import Annotated, Any

from pydantic import AfterValidator, BeforeValidator

from ..errors import InputError
from ..inputs.schema import Listed
from ..text import Text


def _amount(value: Any) -> Any:
    is_number = isinstance(value, int | float) and not isinstance(value, bool)
    if isinstance(value, str) or (is_number and math.isfinite(value)):
        return value
    raise InputError(
        Text(
            f'{value!r} is no amount. Write a number, "0.1 mm" or a variable\'s name.',
            f'{value!r} ist kein Betrag. Möglich sind eine Zahl, "0.1 mm" oder ein Variablenname.',
        )
    )


def _amounts(value: Any) -> Any:
    if isinstance(value, dict):
        return {name: _amount(amount) for name, amount in value.items()}
    return _amount(value)


def _rising(span: tuple[float, float]) -> tuple[float, float]:
    if span[0] >= span[1]:
        raise InputError(
            Text(
                f"{list(span)} does not rise. Write [low, high].",
                f"{list(span)} steigt nicht. Schreibweise: [unten, oben].",
            )
        )
    return span


Names = Annotated[tuple[str, ...], Listed]
Amount = Annotated[float | str, BeforeValidator(_amount)]  # 0.1, "0.1 mm" or "w_limit"
Amounts = Annotated[float | str | dict[str, float | str], BeforeValidator(_amounts)]
Span = Annotated[tuple[float, float], AfterValidator(_rising)]


def named(*amounts: float | str | None) -> tuple[str, ...]:
    """Those of the amounts that are names of variables."""
    return tuple(item for item in amounts if isinstance(item, str) and item.isidentifier())


def check_log_span(key: str, span: tuple[float, float] | None, log: bool) -> None:
    if log and span and span[0] <= 0:
        raise InputError(
            Text(
                f"{key} = {list(span)} does not suit a logarithmic axis. Start above 0.",
                f"{key} = {list(span)} passt zu keiner logarithmischen Achse. Bitte über "
                "0 beginnen.",
            )
        )
