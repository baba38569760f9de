"""Letting people stop a diagram's step, by `can_refuse` or `sign_off`.

A step that is refused is never done. Its token stays, so a boundary event can still take it.
"""

from collections.abc import Mapping, Sequence
from dataclasses import replace

from oversight_asp.errors import InputError
from oversight_asp.model.process import FAILED, PASSED, Choice, Place, Process, Rule, Seats, Step

SIGN_OFF = "/sign-off"  # ends the id of the step that `sign_off` adds


def with_refusal(process: Process, id: str, where: str, is_vote: bool) -> Process:
    """Give a step a second choice, which is not to do it."""
    own_rules = _rules_that_do(process, id)
    if any(len(rule.choices) > 1 or len(rule.takes) > 1 for rule in own_rules):
        raise InputError(f"can_refuse of {where} is for a task or an event, and not for a decision")
    refused: dict[Place, Place] = {rule.takes[0]: ("refused", rule.takes[0]) for rule in own_rules}
    yes, no = (PASSED, FAILED) if is_vote else ("go ahead", "refuse")
    rules = []
    for rule in _with_copied_places(process.rules, refused, id):
        if rule.step == id and rule.does:
            choices = replace(rule.choices[0], label=yes), Choice(no, (refused[rule.takes[0]],))
            rules.append(replace(rule, choices=choices))
        else:
            rules.append(rule)
    return replace(process, rules=rules, refusals=process.refusals.union(refused.values()))


def with_sign_off(process: Process, id: str, seats: Seats) -> Process:
    """Add a vote before a step, which every seat must pass. The step's own people stay on it."""
    places = [rule.takes[0] for rule in _rules_that_do(process, id)]
    signed: dict[Place, Place] = {place: ("signed", place) for place in places}
    unsigned: dict[Place, Place] = {place: ("not signed", place) for place in places}
    rules = []
    for rule in _with_copied_places(_with_copied_places(process.rules, signed, id), unsigned, id):
        if rule.step == id and rule.does:
            place = rule.takes[0]
            results = Choice(PASSED, (signed[place],)), Choice(FAILED, (unsigned[place],))
            rules.append(Rule(id + SIGN_OFF, (place,), results))
            rules.append(replace(rule, takes=(signed[place],)))
        else:
            rules.append(rule)
    step = process.steps[id]
    vote = Step(f"sign off {step.name}", "task", seats, len(seats), drawn_as=step.drawn_as or id)
    return replace(
        process,
        steps={**process.steps, id + SIGN_OFF: vote},
        rules=rules,
        refusals=process.refusals.union(unsigned.values()),
    )


def _rules_that_do(process: Process, id: str) -> list[Rule]:
    return [rule for rule in process.rules if rule.step == id and rule.does]


def _with_copied_places(
    rules: Sequence[Rule], copy_of: Mapping[Place, Place], id: str
) -> list[Rule]:
    """Make all rules but those that do the step treat a place's copy as they treat the place."""

    def with_copies(places: frozenset[Place]) -> frozenset[Place]:
        return places.union(copy for place, copy in copy_of.items() if place in places)

    changed = []
    for rule in rules:
        choices = [replace(choice, clears=with_copies(choice.clears)) for choice in rule.choices]
        widened = replace(rule, choices=tuple(choices), empty=with_copies(rule.empty))
        changed.append(widened)
        does_the_step = rule.step == id and rule.does
        if not does_the_step and any(place in copy_of for place in rule.takes):
            takes = tuple(copy_of.get(place, place) for place in rule.takes)
            changed.append(replace(widened, takes=takes))
    return changed
