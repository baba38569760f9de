"""Spreading calls over processes, here or elsewhere. One that is lost never counts as done."""

from collections.abc import Callable, Generator, Hashable, Iterable, Iterator
from concurrent.futures import (
    FIRST_COMPLETED,
    BrokenExecutor,
    CancelledError,
    Executor,
    Future,
    ThreadPoolExecutor,
    wait,
)
from contextlib import ExitStack, contextmanager
from functools import partial
from queue import Empty, SimpleQueue
from threading import Event
from typing import Any, TypeVar

from oversight_asp.crosscheck.cluster import connected, is_loss
from oversight_asp.crosscheck.fingerprint import code_fingerprint
from oversight_asp.errors import InputError, Undecided
from oversight_asp.runtime.isolation import Crashed, Worker
from oversight_asp.runtime.limits import GROUND_GIB, check_time

T = TypeVar("T")
K = TypeVar("K", bound=Hashable)

_AHEAD = 256


class Workers:
    """`edited` encodings are users' programs, so they never run in this process."""

    def __init__(self, jobs: int, edited: bool, executor: Executor | None):
        self._jobs, self._edited, self._executor = jobs, edited, executor
        self._idle: SimpleQueue[Worker] = SimpleQueue()
        self._given_up = Event()

    def run(self, calls: Iterable[tuple[K, Callable[[], T]]]) -> Generator[tuple[K, T], None, None]:
        """Each key with the result of its call, in any order."""
        if self._executor is not None:
            sent = partial(_elsewhere, code_fingerprint(), self._edited)
            yield from _as_they_end(((key, partial(sent, c)) for key, c in calls), self._executor)
        elif self._jobs == 1:
            yield from ((key, self._apart(c) if self._edited else c()) for key, c in calls)
        else:
            with ThreadPoolExecutor(self._jobs) as threads:  # Each only waits for a process.
                try:
                    yield from _as_they_end(
                        ((k, partial(self._apart, c)) for k, c in calls), threads
                    )
                except BaseException:
                    self._given_up.set()
                    raise

    def close(self) -> None:
        while not self._idle.empty():
            self._idle.get().close()

    def _apart(self, call: Callable[[], T], retries: int = 1) -> T:
        try:
            worker = self._idle.get_nowait()
        except Empty:
            worker = Worker()
        try:
            result = worker.call(call, GROUND_GIB * self._edited, self._given_up.is_set)
        except BaseException as failure:
            worker.close()
            if isinstance(failure, Crashed) and retries:
                return self._apart(call, retries - 1)
            raise self._explained(failure) from None
        self._idle.put(worker)
        return result

    def _explained(self, failure: BaseException) -> BaseException:
        if isinstance(failure, MemoryError):
            return Undecided(
                "clingo ran out of memory. Does a rule of the encodings make new terms without end?"
            )
        if isinstance(failure, Crashed) and self._edited:
            return InputError(f"clingo crashed on the edited encodings: {failure}")
        return (
            Undecided(f"a worker died twice: {failure}")
            if isinstance(failure, Crashed)
            else failure
        )


@contextmanager
def working(jobs: int, edited: bool, executor: Executor | None, cluster: Any) -> Iterator[Workers]:
    if executor is not None and cluster is not None:
        raise InputError("give an executor or a cluster, and not both")
    with ExitStack() as stack:
        if cluster is not None:
            executor = stack.enter_context(connected(cluster, jobs))
        workers = Workers(jobs, edited, executor)
        stack.callback(workers.close)
        yield workers


def _elsewhere(fingerprint: str, edited: bool, call: Callable[[], T]) -> T:
    if code_fingerprint() != fingerprint:
        raise InputError(
            "a worker has another version of oversight-asp or of clingo. Install the same."
        )
    with working(1, edited, None, None) as workers:
        return dict(workers.run([(0, call)]))[0]


def _as_they_end(
    calls: Iterable[tuple[K, Callable[[], T]]], executor: Executor
) -> Iterator[tuple[K, T]]:
    running: dict[Future[T], K] = {}

    def ended() -> Iterator[tuple[K, T]]:
        while not (done := wait(running, 0.05, FIRST_COMPLETED).done):
            check_time()
            done = {future for future in running if future.cancelled()}
            if done:
                break
        for future in done:
            yield running.pop(future), future.result()

    try:
        for key, call in calls:
            running[executor.submit(call)] = key
            if len(running) > _AHEAD:
                yield from ended()
        while running:
            yield from ended()
    except Exception as failure:
        if isinstance(failure, BrokenExecutor | CancelledError) or is_loss(failure):
            raise Undecided(
                f"some of the work was lost with its worker ({type(failure).__name__})"
            ) from None
        raise
    finally:
        for future in running:
            future.cancel()
