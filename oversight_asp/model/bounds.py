"""What is known of a number while it is being computed."""

from dataclasses import dataclass

from oversight_asp.model.graph import INFINITY, Rank


@dataclass
class Bounds:
    lower: Rank = 0
    upper: Rank = INFINITY

    def narrow(self, lower: Rank = 0, upper: Rank = INFINITY) -> None:
        self.lower = max(self.lower, lower)
        self.upper = min(self.upper, upper)
