"""Single changes that help, and a short list of them after which the audit holds."""

from collections.abc import Iterable, Iterator, Sequence
from functools import cached_property
from typing import NamedTuple

from oversight_asp.errors import InputError, Undecided
from oversight_asp.model.groups import agent_set, members
from oversight_asp.model.mechanism import Mechanism
from oversight_asp.model.names import fresh_names
from oversight_asp.processes.audit.assessment import Assessment, Faults, assess
from oversight_asp.processes.net import NEWCOMER
from oversight_asp.processes.plan.change import FEW_CANDIDATES, Change, Changes
from oversight_asp.processes.plan.in_graphs import GraphChanges
from oversight_asp.processes.plan.in_processes import ProcessChanges
from oversight_asp.processes.unfold.mechanism import UnfoldedMechanism
from oversight_asp.runtime.limits import check_time
from oversight_asp.runtime.progress import report_progress
from oversight_asp.text.lookalikes import normalized_name

# The larger the mechanism and the more its groups, the fewer changes are tried in one round.
_MOST_WORK = 40_000
_FEWEST_TRIES = 4
_MOST_TRIES = 150
# After so many changes among today's staff, the plan asks for new people.
_ROUNDS_WITH_TODAYS_STAFF = 4
_MOST_ROUNDS = 30


class Outcome(NamedTuple):
    """A change, and how the mechanism stands after it."""

    change: Change
    after: Assessment


class Plan(NamedTuple):
    """Changes after which the audit holds, and how the mechanism stands then."""

    changes: list[Change]
    after: Assessment


class Planner:
    """Tries changes on a mechanism that fails its audit."""

    def __init__(self, before: Assessment):
        self._before = before
        self._changes = _possible_changes(before)

    @cached_property
    def helpful(self) -> list[Outcome]:
        """The changes that help and need no new staff, the best first."""
        outcomes = self._try(self._alternatives())
        return sorted(outcomes, key=lambda outcome: (outcome.after.faults, outcome.change.effort))

    @cached_property
    def by_newcomers(self) -> Outcome | None:
        """A sign-off by as few new people as will leave no group too small."""
        before = self._before
        if not before.too_small:
            return None
        worst_shortfall, most = before.faults.shortfalls[0], max(before.needs.values())
        smallest_sizes = range(worst_shortfall, most + 1)[:FEW_CANDIDATES]
        sizes = sorted({*smallest_sizes, most})
        attempts = [(before.failing_harms, size) for size in sizes]
        attempts.append((sorted(before.needs), most))
        for harms, size in attempts:
            people = fresh_names(NEWCOMER, before.mechanism.agents, size)
            for change in self._changes.sign_off(harms, people):
                after = _after(before, [change])
                if after and not after.too_small:
                    return Outcome(change, after)
        return None

    def plan(self) -> Plan | None:
        """Take the best change again and again, until the audit holds. None if it never does."""
        planner, changes = self, list[Change]()
        while not planner._before.holds:
            outcome = planner._best_change(len(changes))
            if outcome is None or len(changes) == _MOST_ROUNDS:
                return None
            changes.append(outcome.change)
            planner = Planner(outcome.after)
        return self._without_needless(Plan(changes, planner._before))

    def _best_change(self, changes_so_far: int) -> Outcome | None:
        prefers_todays_staff = changes_so_far < _ROUNDS_WITH_TODAYS_STAFF or self._before.violations
        if prefers_todays_staff and self.helpful:
            return self.helpful[0]
        return self.by_newcomers

    def _without_needless(self, plan: Plan) -> Plan:
        """A later change may have made an earlier one needless."""
        for change in plan.changes[:-1]:
            shorter = [other for other in plan.changes if other is not change]
            after = _after(self._before, shorter)
            if after and after.holds:
                plan = Plan(shorter, after)
        return plan

    def _alternatives(self) -> Iterator[list[Change]]:
        before, changes = self._before, self._changes
        yield from changes.for_rules()
        if harms := before.failing_harms:
            everyone = before.outsiders(group=agent_set([]))
            people = (before.outsiders() or everyone)[:FEW_CANDIDATES]
            yield [change for person in people for change in changes.sign_off(harms, [person])]
        for found in before.too_small:
            yield from changes.along(found, before.outsiders(found.group))

    def _try(self, lists: Iterable[Sequence[Change]]) -> Iterator[Outcome]:
        """Yield the first change of each list that helps, for as long as the work allows."""
        before, groups = self._before, len(self._before.too_small)
        work_of_one = len(before.mechanism.nodes) * (1 + groups // 10) + 5 * groups
        most = min(max(_MOST_WORK // work_of_one, _FEWEST_TRIES), _MOST_TRIES)
        tried: set[str] = set()
        for alternatives in lists:
            if len(tried) >= most:
                return
            if alternatives and alternatives[0].text in tried:
                continue
            for change in alternatives:
                report_progress("Trying changes", len(tried), most)
                tried.add(change.text)
                after = _after(before, [change])
                if after and _helps(before.faults, after.faults):
                    yield Outcome(change, after)
                    break


def _helps(before: Faults, after: Faults) -> bool:
    """Whether the faults are fewer, and no rule is mended at the price of a smaller group."""
    return after < before and after.shortfalls <= before.shortfalls


def _possible_changes(assessment: Assessment) -> Changes:
    mechanism = assessment.mechanism
    if not (isinstance(mechanism, UnfoldedMechanism) and mechanism.file):
        return GraphChanges(mechanism)
    single = [found.group for found in assessment.too_small if found.size == 1]
    alone = {mechanism.agents[agent] for group in single for agent in members(group)}
    return ProcessChanges(mechanism, alone, assessment.seated)


def _after(before: Assessment, changes: Iterable[Change]) -> Assessment | None:
    """Assess the changed mechanism. None if the changes do not fit, or stop the work."""
    mechanism = before.mechanism
    try:
        for change in changes:
            mechanism = change.apply(mechanism)
        if _still_works(before.mechanism, mechanism):
            return assess(mechanism, before.k, before.notion)
    except (InputError, Undecided):
        check_time()  # Only the limit of states is a reason to go on.
    return None


def _still_works(before: Mechanism, after: Mechanism) -> bool:
    """Whether the process still does its work. Cutting off the payment mends nothing."""
    if not (isinstance(before, UnfoldedMechanism) and isinstance(after, UnfoldedMechanism)):
        return True  # No change to a graph takes a way out of it.
    if after.file is None:
        return True
    if _lookalike_count(after) > _lookalike_count(before):
        return False  # One person, spelt in two ways, is no second safeguard.
    old, new = before.unfolding, after.unfolding
    staffed_before = {desk.step for desk in old.desks.values()}
    staffed_after = {desk.step for desk in new.desks.values()}
    return (
        old.ends <= new.ends
        and set(new.stuck) <= set(old.stuck)
        and staffed_before <= staffed_after
    )


def _lookalike_count(mechanism: Mechanism) -> int:
    return len(mechanism.agents) - len({normalized_name(agent) for agent in mechanism.agents})
