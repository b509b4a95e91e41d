"""The order in which answers reach a tab, with work that the tests hold up and let go."""

import asyncio
import logging
import threading
from collections import defaultdict
from concurrent.futures import ThreadPoolExecutor
from types import SimpleNamespace

import pytest

from ringcrack.cli.explorer import tab as tabs
from ringcrack.cli.explorer.tab import State, Tab
from ringcrack.cli.explorer.view import Faults, View
from ringcrack.studies.errors import InputError


@pytest.fixture
def work(monkeypatch):
    """Designs and charts, by the title of their view. One that is `held` waits for its gate."""
    work = SimpleNamespace(held=set(), gates=defaultdict(threading.Event), started=[])

    def of(kind):
        def compute(view):
            work.started.append(key := f"{kind} {view.title}")
            if key in work.held:
                assert work.gates[key].wait(30)
            if view.title == "bad":
                raise Faults({"h": InputError("no number")})
            return SimpleNamespace(view=view, result=1 / (view.title != "broken"))

        return compute

    monkeypatch.setattr(tabs, "computed_design", of("design"))
    monkeypatch.setattr(tabs, "computed_chart", of("chart"))
    monkeypatch.setattr(tabs, "_TICK", 0.005)
    return work


def run(steps):
    """In a thread of its own, as Playwright may hold the main one's loop."""
    with ThreadPoolExecutor(1) as pool:
        pool.submit(asyncio.run, asyncio.wait_for(steps, 30)).result()


async def until(condition):
    while not condition():
        await asyncio.sleep(0.001)


def view(title, **more):
    return View("ring", title=title, **more)


def test_views_that_are_overtaken_are_not_drawn(work):
    async def steps():
        work.held, tab = {"chart 1"}, Tab(view("1"))
        for title in "123":
            tab.show(view(title))
            await until(lambda: tab.design_state is State.CURRENT and "chart 1" in work.started)
        assert (tab.design.view.title, tab.chart, tab.chart_state) == ("3", None, State.COMPUTING)
        seen = []
        tab.on_news = lambda: tab.chart and seen.append((tab.chart.view.title, tab.chart_state))
        work.gates["chart 1"].set()
        await tab.at_rest()
        assert list(dict.fromkeys(seen)) == [("1", State.COMPUTING), ("3", State.CURRENT)]

    run(steps())


def test_a_slow_solve_neither_holds_up_nor_replaces_a_newer_check(work):
    async def steps():
        work.held, tab = {"design slow"}, Tab(view(""))
        tab.show(view("slow", unknown="s"))
        tab.show(view("quick"))
        await until(lambda: tab.chart_state is State.CURRENT)
        work.gates["design slow"].set()
        await tab.at_rest()
        assert tab.design.view.title == tab.chart.view.title == "quick"

    run(steps())


@pytest.mark.parametrize(("title", "field"), [("bad", "h"), ("broken", "")])
def test_the_last_good_answers_stay_but_are_never_current(work, title, field):
    async def steps():
        work.held, tab = {"chart good"}, Tab(view(""))
        tab.show(view("good"))
        await until(lambda: "chart good" in work.started)
        tab.show(view(title))
        assert tab.design_state is State.COMPUTING
        work.gates["chart good"].set()
        await tab.at_rest()
        assert tab.design_state is tab.chart_state is State.REFUSED
        assert (tab.chart.view.title, [*tab.design_faults]) == ("good", [field])

    run(steps())


def test_the_verdict_comes_while_the_chart_compiles_and_other_tabs_go_on(work, monkeypatch):
    log = logging.getLogger("ringcrack.compiling")
    monkeypatch.setattr(log, "handlers", [])
    level = log.level
    tabs.watch_compiler()

    async def steps():
        work.held, tab, other = {"chart new"}, Tab(view("")), Tab(view(""))
        tab.show(view("new"))
        await until(lambda: "chart new" in work.started)
        for busy in (True, False):
            log.debug("as kernels/jit.py does", extra={"busy": busy})
        await until(lambda: tab.chart_state is State.COMPILING)
        other.show(view("known"))
        await other.at_rest()
        assert tab.design_state is other.chart_state is State.CURRENT
        work.gates["chart new"].set()
        await tab.at_rest()
        assert tab.chart_state is State.CURRENT

    try:
        run(steps())
    finally:
        log.setLevel(level)
