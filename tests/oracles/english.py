"""Tells English in a text that should be German, by common words that German lacks."""

import re

# Without those that are also keys of a study file, such as `by`, `mean` and `values`.
_COMMON = set(
    """
    the and or of to is are be has have no not with without for from this that it its than as at
    if which must cannot only each one more into does you give use write choose keep add remove
    did unknown missing expected error warning value input inputs output row
    rows column columns line file folder directory point points diagram diagrams read wrote
    computed default defaults yes all should try usage check checks flag study
    """.split()  # noqa: SIM905
)
# What is quoted or typed stays as it is: 'a name', `a command`, --options, {fields}, key = value.
_TYPED = re.compile(
    r"""'[^'\n]*'|"[^"\n]*"|`[^`]*`|\{[^{}]*}|\[[^]]*]|ringcrack \w+|--decimal \w+|--[\w-]+"""
    r"|[\w.]+ ?=|\w+[./]\w\S*"
)


def english_in(text):
    """`As`, a steel area, is no English word."""
    words = re.findall(r"\w+", _TYPED.sub(" ", text))
    return sorted({word for word in words if word.lower() in _COMMON and word != "As"})
