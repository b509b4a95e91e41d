"""Runs tasks on a Dask cluster, and names its troubles. Dask repeats those of a dead worker."""

import logging
import queue
import threading
import time
from collections.abc import Callable, Iterator
from concurrent.futures import CancelledError
from contextlib import contextmanager, suppress
from itertools import islice
from typing import Any

from ..errors import InputError, cause_of, warn
from ..text import Message, Text

_TASKS_PER_THREAD = 3
_CONNECT_SECONDS = 10
_LOOK_SECONDS = 0.2
_PATIENCE_SECONDS = 4  # before the user is told what the run waits for

_SILENT = Text(
    "The Dask scheduler does not answer. Check its machine and the network.",
    "Der Dask-Scheduler antwortet nicht. Seinen Rechner und das Netzwerk prüfen.",
)
_NO_WORKER = Text(
    "The Dask scheduler has no worker. Start one with `dask worker ADDRESS`.",
    "Der Dask-Scheduler hat keinen Worker. Mit `dask worker ADRESSE` einen starten.",
)
_WAITING = Text(
    "{trouble} The run waits for it; Ctrl-C stops.",
    "{trouble} Die Berechnung wartet darauf; Strg+C bricht ab.",
)
_LOST = Text(
    "The connection to the Dask scheduler is lost. Start it again, and run the same command: "
    "streamed grids and reductions keep their finished chunks",
    "Die Verbindung zum Dask-Scheduler ist abgerissen. Den Scheduler neu starten und denselben "
    "Befehl wiederholen: Auf Datenträger geschriebene Raster und Reduktionen behalten ihre "
    "fertigen Blöcke",
)
_DIED = Text(
    "Several Dask workers died on one chunk. See their logs, and give each more memory.",
    "Mehrere Dask-Worker sind am selben Block abgestürzt. Ihre Protokolle prüfen und jedem mehr "
    "Arbeitsspeicher geben.",
)
_UNLOADABLE = Text(
    "A Dask worker cannot load its task ({unloadable}). Install the same ringcrack on all of "
    "them, and the modules of your own models.",
    "Ein Dask-Worker kann seine Aufgabe nicht laden ({unloadable}). Auf allen dasselbe ringcrack "
    "und die Module eigener Modelle installieren.",
)
_NEEDS_DASK = Text(
    'A scheduler needs Dask. Install the extra: pip install ".[distributed]"',
    'Ein Scheduler braucht Dask. Den Zusatz installieren: pip install ".[distributed]"',
)
_NO_ANSWER = Text(
    "No Dask scheduler answers at {address!r} ({error}). Start `dask scheduler` and give the "
    "address that it prints.",
    "Unter {address!r} antwortet kein Dask-Scheduler ({error}). `dask scheduler` starten und die "
    "Adresse angeben, die er ausgibt.",
)


def _sent(task: Callable[[], Any]) -> Callable[[], tuple[str | None, Any]]:
    """A function that any Python can load, since Dask falls silent over one that it cannot.

    It gives why the task could not be loaded, or else the task's outcome.
    """
    import cloudpickle

    parcel = cloudpickle.dumps(task)

    def ringcrack_chunk() -> tuple[str | None, Any]:
        import pickle

        try:
            loaded = pickle.loads(parcel)
        except Exception as error:
            return f"{type(error).__name__}: {error}", None
        return None, loaded()

    return ringcrack_chunk


class _Watch:
    """Asks for the workers on a thread of its own, because a lost scheduler never answers."""

    def __init__(self, client: Any) -> None:
        self._client = client
        self.threads = 0
        self._answered = self._staffed = time.monotonic()
        self._told: set[Text] = set()
        self.ended = threading.Event()
        threading.Thread(target=self._ask, daemon=True).start()

    def _ask(self) -> None:
        while not self.ended.is_set():
            with suppress(Exception):
                self.threads = sum(self._client.nthreads().values())
                self._answered = time.monotonic()
                self._staffed = self._answered if self.threads else self._staffed
            self.ended.wait(_LOOK_SECONDS)

    def require_scheduler(self) -> None:
        if self._client.status != "running":
            raise _lost()

    def report(self) -> None:
        self.require_scheduler()
        if time.monotonic() - self._answered > _PATIENCE_SECONDS:
            trouble = _SILENT
        elif self._answered - self._staffed > _PATIENCE_SECONDS:
            trouble = _NO_WORKER
        else:
            return
        if trouble not in self._told:
            self._told.add(trouble)
            warn(_WAITING.format(trouble=trouble))


def _lost() -> ConnectionError:
    return ConnectionError(Message(_LOST))


def _outcome(future: Any) -> Any:
    from distributed import KilledWorker

    try:
        unloadable, outcome = future.result()
    except KilledWorker:
        raise InputError(_DIED) from None
    except CancelledError:
        raise _lost() from None
    if unloadable:
        raise InputError(_UNLOADABLE.format(unloadable=unloadable))
    return outcome


def on_cluster(
    client: Any,
    tasks: Iterator[tuple[Any, Callable[[], Any]]],
    finished: Callable[[Any, Any], None],
) -> None:
    """`finished` gets each task's key and outcome. A few tasks are kept queued for each thread."""
    pending: dict[Any, Any] = {}
    arrivals: queue.SimpleQueue[Any] = queue.SimpleQueue()
    watch = _Watch(client)
    try:
        while True:
            watch.require_scheduler()
            wanted = _TASKS_PER_THREAD * max(watch.threads, 1)
            for key, task in islice(tasks, max(wanted - len(pending), 0)):
                future = client.submit(_sent(task), pure=False)
                pending[future] = key
                future.add_done_callback(arrivals.put)
            if not pending:
                return
            try:
                future = arrivals.get(timeout=_LOOK_SECONDS)
            except queue.Empty:
                watch.report()
            else:
                finished(pending.pop(future), _outcome(future))
    except Exception:
        watch.require_scheduler()
        raise
    finally:
        watch.ended.set()
        # Unlike cancelling, this does not wait for the scheduler.
        for future in pending:
            future.release()


@contextmanager
def _quiet() -> Iterator[None]:
    """Dask would log tracebacks beside our one message."""
    logger = logging.getLogger("distributed.client")
    logger.addFilter(nothing := lambda record: False)
    try:
        yield
    finally:
        logger.removeFilter(nothing)


@contextmanager
def connected(address: str) -> Iterator[Any]:
    try:
        from distributed import Client
    except ImportError:
        raise InputError(_NEEDS_DASK) from None
    try:
        client = Client(address, timeout=_CONNECT_SECONDS, set_as_default=False)
    except (OSError, ValueError) as error:
        raise InputError(_NO_ANSWER.format(address=address, error=cause_of(error))) from None
    with _quiet():
        try:
            yield client
        finally:
            with suppress(OSError):
                client.close(timeout=_PATIENCE_SECONDS / 2)
