"""From the steps that a user names to a path, on which the fewest agents are responsible."""

from collections.abc import Iterator, Sequence

from oversight_asp.algorithms.conduct import Conduct
from oversight_asp.algorithms.network import Expansion
from oversight_asp.algorithms.responsibility import Expanded
from oversight_asp.errors import InputError
from oversight_asp.formats.doubts import as_typed
from oversight_asp.model.bounds import Bounds
from oversight_asp.model.mechanism import Mechanism
from oversight_asp.model.names import unknown
from oversight_asp.model.story import Event, Story
from oversight_asp.runtime.limits import check_time


def route(mechanism: Mechanism, story: Story, conduct: Conduct, given: Sequence[str]) -> list[int]:
    """Each word is a step, a person or a choice. A state is a node, and how many words are used."""
    words = _words(mechanism, story, given)
    graph, names, process = mechanism.graph, mechanism.nodes, story.process

    def after(used: int, events: Sequence[Event]) -> set[int]:
        counts = {used}
        for event in (event for event in events if event.done):
            step = process.steps[event.step]
            must_be_named = bool(step.seats) and not process.is_diagram and event.seat is None
            for i, fitting in enumerate(_namings(story, event)):
                matched = {n + 1 for n in counts if n < len(words) and words[n] in fitting}
                is_named = step.needs and {
                    n for n in counts if n and _in_vote(story, event, words[:n])
                }
                counts = (
                    matched | (is_named or set()) if must_be_named and not i else counts | matched
                )
        return counts

    if process.is_diagram:
        starts = [(q, n) for q in graph.initial for n in after(0, story.opening(names[q]))]
    else:
        within = {u for u, name in enumerate(names) if story.step_at(name) == words[0]}
        entered = (
            u for u in within if u in graph.initial or not within.issuperset(graph.predecessors[u])
        )
        starts = [(u, 0) for u in sorted(entered)]
    number = {state: i for i, state in enumerate(dict.fromkeys(starts))}
    network: list[list[tuple[int, int]]] = []
    for u, used in (states := list(number)):
        check_time()
        moves, heads = story.moves(names[u]), []
        for v, toll in conduct.network[u]:
            for n in {n for events in moves.get(names[v], ()) for n in after(used, events)}:
                if (v, n) not in number:
                    number[v, n] = len(states)
                    states.append((v, n))
                heads.append((number[v, n], toll))
        network.append(heads)
    entries: list[list[int]] = [[] for _ in names]
    entries[graph.initial[0]] = [number[state] for state in starts]
    harmful = [
        i
        for i, (v, used) in enumerate(states)
        if v in graph.harmful and len(words) in after(used, [Event(story.step_at(names[v]) or "")])
    ]
    expansion = Expansion(network, [v for v, _ in states], entries, harmful)
    found = Expanded(graph, conduct.able, expansion, len(mechanism.agents)).witness(
        graph.harmful, Bounds()
    )
    if found is None:
        used = max((used for _, used in states), default=0)
        raise InputError(_failure(given, used, len(words)))
    return found[1]


def _in_vote(story: Story, event: Event, used: Sequence[str]) -> bool:
    """Whether the last step that was named is this one, as it is once a vote has begun."""
    return (
        next((word for word in reversed(used) if word in story.process.steps), None) == event.step
    )


def _namings(story: Story, event: Event) -> Iterator[set[str]]:
    step = story.process.steps[event.step]
    yield {event.step, step.name, *step.aliases}
    yield {event.by or ""}
    yield {event.choice}


def _words(mechanism: Mechanism, story: Story, given: Sequence[str]) -> list[str]:
    process = story.process
    known = [
        *(name for id, step in process.steps.items() for name in (step.name, id, *step.aliases)),
        *mechanism.agents,
        *(text for texts in mechanism.actions_on.values() for text in texts),
    ]
    words = []
    for i, text in enumerate(map(as_typed, given), 1):
        if text not in known:
            raise unknown(
                "step, person or choice", text, f"word {i} of the path", list(dict.fromkeys(known))
            )
        words.append(text)
    return words


def _failure(given: Sequence[str], used: int, words: int) -> str:
    if used >= words:
        return f"no harm follows {given[-1]}, unless more steps are named. End the path at a harm."
    before = f"after {given[used - 1]}" if used else "first"
    return f"no case comes to {given[used]} {before}"
