"""What a process file adds to a diagram: who decides, votes, and tasks that can be refused."""

import re
from collections.abc import Collection, Iterator, Mapping
from contextlib import suppress
from dataclasses import replace
from typing import Any

from oversight_asp.errors import InputError
from oversight_asp.formats.doubts import as_typed
from oversight_asp.formats.processes import tables
from oversight_asp.model.names import listing, unknown
from oversight_asp.model.process import FAILED, PASSED, Choice, Place, Process, Rule

_KEYS = ("by", "blind", "vote", "needs", "choices", "can_refuse")
_STATED = "the process file says so"
_YES = re.compile(r"(?i)(yes|ja|oui|ok|true|pass(ed)?|approved?|accept(ed)?)")


def find_step(process: Process, text: str, where: str) -> str:
    """The step with this id, or else with this name if only one has it."""
    if text in process.steps:
        return text
    called = {id: (step.name, *step.aliases) for id, step in process.steps.items()}
    for fold in (as_typed, lambda name: as_typed(name).casefold()):
        if found := [id for id, names in called.items() if fold(text) in map(fold, names)]:
            if len(found) > 1:
                raise InputError(
                    f"{where}: several steps are called {text}. Give an id: {listing(found)}"
                )
            return found[0]
    raise unknown("step", text, where, [*(step.name for step in process.steps.values()), *called])


def key_of(process: Process, id: str) -> str:
    """What to call a step in a process file: its name, where that says which it is."""
    name = process.steps[id].name
    with suppress(InputError):
        if id not in name and find_step(process, name, "") == id:
            return name
    return id


def overlaid(
    diagram: Process, document: Mapping[str, Any], harms: Collection[str], staff: tables.Staff
) -> Process:
    for end in tables.names(document.get("ends", []), "ends"):
        if find_step(diagram, end, "ends") in harms:
            raise InputError(f"{end} is a safe end, and also a harm")
    steps = {
        id: replace(step, seats=tuple(staff.people(seat, step.name) for seat in step.seats))
        for id, step in diagram.steps.items()
    }
    for step in (step for step in steps.values() if step.performer):
        staff.people(step.performer, step.name)
    process = replace(diagram, steps=steps)
    entries: dict[str, tuple[str, Mapping[str, Any]]] = {}
    for key, values in tables.named(document.get("steps", {}), "[steps]").items():
        where = f"step {key}"
        if (id := find_step(diagram, key, "[steps]")) in entries:
            raise InputError(f"{where} and {entries[id][0]} are one step")
        entries[id] = where, tables.table(values, where, _KEYS)
    # What is said of a decision itself goes before what is said of the task before it.
    for id in sorted(entries, key=diagram.decisions().__contains__):
        process = _amended(process, id, *entries[id], harms, staff)
    return process


def _amended(
    process: Process,
    id: str,
    where: str,
    values: Mapping[str, Any],
    harms: Collection[str],
    staff: tables.Staff,
) -> Process:
    (seats, needs), blind = staff.seats(values, where), tables.flag(values, "blind", where)
    steps, decided = dict(process.steps), [id]
    if "choices" in values and not needs:
        raise InputError(f"choices of {where} is only for a vote. The diagram has the others.")
    if tables.flag(values, "can_refuse", where):
        if not (seats or steps[id].performer):
            raise InputError(f"{where} can refuse, but nobody performs it. Say who with by.")
        process = _refusable(process, id, where, bool(needs))
        own = seats or (staff.people(steps[id].performer, where),)
        steps[id] = replace(
            steps[id], seats=own, needs=needs, blind=blind, can_refuse=True, basis=_STATED
        )
        decided = [] if needs else _splits_after(process, id)
    elif id not in process.decisions():
        decided = _splits_after(process, id)
        if needs and len(decided) != 1:
            raise InputError(f"{where} has no one decision to vote on. For a veto, add can_refuse.")
        if seats and not needs:
            steps[id] = replace(steps[id], performer=seats[0])
    for split in decided if seats or "blind" in values else ():
        step = steps[split]
        if len(step.after) > 1 and split != id:
            raise InputError(f"{where} is one of several before {step.name}. Name that instead.")
        if needs:
            process = _as_vote(process, split, where, values, harms)
        steps[split] = replace(
            step, seats=seats or step.seats, needs=needs, blind=blind, basis=_STATED
        )
    return replace(process, steps=steps)


def _splits_after(process: Process, task: str) -> list[str]:
    return [id for id in process.decisions() if task in process.steps[id].after]


def with_people(process: Process, id: str, staff: tables.Staff) -> tuple[Process, list[str]]:
    """The steps that stand for `id` in `apart`. A task that decides nothing gets a blind desk."""
    step = process.steps[id]
    splits = [s for s in _splits_after(process, id) if process.steps[s].after == (id,)]
    if found := [s for s in (id, *splits) if process.steps[s].seats]:
        return process, found
    if not step.performer:
        return process, []
    blind = replace(step, seats=(staff.people(step.performer, step.name),), blind=True)
    return replace(process, steps={**process.steps, id: blind}), [id]


def _refusable(process: Process, id: str, where: str, vote: bool) -> Process:
    """A refused task is never done. Its token stays, so a boundary event can still take it."""
    own = [rule for rule in process.rules if rule.step == id and rule.does]
    if any(len(rule.choices) > 1 or len(rule.takes) > 1 for rule in own):
        raise InputError(f"can_refuse of {where} is for a task or an event, and not for a decision")
    refused: dict[Place, Place] = {rule.takes[0]: ("refused", rule.takes[0]) for rule in own}

    def wider(places: frozenset[Place]) -> frozenset[Place]:
        return places.union(refused[place] for place in refused if place in places)

    def rules() -> Iterator[Rule]:
        for rule in process.rules:
            choices = tuple(replace(choice, clears=wider(choice.clears)) for choice in rule.choices)
            if rule in own:
                yes, no = (PASSED, FAILED) if vote else ("go ahead", "refuse")
                choices = replace(choices[0], label=yes), Choice(no, (refused[rule.takes[0]],))
            yield (wide := replace(rule, choices=choices, empty=wider(rule.empty)))
            if rule not in own and not refused.keys().isdisjoint(rule.takes):
                yield replace(wide, takes=tuple(refused.get(p, p) for p in rule.takes))

    return replace(process, rules=list(rules()), refusals=process.refusals.union(refused.values()))


def _as_vote(
    process: Process, id: str, where: str, values: Mapping[str, Any], harms: Collection[str]
) -> Process:
    def voted(rule: Rule) -> Rule:
        if len(rule.choices) != 2:
            raise InputError(f"{where} has {len(rule.choices)} branches, and a vote needs two")
        passing = _passing(process, rule, where, values, harms)
        choices = (replace(c, label=PASSED if c is passing else FAILED) for c in rule.choices)
        return replace(rule, choices=tuple(choices))

    return replace(
        process, rules=[voted(r) if r.step == id and r.does else r for r in process.rules]
    )


def _passing(
    process: Process, rule: Rule, where: str, values: Mapping[str, Any], harms: Collection[str]
) -> Choice:
    labels = [choice.label for choice in rule.choices]
    if "choices" in values:
        given = tables.table(values["choices"], f"choices of {where}", (PASSED, FAILED))
        fitting = set(rule.choices)
        for result, value in given.items():
            branch = _branch(process, rule, tables.name(value, f"{result} of {where}"), where)
            fitting &= {c for c in rule.choices if (c is branch) == (result == PASSED)}
    else:
        fitting = {c for c in rule.choices if _YES.fullmatch(c.label)}
        if len(fitting) != 1:
            fitting = {c for c in rule.choices if leads_to(process, c, harms, rule.step)}
    if len(fitting) != 1:
        raise InputError(
            f"it is not clear which branch of {where} a vote passes. Say so, as in "
            f'choices = {{ passed = "{labels[0]}", failed = "{labels[1]}" }}'
        )
    return fitting.pop()


def _branch(process: Process, rule: Rule, text: str, where: str) -> Choice:
    for choice in rule.choices:
        targets = [process.links[link].target for link in choice.links]
        if text in (choice.label, *targets, *(process.steps[t].name for t in targets)):
            return choice
    raise unknown("branch", text, f"choices of {where}", [choice.label for choice in rule.choices])


def leads_to(process: Process, choice: Choice, targets: Collection[str], avoiding: str) -> bool:
    """Whether the arrows lead from a choice to one of `targets`, without coming to `avoiding`."""
    onward: dict[str, list[str]] = {}
    for link in process.links:
        onward.setdefault(link.source, []).append(link.target)
    seen = {avoiding, process.steps[avoiding].drawn_as}
    for step in (pending := [process.links[link].target for link in choice.links]):
        if step in targets:
            return True
        if step not in seen:
            seen.add(step)
            pending += onward.get(step, ())
    return False
