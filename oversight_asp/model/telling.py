"""A path through an unfolded process, told in steps, people and choices."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from itertools import pairwise

from oversight_asp.model.mechanism import Mechanism
from oversight_asp.model.story import Event, Story


@dataclass(frozen=True)
class Taken:
    """At `step`, `choice` was made `by` a person, or by nature for None.

    Where there was nothing to choose, `choice` is None. A vote has one of these for each voter,
    and then one for its result.
    """

    step: str
    by: str | None
    choice: str | None


def events_along(mechanism: Mechanism, story: Story, path: Sequence[str]) -> Iterator[Event]:
    """Their people are those in control today, who may not be those of the file."""
    owner, ids = mechanism.today.owner, mechanism.node_names.ids
    yield from story.opening(path[0])
    last = None
    for u, v in pairwise(path):
        agent = mechanism.agents[owner[ids[u]]] if ids[u] in owner else None
        for last in story.moves(u).get(v, [()])[0]:
            yield last._replace(by=last.by and agent)
    if (end := story.step_at(path[-1])) and not (last and last.done and last.step == end):
        yield Event(end)


def steps_along(mechanism: Mechanism, path: Sequence[str]) -> list[Taken] | None:
    """None where the mechanism came from no process."""
    if (story := mechanism.origin.story) is None:
        return None
    steps, told = story.process.steps, list[Taken]()
    for event in (event for event in events_along(mechanism, story, path) if event.done):
        step = steps[event.step]
        taken = Taken(step.name, event.by, event.choice or None)
        if step.drawn_as and told[-1:] == [Taken(steps[step.drawn_as].name, None, None)]:
            told[-1] = replace(taken, step=told[-1].step)
        elif (
            event.choice
            or step.kind not in ("split", "gateway")
            or event.step in story.process.harms
        ):
            told.append(taken)
    return told
