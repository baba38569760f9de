"""What was inferred about a process rather than stated, in words."""

from collections.abc import Iterator, Sequence

from oversight_asp.processes.net import Net, Step
from oversight_asp.text.messages import listing

_MOST_NAMES = 8


def who_decides(step: Step) -> str:
    """Return the people of a step in words.

    >>> who_decides(Step("board", seats=(("Ben", "Bo"), ("Dana",)), needs=2))
    '2 of Ben or Bo, Dana'
    """
    if (
        step.needs == len(step.seats)
        and len(set(step.seats)) == 1
        and len(step.seats[0]) > _MOST_NAMES
    ):
        return f"any {step.needs} of {len(step.seats[0]):,} people"
    people = ", ".join(_any_of(seat) for seat in step.seats)
    return f"{step.needs} of {people}" if step.needs else people


def _any_of(logins: Sequence[str]) -> str:
    if len(logins) > _MOST_NAMES:
        return f"any of {len(logins):,} people"
    return " or ".join(logins)


def assumptions(net: Net, stuck: Sequence[str], waiting: Sequence[str]) -> Iterator[str]:
    """Yield all assumptions, given the steps at which a case can be stuck or waiting."""
    for id in net.decisions():
        step = net.steps[id]
        if step.basis:
            decider = who_decides(step) if step.is_decided_by_people else "nature"
            yield f"{step.name} is decided by {decider}: {step.basis}"
    yield from net.assumptions
    if stuck:
        yield stuck_sentence(net, stuck)
    if waiting:
        names = listing([net.steps[id].name for id in waiting])
        yield f"a case can wait for ever for a message at {names}, which counts as harmless"


def stuck_sentence(net: Net, stuck: Sequence[str]) -> str:
    """Say where a case can get stuck, and why."""
    places = []
    for id in stuck:
        step = net.steps[id]
        why = "nobody may take it" if step.seats else "it waits for a branch that never comes"
        places.append(f"{step.name} ({why})")
    return f"a case can get stuck at {listing(places)}, which counts as harmless"
