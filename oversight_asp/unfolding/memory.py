"""Who may take a desk. A case remembers only whom a later step must turn away."""

from collections.abc import Iterable
from functools import cache

from oversight_asp.model.process import Place, Process

# Bit i is set where the i-th pair of a step and a person is ruled out.
Bans = int


class Memory:
    def __init__(self, process: Process):
        self._steps = steps = process.steps
        self._bit: dict[tuple[str, str], Bans] = {}
        self._caused: dict[tuple[str, str], Bans] = {}
        people = {s: [p for seat in steps[s].seats for p in seat] for r in process.apart for s in r}
        for done, later in (*process.apart, *(pair[::-1] for pair in process.apart)):
            for person in filter(people[later].__contains__, people[done]):
                bit = self._bit.setdefault((later, person), 1 << len(self._bit))
                self._caused[done, person] = self._caused.get((done, person), 0) | bit
        self._ahead = self._bans_ahead(process)
        self.candidates = cache(self._candidates)

    def __getstate__(self) -> dict[str, object]:
        return vars(self) | {"candidates": self._candidates}

    def caused(self, step: str, person: str) -> Bans:
        return self._caused.get((step, person), 0)

    def on(self, step: str) -> Bans:
        return sum(bit for (banned, _), bit in self._bit.items() if banned == step)

    def ahead(self, places: Iterable[Place]) -> Bans:
        """The bans that can still matter to tokens on these places."""
        bans = 0
        for place in places if self._bit else ():
            bans |= self._ahead.get(place, 0)
        return bans

    def _candidates(self, step: str, seat: int, bans: Bans, seated: frozenset[str]) -> list[str]:
        """Those who can take the seat, and leave someone for each later one."""
        free = [
            [p for p in people if p not in seated and not bans & self._bit.get((step, p), 0)]
            for people in self._steps[step].seats[seat:]
        ]
        return [person for person in free[0] if can_fill(free[1:], person)]

    def _bans_ahead(self, process: Process) -> dict[Place, Bans]:
        earlier: dict[Place, set[Place]] = {}
        for rule in process.rules if self._bit else ():
            for place in (place for choice in rule.choices for place in choice.gives):
                earlier.setdefault(place, set()).update(rule.takes)
        ahead: dict[Place, Bans] = {}
        for step in {step for step, _ in self._bit}:
            bans = self.on(step)
            pending = [p for rule in process.rules if rule.step == step for p in rule.takes]
            for place in pending:
                if ahead.get(place, 0) & bans != bans:
                    ahead[place] = ahead.get(place, 0) | bans
                    pending += earlier.get(place, ())
        return ahead


def turns_away(process: Process) -> bool:
    """Whether someone may be kept from a desk for having had another."""
    votes = ([p for seat in step.seats for p in seat] for step in process.steps.values())
    return bool(process.apart) or any(len(set(people)) < len(people) for people in votes)


def can_fill(seats: Iterable[Iterable[str]], absent: str | None = None) -> bool:
    """Whether each seat can have a different person: a bipartite matching."""
    sitting: dict[str, Iterable[str]] = {}

    def seat(people: Iterable[str], asked: set[str | None]) -> bool:
        for person in people:
            if person not in asked:
                asked.add(person)
                if person not in sitting or seat(sitting[person], asked):
                    sitting[person] = people
                    return True
        return False

    return all(seat(people, {absent}) for people in seats)
