"""Replaying a path with its named people against the rules of the process itself.

This knows the net, and nothing of pools, classes or patterns.
"""

from collections.abc import Sequence

from oversight_asp.errors import Disagreement
from oversight_asp.processes.net import Net
from oversight_asp.processes.unfold.events import Seating


class SeatingChecker:
    """Checks who sat where along a path. A failed check raises Disagreement."""

    def __init__(self, net: Net):
        self._net = net
        self._logins_at = {id: list(map(frozenset, step.seats)) for id, step in net.steps.items()}
        self._apart = {*net.apart, *((second, first) for first, second in net.apart)}

    def check(self, seatings: Sequence[Seating]) -> None:
        """Require that everyone may take their seat, given all who sat before."""
        steps_of_login: dict[str, set[str]] = {}
        voters: set[str] = set()
        for step, seat, login, person in seatings:
            if seat == 0:
                voters = set()
            earlier = steps_of_login.setdefault(login, set())
            if login not in self._logins_at[step][seat]:
                raise _broken(f"{step} is not open to {login}")
            if person not in self._net.users_of(login):
                raise _broken(f"{person} cannot use the login {login}")
            if login in voters:
                raise _broken(f"{login} takes two seats of {step}")
            if any((other, step) in self._apart for other in earlier):
                raise _broken(f"{login} takes {step} after a step that is kept apart from it")
            voters.add(login)
            earlier.add(step)


def _broken(rule: str) -> Disagreement:
    return Disagreement(f"the check failed: along a path to harm, {rule}")
