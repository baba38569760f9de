"""Exploring the states of a process, and naming them after its steps."""

from collections import Counter
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace
from itertools import combinations

from oversight_asp.errors import Undecided
from oversight_asp.model.mechanism import Mechanism, with_origin
from oversight_asp.model.origin import Origin
from oversight_asp.model.process import Process
from oversight_asp.model.story import Desk, Event
from oversight_asp.model.validation import NamedEnds
from oversight_asp.runtime.progress import stage
from oversight_asp.unfolding.assumptions import assumptions
from oversight_asp.unfolding.states import DONE, HARM, STUCK, WAITING, End, State, States

MOST_STATES = 200_000


def unfold(process: Process, reduced: bool = True) -> Mechanism:
    """Without `reduced`, a case forgets nothing, and parallel steps come in every order."""
    return Unfolding(process, reduced).mechanism()


def restaffed(process: Process, people: Mapping[Desk, str]) -> Process:
    """The same process with other people at some desks."""

    def seats(id: str) -> Iterator[tuple[str, ...]]:
        for i, seat in enumerate(process.steps[id].seats):
            yield tuple(dict.fromkeys(people.get(Desk(id, i, p), p) for p in seat))

    steps = {id: replace(step, seats=tuple(seats(id))) for id, step in process.steps.items()}
    return replace(process, steps=steps)


def reunfolded(mechanism: Mechanism, assignment: dict[str, str]) -> Mechanism | None:
    """A process with its desks given out anew, where `apart` or a vote then turns others away."""
    story = mechanism.origin.story
    if not (story and mechanism.origin.source):
        return None
    return unfold(
        restaffed(story.process, {desk: assignment[r] for r, desk in story.desks.items()})
    )


class Unfolding:
    """It stays with the mechanism as its story, and works out again what a move means."""

    def __init__(self, process: Process, reduced: bool):
        self.process, self._states = process, States(process, reduced)
        self.desks: Mapping[str, Desk] = {}
        self.assumptions: Sequence[str] = ()
        self.stuck: Sequence[str] = ()
        self.overfull_joins: Sequence[str] = ()
        self.ends = frozenset[str]()
        self._name: dict[State | End, str] = {}
        self._state: dict[str, State | End] = {}
        self._copies = Counter[str]()
        self._roles: dict[Desk, str] = {}
        self._queue: list[State] = []
        self._openings: dict[str, list[Event]] = {}

    def step_at(self, node: str) -> str | None:
        state = self._state.get(node)
        if isinstance(state, State):
            return state.rule.step if state.rule else None
        return state.step if state and state.kind in (HARM, DONE) else None

    def opening(self, node: str) -> Sequence[Event]:
        return self._openings.get(node, ())

    def moves(self, node: str) -> dict[str, list[Sequence[Event]]]:
        found: dict[str, list[Sequence[Event]]] = {}
        state = self._state.get(node)
        for move in self._states.moves(state) if isinstance(state, State) else ():
            found.setdefault(self._name[move.head], []).append(move.events)
        return found

    def mechanism(self) -> Mechanism:
        process, name = self.process, self._name
        harms = {self._visit(End(HARM, h)): count for h, count in process.harms.items()}
        for start, opening in self._states.starts():
            self._openings.setdefault(self._visit(start), opening)
        ends: list[str] = []
        nature, forbidden = [], []
        actions: dict[tuple[str, str], list[str]] = {}
        held: dict[str, list[str]] = {}
        passed = {event.step for events in self._openings.values() for event in events}
        for done, state in enumerate(self._queue):
            if done % 1000 == 0:
                stage(f"Unfolding the process: {len(name):,} states so far")
                _require_few(len(name))
            u = name[state]
            for action, head, events, is_forbidden in self._states.moves(state):
                v = name.get(head) or self._visit(head)
                ends += u, v
                if action:
                    actions.setdefault((u, v), []).append(action)
                if is_forbidden:
                    forbidden.append((u, v))
                if process.is_diagram:
                    passed.update(event.step for event in events)
            if self._states.decider(state) is None:
                nature.append(u)
            else:
                held.setdefault(self._role(state), []).append(u)
        self._conclude(held, passed, {*ends[1::2], *self._openings})
        control: dict[str, list[str]] = {person: [] for person in _people(process)}
        for role, nodes in held.items():
            control[self.desks[role].person] += nodes
        mechanism = Mechanism(
            NamedEnds(ends),
            self._openings,
            harms,
            nodes=self._state,
            control=control,
            nature=nature,
            actions=actions,
            requires={h: count for h, count in harms.items() if count is not None},
            roles=held,
            apart=list(self._desks_apart()),
            forbidden_move=forbidden,
            information_set={role: nodes for role, nodes in held.items() if len(nodes) > 1},
        )
        return with_origin(mechanism, Origin(story=self))

    def _conclude(self, roles: Mapping[str, object], passed: set[str], reached: set[str]) -> None:
        self.desks = {role: desk for desk, role in self._roles.items() if role in roles}
        last = [s for s, v in self._name.items() if isinstance(s, End) and v in reached]

        def steps(*kinds: str) -> list[str]:
            return [end.step for end in last if end.kind in kinds and end.step]

        self.stuck = steps(STUCK)
        self.overfull_joins = self._states.overfull_joins()
        passed_ends = (id for id in passed if self.process.steps[id].kind == "end")
        self.ends = frozenset([*steps(HARM, DONE), *passed_ends])
        self.assumptions = list(assumptions(self.process, self.stuck, steps(WAITING)))

    def _visit(self, state: State | End) -> str:
        if state not in self._name:
            base = name = self._base(state)
            while name in self._state:
                self._copies[base] += 1
                name = f"{base} #{self._copies[base] + 1}"
            self._name[state], self._state[name] = name, state
            self._queue += [state] if isinstance(state, State) else []
        return self._name[state]

    def _base(self, state: State | End) -> str:
        if isinstance(state, End):
            name = self.process.steps[state.step].name if state.step else "end"
            return name if state.kind in (HARM, DONE) else f"{state.kind} at {name}"
        if state.rule is None:
            return "next step"
        return self._role(state) if state.person else self.process.steps[state.rule.step].name

    def _role(self, state: State) -> str:
        assert state.rule
        assert state.person
        desk = Desk(state.rule.step, state.seat, state.person)
        if desk not in self._roles:
            step = self.process.steps[desk.step]
            seats = sum(desk.person in seat for seat in step.seats)
            name = step.name + f", seat {desk.seat + 1}" * (seats > 1)
            name += f" ({desk.person})" * (step.seats != ((desk.person,),))
            while name in self._roles.values():
                name += "'"
            self._roles[desk] = name
        return self._roles[desk]

    def _desks_apart(self) -> Iterator[tuple[str, str]]:
        """What `search` must keep: the seats of a vote, and steps that are apart."""
        at: dict[str, list[tuple[str, Desk]]] = {}
        for role, desk in self.desks.items():
            at.setdefault(desk.step, []).append((role, desk))
        pairs = [pair for desks in at.values() for pair in combinations(desks, 2)]
        pairs = [(a, b) for a, b in pairs if a[1].seat != b[1].seat]
        pairs += [
            (a, b) for s, t in self.process.apart for a in at.get(s, ()) for b in at.get(t, ())
        ]
        return ((r, s) for (r, first), (s, other) in pairs if first.person != other.person)


def _people(process: Process) -> list[str]:
    return sorted({p for step in process.steps.values() for seat in step.seats for p in seat})


def _require_few(states: int) -> None:
    if states > MOST_STATES:
        raise Undecided(
            f"the process has more than {MOST_STATES:,} states. Parallel decisions multiply them, "
            "and so do `apart` pairs that share people and votes among large teams."
        )
