"""Calls in a process that can be killed.

Neither clingo's grounder nor Graphviz can be interrupted, and bad input can make either abort.
"""

import os
import pickle
import signal
import subprocess
import sys
import tempfile
import threading
import time
import warnings
from collections.abc import Callable
from contextlib import suppress
from typing import Any, TypeVar, cast

from oversight_asp.errors import OversightError, OversightWarning, warn
from oversight_asp.limits import check_time

T = TypeVar("T")

_SERVE = (
    "import sys; sys.path[:] = sys.argv[2:]; "
    "from oversight_asp.isolation import serve; serve(int(sys.argv[1]))"
)
_OUT_OF_MEMORY = ("bad_alloc", "MemoryError", "cannot allocate memory", "out of memory")
_children: set["subprocess.Popen[bytes]"] = set()


class Crashed(OversightError):
    """The process ended without an answer. The message is the last thing that it said."""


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
    with (
        tempfile.TemporaryFile() as call,
        tempfile.TemporaryFile() as reply,
        tempfile.TemporaryFile() as log,
    ):
        pickle.dump((function, args, gib), call)
        call.seek(0)
        command = [sys.executable, "-c", _SERVE, str(os.getpid()), *sys.path]
        child = subprocess.Popen(command, stdin=call, stdout=reply, stderr=log)
        if _wait(child, seconds, given_up) != 0:
            log.seek(0)
            said = log.read().decode(errors="replace").strip()
            if any(sign in said for sign in _OUT_OF_MEMORY):
                raise MemoryError
            raise Crashed(said.splitlines()[-1] if said else f"exit status {child.returncode}")
        reply.seek(0)
        value, error, notes = pickle.load(reply)
    for note in notes:
        warn(note)
    if error:
        raise error
    return cast(T, value)


def _wait(
    child: "subprocess.Popen[bytes]", seconds: float | None, given_up: threading.Event | None
) -> int:
    started = time.monotonic()
    _children.add(child)
    try:
        while child.poll() is None:
            check_time()
            late = seconds is not None and time.monotonic() - started > seconds
            if late or (given_up and given_up.is_set()):
                raise TimeoutError
            time.sleep(0.004)
        return child.returncode
    finally:
        child.kill()
        child.wait()
        _children.discard(child)


def kill_children() -> None:
    for child in list(_children):
        child.kill()
        with suppress(subprocess.TimeoutExpired):
            child.wait(0.5)


def serve(parent: int) -> None:
    """The other end of `isolated`."""
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    threading.Thread(target=_end_with, args=(parent,), daemon=True).start()
    reply = os.fdopen(os.dup(1), "wb")
    os.dup2(2, 1)  # A library that prints must not garble the reply.
    function, args, gib = pickle.load(sys.stdin.buffer)
    if gib and sys.platform == "linux":
        import resource

        with suppress(ValueError, OverflowError):  # A lower limit is in force already.
            resource.setrlimit(resource.RLIMIT_AS, (int(gib * 2**30),) * 2)
    outcome: tuple[Any, Exception | None]
    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always")
        try:
            outcome = function(*args), None
        except OversightError as error:
            outcome = None, error
    notes = [str(w.message) for w in caught if w.category is OversightWarning]
    pickle.dump((*outcome, notes), reply)
    reply.flush()
    os._exit(0)


def _end_with(parent: int) -> None:
    # Windows may start Python through a launcher, and never reports a new parent.
    while sys.platform == "win32" or os.getppid() == parent:
        time.sleep(0.2)
    os._exit(1)
