"""Where each agent can avoid harm (Definition 3), and where harm is certain."""

from collections import deque

from oversight_asp.errors import Undecided
from oversight_asp.model.graph import Control, Graph
from oversight_asp.model.groups import AgentSet, all_agents

_MOST_BITS = 2 * 10**10


def able_agents(graph: Graph, control: Control) -> list[AgentSet]:
    """Return, for each node, the agents who have a strategy that avoids harm from it.

    Everyone starts as able at every harmless node, and losses travel backwards from harm. An agent
    loses a node of its own once it has lost all successors, and any other node once it has lost
    one (Lemmas 2 and 3). Each loss crosses an edge once, so this is linear for each agent.
    """
    if len(graph) * len(control.agents) > _MOST_BITS:
        raise Undecided(f"nodes times agents is over {_MOST_BITS:,}, which does not fit in memory")
    everyone = all_agents(len(control.agents))
    able = [0 if v in graph.harmful else everyone for v in range(len(graph))]
    safe_moves_left = list(map(len, graph.successors))  # for the node's own controller
    owner_of, predecessors = control.owner.get, graph.predecessors
    new_losses = dict.fromkeys(sorted(graph.harmful), everyone)
    queue = deque(new_losses)
    while queue:
        v = queue.popleft()
        lost_at_v = new_losses.pop(v)
        for u in predecessors[v]:
            lost = lost_at_v & able[u]
            if not lost:
                continue
            owner = owner_of(u)
            if owner is not None and lost >> owner & 1:  # The owner has lost this successor.
                safe_moves_left[u] -= 1
                if safe_moves_left[u]:
                    lost &= ~(1 << owner)
            if lost:
                able[u] ^= lost
                if u not in new_losses:
                    queue.append(u)
                new_losses[u] = new_losses.get(u, 0) | lost
    return able


def certain_harm(graph: Graph) -> set[int]:
    """Return the closure of the harmful sinks (Definition 10), treating nature as any decider."""
    waiting = list(map(len, graph.successors))
    closure = list(graph.harmful)
    for v in closure:
        for u in graph.predecessors[v]:
            waiting[u] -= 1
            if waiting[u] == 0:
                closure.append(u)
    return set(closure)
