"""The report as a whole. Its words are in texts.py, and all its results come from the run."""

from collections.abc import Iterator, Sequence

from ...studies.models import get_model, model_names
from ...studies.text import Language, Text
from ...studies.validation import Case, Comparison, Standing, counts, without_outside_check
from ...studies.version import VERSION
from ..documents import (
    Block,
    Box,
    Cell,
    Code,
    Document,
    Heading,
    Items,
    PageBreak,
    Paragraph,
    Strong,
    Table,
)
from ..typeset.wording import capital
from . import texts
from .cases import Result, chapter, model_words

Results = Sequence[tuple[Case, Sequence[Comparison]]]


def _numbered(results: Results) -> dict[str, list[Result]]:
    """By model, in the order of the report: the models without a case come last."""
    models = dict.fromkeys([*(case["model"] for case, _ in results), *model_names()])
    found: dict[str, list[Result]] = {model: [] for model in models}

    def place(result: tuple[Case, Sequence[Comparison]]) -> tuple[int, bool]:
        case = result[0]
        return list(models).index(case["model"]), not Standing(case["role"]).is_published

    for number, (case, comparisons) in enumerate(sorted(results, key=place), 1):
        found[case["model"]].append(Result(number, case, comparisons))
    return found


def _method(language: Language) -> Iterator[Block]:
    yield Heading(f"1 {texts.METHOD.to(language)}")
    yield texts.PURPOSE.format(version=VERSION).to(language)
    yield Code("ringcrack validate -o DIR" + " --lang de" * (language == "de"))
    yield from (text.to(language) for text in texts.PROCEDURE)
    rows = [
        [capital(each.label.to(language)), texts.MEANINGS[each].to(language)] for each in Standing
    ]
    yield Table([text.to(language) for text in texts.MEANING_COLUMNS], rows, widths=(0.3, 0.7))
    yield Heading(texts.PUBLICATIONS.to(language), 3)
    yield Items([text.to(language) for text in texts.LITERATURE])
    yield texts.SECOND_HAND.to(language)


def _listed(results: Sequence[Result], language: Language) -> Items:
    def line(each: Result) -> Text:
        return texts.CASE.format(number=each.number, name=each.name, source=each.source)

    return Items([line(each).to(language) for each in results])


def _summary(results: Sequence[Result], language: Language) -> Iterator[Block]:
    yield Heading(f"2 {texts.SUMMARY.to(language)}")
    if missed := [each for each in results if any(value.missed for value in each.comparisons)]:
        yield Box([texts.SOME_MISS.to(language), _listed(missed, language)], "bad")
    else:
        yield Box([texts.NONE_MISSES.to(language)])
    rows: list[list[Cell]] = [
        [capital(standing.label.to(language)), *map(str, count)]
        for standing, count in counts(c for each in results for c in each.comparisons).items()
    ]
    yield Table([text.to(language) for text in texts.COUNT_COLUMNS], rows, align="lrrr")
    yield Paragraph(texts.NO_TOTAL.to(language), small=True)
    if unmet := [each for each in results if each.standing == Standing.NOT_REPRODUCED]:
        yield Heading(capital(Standing.NOT_REPRODUCED.label.to(language)), 3)
        yield _listed(unmet, language)


def _unchecked(results: Sequence[Result], language: Language) -> Iterator[Block]:
    yield Heading(f"4 {texts.UNCHECKED.to(language)}")
    yield Heading(f"4.1 {texts.BY_THE_CASES.to(language)}", 2)
    yield texts.HOW_DERIVED.to(language)
    lacking = without_outside_check([c for each in results for c in each.comparisons])
    whole = [name for name, outputs in lacking.items() if outputs == get_model(name).outputs]
    rows: list[list[Cell]] = [[Strong(texts.WHOLE_MODELS.to(language))]]
    for name in whole:
        rows.append([name, texts.ALL_OUTPUTS.format(title=get_model(name).title).to(language)])
    rows.append([Strong(texts.SOME_OUTPUTS.to(language))])
    for name, outputs in lacking.items():
        if outputs and name not in whole:
            rows.append(
                [name, "; ".join(map(model_words(get_model(name), language).term, outputs))]
            )
    yield Table([text.to(language) for text in texts.UNCHECKED_COLUMNS], rows, widths=(0.2, 0.8))
    yield Heading(f"4.2 {texts.BEYOND_THE_CASES.to(language)}", 2)
    yield Items(
        [Paragraph(text.to(language), lead=lead.to(language)) for lead, text in texts.STATED]
    )


def verification_report(results: Results, language: Language = "en") -> Document:
    """`results` are the cases, each with its comparisons."""
    by_model = _numbered(results)
    every = [each for own in by_model.values() for each in own]
    blocks = [*_method(language), PageBreak(), *_summary(every, language)]
    blocks.append(Heading(f"3 {texts.MODELS.to(language)}"))
    for place, (name, own) in enumerate(by_model.items(), 1):
        blocks += chapter(f"3.{place}", get_model(name), own, language)
    blocks += _unchecked(every, language)
    product = f"ringcrack {VERSION}"
    return Document(
        texts.TITLE.to(language), blocks, language=language, subtitle=product, foot=product
    )
