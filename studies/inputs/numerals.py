"""Numbers as people write them: 1e-5, 0,035, 1 200, 1.234,5."""

import re
import unicodedata
from typing import NamedTuple

OTHER_MARK = {".": ",", ",": "."}
_NUMERAL = re.compile(
    r"""(?P<sign>[+-]?)\ ?
    (?: (?P<grouped>[1-9]\d{0,2}(?P<gap>[.,'’\ ])\d{3}(?:(?P=gap)\d{3})*)(?!\d) | (?P<whole>\d*) )
    (?:(?P<mark>[.,])(?P<fraction>\d*))?
    (?P<exponent>[eE][+-]?\d+)?
    \ ?(?P<unit>(?:[^\d.,\s-]|1/).*|(?<=\ )-)?""",
    re.VERBOSE | re.ASCII,
)
# Neither grouped nor doubtful, like most cells of a long table.
PLAIN = re.compile(r"-?(?![1-9]\d{0,2}\.\d{3}$)\d+(?:\.\d+)?", re.ASCII)
_POWER = re.compile("[0-9][⁰¹²³⁴-⁹]")  # tidied, 10³ would be 103


class Numeral(NamedTuple):
    number: float
    unit: str
    mark: str  # the decimal mark that it shows or implies, if any
    doubtful: bool  # like 1.200: `mark` may as well group thousands

    def value(self, decimal: str) -> float:
        return (
            round(1000 * self.number, 6) if self.doubtful and self.mark != decimal else self.number
        )


class Spelt(float):
    """A number of a study file with its spelling, which tells 1.200 from 1.2."""

    text: str


def spelt_float(text: str) -> float:
    found = numeral(text)
    if not (found and found.doubtful):
        return float(text)
    number = Spelt(text)
    number.text = text
    return number


def tidy(text: str) -> str:
    """Without full-width forms, superscripts, invisible marks and odd spaces."""
    if not text.isascii():
        text = re.sub("[\xad\u200b-\u200f\u2060\ufeff]", "", unicodedata.normalize("NFKC", text))
    return " ".join(text.split())


def numeral(text: str) -> Numeral | None:
    """None, if the text is no number with at most a unit after it."""
    if _POWER.search(text):
        return None
    # An apostrophe in front is how spreadsheets, and our own results, mark text.
    found = _NUMERAL.fullmatch(tidy(text).replace("−", "-").replace("–", "-").removeprefix("'"))
    if not found:
        return None
    sign, grouped, gap, whole, mark, fraction, exponent, unit = found.groups("")
    doubtful = False
    if gap in OTHER_MARK and not mark and grouped.count(gap) == 1:
        whole, mark, fraction = grouped.partition(gap)
        doubtful = not exponent
    elif gap and gap == mark:
        return None
    elif gap:
        whole, mark = grouped.replace(gap, ""), mark or OTHER_MARK.get(gap, "")
    if not (whole or fraction):
        return None
    return Numeral(float(f"{sign}{whole}.{fraction}{exponent}"), unit, mark, doubtful)
