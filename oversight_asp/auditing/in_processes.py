"""Changes to a process, as edits of its process file."""

from collections.abc import Callable, Iterator, Sequence
from copy import deepcopy
from dataclasses import replace
from functools import partial
from itertools import combinations

from oversight_asp.auditing import edits
from oversight_asp.auditing.change import FEW, Change, Effort, Scope, both, quoted
from oversight_asp.auditing.side_effects import side_effects
from oversight_asp.errors import InputError
from oversight_asp.formats.processes.document import build_as_stated, rebuilt
from oversight_asp.formats.processes.refusals import SIGN_OFF
from oversight_asp.model.groups import Group
from oversight_asp.model.mechanism import Mechanism
from oversight_asp.model.process import ANYONE
from oversight_asp.model.story import Desk, Event, Story
from oversight_asp.model.telling import events_along


def _change(
    text: str, effort: Effort, scope: Scope, edit: Callable[..., None], *arguments: object
) -> Change:
    return Change(text, effort, partial(_edited, scope, edit, arguments), scope)


def _edited(
    scope: Scope, edit: Callable[..., None], arguments: Sequence[object], mechanism: Mechanism
) -> Mechanism:
    source, story = mechanism.origin.source, mechanism.origin.story
    if source is None or story is None:
        raise InputError("this is no process")
    document = deepcopy(dict(source.document))
    edit(edits.Sheet(document, build_as_stated(source)[0], story.process), *arguments)
    changed = replace(source, document=document)
    if side_effect := next(side_effects(source, changed, [scope]), None):
        raise InputError(side_effect)
    return rebuilt(changed)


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
                scope = Scope(apart=frozenset([first.step, second.step]))
                yield [_change(text, Effort.RULE, scope, edits.keep_apart, first.step, second.step)]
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
        scope = Scope(guarded=frozenset(ids))
        if self._process.is_diagram:
            return [_change(text, Effort.NEW_STEP_FOR_ALL, scope, edits.add_sign_off, ids, people)]
        return [_change(text, Effort.NEW_STEP_FOR_ALL, scope, edits.sign_off, ids, None, people)]

    def for_rules(self) -> Iterator[list[Change]]:
        return iter(())  # A process keeps its own rules.

    def _name(self, event: Event) -> str:
        return quoted([self._process.steps[event.step].name])

    def _restaffings(self, event: Event, others: Sequence[str]) -> Iterator[list[Change]]:
        step, name, seat = self._process.steps[event.step], self._name(event), event.seat or 0
        scope = Scope(restaffed=frozenset([event.step]))
        desk = Desk(event.step, seat, event.by or "")
        rest = [person for person in step.seats[seat] if person != event.by]
        if set(rest) - self._alone:
            text = f"Take {event.by} off {name}, and leave it to {' or '.join(rest)}"
            yield [_change(text, Effort.STAFFING, scope, edits.swap, desk, None)]
        if step.needs and step.needs < len(step.seats):
            text = f"Raise the quorum of {name} to {step.needs + 1} of {len(step.seats)}"
            yield [_change(text, Effort.RULE, scope, edits.set_quorum, event.step, step.needs + 1)]
        free = [person for person in others if not any(person in people for people in step.seats)]
        handovers = []
        for person in free[:FEW]:
            text = f"Hand {name} from {event.by} to {person}"
            handovers.append(_change(text, Effort.STAFFING, scope, edits.swap, desk, person))
        yield handovers

    def _in_list(self, event: Event, people: Sequence[str]) -> Iterator[Change]:
        step, name = self._process.steps[event.step], self._name(event)
        target = self._process.links[event.links[0]].target
        scope, only = Scope(guarded=frozenset([target])), (event.step, event.choice)
        for person in people:
            text = f'Put a review by {person} on the choice "{event.choice}" of {name}'
            if step.seats and not step.blind:
                text = f'Add a second sign-off by {person} after "{event.choice}" at {name}'
            yield _change(text, Effort.NEW_STEP, scope, edits.sign_off, [target], only, [person])

    def _in_diagram(self, event: Event, people: Sequence[str]) -> Iterator[Change]:
        step, name = self._process.steps[event.step], self._name(event)
        itself = frozenset([event.step])
        if step.seats and not step.blind:
            for person in people:
                text = f"Add a second sign-off by {person} at {name}"
                arguments = event.step, event.choice, person
                scope = Scope(restaffed=itself)
                yield _change(text, Effort.NEW_STEP, scope, edits.add_signature, *arguments)
        elif step.kind == "task" and set(step.performer) - {ANYONE}:
            text = f"Let {' or '.join(step.performer)} refuse at {name}"
            scope = Scope(refusable=itself)
            yield _change(text, Effort.STAFFING, scope, edits.let_refuse, event.step)
        if step.kind == "task" and not event.step.endswith(SIGN_OFF):
            for person in people:
                text = f"Put a review by {person} before {name}"
                scope = Scope(guarded=itself)
                yield _change(
                    text, Effort.NEW_STEP, scope, edits.add_sign_off, [event.step], [person]
                )
