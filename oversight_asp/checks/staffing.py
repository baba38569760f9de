"""An assignment keeps the rules on who may take which role."""

from collections import Counter
from collections.abc import Mapping

from oversight_asp.errors import Disagreement
from oversight_asp.model.mechanism import Mechanism


def check_staffing(mechanism: Mechanism, assignment: Mapping[str, str]) -> None:
    load = Counter(assignment.values())
    broken = [
        *(f"allowed, for {r}" for r, who in mechanism.allowed.items() if assignment[r] not in who),
        *(f"apart, for {r} and {s}" for r, s in mechanism.apart if assignment[r] == assignment[s]),
        *(f"capacity, for {a}" for a, most in mechanism.capacity.items() if load[a] > most),
    ]
    if broken:
        raise Disagreement(f"the check failed: the assignment breaks the rule {broken[0]}")
