"""Long work says here what it is doing, and the command line listens."""

from collections.abc import Callable
from contextvars import ContextVar

from oversight_asp.runtime.limits import check_time

Listener = Callable[[str, int, int | None], None]
listener: ContextVar[Listener | None] = ContextVar("listener", default=None)


def stage(text: str, done: int = 0, total: int | None = None) -> None:
    """Announce the next piece of work, unless the time is up."""
    check_time()
    if tell := listener.get():
        tell(text, done, total)
