"""What an audit that fails proposes: the best single changes, and a plan that has been checked."""

from typing import NamedTuple

from oversight_asp.errors import Disagreement
from oversight_asp.model.mechanism import Mechanism
from oversight_asp.model.notion import Notion
from oversight_asp.processes.audit.assessment import Assessment, assess
from oversight_asp.processes.plan.change import Change
from oversight_asp.processes.plan.planner import Outcome, Planner
from oversight_asp.processes.plan.writing import require_stated_changes
from oversight_asp.processes.pools.choice import judge_process

_MOST_SINGLE_CHANGES = 20


class Remedy(NamedTuple):
    """Changes that help by themselves, and a plan with the mechanism after it."""

    single_changes: list[Outcome]
    plan: list[Change]
    mended: Mechanism | None  # None if no plan was found


def find_remedy(mechanism: Mechanism, k: int, notion: Notion) -> Remedy:
    """Return what could be done about a mechanism that fails its audit."""
    before = assess(mechanism, k, notion)
    planner = Planner(before)
    best = planner.helpful[:_MOST_SINGLE_CHANGES]
    single_changes = [outcome for outcome in best if _has_visible_gain(before, outcome.after)]
    if not any(outcome.after.holds for outcome in single_changes) and planner.by_newcomers:
        single_changes.append(planner.by_newcomers)
    plan = planner.plan()
    if plan is None:
        return Remedy(single_changes, [], None)
    mended = plan.after.mechanism
    if judge_process(mended, k, notion, "auto").violation:
        raise Disagreement("the plan does not pass `verify`")
    require_stated_changes(mechanism, mended, [change.scope for change in plan.changes])
    return Remedy(single_changes, plan.changes, mended)


def _has_visible_gain(before: Assessment, after: Assessment) -> bool:
    """Whether the gain shows in the figures that are reported with a fix."""
    if len(after.violations) < len(before.violations):
        return True
    if after.smallest != before.smallest:
        return after.smallest > before.smallest
    return len(after.too_small) < len(before.too_small)
