"""Turning a diagram's split into a vote: which of its two branches the vote passes."""

import re
from collections.abc import Collection, Mapping
from dataclasses import replace
from typing import Any

from oversight_asp.errors import InputError
from oversight_asp.formats.processes import tables
from oversight_asp.formats.processes.lookup import downstream
from oversight_asp.model.names import unknown
from oversight_asp.model.process import FAILED, PASSED, Choice, Process, Rule

_YES = re.compile(r"(?i)(yes|ja|oui|ok|true|pass(ed)?|approved?|accept(ed)?)")


def with_vote(
    process: Process, split: str, table: Mapping[str, Any], where: str, harms: Collection[str]
) -> Process:
    """Relabel the two branches of a split as passed and failed."""
    rules = []
    for rule in process.rules:
        if rule.step != split or not rule.does:
            rules.append(rule)
            continue
        if len(rule.choices) != 2:
            raise InputError(f"{where} has {len(rule.choices)} branches, and a vote needs two")
        if "choices" in table:
            passing = _stated_branches(process, rule, table["choices"], where)
        else:
            passing = _likely_branches(process, rule, harms)
        if len(passing) != 1:
            first, second = rule.choices
            raise InputError(
                f"it is not clear which branch of {where} a vote passes. Say so, as in "
                f'choices = {{ passed = "{first.label}", failed = "{second.label}" }}'
            )
        choices = [
            replace(choice, label=PASSED if choice in passing else FAILED)
            for choice in rule.choices
        ]
        rules.append(replace(rule, choices=tuple(choices)))
    return replace(process, rules=rules)


def _stated_branches(process: Process, rule: Rule, choices: Any, where: str) -> set[Choice]:
    """Return the branches that can be the passing one, going by the `choices` key."""
    passing = set(rule.choices)
    for result, value in tables.table(choices, f"choices of {where}", (PASSED, FAILED)).items():
        branch = _find_branch(process, rule, tables.name(value, f"{result} of {where}"), where)
        if result == PASSED:
            passing &= {branch}
        else:
            passing -= {branch}
    return passing


def _likely_branches(process: Process, rule: Rule, harms: Collection[str]) -> set[Choice]:
    """Return the one branch that is called yes, or else those that lead on to harm."""
    called_yes = {choice for choice in rule.choices if _YES.fullmatch(choice.label)}
    if len(called_yes) == 1:
        return called_yes
    split = {rule.step, process.steps[rule.step].drawn_as or rule.step}
    return {
        choice
        for choice in rule.choices
        if any(step in harms for step in downstream(process, _targets(process, choice), split))
    }


def _find_branch(process: Process, rule: Rule, text: str, where: str) -> Choice:
    for choice in rule.choices:
        targets = _targets(process, choice)
        if text in (choice.label, *targets, *(process.steps[id].name for id in targets)):
            return choice
    raise unknown("branch", text, f"choices of {where}", [choice.label for choice in rule.choices])


def _targets(process: Process, choice: Choice) -> list[str]:
    return [process.links[link].target for link in choice.links]
