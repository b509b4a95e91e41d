"""Which inputs and outputs a request may name, and which inputs go together."""

from collections.abc import Collection, Iterable, Sequence

from ..declaration import REQUIRED, Model, Need
from ..errors import InputError, unknown
from ..quantities import find_quantity
from ..text import AND, OR, Text, joined, listed
from .dependence import formula_fault, unknown_name
from .strengths import CLASSES, CONCRETE, stand_ins, strength_input

# Symbols of the codes that are a letter away from an input, and mean something else.
_OTHER_SYMBOLS = ("fcd", "fcu", "fct", "fctd", "fctk", "fyd", "fym", "ftk", "NEd", "MEd")

_FORMULA_AND_VALUE = Text(
    "{name} has a formula, and is given too. Keep one.",
    "{name} hat eine Formel und zugleich einen Wert. Nur eines angeben.",
)
_KEEP_ONE = Text("Keep one.", "Nur eine Angabe behalten.")
_TWICE = Text("{key} is given twice. {mend}", "{key} ist zweimal angegeben. {mend}")
_TWO_KEYS = Text(
    "{first} and {key} are both given. {mend}", "{first} und {key} sind beide angegeben. {mend}"
)
_NEEDS_EACH = Text(
    "The model {model} needs {each}. Give a value for each.",
    "Das Modell {model} braucht {each}. Für jede Größe einen Wert angeben.",
)
_NEEDS_ONE = Text(
    "The model {model} needs {names}. Give one.",
    "Das Modell {model} braucht {names}. Eines davon angeben.",
)


def accepted_names(model: Model) -> list[str]:
    return [*model.inputs, *stand_ins(model)]


def is_other_quantity(typed: str, name: str) -> bool:
    is_symbol = find_quantity(typed, None) or typed.replace("_", "") in _OTHER_SYMBOLS
    return bool(is_symbol) and typed.lower() != name.lower()


def may_be_slip(typed: str, name: str) -> bool:
    """Whether to offer `name` for `typed`. The symbol of another quantity is no slip."""
    is_close = typed[:1].lower() == name[:1].lower() or len(typed) > 4
    return is_close and not is_other_quantity(typed, name)


def unknown_input(what: Text | str, typed: str, known: Sequence[str]) -> InputError:
    return unknown(what, typed, known, [name for name in known if may_be_slip(typed, name)])


def described(model: Model, name: str) -> Text:
    """Such as "h (wall thickness)"."""
    label = (CLASSES if name == CONCRETE else model.quantity(name)).label
    return Text(*(f"{name} ({words})" for words in label))


def input_for(model: Model, name: str) -> str:
    """The input that the user's key `name` sets."""
    if name in model.inputs:
        return name
    if name in model.formulas.texts:
        raise InputError(_FORMULA_AND_VALUE.format(name=name))
    if name not in stand_ins(model):
        raise unknown_input(
            Text(f"input of {model.name}", f"Modell {model.name}: unbekannte Eingabe"),
            name,
            accepted_names(model),
        )
    return strength_input(model) or name


def missing_inputs(model: Model, given: Collection[str]) -> list[tuple[str, ...]]:
    """Each entry lists inputs of which one is needed."""
    needed = [(name,) for name, default in model.inputs.items() if default is REQUIRED]
    groups = (*needed, *model.one_of, *model.any_of)
    return [group for group in groups if set(group).isdisjoint((*given, *model.formulas.supplied))]


def _rivals(model: Model) -> tuple[tuple[str, ...], ...]:
    return (*model.one_of, *model.exclusive)


def alternatives(model: Model, names: Collection[str]) -> set[str]:
    """The inputs that `names` replace, as a spacing replaces the ratio that it came from."""
    groups = (
        group for group in (*_rivals(model), *model.any_of) if not set(group).isdisjoint(names)
    )
    return {name for group in groups for name in group} - set(names)


def ruled_inputs(model: Model) -> set[str]:
    """Those for which it matters to another input whether they are given."""
    return {name for group in (*_rivals(model), *model.any_of, *model.together) for name in group}


def both_given(names: Sequence[str]) -> Text:
    en, de = listed(names, AND)
    return Text(f"{en} are both given. Keep one.", f"{de} schließen sich aus. Nur eines angeben.")


def conflict(model: Model, given: Collection[str]) -> Text | None:
    """Why these inputs cannot be given together."""
    given = {*given, *model.formulas.supplied}
    for group in _rivals(model):
        if len(present := [name for name in group if name in given]) > 1:
            return both_given(present)
    for group in model.together:
        if 0 < sum(name in given for name in group) < len(group):
            en, de = listed(group, AND)
            return Text(
                f"{en} go together. Give all or none.",
                f"{de} gehören zusammen. Alle oder keines angeben.",
            )
    return formula_fault(model, given - {*model.formulas.supplied})


def distinct_inputs(model: Model, keys: Iterable[str], mend: Text = _KEEP_ONE) -> list[str]:
    """The inputs that the user's keys set. Refuses two keys for one input."""
    key_of: dict[str, str] = {}
    for key in keys:
        name = input_for(model, key)
        if key_of.get(name) == key:
            raise InputError(_TWICE.format(key=key, mend=mend))
        if name in key_of:
            raise InputError(_TWO_KEYS.format(first=key_of[name], key=key, mend=mend))
        key_of[name] = key
    return list(key_of)


def check_names(model: Model, names: Iterable[str]) -> None:
    """Refuse unknown, missing and contradictory inputs."""
    given = distinct_inputs(model, names)
    missing = missing_inputs(model, given)
    for name in model.formulas.free:
        if (name,) in missing:
            raise unknown_name(model, name)
    if required := [name for name, *others in missing if not others]:
        each = joined((described(model, name) for name in required), ", ")
        raise InputError(_NEEDS_EACH.format(model=model.name, each=each))
    if missing:
        raise InputError(_NEEDS_ONE.format(model=model.name, names=listed(missing[0], OR)))
    if reason := conflict(model, given):
        raise InputError(reason)


def check_outputs(model: Model, outputs: Sequence[str] | str | None) -> tuple[str, ...]:
    if outputs is None:
        return model.outputs
    names = [outputs] if isinstance(outputs, str) else list(outputs)
    for name in names:
        if name not in (*model.outputs, "flags"):
            raise unknown(
                Text(f"output of {model.name}", f"Modell {model.name}: unbekannte Ergebnisgröße"),
                str(name),
                model.outputs,
            )
    return tuple(name for name in dict.fromkeys(names) if name != "flags")


def defaults(model: Model, given: Iterable[str]) -> dict[str, float | str | bool]:
    """The defaults of the inputs left out."""
    names = set(given)
    return {
        name: default if isinstance(default, str | bool) else float(default)
        for name, default in model.inputs.items()
        if name not in names and not isinstance(default, Need)
    }
