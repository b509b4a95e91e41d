"""What Excel shows for a number in a number format."""

import operator
import re
from functools import lru_cache
from typing import NamedTuple

# A quoted or escaped text, a currency, another bracket, padding, a placeholder, any other sign.
_TOKEN = re.compile(
    r'"(?P<quoted>[^"]*)"|\\(?P<escaped>.)|\[\$(?P<currency>[^]-]*)[^]]*]|\[(?P<bracket>[^]]*)]'
    r"|[_*].|(?P<digit>(?i:General)|[eE][+-]|[0#?.,%@])|(?P<plain>.)"
)
_CONDITION = re.compile(r"(<=|>=|<>|<|>|=)\s*([-+]?\d*\.?\d+(?:[eE][-+]?\d+)?)")
_COMPARISONS = {"<": operator.lt, "<=": operator.le, "=": operator.eq} | {
    ">": operator.gt,
    ">=": operator.ge,
    "<>": operator.ne,
}


class Section(NamedTuple):
    """The part of a format between two semicolons."""

    condition: tuple[str, float] | None
    before: str
    body: tuple[str, ...]  # placeholders, and the texts between them
    after: str
    scale: float  # 100 for per cent; 0,"kN" shows newtons as kN

    def whole_number(self, value: int) -> str:
        """With the leading zeros and inner signs of 000 or 0\\+000."""
        digits, shown = list(str(value)), []
        first = min(k for k, token in enumerate(self.body) if token in "0#?")
        for k, token in reversed(list(enumerate(self.body))):
            if token not in "0#?":
                shown.append(token)
            elif digits:
                shown.append("".join(digits) if k == first else digits.pop())
            elif token == "0":
                shown.append("0")
        return "".join(reversed(shown)).strip()

    @property
    def is_label(self) -> bool:
        """It shows whole numbers, and neither groups nor scales them."""
        return "0" in self.body and not {".", ",", "%", "/", " "} & set(self.body)


def _section(tokens: list[re.Match[str]]) -> Section:
    condition, parts = None, []
    for token in tokens:
        if token.lastgroup == "bracket":
            if found := _CONDITION.fullmatch(token["bracket"].strip()):
                condition = found[1], float(found[2])
        elif token.lastgroup and token[token.lastgroup]:
            parts.append((token.lastgroup == "digit", token[token.lastgroup]))
    places = [k for k, (is_digit, _) in enumerate(parts) if is_digit]
    start, end = (places[0], places[-1] + 1) if places else (0, 0)
    texts = [text for _, text in parts]
    before, after = "".join(texts[:start]), "".join(texts[end:]) if places else ""
    digits = "".join(texts[k] for k in places)
    scale = 1000.0 ** (len(digits.rstrip(",")) - len(digits)) if (before + after).strip() else 1
    if "%" in digits:
        after, scale = f" %{after}", 100
    return Section(condition, before, tuple(texts[start:end]), after, scale)


@lru_cache(maxsize=1024)
def _sections(number_format: str) -> list[Section]:
    groups: list[list[re.Match[str]]] = [[]]
    for token in _TOKEN.finditer(number_format):
        if token["plain"] == ";":
            groups.append([])
        else:
            groups[-1].append(token)
    sections = [_section(tokens) for tokens in groups[:3]]
    sections = [each for k, each in enumerate(sections) if not (k and "@" in each.body)]
    if len(sections) > 1 and not sections[1].condition:  # its way to write the minus is no text
        second = sections[1]
        sections[1] = second._replace(
            before=re.sub(r"^\(|[-−] ?$|^[-−] ?", "", second.before),
            after=second.after.removesuffix(")" if "(" in second.before else "-"),
        )
    return sections


def section_for(value: float, number_format: str) -> Section:
    """Without conditions, the sections are for positive numbers, negative numbers and zero."""
    sections = _sections(number_format)
    implied = {2: [(">=", 0.0)], 3: [(">", 0.0), ("<", 0.0)]}.get(len(sections), [])
    for section, usual in zip(sections, implied, strict=False):
        sign, bound = section.condition or usual
        if _COMPARISONS[sign](value, bound):
            return section
    return sections[-1]
