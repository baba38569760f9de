"""Responsibility as a toll on moves.

Nobody is able to avoid harm once it has happened, and only the controller of a node can cease to
be able on a move out of it (Lemmas 1 and 2). So the agents responsible along a path are those who
give up their safety on one of its moves. An agent pays once, however many such moves it makes.
"""

from collections import deque
from collections.abc import Container, Iterable, Sequence
from typing import NamedTuple

from oversight_asp.algorithms.notions import Blame
from oversight_asp.model.graph import Control, Graph
from oversight_asp.model.groups import Group, members

FREE = -1
# For each node, its moves: where each leads, and the agent whom it makes responsible, or FREE.
Network = Sequence[Sequence[tuple[int, int]]]


class Expansion(NamedTuple):
    """A network whose states are nodes with some memory. A state without a node is a mere step."""

    network: Network
    node_of: Sequence[int | None]
    entries: Sequence[Sequence[int]]  # for each node, the states in which a path from it may begin
    harmful: Sequence[int]


def tolls(graph: Graph, control: Control, able: Sequence[Group], blamed: Blame) -> Network:
    """An agent who is able pays later anyway, so only the others pay for a `blamed` move."""
    network = []
    for u, moves in enumerate(graph.successors):
        agent = control.owner.get(u, FREE)
        if agent != FREE and able[u] >> agent & 1:
            network.append([(v, FREE if able[v] >> agent & 1 else agent) for v in moves])
        else:
            heads = () if agent == FREE else blamed(u)
            network.append([(v, agent if v in heads else FREE) for v in moves])
    return network


def hidden_tolls(graph: Graph, control: Control, able: Sequence[Group], blamed: Blame) -> Network:
    """With information sets an agent may never be able again, so it pays where it is."""
    return [
        [(v, agent) for v, _ in moves] if agent != FREE and able[u] >> agent & 1 else moves
        for u, moves in enumerate(tolls(graph, control, [0] * len(graph), blamed))
        for agent in [control.owner.get(u, FREE)]
    ]


def with_entry_tolls(graph: Graph, network: Network, able: Sequence[Group]) -> Expansion:
    """Whoever is able at an initial node pays there, each on a step of its own."""
    moves = list(network)
    for q in graph.initial:
        for agent in members(able[q]):
            moves.append(moves[q])
            moves[q] = [(len(moves) - 1, agent)]
    node_of = [*range(len(graph)), *[None] * (len(moves) - len(graph))]
    return Expansion(moves, node_of, [[u] for u in range(len(graph))], sorted(graph.harmful))


def reverse(network: Network) -> Network:
    backward: list[list[tuple[int, int]]] = [[] for _ in network]
    for u, moves in enumerate(network):
        for v, agent in moves:
            backward[v].append((u, agent))
    return backward


def cuts(
    network: Network,
    sources: Iterable[int],
    targets: Container[int],
    paid: Iterable[int],
    banned: Container[int] = (),
) -> list[list[int]] | None:
    """Disjoint sets of agents, of each of which every path needs one more than those `paid`.

    Empty if `paid` is enough, and None if no path avoids the `banned`.
    """
    open_to = {FREE, *paid}
    seen = set(sources)
    pending = list(seen)
    found: list[list[int]] = []
    while True:
        blocked: dict[int, list[int]] = {}
        for u in pending:
            if u in targets:
                return found
            for v, agent in network[u]:
                if v in seen:
                    continue
                if agent in open_to:
                    seen.add(v)
                    pending.append(v)
                elif agent not in banned:
                    blocked.setdefault(agent, []).append(v)
        cut = [agent for agent, heads in blocked.items() if not seen.issuperset(heads)]
        if not cut:
            return None
        found.append(cut)
        open_to.update(cut)
        pending = list({v for agent in cut for v in blocked[agent]} - seen)
        seen.update(pending)


def layers(network: Network, source: int, target: int) -> list[frozenset[int]]:
    """For each n, the agents on the n-th tolls of cheapest ways. Every path needs one of each."""
    seen, pending, found = {source}, [source], []
    while pending:
        tolled: list[tuple[int, int]] = []
        for u in pending:
            for v, agent in network[u]:
                if agent != FREE:
                    tolled.append((v, agent))
                elif v not in seen:
                    seen.add(v)
                    pending.append(v)
        if target in seen:
            break
        found.append(frozenset(agent for v, agent in tolled if v not in seen))
        pending = list({v for v, _ in tolled} - seen)
        seen.update(pending)
    return list(dict.fromkeys(found))


def cheap_group(
    network: Network, sources: Iterable[int], targets: Container[int], paid: Iterable[int]
) -> set[int] | None:
    """`paid`, and the agents on a path with the fewest other tolls. It may not be the smallest."""
    group = set(paid)
    came_by: dict[int, tuple[int, int]] = {}
    queue = deque((source, -1, FREE) for source in sources)
    while queue:
        u, before, toll = queue.popleft()
        if u in came_by:
            continue
        came_by[u] = before, toll
        if u in targets:
            while u >= 0:
                u, toll = came_by[u]
                group.add(toll)
            return group - {FREE}
        for v, agent in network[u]:
            if v not in came_by:
                free = agent == FREE or agent in group
                (queue.appendleft if free else queue.append)((v, u, agent))
    return None
