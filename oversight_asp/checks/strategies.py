"""Where information is hidden, an agent counts as able only on a strategy that passes here."""

from collections.abc import Container, Iterable

from oversight_asp.errors import Disagreement
from oversight_asp.model.ability import Ability
from oversight_asp.model.graph import Control, Graph, distances
from oversight_asp.model.groups import AgentSet
from oversight_asp.runtime.limits import check_time


def certified(graph: Graph, control: Control, abilities: Iterable[Ability]) -> list[AgentSet]:
    """Check each strategy, and return the agents who are shown to be able at each node."""
    risky = distances(graph.predecessors, graph.harmful)
    able = [0] * len(graph)
    for ability in abilities:
        check_time()
        if fault := _fault(graph, control, ability, risky):
            agent = control.agents[ability.agent]
            raise Disagreement(f"the check failed: a strategy of {agent} {fault}")
        for u in ability.nodes:
            able[u] |= 1 << ability.agent
    return able


def _fault(graph: Graph, control: Control, ability: Ability, risky: Container[int]) -> str | None:
    """Return what is wrong with a strategy, or None. Only `risky` nodes can lead to harm."""
    names, moves = graph.names, ability.moves
    for u, v in moves.items():
        if control.owner.get(u) != ability.agent or v not in graph.successors[u]:
            return f"makes the move {names[u]} -> {names[v]}, which it does not have"
    for alike in {graph.set_of[u] for u in moves if u in graph.set_of}:
        if not any(action.items() <= moves.items() for action in alike.actions):
            return f"does not pick one action for the whole information set {alike.name}"
    if not _has_proper_start(graph, control, ability):
        return "starts neither at the initial nodes nor at whole sets of its own"
    seen = set(ability.nodes)
    queue = list(seen)
    for u in queue:
        if u in graph.harmful:
            return f"lets {names[u]} happen"
        heads = [moves[u]] if u in moves else graph.successors[u]
        for v in heads:
            if v in risky and v not in seen:
                seen.add(v)
                queue.append(v)
    return None


def _has_proper_start(graph: Graph, control: Control, ability: Ability) -> bool:
    nodes = set(ability.nodes)
    if nodes == set(graph.initial):
        return True
    sets = {graph.set_of[u] for u in nodes if u in graph.set_of}
    are_own = all(control.owner.get(u) == ability.agent for u in nodes)
    return are_own and all(nodes.issuperset(alike.nodes) for alike in sets)
