"""What each move does to the agent who makes it, under one notion of responsibility."""

from collections.abc import Iterator, Sequence
from functools import cached_property
from itertools import pairwise
from typing import NamedTuple

from oversight_asp.algorithms import orders
from oversight_asp.algorithms.degree import CoreSolver
from oversight_asp.algorithms.network import FREE, Network, tolls
from oversight_asp.algorithms.notions import blame
from oversight_asp.algorithms.responsibility import Expanded, Responsibility
from oversight_asp.algorithms.safety import able_agents
from oversight_asp.model.graph import INFINITY, Control, Graph, Rank
from oversight_asp.model.groups import Group
from oversight_asp.model.notion import Notion


class Fault(NamedTuple):
    """A move for which `agent` answers, and the moves for which it would not have."""

    agent: int
    node: int
    taken: int
    better: list[int]


class Conduct:
    """`able`, where known already, are the agents who can avoid harm from each node."""

    def __init__(
        self, graph: Graph, control: Control, notion: Notion, able: list[Group] | None = None
    ):
        self.graph, self.control = graph, control
        self.able = able_agents(graph, control) if able is None else able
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


def conduct(
    graph: Graph, control: Control, notion: Notion, able: list[Group] | None = None
) -> Conduct:
    return (_HigherOrder if notion is Notion.HIGHER_ORDER else Conduct)(
        graph, control, notion, able
    )
