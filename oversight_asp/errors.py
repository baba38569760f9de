"""Everything that this package raises or warns of."""

import warnings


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


def warn(message: str) -> None:
    warnings.warn(message, OversightWarning, stacklevel=3)
