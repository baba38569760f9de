"""What a question is asked about: a mechanism, or the path of a file."""

from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from typing import TYPE_CHECKING, cast

from oversight_asp.api.files import load
from oversight_asp.errors import collect_warnings, record_warnings
from oversight_asp.model.mechanism import Mechanism
from oversight_asp.runtime.files import StrPath
from oversight_asp.runtime.limits import time_limit
from oversight_asp.text.lookalikes import warn_of_lookalikes

if TYPE_CHECKING:
    from oversight_asp.processes.unfold.mechanism import UnfoldedMechanism
    from oversight_asp.processes.unfold.steps import Taken

Subject = Mechanism | StrPath


def as_mechanism(subject: Subject) -> Mechanism:
    """Return the mechanism, and collect the warnings that were given on reading it."""
    if not isinstance(subject, Mechanism):
        return load(subject)
    record_warnings(subject.origin.warnings)
    warn_of_lookalikes(subject.agents, "agents")  # One that was built in Python has met no reader.
    return subject


@contextmanager
def question_about(subject: Subject, strict: bool, timeout: float | None) -> Iterator[Mechanism]:
    """Enclose the work on one question. A result made inside gets the warnings given so far."""
    with time_limit(timeout), collect_warnings(strict):
        yield as_mechanism(subject)


def as_unfolded(mechanism: Mechanism) -> "UnfoldedMechanism | None":
    """Return the mechanism if it is that of a process, and otherwise None.

    This does not use isinstance, so that a question about a graph loads no code for processes.
    """
    return cast("UnfoldedMechanism", mechanism) if hasattr(mechanism, "unfolding") else None


def steps_along(mechanism: Mechanism, path: Sequence[str]) -> "list[Taken] | None":
    """Return a path in steps, or None if the mechanism is not that of a process."""
    unfolded = as_unfolded(mechanism)
    return unfolded.steps_along(path) if unfolded else None
