"""Changes to a process, as edits of its process file."""

from collections.abc import Callable, Iterator, Sequence
from copy import deepcopy
from dataclasses import replace
from functools import partial
from itertools import combinations

from oversight_asp.auditing import edits
from oversight_asp.auditing.change import FEW, Change, Effort, both, quoted
from oversight_asp.errors import InputError
from oversight_asp.formats.processes.document import rebuilt
from oversight_asp.model.groups import Group
from oversight_asp.model.mechanism import Mechanism
from oversight_asp.model.process import ANYONE, Step
from oversight_asp.model.story import Event, Story
from oversight_asp.model.telling import events_along
from oversight_asp.unfolding.assumptions import who


def _change(text: str, effort: Effort, edit: Callable[..., None], *arguments: object) -> Change:
    return Change(text, effort, partial(_edited, edit, arguments))


def _edited(
    edit: Callable[..., None], arguments: Sequence[object], mechanism: Mechanism
) -> Mechanism:
    source, story = mechanism.origin.source, mechanism.origin.story
    if source is None or story is None:
        raise InputError("this is no process")
    document = deepcopy(dict(source.document))
    edit(edits.Sheet(document, source.diagram, story.process), *arguments)
    return rebuilt(replace(source, document=document))


class InProcess:
    def __init__(self, mechanism: Mechanism, story: Story, alone: set[str]):
        self._mechanism, self._story, self._process = mechanism, story, story.process
        self._alone = alone  # Leaving a step to those who could do harm alone mends nothing.

    def along(
        self, group: Group, path: Sequence[int], others: Sequence[str]
    ) -> Iterator[list[Change]]:
        names = self._mechanism.node_names.of(path)
        events = [e for e in events_along(self._mechanism, self._story, names) if e.done]
        personal = [event for event in events if event.by]
        for first, second in combinations(personal, 2):
            if first.by == second.by and first.step != second.step:
                pair = f"{self._name(first)} and {self._name(second)}"
                text = f"Keep {pair} apart, so that nobody does both"
                yield [_change(text, Effort.RULE, edits.keep_apart, first.step, second.step)]
        for event in personal:
            yield from self._restaffings(event, others)
        for event in (event for event in reversed(events) if event.seat is None):
            if event.step not in self._process.harms:
                reviews = self._in_diagram if self._process.is_diagram else self._in_list
                yield list(reviews(event, others[:FEW]))

    def sign_off(self, harms: Sequence[int], people: Sequence[str]) -> list[Change]:
        ids = [self._story.step_at(self._mechanism.nodes[h]) or "" for h in harms]
        names = quoted(self._process.steps[h].name for h in ids)
        text = f"Add a sign-off by {both(people)} before {names}"
        if not self._process.is_diagram:
            return [_change(text, Effort.NEW_STEP_FOR_ALL, edits.sign_off, ids, None, people)]
        # An aye counts against the voter even where another branch could do harm all the same.
        ways = [False, True] if len(people) == 1 else [True]
        return [
            _change(text, Effort.NEW_STEP_FOR_ALL, edits.veto, ids, people, vote) for vote in ways
        ]

    def for_rules(self) -> Iterator[list[Change]]:
        return iter(())  # A process keeps its own rules.

    def _name(self, event: Event) -> str:
        return quoted([self._process.steps[event.step].name])

    def _restaffings(self, event: Event, others: Sequence[str]) -> Iterator[list[Change]]:
        step, name, seat = self._process.steps[event.step], self._name(event), event.seat or 0
        if set(step.seats[seat]) - self._alone - {event.by}:
            rest = " or ".join(person for person in step.seats[seat] if person != event.by)
            text = f"Take {event.by} off {name}, and leave it to {rest}"
            yield [_change(text, Effort.STAFFING, edits.swap, event.step, seat, event.by, None)]
        if step.needs and step.needs < len(step.seats):
            text = f"Raise the quorum of {name} to {step.needs + 1} of {len(step.seats)}"
            yield [_change(text, Effort.RULE, edits.set_quorum, event.step, step.needs + 1)]
        free = [person for person in others if not any(person in people for people in step.seats)]
        yield [
            _change(
                f"Hand {name} from {event.by} to {person}",
                Effort.STAFFING,
                edits.swap,
                event.step,
                seat,
                event.by,
                person,
            )
            for person in free[:FEW]
        ]

    def _in_list(self, event: Event, people: Sequence[str]) -> Iterator[Change]:
        step, name = self._process.steps[event.step], self._name(event)
        target = self._process.links[event.links[0]].target
        for person in people:
            text = f'Put a review by {person} on the choice "{event.choice}" of {name}'
            if step.seats and not step.blind:
                text = f'Add a second sign-off by {person} after "{event.choice}" at {name}'
            yield _change(
                text,
                Effort.NEW_STEP,
                edits.sign_off,
                [target],
                (event.step, event.choice),
                [person],
            )

    def _in_diagram(self, event: Event, people: Sequence[str]) -> Iterator[Change]:
        step, name = self._process.steps[event.step], self._name(event)
        if step.seats and not step.blind:
            for person in people:
                text = f"Add a second sign-off by {person} at {name}"
                yield _change(
                    text, Effort.NEW_STEP, edits.add_signature, event.step, event.choice, person
                )
        elif step.kind == "task" and set(step.performer) - {ANYONE}:
            text = f"Let {who(Step('', seats=(step.performer,)))} refuse at {name}"
            yield _change(text, Effort.STAFFING, edits.let_refuse, event.step)
        if step.kind == "task" and not step.seats:
            for person in people:
                text = f"Put a review by {person} before {name}"
                yield _change(text, Effort.NEW_STEP, edits.veto, [event.step], [person], True)
