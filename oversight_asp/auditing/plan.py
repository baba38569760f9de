"""Single changes that help, and a short list of them after which the audit holds."""

from collections.abc import Iterable, Iterator, Sequence
from contextlib import suppress
from dataclasses import dataclass
from functools import cached_property

from oversight_asp.auditing.change import FEW, Change, Changes
from oversight_asp.auditing.in_graphs import InGraph
from oversight_asp.auditing.in_processes import InProcess
from oversight_asp.auditing.standing import Standing
from oversight_asp.errors import InputError, Undecided
from oversight_asp.model.lookalikes import essence
from oversight_asp.model.mechanism import Mechanism
from oversight_asp.model.names import fresh_names
from oversight_asp.runtime.limits import check_time
from oversight_asp.runtime.progress import stage

NEWCOMER = "New reviewer"
# The larger the mechanism and the more its groups, the fewer changes are tried in one round.
_MOST_WORK, _FEWEST_TRIES, _MOST_TRIES = 40_000, 4, 150
# After so many changes by the people who are there, it is time to ask for new ones.
_PATIENT_ROUNDS = 4
_MOST_ROUNDS = 30


@dataclass(frozen=True)
class Outcome:
    change: Change
    after: Standing


class Mending:
    def __init__(self, before: Standing):
        self._before = before

    @cached_property
    def helpful(self) -> list[Outcome]:
        """Changes by the people who are there, the best first."""
        found = list(self._try(self._alternatives()))
        return sorted(found, key=lambda o: (o.after.faults, o.change.effort))

    @cached_property
    def by_newcomers(self) -> Outcome | None:
        """A sign-off by as few new people as will leave no group too small."""
        before, changes = self._before, _changes(self._before)
        if not before.small:
            return None
        failing, most = sorted({path[-1] for _, path in before.small}), max(before.needs.values())
        sizes = sorted({*range(before.shortfalls[0], most + 1)[:FEW], most})
        for harms, size in [*((failing, n) for n in sizes), (sorted(before.needs), most)]:
            people = fresh_names(NEWCOMER, before.mechanism.agents, size)
            for change in changes.sign_off(harms, people):
                if (after := _after(before, change)) and not after.small:
                    return Outcome(change, after)
        return None

    def plan(self) -> tuple[list[Change], Standing] | None:
        mending, plan = self, list[Change]()
        while not mending._before.holds and len(plan) < _MOST_ROUNDS:
            patient = len(plan) < _PATIENT_ROUNDS or mending._before.violations
            best = (mending.helpful if patient else [])[:1]
            if (outcome := best[0] if best else mending.by_newcomers) is None:
                return None
            plan.append(outcome.change)
            mending = Mending(outcome.after)
        return self._pruned(plan, mending._before) if mending._before.holds else None

    def _pruned(self, plan: list[Change], result: Standing) -> tuple[list[Change], Standing]:
        """A later change may have made an earlier one needless."""
        for change in plan[:-1]:
            shorter = [other for other in plan if other is not change]
            if (after := _after(self._before, *shorter)) and after.holds:
                plan, result = shorter, after
        return plan, result

    def _alternatives(self) -> Iterator[list[Change]]:
        before, changes = self._before, _changes(self._before)
        yield from changes.for_rules()
        if harms := sorted({path[-1] for _, path in before.small}):
            people = before.outsiders()[:FEW] or before.outsiders(0)[:FEW]
            yield [change for person in people for change in changes.sign_off(harms, [person])]
        for group, path in before.small:
            yield from changes.along(group, path, before.outsiders(group))

    def _try(self, lists: Iterable[Sequence[Change]]) -> Iterator[Outcome]:
        before, tried = self._before, set[str]()
        work = len(before.mechanism.nodes) * (1 + len(before.small) // 10) + 5 * len(before.small)
        most = min(max(_MOST_WORK // work, _FEWEST_TRIES), _MOST_TRIES)
        for alternatives in lists:
            if len(tried) >= most:
                return
            if alternatives and alternatives[0].text in tried:
                continue
            for change in alternatives:
                stage("Trying changes", len(tried), most)
                tried.add(change.text)
                if (after := _after(before, change)) and _helps(before, after):
                    yield Outcome(change, after)
                    break


def _helps(before: Standing, after: Standing) -> bool:
    return after.faults < before.faults and after.shortfalls <= before.shortfalls


def _changes(standing: Standing) -> Changes:
    mechanism, story = standing.mechanism, standing.mechanism.origin.story
    if not (story and mechanism.origin.source):
        return InGraph(mechanism)
    alone = (group.bit_length() - 1 for group, _ in standing.small if group.bit_count() == 1)
    return InProcess(mechanism, story, {mechanism.agents[agent] for agent in alone})


def _after(before: Standing, *changes: Change) -> Standing | None:
    """None where the changes do not fit, or keep the process from doing its work."""
    mechanism = before.mechanism
    with suppress(InputError, Undecided):
        for change in changes:
            mechanism = change.apply(mechanism)
        if _still_works(before.mechanism, mechanism):
            return Standing(mechanism, before.k, before.notion)
    check_time()
    return None


def _still_works(before: Mechanism, after: Mechanism) -> bool:
    """Cutting off the payment, or emptying a desk, mends nothing."""
    old, new = before.origin.story, after.origin.story
    if not (old and new and after.origin.source):
        return True  # No change to a graph takes a way out of it.
    twins = [len(m.agents) - len(set(map(essence, m.agents))) for m in (before, after)]
    if twins[1] > twins[0]:  # One person, spelt in two ways, is no second safeguard.
        return False
    staffed = [{desk.step for desk in story.desks.values()} for story in (old, new)]
    return old.ends <= new.ends and set(new.stuck) <= set(old.stuck) and staffed[0] <= staffed[1]
