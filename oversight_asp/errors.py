"""Everything that this package raises or warns of."""

import warnings
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from dataclasses import dataclass, field


class OversightError(Exception):
    """The base of this package's errors."""


class InputError(OversightError, ValueError):
    """A file, a mechanism or an option is wrong. The message names the cause."""


class Undecided(OversightError):
    """A limit of time, memory or size was reached, so the answer is neither yes nor no.

    Where the question asks for a number, it lies between `lower` and `upper`. Either is None
    when nothing is known.
    """

    def __init__(self, message: str, lower: float | None = None, upper: float | None = None):
        super().__init__(message)
        self.lower = lower
        self.upper = upper


class Disagreement(OversightError):
    """The engines disagree, or an answer failed its check. This is a bug in the package."""


class OversightWarning(UserWarning):
    """The answer stands, but the input may not mean what its author thinks."""


on_command_line: ContextVar[bool] = ContextVar("on_command_line", default=False)


def option(name: str) -> str:
    """Spell an option for a message: as a flag on the command line, and otherwise as an argument.

    >>> option("harm_below")
    '`harm_below`'
    """
    return "--" + name.replace("_", "-") if on_command_line.get() else f"`{name}`"


class _Strict(InputError):
    """Warnings that `strict` has turned into an error."""


@dataclass
class _Hearing:
    strict: bool
    messages: dict[str, None] = field(default_factory=dict)


_hearings: ContextVar[tuple[_Hearing, ...]] = ContextVar("hearings", default=())


def warn(message: str) -> None:
    """Say it once for each question. Under `strict`, it is kept for the error."""
    hearings = _hearings.get()
    if not any(hearing.strict or message in hearing.messages for hearing in hearings):
        warnings.warn(message, OversightWarning, stacklevel=3)
    recall([message])


def recall(messages: Iterable[str]) -> None:
    """Count warnings that were given earlier, such as on reading the file, without repeating."""
    for hearing in _hearings.get():
        hearing.messages.update(dict.fromkeys(messages))


def heard() -> list[str]:
    """The warnings of the innermost `heeding`, so far."""
    return [message for hearing in _hearings.get()[-1:] for message in hearing.messages]


@contextmanager
def heeding(strict: bool) -> Iterator[None]:
    """Collect the warnings of the enclosed work. If `strict`, here or outside, they end it."""
    outer = _hearings.get()
    hearing = _Hearing(strict or any(other.strict for other in outer))
    token = _hearings.set((*outer, hearing))
    try:
        yield
    except (InputError, Undecided) as error:
        # A warning may be the cause, and under `strict` nobody has seen it yet.
        if not (hearing.strict and hearing.messages) or isinstance(error, _Strict):
            raise
        raise _refusal([*hearing.messages, str(error)]) from None
    finally:
        _hearings.reset(token)
    if hearing.strict and hearing.messages:
        raise _refusal(hearing.messages)


def _refusal(messages: Iterable[str]) -> InputError:
    heading = f"no answer is given, as {option('strict')} allows no warning:"
    return _Strict("\n  ".join([heading, *messages]))
