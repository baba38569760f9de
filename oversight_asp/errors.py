"""The errors and warnings of this package, and the collecting of warnings for `strict`."""

import warnings
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from dataclasses import dataclass, field


class OversightError(Exception):
    """The base class of this package's errors.

    Examples
    --------
    >>> import oversight_asp as oa
    >>> issubclass(oa.InputError, oa.OversightError)
    True
    """


class InputError(OversightError, ValueError):
    """A file, a mechanism or an option is wrong. The message names the cause.

    On the command line, this is exit code 2.

    Examples
    --------
    >>> import oversight_asp as oa
    >>> oa.Mechanism([("ask", "pay")], initial=["ask"], nature=["pay"])
    Traceback (most recent call last):
    oversight_asp.errors.InputError: nature node pay is a sink, where nothing is decided
    """


class Undecided(OversightError):
    """A limit of time, memory or size was reached, so the answer is neither yes nor no.

    On the command line, this is exit code 3.

    Parameters
    ----------
    message : str
        Which limit was reached.
    lower, upper : float, optional
        Bounds on the number that was asked for, if any are known. They are also attributes.

    Examples
    --------
    >>> import oversight_asp as oa
    >>> gate = oa.Mechanism([("ask", "pay"), ("ask", "refuse")], ["ask"], ["pay"])
    >>> try:
    ...     oa.rankings(gate, limit=1)
    ... except oa.Undecided as limit:
    ...     print("There are at least", limit.lower)
    There are at least 2
    """

    def __init__(self, message: str, lower: float | None = None, upper: float | None = None):
        super().__init__(message)
        self.lower = lower
        self.upper = upper


class Disagreement(OversightError):
    """The engines disagree, or an answer failed its check. This is a bug in the package.

    On the command line, this is exit code 4.

    Examples
    --------
    Catching bad input does not hide it.

    >>> import oversight_asp as oa
    >>> issubclass(oa.Disagreement, oa.InputError)
    False
    """


class OversightWarning(UserWarning):
    """The answer stands, but the input may not mean what its author thinks.

    Examples
    --------
    >>> import warnings
    >>> import oversight_asp as oa
    >>> control = {"Ann": ["a"], "ann": ["b"]}
    >>> twice = oa.Mechanism([("a", "b"), ("b", "harm")], ["a"], ["harm"], control=control)
    >>> with warnings.catch_warnings(action="ignore", category=oa.OversightWarning):
    ...     oa.verify(twice).warnings
    ["'Ann' and 'ann' look alike, but are two agents"]
    """


on_command_line: ContextVar[bool] = ContextVar("on_command_line", default=False)


def option(name: str) -> str:
    """Spell an option for a message: as a flag on the command line, and otherwise as an argument.

    >>> option("harm_below")
    '`harm_below`'
    """
    if on_command_line.get():
        return "--" + name.replace("_", "-")
    return f"`{name}`"


class _StrictError(InputError):
    """Warnings that `strict` has turned into an error."""


@dataclass
class _Collector:
    strict: bool
    messages: dict[str, None] = field(default_factory=dict)  # an ordered set


# One for each `collect_warnings` that is in force, the outermost first.
_collectors: ContextVar[tuple[_Collector, ...]] = ContextVar("collectors", default=())


def warn(message: str) -> None:
    """Give a warning, once for each question. Under `strict`, keep it for the error instead."""
    collectors = _collectors.get()
    is_strict = any(collector.strict for collector in collectors)
    is_repeated = any(message in collector.messages for collector in collectors)
    if not is_strict and not is_repeated:
        warnings.warn(message, OversightWarning, stacklevel=3)
    record_warnings([message])


def record_warnings(messages: Iterable[str]) -> None:
    """Collect warnings that were given earlier, such as on reading a file, without showing them."""
    for collector in _collectors.get():
        collector.messages.update(dict.fromkeys(messages))


def collected_warnings() -> list[str]:
    """Return the warnings that the innermost `collect_warnings` has so far."""
    collectors = _collectors.get()
    return list(collectors[-1].messages) if collectors else []


@contextmanager
def collect_warnings(strict: bool) -> Iterator[None]:
    """Collect the warnings of the enclosed work. If `strict`, raise InputError for them."""
    outer = _collectors.get()
    collector = _Collector(strict or any(other.strict for other in outer))
    token = _collectors.set((*outer, collector))
    try:
        yield
    except _StrictError:
        raise
    except (InputError, Undecided) as error:
        # A warning may be the cause, and under `strict` nobody has seen it yet.
        if collector.strict and collector.messages:
            raise _strict_error([*collector.messages, str(error)]) from None
        raise
    finally:
        _collectors.reset(token)
    if collector.strict and collector.messages:
        raise _strict_error(collector.messages)


def _strict_error(messages: Iterable[str]) -> InputError:
    heading = f"no answer is given, as {option('strict')} allows no warning:"
    return _StrictError("\n  ".join([heading, *messages]))


@contextmanager
def errors_in_file(file: str) -> Iterator[None]:
    """Put a file's name before the message of any InputError in the enclosed work."""
    try:
        yield
    except InputError as error:
        raise InputError(f"{file}: {error}") from None
