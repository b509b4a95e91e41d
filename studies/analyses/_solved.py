"""Makes of a model and a question the model in which the unknown is an output."""

from collections.abc import Sequence
from dataclasses import replace
from functools import lru_cache
from typing import Any

from ...kernels import basic
from ...kernels.runtime import edge
from ..declaration import (
    EXTRAPOLATED,
    OPTIONAL,
    REQUIRED,
    Check,
    Flag,
    Model,
    Note,
    Solve,
    Step,
    step,
)
from ..inputs.supplied import as_if_given, notes_for_any_value
from ..quantities import Quantity
from ..results.flags import NO_SOLUTION, NOT_MONOTONIC, UNBOUNDED
from ..text import Language, Text, format_number
from ._question import Limit, Question
from ._setting import first_sentence

GOVERNS = "governs"
OWN_GOVERNS = "design_governs"  # where the model has an output of that name already
BREAKS_LIMIT = Flag(
    "breaks_limit",
    Text("A limit of the solve is not kept.", "Eine vorgegebene Grenze ist nicht eingehalten."),
    fails=True,
)
_FIRST_CAUSES = {
    "range": ("end of the range", "Ende des Suchbereichs"),
    "impossible": ("impossible beyond this value", "darüber hinaus unmöglich"),
}
_SOLVED_FOR = Text(
    "Solved for: {}. It is the {} value {} that keeps the limits and fails no check.",
    "Gesucht: {}. Angegeben ist der {} Wert {}, der die Grenzen und alle Nachweise einhält.",
)
_LEAST, _GREATEST = Text("least", "kleinste"), Text("greatest", "größte")
_SPAN, _AMONG = Text("from {} to {}", "von {} bis {}"), Text("among {}", "aus {}")
_MOST_LISTED = 12


def _checks(model: Model, limits: Sequence[Limit]) -> tuple[list[Check], list[Check]]:
    """One for each limit, named like its value; and the model's others."""
    own = {(check.value, check.limit, check.at_least): check for check in model.checks}
    asked: list[Check] = []
    for each in limits:
        subject = model.quantity(each.value).label
        new = Check(each.value, subject, each.value, each.limit, BREAKS_LIMIT, each.at_least)
        check = own.pop((each.value, each.limit, each.at_least), new)
        taken = [other.name for other in (*asked, *own.values())]
        asked.append(replace(check, name=_free(each.value, taken)))
    return asked, list(own.values())


def _free(name: str, taken: Sequence[str]) -> str:
    return _free(f"{name}_2", taken) if name in taken else name


def _keeping(check: Check) -> Step:
    value, limit = (check.limit, check.value) if check.at_least else (check.value, check.limit)
    return step(edge.breaks, check.flag, value=value, limit=limit)


def _limit_quantity(model: Model, limit: Limit) -> Quantity:
    of = model.quantity(limit.value)
    tag, en, de = (
        ("min", "least", "Mindestwert") if limit.at_least else ("lim", "allowed", "Grenzwert")
    )
    symbol = of.symbol and f"{of.symbol}_{{{',' * ('_' in of.symbol)}{tag}}}"
    names = {"name": limit.limit, "symbol": symbol, "en": f"{en} {of.en}", "de": f"{de} {of.de}"}
    return replace(of, **names, studied=None, safe_side=None, integer=False, keywords={})


def _causes(checks: Sequence[Check], failing: Sequence[Flag]) -> Quantity:
    """In the order in which the walk numbers them."""
    causes = dict(_FIRST_CAUSES)
    named = [(check.name, check.subject) for check in checks]
    named += [(flag.name, Text(*map(first_sentence, flag.meaning))) for flag in failing]
    for name, label in named:
        causes[_free(name, list(causes))] = label
    return Quantity(GOVERNS, "", "what governs", "maßgebend", choices=causes)


def _statement(quantity: Quantity, question: Question) -> Note:
    def sentence(language: Language) -> str:
        def shown(value: float) -> str:
            if quantity.choices:
                return Text(*list(quantity.choices.values())[int(value)]).to(language)
            return format_number(value, language, 6)

        tried = _SPAN.to(language).format(shown(question.low), shown(question.high))
        if 0 < len(question.among) <= _MOST_LISTED:
            tried = _AMONG.to(language).format("; ".join(map(shown, question.among)))
        return _SOLVED_FOR.to(language).format(
            quantity.label.to(language),
            (_LEAST if question.least else _GREATEST).to(language),
            f"{tried} {quantity.printed_unit}".rstrip(),
        )

    return Note(Text(sentence("en"), sentence("de")))


def _input_rules(model: Model, question: Question) -> dict[str, Any]:
    """The inputs and their groups, with the unknown counted as given."""
    name = question.unknown

    def beside(*groups: tuple[str, ...]) -> set[str]:
        return {other for group in groups if name in group for other in group}

    gone = {name, *beside(*model.one_of, *model.exclusive)}
    computed = {result for each in model.steps for result in each.gives}
    needed = beside(*model.together)
    needed |= {each.limit for each in question.limits if each.limit not in computed}
    inputs = {n: need for n, need in model.inputs.items() if n not in gone}
    inputs |= {n: REQUIRED for n, need in inputs.items() if n in needed and need is OPTIONAL}
    inputs |= {each.limit: REQUIRED for each in question.limits if each.is_new}

    def left(groups: Sequence[tuple[str, ...]]) -> tuple[tuple[str, ...], ...]:
        kept = (tuple(n for n in group if n not in gone) for group in groups if name not in group)
        return tuple(filter(None, kept))

    rules = {
        key: left(getattr(model, key)) for key in ("one_of", "any_of", "exclusive", "together")
    }
    example = {n: value for n, value in model.example.items() if n not in gone}
    return {"inputs": inputs, "example": example, **rules}


def _counts(model: Model) -> tuple[str, ...]:
    whole = (n for n in (*model.inputs, *model.outputs) if model.quantity(n).integer)
    return (*whole, *model.formulas.jumps)


@lru_cache(64)  # the engine knows a plan by its model
def solved_model(model: Model, question: Question) -> Model:
    name, unknown = question.unknown, model.quantity(question.unknown)
    asked, others = _checks(model, question.limits)
    findings = (NO_SOLUTION, UNBOUNDED, NOT_MONOTONIC)
    renamed: dict[Any, Any] = {
        f: new for f in model.flags for new in findings if f.name == new.name
    }
    own_flags = [renamed.get(flag, flag) for flag in model.flags]
    flags = tuple(dict.fromkeys((*own_flags, *findings, *(check.flag for check in asked))))
    failing = tuple(f for f in flags[1:] if f.fails and (f != NO_SOLUTION or f in own_flags))

    quantities = [
        replace(unknown, safe_side="up" if question.least else "down"),
        _causes([*asked, *others], failing),
        *(_limit_quantity(model, each) for each in question.limits if each.is_new),
    ]
    if GOVERNS in model.outputs:
        renamed[GOVERNS] = OWN_GOVERNS
        quantities.append(replace(model.quantity(GOVERNS), name=OWN_GOVERNS))

    rules = _input_rules(model, question)
    rivals = model.inputs.keys() - rules["inputs"].keys() - {name}
    steps = [
        *(step(edge.nothing, rival) for rival in sorted(rivals)),
        *(as_if_given(each, [name], renamed) for each in model.steps),
        *map(_keeping, asked),
    ]
    if unknown.studied and EXTRAPOLATED in flags:
        low, high = map(float, unknown.studied)
        steps.append(step(basic.outside, EXTRAPOLATED, value=name, low=low, high=high))
    outputs = (name, GOVERNS, *(renamed.get(output, output) for output in model.outputs))
    return replace(
        model,
        **rules,
        outputs=tuple(dict.fromkeys(outputs)),
        flags=flags,
        steps=tuple(steps),
        checks=(*asked, *others),
        notes=(_statement(unknown, question), *notes_for_any_value(model, [name])),
        quantities=(*quantities, *model.quantities),
        solve=Solve(
            *(name, question.least, question.low, question.high, question.among, unknown.integer),
            *(GOVERNS, failing, _counts(model), findings),
        ),
    )
