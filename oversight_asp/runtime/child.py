"""The other end of `isolation`: a process that answers one call."""

import os
import pickle
import signal
import sys
import threading
import time
import warnings
from contextlib import suppress
from importlib import import_module
from typing import Any

from oversight_asp.errors import OversightError, OversightWarning


def serve(parent: int, modules: str) -> None:
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    threading.Thread(target=_end_with, args=(parent,), daemon=True).start()
    reply = os.fdopen(os.dup(1), "wb")
    os.dup2(2, 1)  # A library that prints must not garble the reply.
    for module in modules.split():
        import_module(module)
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
    data = pickle.dumps((*outcome, notes))
    # The length comes last, since Python's own start-up may have printed before us.
    reply.writelines([data, len(data).to_bytes(8)])
    reply.flush()
    os._exit(0)


def _end_with(parent: int) -> None:
    # Windows may start Python through a launcher, and never reports a new parent.
    while sys.platform == "win32" or os.getppid() == parent:
        time.sleep(0.2)
    os._exit(1)
