"""Changes to a process, as edits of its process file."""

from collections.abc import Callable, Iterator, Mapping, Sequence
from copy import deepcopy
from dataclasses import replace
from itertools import combinations

from oversight_asp.errors import InputError
from oversight_asp.model.groups import HarmfulPath
from oversight_asp.model.mechanism import Mechanism
from oversight_asp.model.names import one_or_many
from oversight_asp.processes.net import ANYONE
from oversight_asp.processes.plan import edits
from oversight_asp.processes.plan.change import (
    FEW_CANDIDATES,
    Change,
    Effort,
    Scope,
    quoted,
    with_and,
)
from oversight_asp.processes.plan.side_effects import first_side_effect
from oversight_asp.processes.pools.choice import pools_for_large_teams
from oversight_asp.processes.process import mechanism_of, with_file
from oversight_asp.processes.read import tables
from oversight_asp.processes.read.build import build, stated_net
from oversight_asp.processes.read.refusals import SIGN_OFF
from oversight_asp.processes.read.staff import Staff
from oversight_asp.processes.unfold.events import Desk, Event, Seating
from oversight_asp.processes.unfold.mechanism import UnfoldedMechanism, unfold_pools
from oversight_asp.processes.unfold.pools import Seat
from oversight_asp.text.messages import listing

_MOST_WRITTEN_OUT = 8


class ProcessChanges:
    """Keeps steps apart, changes their people, and adds reviews. It implements `Changes`.

    `alone` are those who could do harm alone. Leaving a step to them would mend nothing.
    """

    def __init__(
        self,
        mechanism: UnfoldedMechanism,
        alone: set[str],
        seated: Callable[[HarmfulPath], Mapping[Seat, Seating]],
    ):
        self._mechanism, self._net = mechanism, mechanism.net
        self._alone, self._seated = alone, seated

    def along(self, found: HarmfulPath, others: Sequence[str]) -> Iterator[list[Change]]:
        """Yield changes to the steps of a path: rules first, then people, and then reviews."""
        path = self._mechanism.node_names.of(found.path)
        all_events = self._mechanism.events_along(path, self._seated(found))
        events = [event for event in all_events if event.done]
        by_people = [event for event in events if event.by]
        for first, second in combinations(by_people, 2):
            if first.by == second.by and first.step != second.step:
                yield [self._keeping_apart(first, second)]
        if any(event.login for event in by_people):
            yield from self._login_changes({event.login for event in by_people if event.login})
        for event in by_people:
            yield from self._restaffings(event, others)
        reviews = self._reviews_in_diagram if self._net.is_diagram else self._reviews_in_list
        for event in reversed(events):
            if event.seat is None and event.step not in self._net.harms:
                yield list(reviews(event, others[:FEW_CANDIDATES]))

    def sign_off(self, harms: Sequence[int], people: Sequence[str]) -> list[Change]:
        """Return a review by all these people on every way to these harms."""
        nodes = self._mechanism.node_names.of(harms)
        ids = [self._mechanism.unfolding.step_at(node) or "" for node in nodes]
        names = quoted(self._net.steps[id].name for id in ids)
        text = f"Add a sign-off by {with_and(people)} before {names}"
        edit = edits.add_sign_off if self._net.is_diagram else edits.add_reviews_before
        scope = Scope(guarded=frozenset(ids))
        return [_change(text, Effort.NEW_STEP_FOR_ALL, scope, edit, ids, people)]

    def for_rules(self) -> Iterator[list[Change]]:
        """Yield nothing, since a process always keeps its own rules."""
        return iter(())

    def _name(self, event: Event) -> str:
        return quoted([self._net.steps[event.step].name])

    def _keeping_apart(self, first: Event, second: Event) -> Change:
        text = f"Keep {self._name(first)} and {self._name(second)} apart, so that nobody does both"
        scope = Scope(apart=frozenset([first.step, second.step]))
        return _change(text, Effort.RULE, scope, edits.keep_apart, first.step, second.step)

    def _login_changes(self, borrowed: set[str]) -> Iterator[list[Change]]:
        """Yield changes that take away the use of logins which are not one's own."""
        document = self._mechanism.file.document if self._mechanism.file else {}
        for entry, usable in document.get("acts_as", {}).items():
            text = f"Stop {entry} from acting as {listing(tables.names(usable, entry))}"
            scope = Scope(logins=frozenset([entry]))
            yield [_change(text, Effort.STAFFING, scope, edits.end_acting_as, entry)]
        for account, users in document.get("accounts", {}).items():
            if account not in borrowed or len(set(one_or_many(users))) < 2:
                continue
            scope = Scope(logins=frozenset([account]))
            for user in users:
                text = f"Take {account} away from {user}"
                yield [
                    _change(text, Effort.STAFFING, scope, edits.take_account_from, account, user)
                ]

    def _restaffings(self, event: Event, others: Sequence[str]) -> Iterator[list[Change]]:
        step, name = self._net.steps[event.step], self._name(event)
        desk = Desk(event.step, event.seat or 0, event.login or event.by or "")
        scope = Scope(restaffed=frozenset([event.step]))
        # Taking one person off a large team would write out all the others.
        is_large = self._mechanism.pools and len(step.seats[desk.seat]) > _MOST_WRITTEN_OUT
        rest = (
            []
            if is_large
            else [person for person in step.seats[desk.seat] if person != desk.person]
        )
        if set(rest) - self._alone:
            text = f"Take {desk.person} off {name}, and leave it to {' or '.join(rest)}"
            yield [_change(text, Effort.STAFFING, scope, edits.replace_person, desk, None)]
        if step.needs and step.needs < len(step.seats):
            text = f"Raise the quorum of {name} to {step.needs + 1} of {len(step.seats)}"
            yield [_change(text, Effort.RULE, scope, edits.set_quorum, event.step, step.needs + 1)]
        successors = [person for person in others if person not in step.logins]
        handovers = []
        for person in successors[:FEW_CANDIDATES]:
            text = f"Hand {name} from {desk.person} to {person}"
            handovers.append(
                _change(text, Effort.STAFFING, scope, edits.replace_person, desk, person)
            )
        yield handovers

    def _reviews_in_list(self, event: Event, people: Sequence[str]) -> Iterator[Change]:
        step, name = self._net.steps[event.step], self._name(event)
        link = self._net.links[event.links[0]]
        scope = Scope(guarded=frozenset([link.target]))
        for person in people:
            if step.is_decided_by_people:
                text = f'Add a second sign-off by {person} after "{event.choice}" at {name}'
            else:
                text = f'Put a review by {person} on the choice "{event.choice}" of {name}'
            yield _change(text, Effort.NEW_STEP, scope, edits.add_review_on_choice, link, person)

    def _reviews_in_diagram(self, event: Event, people: Sequence[str]) -> Iterator[Change]:
        id, name = event.step, self._name(event)
        step, itself = self._net.steps[id], frozenset([id])
        if step.is_decided_by_people:
            scope = Scope(restaffed=itself)
            for person in people:
                text = f"Add a second sign-off by {person} at {name}"
                yield _change(
                    text, Effort.NEW_STEP, scope, edits.add_signature, id, event.choice, person
                )
        elif step.kind == "task" and set(step.performer) - {ANYONE}:
            text = f"Let {' or '.join(step.performer)} refuse at {name}"
            yield _change(text, Effort.STAFFING, Scope(refusable=itself), edits.let_refuse, id)
        if step.kind == "task" and not id.endswith(SIGN_OFF):
            scope = Scope(guarded=itself)
            for person in people:
                text = f"Put a review by {person} before {name}"
                yield _change(text, Effort.NEW_STEP, scope, edits.add_sign_off, [id], [person])


def _change(
    text: str, effort: Effort, scope: Scope, edit: Callable[..., None], *arguments: object
) -> Change:
    """Return the change that calls `edit(editor, *arguments)`, and unfolds the result."""

    def apply(mechanism: Mechanism) -> Mechanism:
        if not (isinstance(mechanism, UnfoldedMechanism) and mechanism.file):
            raise InputError("this is no process")
        file = mechanism.file
        document = deepcopy(dict(file.document))
        editor = edits.ProcessEditor(document, stated_net(file), mechanism.net, Staff(file))
        edit(editor, *arguments)
        changed = replace(file, document=document)
        if side_effect := first_side_effect(file, changed, [scope]):
            raise InputError(side_effect)
        process = build(changed)
        if mechanism.pools:
            return with_file(unfold_pools(pools_for_large_teams(process.net)), changed)
        return mechanism_of(process)

    return Change(text, effort, apply, scope)
