"""Spreading calls over processes."""

from collections import deque
from collections.abc import Callable, Generator, Iterable, Iterator
from concurrent.futures import Executor, Future, ThreadPoolExecutor, wait
from functools import partial
from threading import Event
from typing import TypeVar

from oversight_asp.errors import InputError, Undecided
from oversight_asp.runtime.isolation import Crashed, isolated
from oversight_asp.runtime.limits import GROUND_GIB, check_time

T = TypeVar("T")

_AHEAD = 256


def spread(
    calls: Iterable[Callable[[], T]], jobs: int, edited: bool, executor: Executor | None = None
) -> Generator[T, None, None]:
    """The results in order. `edited` encodings are users' programs, so they never run in here."""
    if executor is not None:
        yield from _in_order((partial(_apart, c) if edited else c for c in calls), executor)
    elif jobs == 1:
        yield from (_apart(call) if edited else call() for call in calls)
    else:
        given_up = Event()
        with ThreadPoolExecutor(jobs) as threads:  # Each thread only waits for its process.
            try:
                yield from _in_order((partial(_apart, c, edited, given_up) for c in calls), threads)
            finally:
                given_up.set()


def _apart(call: Callable[[], T], edited: bool = True, given_up: Event | None = None) -> T:
    try:
        return isolated(call, gib=GROUND_GIB if edited else 0, given_up=given_up)
    except MemoryError:
        raise Undecided(
            "clingo ran out of memory. Does a rule of the encodings make new terms without end?"
        ) from None
    except Crashed as crash:
        if edited:
            raise InputError(f"clingo crashed on the edited encodings: {crash}") from None
        raise


def _in_order(calls: Iterable[Callable[[], T]], executor: Executor) -> Iterator[T]:
    running: deque[Future[T]] = deque()

    def oldest() -> T:
        while not wait([running[0]], 0.05).done:
            check_time()
        return running.popleft().result()

    try:
        for call in calls:
            running.append(executor.submit(call))
            if len(running) > _AHEAD:
                yield oldest()
        while running:
            yield oldest()
    finally:
        for future in running:
            future.cancel()
