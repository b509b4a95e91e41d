"""One browser tab: its view, and the answers to it as they arrive. It knows no web framework."""

import asyncio
import logging
import threading
from collections.abc import Callable, Mapping
from concurrent.futures import Future
from enum import Enum, auto
from typing import Any, TypeVar

from ...studies.text import Text
from .chart import Chart, computed_chart
from .design import Design, computed_design
from .view import Faults, View

Result = TypeVar("Result")

_TICK = 0.2  # seconds between two looks at the compiler
BROKEN = Text(
    "This could not be computed, by a fault in ringcrack. The terminal shows the cause.",
    "Die Berechnung ist an einem Fehler in ringcrack gescheitert. Das Terminal zeigt die Ursache.",
)


class State(Enum):
    CURRENT = auto()
    COMPUTING = auto()
    COMPILING = auto()
    REFUSED = auto()  # the view holds bad input


class _Compiler(logging.Handler):
    """There is one for the whole process, so a tab may also wait for another's model."""

    starts, busy = 0, False

    def emit(self, record: logging.LogRecord) -> None:
        self.busy = record.__dict__["busy"]
        self.starts += self.busy


_compiler = _Compiler()


def watch_compiler() -> None:
    log = logging.getLogger("ringcrack.compiling")
    log.setLevel(logging.DEBUG)
    log.addHandler(_compiler)


def in_thread(work: Callable[..., Result], *arguments: Any) -> "asyncio.Future[Result]":
    """Not in a pool: its threads would hold up Ctrl-C until the compiler has finished."""
    future: Future[Result] = Future()
    future.set_running_or_notify_cancel()

    def run() -> None:
        try:
            future.set_result(work(*arguments))
        except Exception as error:
            future.set_exception(error)

    threading.Thread(target=run, daemon=True).start()
    return asyncio.wrap_future(future)


class _Lane:
    """Works on one view at a time, and of those that came meanwhile only on the last."""

    def __init__(
        self,
        work: Callable[[View], Any],
        deliver: Callable[[int, Any, Mapping[str, Text]], None],
        tick: Callable[[], None],
    ) -> None:
        self._work, self._deliver, self._tick = work, deliver, tick
        self._wanted: tuple[int, View] | None = None
        self.task: asyncio.Task[None] | None = None
        self.compiles = False

    def ask(self, turn: int, view: View) -> None:
        self._wanted = turn, view
        self.task = self.task or asyncio.create_task(self._run())

    def close(self) -> None:
        self._wanted = None

    async def _run(self) -> None:
        try:
            while self._wanted:
                (turn, view), self._wanted = self._wanted, None
                self._deliver(turn, *await self._answer(view))
        finally:
            self.task = None

    async def _answer(self, view: View) -> tuple[Any, Mapping[str, Text]]:
        starts, future = _compiler.starts, in_thread(self._work, view)
        while not (await asyncio.wait([future], timeout=_TICK))[0]:
            self.compiles |= _compiler.busy or _compiler.starts != starts
            self._tick()
        self.compiles = False
        try:
            return future.result(), {}
        except Faults as faults:
            return None, faults.by_field
        except Exception:
            logging.getLogger(__name__).exception("while computing %s", view)
            return None, {"": BROKEN}


class Tab:
    """`design` and `chart` are the last good ones. Their states say whether they are the view's."""

    def __init__(self, view: View, on_news: Callable[[], None] = lambda: None) -> None:
        self.view, self.on_news = view, on_news
        self.design: Design | None = None
        self.chart: Chart | None = None
        self.design_faults: Mapping[str, Text] = {}
        self.chart_faults: Mapping[str, Text] = {}
        self._turn = self._design_turn = self._chart_turn = -1
        # A check needs no compiler, and must not queue behind a solve that does.
        self._checks = _Lane(computed_design, self._take_design, self._tell)
        self._solves = _Lane(computed_design, self._take_design, self._tell)
        self._charts = _Lane(computed_chart, self._take_chart, self._tell)
        self._lanes, self._is_open = (self._checks, self._solves, self._charts), True

    def show(self, view: View) -> None:
        self.view, self._turn = view, self._turn + 1
        (self._solves if view.unknown else self._checks).ask(self._turn, view)
        self._tell()

    def close(self) -> None:
        self._is_open = False
        for lane in self._lanes:
            lane.close()

    async def at_rest(self) -> None:
        while tasks := [lane.task for lane in self._lanes if lane.task]:
            await asyncio.wait(tasks)

    @property
    def design_state(self) -> State:
        if self._design_turn == self._turn:
            return State.REFUSED if self.design_faults else State.CURRENT
        lane = self._solves if self.view.unknown else self._checks
        return State.COMPILING if lane.compiles else State.COMPUTING

    @property
    def chart_state(self) -> State:
        if self.design_state is not State.CURRENT and not self._charts.compiles:
            return self.design_state
        if self._chart_turn == self._turn:
            return State.REFUSED if self.chart_faults else State.CURRENT
        if self.design_state is State.REFUSED:
            return State.REFUSED
        return State.COMPILING if self._charts.compiles else State.COMPUTING

    def _tell(self) -> None:
        if self._is_open:
            self.on_news()

    def _take_design(self, turn: int, design: Design | None, faults: Mapping[str, Text]) -> None:
        if turn > self._design_turn and self._is_open:
            self._design_turn, self.design_faults = turn, faults
            if design:
                self.design = design
                self._charts.ask(turn, design.view)
            self._tell()

    def _take_chart(self, turn: int, chart: Chart | None, faults: Mapping[str, Text]) -> None:
        self._chart_turn, self.chart_faults, self.chart = turn, faults, chart or self.chart
        self._tell()
