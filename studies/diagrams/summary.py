"""The findings of a `summary` part, as a page of text and tables."""

import json
from typing import TYPE_CHECKING, Any, ClassVar

from ..errors import InputError
from ..text import Text
from ._base import Diagram

if TYPE_CHECKING:
    import xarray as xr


class Spec(Diagram):
    opens_atlas: ClassVar[bool] = True
    states_inputs: ClassVar[bool] = False

    kind: str = "summary"
    sections: tuple[int, ...] = ()  # those on this page, counted from 1; by default all

    def shown(self, results: "xr.Dataset") -> list[dict[str, Any]]:
        if "sections" not in results.attrs:
            raise InputError(
                Text(
                    'This chart shows a summary. Set analysis = "summary" in its part.',
                    "Dieses Diagramm zeigt eine Zusammenfassung. Bitte in seinem Teil "
                    'analysis = "summary" setzen.',
                )
            )
        written = json.loads(results.attrs["sections"])
        if not all(1 <= number <= len(written) for number in self.sections):
            raise InputError(
                Text(
                    f"sections = {list(self.sections)}: give numbers from 1 to {len(written)}.",
                    f"sections = {list(self.sections)}: Bitte Zahlen von 1 bis {len(written)} "
                    "angeben.",
                )
            )
        return [written[number - 1] for number in self.sections] or written

    def check(self, results: "xr.Dataset") -> None:
        super().check(results)
        self.shown(results)
