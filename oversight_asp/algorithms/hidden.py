"""Who is able where information is hidden. That is NP-hard, so two linear bounds come first."""

from collections import deque
from collections.abc import Callable, Iterator, Sequence

from oversight_asp.algorithms.safety import able_agents
from oversight_asp.algorithms.uniform import uniform_strategy
from oversight_asp.model.ability import Ability
from oversight_asp.model.graph import Control, Graph, InformationSet
from oversight_asp.model.groups import Group
from oversight_asp.runtime.progress import stage

# Finds an agent's strategy that avoids harm from all the given nodes, if there is one.
StrategySolver = Callable[[int, Sequence[int]], dict[int, int] | None]


def abilities(
    graph: Graph, control: Control, solver: StrategySolver | None = None
) -> Iterator[Ability]:
    """`solver`, where given, takes over a search that turns out to be long."""
    possible, sure = able_agents(graph, control), _surely_able(graph, control)
    held: list[list[int]] = [[] for _ in control.agents]
    for u, agent in control.owner.items():
        held[agent] += [u] * (graph.alike(u)[0] == u)
    for agent, firsts in enumerate(held):
        stage("Looking for strategies", agent, len(held))
        bit = 1 << agent
        known: dict[int, int] = {}
        for u in firsts:
            known |= _staying(graph.set_at(u), sure, bit)
        yield from [Ability(agent, list(known), known)] * bool(known)
        for nodes in (graph.initial, *(graph.alike(u) for u in firsts if u not in known)):
            if all(sure[u] & bit for u in nodes):
                yield Ability(agent, nodes, known)
            elif all(possible[u] & bit for u in nodes):
                moves = uniform_strategy(graph, control, agent, nodes, possible, sure, solver)
                if moves is not None:
                    yield Ability(agent, nodes, moves | known)


def _staying(alike: InformationSet, region: Sequence[Group], bit: int) -> dict[int, int]:
    """An action that leads into the region from every node of the set, if there is one."""
    fitting = (a for a in alike.actions if all(region[v] & bit for v in a.values()))
    return dict(next(fitting, {}))


def _surely_able(graph: Graph, control: Control) -> list[Group]:
    """The safe regions of agents who use an action only if it is safe at every node of its set.

    One strategy serves the whole of such a region, and it can be part of any other.
    """
    everyone = (1 << len(control.agents)) - 1
    sure = [0 if v in graph.harmful else everyone for v in range(len(graph))]
    left = {alike: list(alike.actions) for alike in graph.sets}
    safe_moves = list(map(len, graph.successors))
    news = dict.fromkeys(sorted(graph.harmful), everyone)
    queue = deque(news)

    def lose(u: int, lost: Group) -> None:
        if lost := lost & sure[u]:
            sure[u] ^= lost
            queue.extend([u] * (u not in news))
            news[u] = news.get(u, 0) | lost

    while queue:
        lost = news.pop(v := queue.popleft())
        for u in graph.predecessors[v]:
            bit = 1 << control.owner[u] if u in control.owner else 0
            alike = graph.set_of.get(u)
            if not lost & bit or (alike and not left[alike]):
                lose(u, lost)
            elif alike is None:
                safe_moves[u] -= 1
                lose(u, lost ^ bit if safe_moves[u] else lost)
            else:
                lose(u, lost ^ bit)
                left[alike] = [action for action in left[alike] if action[u] != v]
                for t in () if left[alike] else alike.nodes:  # The set is of no more use.
                    if not all(sure[w] & bit for w in graph.successors[t]):
                        lose(t, bit)
    return sure
