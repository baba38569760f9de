"""The mechanism of a process. This is the one place where results are put back into steps."""

from collections.abc import Iterator, Mapping, Sequence
from itertools import pairwise
from typing import Any

from oversight_asp.algorithms.moves import MoveAnalysis
from oversight_asp.model.mechanism import Mechanism
from oversight_asp.model.origin import Origin
from oversight_asp.processes.file import ProcessFile
from oversight_asp.processes.net import Net
from oversight_asp.processes.unfold.events import Event
from oversight_asp.processes.unfold.route import route
from oversight_asp.processes.unfold.separation import turns_people_away
from oversight_asp.processes.unfold.steps import Taken, steps_taken
from oversight_asp.processes.unfold.unfolding import Unfolding, restaffed


class UnfoldedMechanism(Mechanism):
    """A mechanism that knows which steps its nodes and moves stand for.

    To the engines and the checker, it is a mechanism like any other.
    """

    unfolding: Unfolding
    file: ProcessFile | None  # None once the mechanism differs from what any file says

    @property
    def assumptions(self) -> list[str]:
        """What was inferred in reading the process."""
        return list(self.unfolding.assumptions)

    def of_file(self, file: ProcessFile, origin: Origin) -> "UnfoldedMechanism":
        """Return the same mechanism, as that of a process file."""
        return _extended(self, unfolding=self.unfolding, file=file, origin=origin)

    def replace(self, **changes: Any) -> "UnfoldedMechanism":
        """Return a changed copy. Its paths are still told in steps, but it has no file."""
        return _extended(super().replace(**changes), unfolding=self.unfolding, file=None)

    def events_along(self, path: Sequence[str]) -> Iterator[Event]:
        """Yield the events of a path. Their people are those in control, which may have changed."""
        unfolding = self.unfolding
        yield from unfolding.events_before(path[0])
        last = None
        for u, v in pairwise(path):
            owner = self.today.owner.get(self.node_names.ids[u])
            person = None if owner is None else self.agents[owner]
            ways = unfolding.moves(u).get(v)  # None for an edge that `replace` has added
            for event in ways[0] if ways else ():
                last = event
                yield event._replace(by=person) if event.by else event
        end = unfolding.step_at(path[-1])
        if end and not (last and last.done and last.step == end):
            yield Event(end)

    def steps_along(self, path: Sequence[str]) -> list[Taken]:
        """Return a path as steps, people and choices."""
        return steps_taken(self.unfolding.net, self.events_along(path))

    def path_through(self, words: Sequence[str], moves: MoveAnalysis) -> list[int]:
        """Return the path with the fewest responsible that fits these steps and choices."""
        return route(self, self.unfolding, moves, words)

    def depends_on_people(self) -> bool:
        """Whether other people at the desks could open a way that today's people cannot."""
        return self.file is not None and turns_people_away(self.unfolding.net)

    def has_shared_logins(self) -> bool:
        """Whether some desk can be taken with a login that is not the person's own."""
        return bool(self.unfolding.net.shared_logins)

    def reassigned(self, assignment: Mapping[str, str]) -> "UnfoldedMechanism":
        """Unfold the process again, with each role given to the person in `assignment`."""
        people = {desk: assignment[role] for role, desk in self.unfolding.desks.items()}
        return unfold(restaffed(self.unfolding.net, people))


def unfold(net: Net, reduced: bool = True) -> UnfoldedMechanism:
    """Unfold a net. Unless `reduced`, a case forgets nothing, and steps come in every order."""
    unfolding = Unfolding(net, reduced)
    return _extended(unfolding.explore(), unfolding=unfolding, file=None)


def _extended(mechanism: Mechanism, **attributes: object) -> UnfoldedMechanism:
    """Copy a mechanism that is valid already, without checking it again."""
    extended = object.__new__(UnfoldedMechanism)
    vars(extended).update(vars(mechanism), **attributes)
    return extended
