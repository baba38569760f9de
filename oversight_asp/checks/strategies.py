"""Where information is hidden, an agent counts as able only on a strategy that passes here."""

from collections.abc import Container, Iterable

from oversight_asp.errors import Disagreement
from oversight_asp.model.ability import Ability
from oversight_asp.model.graph import Control, Graph, distances
from oversight_asp.model.groups import Group
from oversight_asp.runtime.limits import check_time


def certified(graph: Graph, control: Control, abilities: Iterable[Ability]) -> list[Group]:
    """For each node, the agents who are shown to be able there."""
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
    agent, nodes, moves = ability
    names, claimed = graph.names, set(nodes)
    for u, v in moves.items():
        if control.owner.get(u) != agent or v not in graph.successors[u]:
            return f"makes the move {names[u]} -> {names[v]}, which it does not have"
    for alike in {graph.set_of[u] for u in moves if u in graph.set_of}:
        if not any(all(moves.get(u) == v for u, v in a.items()) for a in alike.actions):
            return f"does not pick one action for the whole information set {alike.name}"
    if claimed != set(graph.initial):
        parts = (s.nodes for s in {graph.set_of[u] for u in claimed if u in graph.set_of})
        if any(control.owner.get(u) != agent for u in claimed) or not all(
            map(claimed.issuperset, parts)
        ):
            return "starts neither at the initial nodes nor at whole sets of its own"
    pending = list(claimed)
    for u in pending:
        if u in graph.harmful:
            return f"lets {names[u]} happen"
        for v in [moves[u]] if u in moves else graph.successors[u]:
            if v in risky and v not in claimed:
                claimed.add(v)
                pending.append(v)
    return None
