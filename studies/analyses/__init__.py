"""What a part of a study computes. Each public module is one analysis: its function, and as
`Analysis` its keys in a study file.
"""

from collections.abc import Mapping
from typing import Any

from ..discovery import member, member_names
from ..errors import unknown
from ..inputs.schema import parse
from ..text import Text
from ._base import Context, Part

__all__ = ["Context", "Part", "analysis_names", "analysis_table", "parse_part"]


# Where the word in a study file is not the name of the function, and so of its module.
_WORDS = {"bond_profile": "profile", "calibrate": "calibration", "sweep": "grid"}

_ANALYSIS = Text("analysis", "Unbekannte Analyse")


def analysis_names() -> list[str]:
    return sorted(_WORDS.get(module, module) for module in member_names(__name__))


def analysis_table(word: str) -> type[Part]:
    if word not in analysis_names():
        raise unknown(_ANALYSIS, word, analysis_names())
    modules = {word: module for module, word in _WORDS.items()}
    return member(__name__, _ANALYSIS, modules.get(word, word)).Analysis


def parse_part(data: Mapping[str, Any], where: str = "") -> Part:
    word = str(data.get("analysis", "grid"))
    return parse(analysis_table(word), {**data, "analysis": word}, where)
