"""Calls in a process that can be killed.

Neither clingo's grounder nor Graphviz can be interrupted, and bad input can make either abort.
"""

import os
import pickle
import subprocess
import sys
import tempfile
import threading
import time
from collections.abc import Callable
from contextlib import closing, suppress
from typing import TypeVar, cast

from oversight_asp.errors import OversightError, warn
from oversight_asp.runtime.limits import check_time

T = TypeVar("T")

_SERVE = (
    "import sys; sys.path[:] = sys.argv[3:]; "
    "from oversight_asp.runtime.child import serve; serve(int(sys.argv[1]), sys.argv[2])"
)
_OUT_OF_MEMORY = ("bad_alloc", "MemoryError", "cannot allocate memory", "out of memory")


class Crashed(OversightError):
    """The process ended without an answer. The message is the last thing that it said."""


class _Child:
    """A new Python that imports `modules`, and then waits for one call."""

    def __init__(self, modules: str = ""):
        self._reply, self._log = tempfile.TemporaryFile(), tempfile.TemporaryFile()  # noqa: SIM115
        self._process = subprocess.Popen(
            [sys.executable, "-c", _SERVE, str(os.getpid()), modules, *sys.path],
            stdin=subprocess.PIPE,
            stdout=self._reply,
            stderr=self._log,
        )
        _children.add(self)

    def call(self, request: bytes, too_late: Callable[[], bool]) -> bytes:
        assert self._process.stdin
        with suppress(BrokenPipeError), self._process.stdin as pipe:
            pipe.write(request)
        while self._process.poll() is None:
            check_time()
            if too_late():
                raise TimeoutError
            time.sleep(0.002)
        if self._process.returncode:
            self._log.seek(0)
            said = self._log.read().decode(errors="replace").strip()
            if any(sign in said for sign in _OUT_OF_MEMORY):
                raise MemoryError
            raise Crashed(said.splitlines()[-1] if said else f"status {self._process.returncode}")
        self._reply.seek(-8, os.SEEK_END)
        length = int.from_bytes(self._reply.read())
        self._reply.seek(-8 - length, os.SEEK_END)
        return self._reply.read(length)

    def kill(self) -> None:
        self._process.kill()
        self._process.wait()

    def close(self) -> None:
        self.kill()
        _children.discard(self)
        self._reply.close()
        self._log.close()


_children: set[_Child] = set()
_waiting: list[_Child] = []


def start_early(*modules: str) -> None:
    """Start the process for the next call now, so that it loads while this one does."""
    with suppress(OSError):
        _waiting.append(_Child(" ".join(modules)))


def isolated(
    function: Callable[..., T],
    *args: object,
    seconds: float | None = None,
    gib: float = 0,
    given_up: threading.Event | None = None,
) -> T:
    """Return `function(*args)` from a new process, and pass on its errors and warnings.

    Raises TimeoutError after `seconds` or once `given_up`, and MemoryError beyond `gib`, if not 0.
    """
    end = time.monotonic() + (float("inf") if seconds is None else seconds)

    def too_late() -> bool:
        return time.monotonic() > end or (given_up is not None and given_up.is_set())

    try:
        child = _waiting.pop()
    except IndexError:
        child = _Child()
    with closing(child):
        value, error, notes = pickle.loads(
            child.call(pickle.dumps((function, args, gib)), too_late)
        )
    for note in notes:
        warn(note)
    if error:
        raise error
    return cast(T, value)


def kill_children() -> None:
    _waiting.clear()
    for child in list(_children):
        child.kill()
