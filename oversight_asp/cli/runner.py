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
    collect_warnings,
    on_command_line,
)
from oversight_asp.runtime.files import write_whole
from oversight_asp.runtime.isolation import kill_children
from oversight_asp.runtime.limits import out_of_time, time_limit
from oversight_asp.runtime.progress import listener

# How long past its limit the work may take to stop by itself, with what it knows so far.
_GRACE_SECONDS = 0.8
_LONGEST_TIMER = 1e6  # in seconds; a timer cannot wait for ever


def run(work: Callable[[], Reply], wants_json: bool, strict: bool, timeout: float | None) -> Exit:
    """Do the work of a command, print what comes of it, and return the exit code."""
    status = Status()
    warnings_given: list[str] = []
    right_to_end = threading.Lock()  # The work or the watchdog takes it, and never both.

    def show(message: Warning | str, *_: object, **__: object) -> None:
        warnings_given.append(str(message))
        print_note("warning", str(message))

    def cut_short() -> None:
        if right_to_end.acquire(blocking=False):
            status.stop()
            kill_children()
            os._exit(_fail(out_of_time(timeout or 0), wants_json, warnings_given))

    watchdog = threading.Timer(min((timeout or 0) + _GRACE_SECONDS, _LONGEST_TIMER), cut_short)
    watchdog.daemon = True
    progress_token = listener.set(status.update)
    naming_token = on_command_line.set(True)
    try:
        try:
            with time_limit(timeout), warnings.catch_warnings(), collect_warnings(strict):
                warnings.simplefilter("always", OversightWarning)
                warnings.showwarning = show
                if timeout is not None and timeout < _LONGEST_TIMER:
                    watchdog.start()
                reply = work()
                text = reply.render(wants_json, warnings_given)
        finally:
            right_to_end.acquire()
            watchdog.cancel()
            listener.reset(progress_token)
            on_command_line.reset(naming_token)
            status.stop()
            kill_children()
        return _deliver(reply, text)
    except (Exception, KeyboardInterrupt) as error:
        return _fail(error, wants_json, warnings_given)


def _deliver(reply: Reply, text: str) -> Exit:
    for path, content in reply.files.items():
        if path != "-":
            write_whole(path, content)
        else:  # A file is UTF-8, whatever the terminal's encoding.
            print_result(content.encode() if isinstance(content, str) else content)
    if "-" not in reply.files:
        print_result(text)
    return reply.code


def _fail(error: BaseException, wants_json: bool, warnings_given: list[str]) -> Exit:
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
                    json.dumps({"undecided": str(error), **bounds, "warnings": warnings_given})
                    + "\n"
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
