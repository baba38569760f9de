"""The states of a case, and the moves between them."""

from collections.abc import Iterator, Sequence
from itertools import product
from typing import NamedTuple

from oversight_asp.model.process import FAILED, PASSED, Choice, Process, Rule
from oversight_asp.model.story import AGAINST, FOR, Event
from oversight_asp.unfolding.memory import Bans, Memory
from oversight_asp.unfolding.tokens import Fired, Marking, TokenGame

_NOBODY = frozenset[str]()


class State(NamedTuple):
    """Without a `rule`, nature picks the next. Without a `person`, it picks who takes the `seat`.

    In a vote, `ayes` counts those so far, and `seated` are the voters who could sit again.
    """

    marking: Marking
    bans: Bans = 0
    rule: Rule | None = None
    seat: int = 0
    person: str | None = None
    ayes: int = 0
    seated: frozenset[str] = _NOBODY


class End(NamedTuple):
    """`step` is the harm, the last end, or where the case is stuck; or None."""

    kind: str
    step: str | None


HARM, DONE, STUCK, WAITING = "harm", "done", "stuck", "waiting"


class Move(NamedTuple):
    action: str
    head: State | End
    events: Sequence[Event]
    forbidden: bool = False


class States:
    def __init__(self, process: Process, reduced: bool = True):
        self._process, self._steps = process, process.steps
        self._game, self._memory = TokenGame(process, reduced), Memory(process)
        self._reduced = reduced
        self._followed: dict[tuple[Marking, Rule, Choice], tuple[Marking, list[Event]]] = {}
        self._known: dict[Marking, tuple[list[Rule], Bans]] = {}
        self._on = {step: self._memory.on(step) for pair in process.apart for step in pair}

    def starts(self) -> Iterator[tuple[State | End, list[Event]]]:
        for pools in product(*self._process.beginnings):
            marking, fired = self._game.start(place for places in pools for place in places)
            events = _events(fired)
            yield self._arrive(marking, 0, events), events

    def moves(self, state: State) -> list[Move]:
        if state.rule is None:
            return list(self._next_steps(state))
        step = self._steps[state.rule.step]
        seats = step.seats if state.rule.does else ()
        if state.person is None and state.seat < len(seats):
            return [Move(p, self._desk(state, p), ()) for p in self._candidates(state)]
        if step.needs is None or not seats:
            return [self._choose(state, choice, state.person) for choice in state.rule.choices]
        if state.person is None:
            result = PASSED if state.ayes >= step.needs else FAILED
            return [self._choose(state, c, None) for c in state.rule.choices if c.label == result]
        return [self._vote(state, True), self._vote(state, False)]

    def decider(self, state: State) -> str | None:
        return None if state.rule is None or self._steps[state.rule.step].blind else state.person

    def overfull_joins(self) -> list[str]:
        """Return the joins that have had as many tokens as flows, with one flow still empty."""
        crowded = [marking for marking in self._known if len(set(marking)) < len(marking)]
        found: dict[str, None] = {}
        for join in self._process.joins:
            flows = set(self._game.numbers(join.places))
            for marking in crowded:
                tokens = [place for place in marking if place in flows]
                if len(tokens) >= len(flows) > len(set(tokens)):
                    found[join.step] = None
        return list(found)

    def _next_steps(self, state: State) -> Iterator[Move]:
        for rule in self._at(state.marking)[0]:
            name, turn = self._steps[rule.step].name, state._replace(rule=rule)
            if self._game.is_silent(rule):
                yield self._choose(turn, rule.choices[0], None)._replace(action=name)
            else:
                yield Move(name, self._turn(turn), ())

    def _choose(self, state: State, choice: Choice, person: str | None) -> Move:
        assert state.rule
        id = state.rule.step
        if state.rule.does and id in self._process.harms and choice is state.rule.choices[0]:
            return Move(choice.label, End(HARM, id), [Event(id, person, choice.label)])
        key = state.marking, state.rule, choice
        if key not in self._followed:
            marking, fired = self._game.follow(*key)
            self._followed[key] = marking, _events([(state.rule, choice), *fired])
        marking, events = self._followed[key]
        if person is not None:
            events = [events[0]._replace(by=person), *events[1:]]
        return Move(choice.label, self._arrive(marking, state.bans, events), events)

    def _vote(self, state: State, aye: bool) -> Move:
        assert state.rule
        step = self._steps[state.rule.step]
        seat, needs = state.seat + 1, step.needs or 0
        ayes = state.ayes + aye
        if self._reduced:  # Counts that must end alike are one, but an aye must lead elsewhere.
            hopeless = needs - 1 - (len(step.seats) - seat)
            ayes = min(max(ayes, hopeless - (not aye)), needs + aye)
        after = State(state.marking, state.bans, state.rule, seat, None, ayes, state.seated)
        event = Event(state.rule.step, state.person, FOR if aye else AGAINST, seat=state.seat)
        return Move(event.choice, self._turn(after), [event], aye and not step.blind)

    def _at(self, marking: Marking) -> tuple[list[Rule], Bans]:
        if marking not in self._known:
            places = self._game.places(marking) if self._on else ()
            relevant = self._memory.ahead(places) if self._reduced else -1
            self._known[marking] = self._game.enabled(marking), relevant
        return self._known[marking]

    def _arrive(self, marking: Marking, bans: Bans, events: Sequence[Event]) -> State | End:
        rules, relevant = self._at(marking)
        if len(rules) == 1:
            return self._turn(State(marking, bans & relevant, rules[0]))
        return State(marking, bans & relevant) if rules else self._over(marking, events)

    def _over(self, marking: Marking, events: Sequence[Event]) -> End:
        resting, places = self._process.resting, self._game.places(marking)
        if not self._process.refusals.isdisjoint(places):
            return End(DONE, None)
        for p, place in zip(marking, places, strict=True):
            if place not in resting:
                return End(STUCK, self._game.waiting_at(p))
        if step := next(filter(None, map(resting.get, places)), None):
            return End(WAITING, step)
        ends = (event.step for event in reversed(events) if self._steps[event.step].kind == "end")
        return End(DONE, next(ends, None))

    def _turn(self, state: State) -> State | End:
        """The state itself, or the one that must follow where nature has no choice of people."""
        assert state.rule
        id = state.rule.step
        step = self._steps[id]
        if not state.rule.does:
            return state
        if id in self._process.harms and not step.seats:
            return End(HARM, id)
        if step.kind == "end" and not self._process.is_diagram:
            return End(DONE, id)
        if state.seat == len(step.seats):
            return state
        people = self._candidates(state)
        if len(people) == 1:
            return self._desk(state, people[0])
        return state if people else End(STUCK, id)

    def _candidates(self, state: State) -> list[str]:
        assert state.rule
        step = state.rule.step
        bans = state.bans & self._on.get(step, 0)
        return self._memory.candidates(step, state.seat, bans, state.seated)

    def _desk(self, state: State, person: str) -> State:
        assert state.rule
        id = state.rule.step
        seated, later = state.seated, self._steps[id].seats[state.seat + 1 :]
        if later or seated:
            seated = frozenset(p for p in (*seated, person) if any(p in seat for seat in later))
        bans = state.bans | self._memory.caused(id, person)
        bans &= self._at(state.marking)[1]
        return State(state.marking, bans, state.rule, state.seat, person, state.ayes, seated)


def _events(fired: Sequence[Fired]) -> list[Event]:
    return [Event(rule.step, None, c.label, c.links, done=rule.does) for rule, c in fired]
