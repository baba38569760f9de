"""What each move does to the agent who makes it, under one notion of responsibility."""

from collections.abc import Iterator, Mapping, Sequence
from functools import cached_property
from itertools import islice, pairwise
from typing import NamedTuple

from oversight_asp.algorithms import orders
from oversight_asp.algorithms.degree import CoreSolver
from oversight_asp.algorithms.hidden import StrategySolver, abilities
from oversight_asp.algorithms.network import FREE, Network, hidden_tolls, tolls
from oversight_asp.algorithms.notions import blame
from oversight_asp.algorithms.responsibility import Expanded, Hidden, Responsibility
from oversight_asp.algorithms.safety import able_agents
from oversight_asp.model.ability import Ability, able_by_node
from oversight_asp.model.graph import INFINITY, Control, Graph, Rank
from oversight_asp.model.groups import Group, members
from oversight_asp.model.notion import Notion


class Fault(NamedTuple):
    """A move for which `agent` answers, and the moves for which it would not have."""

    agent: int
    node: int
    taken: int
    better: list[int]


class Conduct:
    """`able` are the agents who can avoid harm from each node."""

    abilities: Sequence[Ability] = ()  # the strategies behind that, where information is hidden

    def __init__(self, graph: Graph, control: Control, notion: Notion, able: list[Group]):
        self.graph, self.control, self.able = graph, control, able
        self._blamed = blame(graph, notion)

    @cached_property
    def network(self) -> Network:
        return tolls(self.graph, self.control, self.able, self._blamed)

    def engine(self, solver: CoreSolver | None = None) -> Responsibility | Expanded:
        return Responsibility(self.graph, self.able, self.network, len(self.control.agents), solver)

    def order_at(self, u: int) -> Rank:
        """Along a path, only the tolls of the lowest order count."""
        return 1

    def is_able(self, agent: int, u: int) -> bool:
        return bool(self.able[u] >> agent & 1)

    def safe_moves(self, u: int) -> list[int]:
        """Those after which the controller of `u` can avoid harm."""
        agent = self.control.owner.get(u)
        return [
            v for v in self.graph.successors[u] if agent is not None and self.able[v] >> agent & 1
        ]

    def missed(self, path: Sequence[int]) -> Iterator[Fault]:
        """The moves by which an agent gave up its safety."""
        lowest = min(map(self.order_at, path))
        for u, v in dict.fromkeys(pairwise(path)):
            agent = self.control.owner.get(u, FREE)
            if agent != FREE and self.order_at(u) == lowest and self.is_able(agent, u):
                safe = [w for w, toll in self.network[u] if toll == FREE]
                yield from [Fault(agent, u, v, safe)] * (v not in safe)

    def blamed(self, path: Sequence[int]) -> Iterator[Fault]:
        """The moves for which the notion's own rule blames."""
        for u, v in dict.fromkeys(pairwise(path)):
            if u in self.control.owner and v in (heads := self._blamed(u)):
                others = [w for w in self.graph.successors[u] if w not in heads]
                yield Fault(self.control.owner[u], u, v, others)


class _HigherOrder(Conduct):
    @cached_property
    def _orders(self) -> tuple[list[Rank], list[Group]]:
        return orders.orders(self.graph, self.control, self.able)

    @cached_property
    def network(self) -> Network:
        return orders.order_tolls(self.graph, self.control, *self._orders)

    def engine(self, solver: CoreSolver | None = None) -> Expanded:
        expansion = orders.by_order(self.graph, self._orders[0], self.network)
        return Expanded(self.graph, self.able, expansion, len(self.control.agents), solver)

    def order_at(self, u: int) -> Rank:
        return self._orders[0][u]

    def is_able(self, agent: int, u: int) -> bool:
        return self.order_at(u) < INFINITY and bool(self._orders[1][u] >> agent & 1)


class _Hidden(Conduct):
    def __init__(self, graph: Graph, control: Control, notion: Notion, found: Sequence[Ability]):
        super().__init__(graph, control, notion, able_by_node(len(graph), found))
        self.abilities = found

    @cached_property
    def network(self) -> Network:
        return hidden_tolls(self.graph, self.control, self.able, self._blamed)

    def engine(self, solver: CoreSolver | None = None) -> Responsibility:
        return Hidden(self.graph, self.able, self.network, len(self.control.agents), solver)

    @cached_property
    def _strategies(self) -> dict[tuple[int, int], Mapping[int, int]]:
        """By agent and node, the first that was found: it may serve other nodes too."""
        return {(a, u): moves for a, nodes, moves in reversed(self.abilities) for u in nodes}

    def safe_moves(self, u: int) -> list[int]:
        moves = self._strategies.get((self.control.owner.get(u, FREE), u))
        if moves is None:
            return []
        return [moves[u]] if u in moves else list(self.graph.successors[u])

    def missed(self, path: Sequence[int]) -> Iterator[Fault]:
        """For each agent, where it left the strategy that it had when it was last able."""
        last = {agent: i for i, u in enumerate(path) for agent in members(self.able[u])}
        for agent, i in sorted(last.items(), key=lambda pair: pair[1]):
            moves = self._strategies[agent, path[i]]
            departures = ((u, v) for u, v in pairwise(path[i:]) if moves.get(u, v) != v)
            yield from (Fault(agent, u, v, [moves[u]]) for u, v in islice(departures, 1))


def conduct(
    graph: Graph, control: Control, notion: Notion, solver: StrategySolver | None = None
) -> Conduct:
    if graph.sets:
        return _Hidden(graph, control, notion, list(abilities(graph, control, solver)))
    kind = _HigherOrder if notion is Notion.HIGHER_ORDER else Conduct
    return kind(graph, control, notion, able_agents(graph, control))
