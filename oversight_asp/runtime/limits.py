"""The time limit of the work in hand. Long loops call `check_time`."""

import math
import time
from collections.abc import Iterator
from contextlib import AbstractContextManager, contextmanager
from contextvars import ContextVar
from typing import NamedTuple

from oversight_asp.errors import InputError, Undecided

# What grounding a user's program may take, unless the caller allows more.
GROUND_SECONDS = 30.0
GROUND_GIB = 4.0


class _Deadline(NamedTuple):
    end: float  # on the monotonic clock
    seconds_allowed: float


_NO_DEADLINE = _Deadline(math.inf, math.inf)
_deadline: ContextVar[_Deadline] = ContextVar("deadline", default=_NO_DEADLINE)


@contextmanager
def time_limit(seconds: float | None) -> Iterator[None]:
    """Limit the enclosed work. Of nested limits, the one that ends first applies."""
    if seconds is None:
        seconds = math.inf
    if not seconds >= 0:
        raise InputError(f"a time limit is a number of seconds from 0 up, not {seconds}")
    token = _deadline.set(min(_deadline.get(), _Deadline(time.monotonic() + seconds, seconds)))
    try:
        yield
    finally:
        _deadline.reset(token)


def seconds_left() -> float:
    """Return the time until the limit, which is infinite if there is none."""
    return max(_deadline.get().end - time.monotonic(), 0)


def share_of_time(share: float) -> AbstractContextManager[None]:
    """Limit the enclosed work to a share of the time that is left, so that more can follow."""
    return time_limit(seconds_left() * share)


def out_of_time(seconds: float) -> Undecided:
    """Return the error for a time limit that was reached."""
    return Undecided(f"the time limit of {seconds:g} s was reached")


def check_time() -> None:
    """Raise Undecided if the time limit has passed."""
    end, seconds = _deadline.get()
    if time.monotonic() >= end:
        raise out_of_time(seconds)
