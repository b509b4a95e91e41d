"""Curves from a one-at-a-time analysis: a lettered diagram for each varied input."""

from collections.abc import Iterable
from typing import TYPE_CHECKING, Any

from ..errors import InputError
from ..text import Text
from . import lines
from ._fields import Names
from ._lookup import require_flags

if TYPE_CHECKING:
    import xarray as xr


class Spec(lines.Spec):
    kind: str = "variation"
    x: str = "point"  # each diagram takes its own varied input
    sisters: str | None = "varied"
    marks: Names | None = ()
    explain: Names | None = None  # flags that the caption states even where they make no jump

    def variables(self, results: "xr.Dataset") -> tuple[str, ...]:
        return (*super().variables(results), "listed", "is_base")

    def flags_marked(self, data: "xr.Dataset") -> Iterable[str]:
        return (*super().flags_marked(data), *self._marked_or_bearing(data, self.explain))

    def check(self, results: "xr.Dataset") -> None:
        if "varied" not in results.dims:
            raise InputError(
                Text(
                    'kind = "variation" needs analysis = "one_at_a_time". Set that, or use '
                    '"lines".',
                    'kind = "variation" braucht analysis = "one_at_a_time". Bitte so setzen '
                    'oder "lines" wählen.',
                )
            )
        for key in ("x", "x_range", "x_label"):
            if getattr(self, key) != type(self).model_fields[key].default:
                raise InputError(
                    Text(
                        f"{key} cannot be set: x is the varied input. Take {key} out.",
                        f"{key} lässt sich nicht setzen: x ist die variierte Größe. Bitte {key} "
                        "entfernen.",
                    )
                )
        if "varied" in (*self.series, self.panels):
            raise InputError(
                Text(
                    "Each varied input has a diagram of its own. Name varied in pages.",
                    "Jede variierte Größe hat ihr eigenes Diagramm. Bitte varied in pages nennen.",
                )
            )
        require_flags(results, "explain", self.explain or ())
        super().check(results)

    def outer_dims(self) -> tuple[str, ...]:
        dims = super().outer_dims()
        if "varied" in self.pages:
            return tuple(dict.fromkeys(dims))
        return dims if "varied" in dims else (*dims, "varied")

    def over(self, name: str, **keys: Any) -> lines.Spec:
        """The plain line diagram for the input `name`."""
        shared = {key: getattr(self, key) for key in lines.Spec.model_fields}
        return lines.Spec.model_construct(None, **shared | {"x": name} | keys)
