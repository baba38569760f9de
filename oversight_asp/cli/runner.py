"""Running one command: the time limit, warnings, errors and the exit code."""

import json
import os
import threading
import traceback
import warnings
from collections.abc import Callable

from oversight_asp.api.result import as_json
from oversight_asp.cli.output import Exit, Reply, print_note, print_result
from oversight_asp.cli.status import Status
from oversight_asp.errors import (
    Disagreement,
    InputError,
    OversightWarning,
    Undecided,
    heeding,
    on_command_line,
)
from oversight_asp.runtime.files import write_whole
from oversight_asp.runtime.isolation import kill_children
from oversight_asp.runtime.limits import out_of_time, time_limit
from oversight_asp.runtime.progress import listener

# How long past its limit the work may take to stop by itself, with what it knows so far.
_GRACE_SECONDS = 0.8


def run(work: Callable[[], Reply], wants_json: bool, strict: bool, timeout: float | None) -> Exit:
    status = Status()
    said: list[str] = []
    last_word = threading.Lock()  # Whoever takes this ends the command: the work or the watchdog.

    def show(message: Warning | str, *_: object, **__: object) -> None:
        said.append(str(message))
        print_note("warning", str(message))

    def cut_short() -> None:
        if last_word.acquire(blocking=False):
            status.stop()
            kill_children()
            os._exit(_fail(out_of_time(timeout or 0), wants_json, said))

    watchdog = threading.Timer(min((timeout or 0) + _GRACE_SECONDS, 1e6), cut_short)
    watchdog.daemon = True
    token = listener.set(status.update)
    spelling = on_command_line.set(True)
    try:
        try:
            with time_limit(timeout), warnings.catch_warnings(), heeding(strict):
                warnings.simplefilter("always", OversightWarning)
                warnings.showwarning = show
                if timeout is not None and timeout < 1e6:
                    watchdog.start()
                reply = work()
                text = reply.render(wants_json, said)
        finally:
            last_word.acquire()
            watchdog.cancel()
            listener.reset(token)
            on_command_line.reset(spelling)
            status.stop()
            kill_children()
        return _deliver(reply, text)
    except (Exception, KeyboardInterrupt) as error:
        return _fail(error, wants_json, said)


def _deliver(reply: Reply, text: str) -> Exit:
    for path, content in reply.files.items():
        if path != "-":
            write_whole(path, content)
        else:  # A file is UTF-8, whatever the terminal's encoding.
            print_result(content.encode() if isinstance(content, str) else content)
    if "-" not in reply.files:
        print_result(text)
    return reply.code


def _fail(error: BaseException, wants_json: bool, said: list[str]) -> Exit:
    if isinstance(error, MemoryError):
        error = Undecided("the memory ran out")
    match error:
        case InputError():
            print_note("error", str(error))
            return Exit.BAD_INPUT
        case Undecided():
            print_note("undecided", str(error))
            if wants_json:
                bounds = as_json({"lower": error.lower, "upper": error.upper})
                print_result(
                    json.dumps({"undecided": str(error), **bounds, "warnings": said}) + "\n"
                )
            return Exit.UNDECIDED
        case KeyboardInterrupt():
            print_note("undecided", "interrupted")
            return Exit.INTERRUPTED
        case Disagreement():
            message = str(error)
        case _:  # Python's own exit code for this would be 1, which means no.
            where = traceback.extract_tb(error.__traceback__)[-1]
            message = f"{error!r} in {where.name}, line {where.lineno}"
    print_note("bug", f"{message}\n  No answer is given. Please report this, with the input.")
    return Exit.BUG
