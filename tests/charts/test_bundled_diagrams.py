"""Every diagram of every bundled study is fit to print, and states all that it depends on."""

import re
from functools import cache

import numpy as np
import pytest
from english import english_in

from ringcrack import charts, studies
from ringcrack.charts.pages import chart_pages, study_pages
from ringcrack.charts.style import Look
from ringcrack.charts.typeset.label import Label
from ringcrack.charts.typeset.markup import runs
from ringcrack.kernels.runtime import edge
from ringcrack.studies.analyses import Context
from ringcrack.studies.files.bundled import bundled_names
from ringcrack.studies.files.study_file import part_results, stored_study
from ringcrack.studies.results.flags import FlagTable, flagged

# Names that are no word of either language, and keys that stand before their values.
PROGRAM_NAME = re.compile(
    r"\w*[^\W_]_\w+|\b(?:phi|rho|sigma|kappa|tau|fcm|fck|fyk|fctm|Ecm|fR|dT|auto|nan|inf|True|False"
    r"|(?:en|din|mc)\d{4,5}|rvs)\b|(?<!\w )\b(?:path|case|varied|parameter): |\de[-+]?\d"
)


@cache
def results_of(name):
    return studies.run(name, jobs=1)


@cache
def pages_of(name):
    return study_pages(results_of(name))


def words_of(figure):
    """Each text without its symbols."""
    for label in figure.findobj(Label):
        own = runs(label.markup.replace("\n", " "))
        yield "".join("§" if run.italic or run.level else run.text for run in own)


def passing_shares(figure):
    for axes in figure.axes:
        for shade in (each for each in axes.collections if each.get_zorder() == 1):
            corners = shade.get_transform().transform(shade.get_paths()[0].vertices)
            if np.ptp(corners[:, 0]) > 0.99 * axes.bbox.width:
                yield 1 - np.ptp(corners[:, 1]) / axes.bbox.height


def faults_of(page, look):
    figure = page.draw(look)[0]
    yield from charts.text_faults(figure)
    for text in words_of(figure):
        yield from (f"program name {name!r}" for name in PROGRAM_NAME.findall(text))
        if look.language == "de" and english_in(text):
            yield f"English in {text!r}"
    if page.spec.kind == "lines":
        yield from (f"{at:.0%} passes" for at in passing_shares(figure) if at < 1 / 3 - 1e-6)


# Long German words in a narrow column are the hardest case.
@pytest.mark.slow
@pytest.mark.parametrize("look", [("en", "page"), ("de", "page"), ("de", "column")], ids="-".join)
@pytest.mark.parametrize("name", bundled_names())
def test_every_diagram_is_fit_to_print(name, look):
    pages = pages_of(name)
    assert len({page.number for page in pages}) == len(pages) > 0
    faults = [f"{page.number}: {fault}" for page in pages for fault in faults_of(page, Look(*look))]
    assert faults == []


def other_value(quantity, value):
    if quantity.choices:
        return next(word for word in quantity.choices if word != value)
    if quantity.switch:
        return not value
    if quantity.integer or isinstance(value, str):
        return 2 if isinstance(value, str) else value + 1
    return (1.07 * value if 1.07 * value <= quantity.max else 0.93 * value) or 0.5


def with_changed(part, results, name):
    """The part with another value of one input, in every case."""
    quantity, values = part.declaration().quantity(name), results[name].values.ravel().tolist()
    if any(name in row for row in part.case):
        rows = zip(part.case, values, strict=True)
        cases = tuple(row | {name: other_value(quantity, value)} for row, value in rows)
        return part.model_copy(update={"case": cases})
    stand_ins = ("concrete", "fck", "fcm") if name in ("fck", "fcm") else ()
    fixed = {key: value for key, value in part.fixed.items() if key not in stand_ins}
    return part.model_copy(update={"fixed": fixed | {name: other_value(quantity, values[0])}})


def coarse(part, results):
    """With a dozen values of each long axis, to be quick."""
    long = [dim for dim in part.grid if results.sizes.get(dim, 0) > 24]
    fewer = {dim: results[dim].values[:: results.sizes[dim] // 12].tolist() for dim in long}
    return part.model_copy(update={"grid": part.grid | fewer})


def diagrams_of(part, results):
    return [page for spec in part.chart for row in chart_pages(spec, results) for page in row]


def left_out(page, model):
    rests_on = page.rests_on()
    given = (name for name in model.inputs if name in page.data.coords)
    return (
        []
        if rests_on is None
        else [n for n in given if n not in (*rests_on, *page.shown, *page.data.dims)]
    )


@pytest.mark.slow
@pytest.mark.filterwarnings("ignore::ringcrack.studies.InputWarning")
@pytest.mark.parametrize("name", bundled_names())
def test_no_input_that_a_caption_leaves_out_changes_a_plotted_value(name):
    parts, compared = part_results(results_of(name)), 0
    for key, part in stored_study(results_of(name)).parts.items():
        unstated = [left_out(page, part.declaration()) for page in diagrams_of(part, parts[key])]
        if not any(unstated):
            continue
        part, context = coarse(part, parts[key]), Context(earlier=parts)
        before = diagrams_of(part, part.compute(context))
        for changed in sorted({each for names in unstated for each in names}):
            results = with_changed(part, parts[key], changed).compute(context)
            assert not results[changed].equals(parts[key][changed])
            for old, new, names in zip(before, diagrams_of(part, results), unstated, strict=True):
                for variable in old.spec.variables(old.data) if changed in names else ():
                    shown = FlagTable.of(old.data).mask(*old.spec.flags_shown(old.data))
                    values = [page.data[variable].values for page in (old, new)]
                    values = [at & shown for at in values] if variable == "flags" else values
                    # A solve finds its answer only to within its tolerance.
                    noise = 2 * edge.TOLERANCE * (variable == getattr(part, "unknown", None))
                    why = f"{key}: {variable} follows {changed}"
                    np.testing.assert_allclose(*values, rtol=noise, atol=0, err_msg=why)
                    compared += 1
    assert compared or name == "assessment"  # a traced history states all its inputs


@pytest.mark.slow
def test_the_appendix_has_the_66_diagrams_of_the_publication():
    pages = {page.number: page for page in pages_of("appendix")}
    a1 = [f"A1-{page}{letter}" for page in range(1, 19) for letter in "ab"]
    a2 = [f"A2-{page}{letter}" for page in range(1, 7) for letter in "abcde"]
    assert list(pages) == a1 + a2
    assert [pages["A1-5b"].data[dim].item() for dim in ("fcm", "h", "d")] == [45, 150, 800]
    assert [pages["A2-4c"].data[dim].item() for dim in ("fR", "d", "phi")] == [0, 300, 5]
    for page in pages.values():
        assert not flagged(page.data, "invalid").any()
        assert np.isfinite(page.data[page.spec.y[0]]).all()


@pytest.mark.slow
def test_the_appendix_draws_the_code_values_and_warns_of_plain_bars():
    pages = {page.number: page for page in pages_of("appendix")}
    expected = {"A2-6a": {"DIN 4228: 40 mm", "DIN 4228: 60 mm"}, "A2-6b": {"EN 12843: 0.15 %"}}
    for number, labels in expected.items():
        figure, caption = pages[number].draw(Look())
        assert labels <= {text.get_text() for axes in figure.axes for text in axes.texts}
        assert "plain bars" in " ".join(caption)
