"""Reviewers who may never be asked, and so must not be counted on."""

from collections.abc import Collection
from dataclasses import replace

from oversight_asp.model.process import Process, Step

SKIPPED = "/skipped"  # ends the id of a split's copy that nature decides


def with_instances(process: Process, votes: Collection[str]) -> Process:
    """Take a multi-instance activity to run where the process file names its voters."""
    skips = [rule for rule in process.rules if not rule.skips.isdisjoint(votes)]
    steps, assumptions = dict(process.steps), list(process.assumptions)
    for id in dict.fromkeys(rule.step for rule in skips):
        steps[id] = replace(steps[id], may_be_skipped="")
        assumptions.append(f"{steps[id].name} always runs, since its voters are named")
    rules = [rule for rule in process.rules if rule not in skips]
    return replace(process, steps=steps, rules=rules, assumptions=assumptions)


def with_unasked_deciders(process: Process) -> Process:
    """Let nature decide a split too, where its people may not be asked."""
    steps, rules = dict(process.steps), list(process.rules)
    for id in process.decisions():
        step = steps[id]
        if step.seats and step.asks_nobody:
            steps[id] = replace(step, blind=True, basis=step.asks_nobody)
        elif reason := _why_unasked(process, step):
            steps[id + SKIPPED] = Step(
                f"{step.name} (unasked)", "split", basis=reason, drawn_as=step.drawn_as or id
            )
            own_rules = (rule for rule in process.rules if rule.step == id and rule.does)
            rules += [replace(rule, step=id + SKIPPED) for rule in own_rules]
    return replace(process, steps=steps, rules=rules)


def _why_unasked(process: Process, step: Step) -> str:
    """Return why a split may be decided without its people, or "" if it cannot."""
    if step.kind != "split" or step.is_stated or step.blind or not step.seats:
        return ""
    for candidate in (step, *(process.steps[task] for task in step.after)):
        if candidate.may_be_skipped:
            return f"{candidate.name} {candidate.may_be_skipped}"
    return ""
