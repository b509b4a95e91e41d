"""Composing texts in two languages, and keeping both wherever a message goes."""

import copy
import errno
import json
import pickle

import numpy as np
import pytest

from ringcrack import studies
from ringcrack.studies.engine.points import check
from ringcrack.studies.errors import (
    BadValue,
    InputError,
    InputWarning,
    cause_of,
    errors_at,
    unknown,
)
from ringcrack.studies.results.attributes import stored_warnings, warning_attributes
from ringcrack.studies.text import OR, Message, Text, as_text, joined, listed

WALL = Text("wall", "Wand")


def test_german_numbers_swap_their_marks_but_what_is_typed_does_not():
    template = "{what} {size:,.1f} {size!r} {typed} {count:,} {small:g}"
    filled = Text(template, template).format(
        what=WALL, size=1234.5, typed="0.8 m", count=np.int64(12000), small=np.float32(0.25)
    )
    assert filled.en == "wall 1,234.5 1234.5 0.8 m 12,000 0.25"
    assert filled.de == "Wand 1.234,5 1234.5 0.8 m 12.000 0,25"


def test_braces_in_a_users_text_stay_text():
    assert Text("{a}", "{a!r}").format(a="{b} {0}") == ("{b} {0}", "'{b} {0}'")


def test_joining_takes_names_and_texts_and_skips_what_is_empty():
    assert joined(["h", "", Message(WALL), Text("", "")], ": ") == ("h: wall", "h: Wand")
    assert listed(["s", WALL], OR) == ("s or wall", "s oder Wand")


def test_python_shows_the_english_of_an_error_at_a_place():
    with pytest.raises(InputError) as caught, errors_at("part.a"), errors_at(""):
        raise unknown(Text("key", "Unbekannter Schlüssel"), "gird", ["grid"])
    assert str(caught.value) == "part.a: Unknown key 'gird'. Did you mean 'grid'?"
    assert caught.value.text.de == "part.a: Unbekannter Schlüssel 'gird'. Ist 'grid' gemeint?"


@pytest.mark.parametrize(
    "sent",
    [
        InputError(WALL),
        InputWarning(WALL),
        BadValue("h", "x", WALL),
        ConnectionError(Message(WALL)),
    ],
)
def test_an_error_keeps_both_languages_on_its_way_to_another_process(sent):
    for received in (pickle.loads(pickle.dumps(sent)), copy.deepcopy(sent)):
        assert (type(received), str(received)) == (type(sent), str(sent))
        assert cause_of(received).en.endswith("wall") and cause_of(received).de.endswith("Wand")


def test_errors_of_the_system_and_of_libraries():
    missing = FileNotFoundError(errno.ENOENT, "No such file", "a.csv")
    assert cause_of(missing) == (str(missing), "Datei oder Ordner nicht gefunden: 'a.csv'")
    assert cause_of(OSError(errno.EXDEV, "link")).de == "Systemfehler EXDEV"
    assert cause_of(KeyError("no part")).de == "Fehlerart KeyError"
    assert cause_of(OSError("no part"), verbatim=True).de == "no part"


def test_the_warnings_of_a_point_are_english_strings_that_know_their_german():
    with pytest.warns(studies.InputWarning):
        point = check("ring", {"d": 800, "h": 70, "phi": 4, "s": 75, "fcm": 88, "c": 2.5})
    (warning,) = point.warnings
    assert json.loads(json.dumps(warning)) == warning == as_text(warning).en
    assert warning.startswith("c = 2.5 is read in mm.")
    german = as_text(warning).de
    assert german.startswith("c = 2,5 wird in mm gelesen.") and '"2.5 cm"' in german


def test_stored_warnings_keep_the_english_attribute_and_do_without_the_german():
    stored = warning_attributes([Message(WALL)])
    assert json.loads(stored["warnings"]) == ["wall"] and stored_warnings(stored) == [WALL]
    assert stored_warnings({"warnings": '["wall"]'}) == [("wall", "wall")]
    assert warning_attributes([]) == {} and stored_warnings({}) == []
