"""What is known of a number while it is being computed, in case the time runs out."""

import math
from dataclasses import dataclass

from oversight_asp.errors import Undecided


@dataclass
class Bounds:
    """A lower and an upper bound, which only ever move towards each other."""

    lower: float = 0
    upper: float = math.inf

    def narrow(self, lower: float = 0, upper: float = math.inf) -> None:
        """Take whichever of the new bounds is tighter than the old one."""
        self.lower = max(self.lower, lower)
        self.upper = min(self.upper, upper)

    def added_to(self, limit: Undecided, subject: str) -> Undecided:
        """Return the same error with these bounds. `subject` begins a sentence: "The degree is"."""
        known = f"{subject} at least {self.lower} and at most {self.upper}."
        return Undecided(f"{str(limit).rstrip('.')}. {known}", self.lower, self.upper)
