"""Every message in the source has both languages, and can be filled in both."""

import ast
import re
import string
from pathlib import Path

from english import english_in

ROOT = Path(__file__).parents[1]
TREES = {
    path.relative_to(ROOT).as_posix(): ast.parse(path.read_text(encoding="utf-8"))
    for folder in ("studies", "charts", "cli")
    for path in sorted((ROOT / folder).rglob("*.py"))
}
# The place of the argument that the user reads.
NAMES_A_KIND = {"unknown": 0, "unknown_input": 0, "require": 0, "member": 1}
SPEAKS = {"InputError": 0, "InputWarning": 0, "warn": 0, "BadValue": 2, "placed": 1} | NAMES_A_KIND
GIVES_ONE_LANGUAGE = ("str", "repr", "join", "to", "explain")


def called(node):
    return isinstance(node, ast.Call) and getattr(node.func, "id", getattr(node.func, "attr", ""))


def assigned(nodes):
    return {
        target.id: node.value
        for node in nodes
        if isinstance(node, ast.Assign)
        for target in node.targets
        if isinstance(target, ast.Name)
    }


def calls_in(tree):
    """Each call, with what the names around it were set to."""
    constants = assigned(tree.body)
    for statement in tree.body:
        nodes = list(ast.walk(statement))
        names = constants | assigned(nodes)
        yield from ((node, names) for node in nodes if called(node))


CALLS = [
    (f"{name}:{call.lineno}", call, names)
    for name, tree in TREES.items()
    for call, names in calls_in(tree)
]
SHARED = {n: v for tree in TREES.values() for n, v in assigned(tree.body).items() if n[0] != "_"}


def arguments(places):
    for where, call, names in CALLS:
        if len(call.args) > (place := places.get(called(call), len(call.args))):
            yield where, call.args[place], names


def is_plain(node, names):
    match node:
        case ast.Constant(value=str(words)):
            return bool(words)
        case ast.JoinedStr() | ast.BinOp() | ast.Attribute(attr="en" | "de"):
            return True
        case ast.IfExp():
            return is_plain(node.body, names) or is_plain(node.orelse, names)
        case ast.Name(id=name) if name in names:
            return is_plain(names[name], {k: v for k, v in names.items() if k != name})
        case ast.Call(func=ast.Attribute(attr="format", value=template)):
            return is_plain(template, names)
    return called(node) in GIVES_ONE_LANGUAGE


def halves(node):
    """Of a Text that is written out. In an f-string, each value counts as `{}`."""

    def words(half):
        if isinstance(half, ast.JoinedStr):
            return "".join(v.value if isinstance(v, ast.Constant) else "{}" for v in half.values)
        return half.value

    is_written = called(node) == "Text" and len(node.args) == 2
    if is_written and all(isinstance(a, ast.Constant | ast.JoinedStr) for a in node.args):
        return [words(half) for half in node.args]
    return None


def fields(template):
    return {name for _, name, _, _ in string.Formatter().parse(template) if name is not None}


def placeholders(half):
    """The names that it takes values from, but for those that only choose the language."""
    if isinstance(half, ast.Constant):
        return set(re.findall(r"(?<![{_^])\{(\w+)(?:![rs])?(?::[^{}]*)?}", half.value))
    names = (node.id for node in ast.walk(half) if isinstance(node, ast.Name))
    return {re.sub(r"_?\b(en|de)$|_(en|de)$|^english$|^german$", "", name) for name in names} - {""}


TEXTS = [(where, call, *both) for where, call, _ in CALLS if (both := halves(call))]


def test_no_error_or_warning_takes_a_plain_string():
    spoken = list(arguments(SPEAKS))
    assert len(spoken) > 250
    assert [where for where, node, names in spoken if is_plain(node, names)] == []


def test_plain_strings_are_recognised_in_every_form():
    forms = ['"a"', 'f"{a}"', 'a + "b"', "a.en", "str(a)", "T if a else B", "B.format(a=1)"]
    names = assigned(ast.parse('B = "b"; T = Text("a", "b")').body)
    nodes = [ast.parse(form, mode="eval").body for form in (*forms, "T.format(a=1)", "a.text")]
    assert [is_plain(node, names) for node in nodes] == [True] * len(forms) + [False, False]


def test_no_error_that_is_passed_on_loses_its_german():
    losses = [
        f"{name}:{value.lineno}"
        for name, tree in TREES.items()
        for handler in ast.walk(tree)
        if isinstance(handler, ast.ExceptHandler) and getattr(handler.type, "id", 0) == "InputError"
        for node in ast.walk(handler)
        if isinstance(node, ast.FormattedValue | ast.keyword)
        and getattr(value := node.value, "id", "") == handler.name
    ]
    assert losses == []


def test_both_halves_have_the_same_placeholders():
    assert len(TEXTS) > 350
    differ = [
        w for w, call, *_ in TEXTS if len({frozenset(placeholders(a)) for a in call.args}) > 1
    ]
    assert differ == []


def test_each_template_gets_just_its_values():
    """Most of these calls run only after a rare fault, where a KeyError would hide the message."""
    filled = {}
    for where, call, names in CALLS:
        if called(call) in ("format", "said") and call.keywords:
            text = call.args[0] if called(call) == "said" else getattr(call.func, "value", None)
            text = (SHARED | names).get(text.id) if isinstance(text, ast.Name) else text
            if (both := halves(text)) and (keys := {each.arg for each in call.keywords}) - {None}:
                filled[where] = None in keys or fields(both[0]) == fields(both[1]) == keys
    assert len(filled) > 200
    assert [where for where, fits in filled.items() if not fits] == []


def test_the_german_is_no_copy_and_has_no_english_in_it():
    sentences = [(w, en, de) for w, _, en, de in TEXTS if english_in(en)]
    assert len(sentences) > 250
    assert [(w, de) for w, en, de in sentences if en == de or english_in(de)] == []


def test_the_german_for_an_unknown_name_says_that_it_is_unknown():
    """Its adjective takes the gender of the noun, so `unknown` cannot add it."""
    kinds = [
        (where, both[1])
        for where, node, names in arguments(NAMES_A_KIND)
        if (both := halves((SHARED | names).get(getattr(node, "id", ""), node)))
    ]
    assert len(kinds) > 20
    assert [each for each in kinds if not re.search("[Uu]nbekannt|[Kk]ein", each[1])] == []
