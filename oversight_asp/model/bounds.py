"""What is known of a number while it is being computed."""

from dataclasses import dataclass

from oversight_asp.errors import Undecided
from oversight_asp.model.graph import INFINITY, Rank


@dataclass
class Bounds:
    lower: Rank = 0
    upper: Rank = INFINITY

    def narrow(self, lower: Rank = 0, upper: Rank = INFINITY) -> None:
        self.lower = max(self.lower, lower)
        self.upper = min(self.upper, upper)

    def added_to(self, limit: Undecided, subject: str) -> Undecided:
        known = f"{subject} at least {self.lower} and at most {self.upper}."
        return Undecided(f"{str(limit).rstrip('.')}. {known}", self.lower, self.upper)
