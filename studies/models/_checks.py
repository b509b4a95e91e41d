"""Checks that many models share, and what none of them checks."""

from ...kernels import basic
from ..declaration import Check, Flag, Step
from ..text import Text

TOO_WIDE = Flag(
    "too_wide",
    Text("The crack width exceeds its limit.", "Die Rissbreite überschreitet den Grenzwert."),
    fails=True,
)
OVER_STRESS_LIMIT = Flag(
    "over_stress_limit",
    Text("The steel stress exceeds its limit.", "Die Stahlspannung überschreitet den Grenzwert."),
    fails=True,
)
ULTIMATE_STATE = Text("the ultimate limit state", "der Grenzzustand der Tragfähigkeit")


def judging(*checks: Check) -> tuple[Step, ...]:
    """The steps that raise the checks' flags. None runs where its limit is left out."""

    def raising(check: Check) -> Step:
        value, limit = (check.limit, check.value) if check.at_least else (check.value, check.limit)
        only_with = check.limit if isinstance(check.limit, str) else None
        return Step(basic.exceeds, (check.flag,), {"value": value, "limit": limit}, None, only_with)

    return tuple(map(raising, checks))


def width_check(value: str, subject: Text | None = None, name: str = "width") -> Check:
    """Against the input `w_limit`."""
    return Check(name, subject or Text("crack width", "Rissbreite"), value, "w_limit", TOO_WIDE)


def stress_limit_check(value: str) -> Check:
    """Against the input `sigma_limit`."""
    subject = Text("steel stress limit", "zulässige Stahlspannung")
    return Check("stress", subject, value, "sigma_limit", OVER_STRESS_LIMIT)
