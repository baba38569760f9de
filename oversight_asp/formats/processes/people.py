"""What is assumed about the people of a diagram: that its names differ, and that they are asked."""

import re
from collections import Counter
from collections.abc import Iterator

from oversight_asp.formats.processes.expressions import is_expression
from oversight_asp.model.names import listing
from oversight_asp.model.process import ANYONE, NO_INSTANCE, Process, Step

_LIST_SEPARATOR = re.compile(r"\s*[,;/|&+]\s*|\s+(?:and|or)\s+")


def assumptions_about_people(process: Process) -> Iterator[str]:
    """Yield the assumptions that remain once a process file has had its say."""
    deciding = [step for step in process.steps.values() if step.seats and not step.blind]
    people = list(dict.fromkeys(name for step in deciding for seat in step.seats for name in seat))
    if lists := _overlapping_lists(people):
        quoted = listing([f'"{name}"' for name in lists], 4)
        yield f"{quoted} are different people, and not lists that share a person"
    if not process.is_diagram:
        return
    yield from _about_skipping(process)
    if ANYONE in people:
        yield f"a task that is assigned to nobody may be taken by anyone, or by {ANYONE} else"
    if len(people) > 1 and (expressions := [name for name in people if is_expression(name)]):
        yield f"whoever is behind {listing(expressions, 4)} has no other name here"
    if manual := _manual_tasks(process, deciding):
        yield (
            f"a case waits for the performer of {listing(manual, 4)}, although an engine passes "
            "straight through a manual or untyped task"
        )
    if votes := [step.name for step in deciding if _seats_overlap(step)]:
        yield f"the system gives each seat of {listing(votes, 4)} to a different login"


def _about_skipping(process: Process) -> Iterator[str]:
    activities = [step for step in process.steps.values() if step.kind != "split"]
    if empty := [step.name for step in activities if step.may_be_skipped == NO_INSTANCE]:
        yield f"{listing(empty, 4)} may have no instance, and so be skipped"
    for step in activities:
        if step.may_be_skipped not in ("", NO_INSTANCE):
            yield f"{step.name} {step.may_be_skipped}, and so may be skipped"


def _manual_tasks(process: Process, deciding: list[Step]) -> list[str]:
    tasks = [*deciding, *(process.steps[id] for step in deciding for id in step.after)]
    return list(dict.fromkeys(task.name for task in tasks if task.is_manual))


def _seats_overlap(step: Step) -> bool:
    people = [name for seat in step.seats for name in seat]
    return len(set(people)) < len(people)


def _overlapping_lists(people: list[str]) -> list[str]:
    """Return the names such as "Ann, Bob" and "Bob, Cy", which may be lists with a common part."""
    parts = {name: set(_LIST_SEPARATOR.split(name)) for name in people if not is_expression(name)}
    uses = Counter(part for own in parts.values() if len(own) > 1 for part in own)
    return [
        name for name, own in parts.items() if len(own) > 1 and max(map(uses.__getitem__, own)) > 1
    ]
