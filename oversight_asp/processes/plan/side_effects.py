"""Comparing a changed process file with its original, for anything that the plan does not state.

This shares no code with the edits. It looks at the keys, and then at what they mean.
"""

from collections.abc import Collection, Iterable, Iterator, Mapping
from itertools import chain
from typing import Any

from oversight_asp.processes.file import ProcessFile
from oversight_asp.processes.net import Net, Step
from oversight_asp.processes.plan.change import Scope
from oversight_asp.processes.read.build import stated_net
from oversight_asp.processes.read.lookup import find_step
from oversight_asp.processes.read.refusals import SIGN_OFF
from oversight_asp.text.lookalikes import clean_text

_STAFFING_KEYS = ("by", "vote", "needs", "sign_off")


def first_side_effect(
    before: ProcessFile, after: ProcessFile, scopes: Iterable[Scope]
) -> str | None:
    """Describe a difference between two files that is outside all the scopes, if there is one."""
    scope = Scope()
    for other in scopes:
        scope = Scope(*(ours | theirs for ours, theirs in zip(scope, other, strict=True)))
    old, new = stated_net(before), stated_net(after)
    differences = chain(
        _in_top_keys(before.document, after.document, scope),
        _in_step_keys(before.document, after.document, old, scope),
        _in_meaning(old, new, scope),
        () if old.is_diagram else _in_routes(old, new),
    )
    return next(differences, None)


def _in_top_keys(
    before: Mapping[str, Any], after: Mapping[str, Any], scope: Scope
) -> Iterator[str]:
    for key in before.keys() | after.keys():
        old, new = before.get(key), after.get(key)
        if old == new or key in ("steps", "diagram", "staff"):
            continue
        if key == "k" and new is not None and new > (old or 0):
            continue
        if key == "apart" and scope.apart and _extends(new, old):
            continue
        if key == "ends" and scope.guarded and _extends(new, old):
            continue
        if key in ("accounts", "acts_as") and _differ_only_at(scope.logins, old, new):
            continue
        if key == "start" and scope.guarded:
            continue  # `_in_routes` follows it.
        yield f"{key} has changed"


def _in_step_keys(
    before: Mapping[str, Any], after: Mapping[str, Any], net: Net, scope: Scope
) -> Iterator[str]:
    for name, old_table in before.get("steps", {}).items():
        id = find_step(net, clean_text(name), "[steps]")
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
            if key == "choices" and scope.guarded and not net.is_diagram:
                continue  # `_in_routes` follows them.
            yield f"{key} of step {name} has changed"


def _in_meaning(old: Net, new: Net, scope: Scope) -> Iterator[str]:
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


def _in_routes(old: Net, new: Net) -> Iterator[str]:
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
    if old is None:
        old = []
    items = old if isinstance(old, list) else [old]
    return isinstance(new, list) and new[: len(items)] == items


def _differ_only_at(keys: Collection[str], old: Any, new: Any) -> bool:
    """Whether two tables, which may be missing, are the same outside these keys."""
    old, new = old or {}, new or {}
    return all(old.get(key) == new.get(key) for key in {*old, *new} if key not in keys)
