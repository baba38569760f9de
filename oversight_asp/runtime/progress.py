"""Reports of what long work is doing, which the command line shows as a progress bar."""

from collections.abc import Callable
from contextvars import ContextVar

from oversight_asp.runtime.limits import check_time

Listener = Callable[[str, int, int | None], None]
listener: ContextVar[Listener | None] = ContextVar("listener", default=None)


def report_progress(text: str, done: int = 0, total: int | None = None) -> None:
    """Announce the next piece of work, or raise Undecided if the time is up."""
    check_time()
    if show := listener.get():
        show(text, done, total)
