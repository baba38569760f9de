"""Comparing a changed process file with its original, for anything that the plan does not state.

This shares no code with the edits. It looks at the keys, and then at what they mean.
"""

from collections.abc import Iterable, Iterator, Mapping
from typing import Any

from oversight_asp.auditing.change import Scope
from oversight_asp.formats.doubts import as_typed
from oversight_asp.formats.processes.document import build_as_stated
from oversight_asp.formats.processes.lookup import find_step
from oversight_asp.formats.processes.refusals import SIGN_OFF
from oversight_asp.model.process import Process, Step
from oversight_asp.model.story import Source

_STAFFING_KEYS = ("by", "vote", "needs", "sign_off")


def side_effects(before: Source, after: Source, scopes: Iterable[Scope]) -> Iterator[str]:
    """Describe each difference between two process files that is outside all the scopes."""
    scope = Scope(*(frozenset[str]().union(*parts) for parts in zip(Scope(), *scopes, strict=True)))
    old, new = build_as_stated(before)[0], build_as_stated(after)[0]
    yield from _in_top_keys(before.document, after.document, scope)
    yield from _in_step_keys(before.document, after.document, old, scope)
    yield from _in_meaning(old, new, scope)
    if not old.is_diagram:
        yield from _in_routes(old, new)


def _in_top_keys(
    before: Mapping[str, Any], after: Mapping[str, Any], scope: Scope
) -> Iterator[str]:
    for key in before.keys() | after.keys():
        old, new = before.get(key), after.get(key)
        if old == new or key in ("steps", "diagram"):
            continue
        if key == "k" and new is not None and new > (old or 0):
            continue
        if key == "apart" and scope.apart and _extends(new, old):
            continue
        if key == "ends" and scope.guarded and _extends(new, old):
            continue
        if key == "start" and scope.guarded:
            continue  # `_in_routes` follows it.
        yield f"{key} has changed"


def _in_step_keys(
    before: Mapping[str, Any], after: Mapping[str, Any], process: Process, scope: Scope
) -> Iterator[str]:
    for name, old_table in before.get("steps", {}).items():
        id = find_step(process, as_typed(name), "[steps]")
        new_table = after["steps"].get(name, {})
        for key, old in old_table.items():
            new = new_table.get(key)
            owner = id + SIGN_OFF if key == "sign_off" else id
            if old == new or (key in _STAFFING_KEYS and owner in scope.restaffed):
                continue
            if key == "can_refuse" and id in scope.refusable:
                continue
            if key == "sign_off" and id in scope.guarded and _extends(new, old):
                continue
            if key == "choices" and scope.guarded and not process.is_diagram:
                continue  # `_in_routes` follows them.
            yield f"{key} of step {name} has changed"


def _in_meaning(old: Process, new: Process, scope: Scope) -> Iterator[str]:
    """A key that is added can override another, or move a decision from one step to the next."""
    for id, step in old.steps.items():
        if id not in new.steps:
            yield f"{step.name} is gone"
        elif step.may_be_skipped != new.steps[id].may_be_skipped:
            yield f"{step.name} is no longer skipped"
        elif not _is_decided_as_stated(id, step, new.steps[id], scope):
            yield f"{step.name} is decided differently"
    if not set(old.apart) <= set(new.apart):
        yield "two steps are no longer kept apart"
    if old.harms != new.harms:
        yield "the harms have changed"


def _is_decided_as_stated(id: str, old: Step, new: Step, scope: Scope) -> bool:
    if id in scope.refusable:
        return not old.seats or old.seats == new.seats
    if (old.blind, old.can_refuse) != (new.blind, new.can_refuse):
        return False
    if id in scope.restaffed:
        return True
    if id.endswith(SIGN_OFF) and id.removesuffix(SIGN_OFF) in scope.guarded:
        return new.seats[: len(old.seats)] == old.seats
    return (old.seats, old.needs) == (new.seats, new.needs)


def _in_routes(old: Process, new: Process) -> Iterator[str]:
    """In listed steps, every choice and start must lead where it did, past any new reviews."""
    targets = {(link.source, link.label): link.target for link in new.links}

    def destination(step: str) -> str:
        while step not in old.steps and (step, "approve") in targets:
            step = targets[step, "approve"]
        return step

    for link in old.links:
        if destination(targets.get((link.source, link.label), "")) != link.target:
            yield f"the choice {link.label} of {link.source} leads elsewhere"
    old_starts = {str(place) for (place,) in old.beginnings[0]}
    if {destination(str(place)) for (place,) in new.beginnings[0]} != old_starts:
        yield "a case starts elsewhere"


def _extends(new: Any, old: Any) -> bool:
    """Whether `new` is a list that begins with `old`, which may be a single item or missing."""
    items = old if isinstance(old, list) else [] if old is None else [old]
    return isinstance(new, list) and new[: len(items)] == items
