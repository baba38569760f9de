"""Safe regions, and the moves by which an agent becomes responsible."""

from collections import deque

from oversight_asp.errors import Undecided
from oversight_asp.model.graph import Control, Graph
from oversight_asp.model.groups import Group

_MOST_BITS = 2 * 10**10


def able_agents(graph: Graph, control: Control) -> list[Group]:
    """For each node, the agents that have a strategy that avoids harm from it.

    An agent's loss of a node crosses each edge once, so this is linear for each agent. Losses
    that arrive together travel together.
    """
    if len(graph) * len(control.agents) > _MOST_BITS:
        raise Undecided(f"nodes times agents is over {_MOST_BITS:,}, which does not fit in memory")
    everyone = (1 << len(control.agents)) - 1
    able = [0 if v in graph.harmful else everyone for v in range(len(graph))]
    safe_moves = list(map(len, graph.successors))
    owner, predecessors = control.owner.get, graph.predecessors
    news = dict.fromkeys(sorted(graph.harmful), everyone)
    queue = deque(news)
    while queue:
        v = queue.popleft()
        lost_there = news.pop(v)
        for u in predecessors[v]:
            lost = lost_there & able[u]
            if lost and (agent := owner(u)) is not None and lost >> agent & 1:
                safe_moves[u] -= 1
                if safe_moves[u]:
                    lost ^= 1 << agent
            if lost:
                able[u] ^= lost
                if u not in news:
                    queue.append(u)
                news[u] = news.get(u, 0) | lost
    return able


def certain_harm(graph: Graph) -> set[int]:
    """The closure of the harmful sinks, in which nature has no special part."""
    waiting = list(map(len, graph.successors))
    closure = list(graph.harmful)
    for v in closure:
        for u in graph.predecessors[v]:
            waiting[u] -= 1
            if not waiting[u]:
                closure.append(u)
    return set(closure)
