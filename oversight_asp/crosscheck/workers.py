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

_MOST_SUBMITTED = 256


class Workers:
    """Runs calls in this process, in others, or on an executor.

    Encodings that are `edited` are users' programs, so they never run in this process.
    """

    def __init__(self, jobs: int, edited: bool, executor: Executor | None):
        self._jobs, self._edited, self._executor = jobs, edited, executor
        self._idle: SimpleQueue[Worker] = SimpleQueue()
        self._given_up = Event()

    def run(self, calls: Iterable[tuple[K, Callable[[], T]]]) -> Generator[tuple[K, T], None, None]:
        """Yield each key with the result of its call, in any order."""
        if self._executor is not None:
            remote = partial(_run_remotely, code_fingerprint(), self._edited)
            yield from _as_they_end(calls, self._executor, remote)
        elif self._jobs == 1:
            for key, call in calls:
                yield key, self._in_child_process(call) if self._edited else call()
        else:
            with ThreadPoolExecutor(self._jobs) as threads:  # Each only waits for a process.
                try:
                    yield from _as_they_end(calls, threads, self._in_child_process)
                except BaseException:
                    self._given_up.set()
                    raise

    def close(self) -> None:
        """End the child processes."""
        while not self._idle.empty():
            self._idle.get().close()

    def _in_child_process(self, call: Callable[[], T], retries: int = 1) -> T:
        try:
            worker = self._idle.get_nowait()
        except Empty:
            worker = Worker()
        memory = GROUND_GIB if self._edited else 0  # 0 is no limit.
        try:
            result = worker.call(call, memory, self._given_up.is_set)
        except BaseException as failure:
            worker.close()
            if isinstance(failure, Crashed) and retries:
                return self._in_child_process(call, retries - 1)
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
        if isinstance(failure, Crashed):
            return Undecided(f"a worker died twice: {failure}")
        return failure


@contextmanager
def worker_pool(
    jobs: int, edited: bool, executor: Executor | None, cluster: Any
) -> Iterator[Workers]:
    """Give the workers that the options ask for, and end them afterwards."""
    if executor is not None and cluster is not None:
        raise InputError("give an executor or a cluster, and not both")
    with ExitStack() as stack:
        if cluster is not None:
            executor = stack.enter_context(connected(cluster, jobs))
        workers = Workers(jobs, edited, executor)
        stack.callback(workers.close)
        yield workers


def _run_remotely(fingerprint: str, edited: bool, call: Callable[[], T]) -> T:
    if code_fingerprint() != fingerprint:
        raise InputError(
            "a worker has another version of oversight-asp or of clingo. Install the same."
        )
    with worker_pool(1, edited, None, None) as workers:
        [(_, result)] = workers.run([(None, call)])
        return result


def _as_they_end(
    calls: Iterable[tuple[K, Callable[[], T]]],
    executor: Executor,
    run: Callable[[Callable[[], T]], T],
) -> Iterator[tuple[K, T]]:
    running: dict[Future[T], K] = {}

    def ended() -> Iterator[tuple[K, T]]:
        done: set[Future[T]] = set()
        while not done:
            done = wait(running, 0.05, FIRST_COMPLETED).done
            if not done:
                check_time()
                # `wait` does not notice a future that was cancelled before it began.
                done = {future for future in running if future.cancelled()}
        for future in done:
            yield running.pop(future), future.result()

    try:
        for key, call in calls:
            running[executor.submit(run, call)] = key
            if len(running) > _MOST_SUBMITTED:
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
