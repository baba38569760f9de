"""What was inferred rather than stated, in words."""

from collections.abc import Iterator, Sequence

from oversight_asp.model.names import listing
from oversight_asp.model.process import Process, Step


def who(step: Step) -> str:
    """
    >>> who(Step("board", seats=(("Ben", "Bo"), ("Dana",)), needs=2))
    '2 of Ben or Bo, Dana'
    """
    people = ", ".join(" or ".join(seat) for seat in step.seats)
    return f"{step.needs} of {people}" if step.needs else people


def decider(step: Step) -> str:
    return who(step) if step.seats and not step.blind else "nature"


def assumptions(process: Process, stuck: Sequence[str], waiting: Sequence[str]) -> Iterator[str]:
    for step in map(process.steps.__getitem__, process.decisions()):
        if step.basis:
            yield f"{step.name} is decided by {decider(step)}: {step.basis}"
    yield from process.assumptions
    if stuck:
        yield stuck_sentence(process, stuck)
    if waiting:
        names = listing([process.steps[id].name for id in waiting])
        yield f"a case can wait for ever for a message at {names}, which counts as harmless"


def stuck_sentence(process: Process, stuck: Sequence[str]) -> str:
    def place(step: Step) -> str:
        why = "nobody may take it" if step.seats else "it waits for a branch that never comes"
        return f"{step.name} ({why})"

    places = listing([place(process.steps[id]) for id in stuck])
    return f"a case can get stuck at {places}, which counts as harmless"
