"""The Python engine's answers about a given arrangement of control."""

from collections.abc import Collection, Iterable, Mapping
from functools import partial, reduce
from operator import and_

from oversight_asp.algorithms.degree import CoreSolver, smallest_group
from oversight_asp.algorithms.minimal import CoreLister, minimal_groups
from oversight_asp.algorithms.network import FREE, Expansion, Network, reverse, with_entry_tolls
from oversight_asp.model.bounds import Bounds
from oversight_asp.model.graph import INFINITY, Graph, Rank, adjacency, distances
from oversight_asp.model.groups import Found, Group, group_of, members
from oversight_asp.runtime.limits import check_time
from oversight_asp.runtime.progress import stage

# The work allowed for settling many nodes at once, for each node and edge.
_SHARED_WORK = 200


class Responsibility:
    """`solver`, where given, takes over the hard core of a problem."""

    def __init__(
        self,
        graph: Graph,
        able: list[Group],
        network: Network,
        agents: int,
        solver: CoreSolver | None = None,
    ):
        self._graph, self._able, self._network, self._agents = graph, able, network, agents
        self._smallest = partial(smallest_group, network, agents, solver=solver)
        self._toll_of: dict[int, dict[int, int]] = {}

    def able(self) -> list[Group]:
        return self._able

    def witness(self, targets: Collection[int], bounds: Bounds) -> Found:
        """The smallest responsible group on a path from an initial node to one of `targets`."""
        group = self._smallest(self._graph.initial, targets, members(self._certain()), bounds)
        return None if group is None else (group_of(group), self._path(group_of(group), targets))

    def groups(
        self,
        most: int,
        below: Rank = INFINITY,
        lister: CoreLister | None = None,
        harms: Iterable[int] | None = None,
    ) -> list[tuple[Group, list[int]]]:
        """The smallest minimal groups of `harms`, or of all, each with a path."""
        return self.groups_at({h: h for h in harms or self._graph.harmful}, most, below, lister)

    def groups_at(
        self, harm_at: Mapping[int, int], most: int, below: Rank, lister: CoreLister | None
    ) -> list[tuple[Group, list[int]]]:
        """Where several sinks may be one harm."""
        sinks: dict[int, set[int]] = {}
        for sink, harm in harm_at.items():
            sinks.setdefault(harm, set()).add(sink)
        sources, certain = self._graph.initial, self._certain()
        found = minimal_groups(self._network, sources, harm_at, certain, most, below, lister)
        return [(group, self._path(group, sinks[harm])) for group, harm in found]

    def _certain(self) -> Group:
        return reduce(and_, (self._able[q] for q in self._graph.initial))

    def _path(self, group: Group, targets: Collection[int]) -> list[int]:
        check_time()
        passable, toll_of = {FREE, *members(group)}, self._toll_of

        def allowed(u: int, v: int) -> bool:
            if u not in toll_of:
                toll_of[u] = dict(self._network[u])
            return toll_of[u][v] in passable

        return self._graph.shortest_path(self._graph.initial, targets, allowed) or []

    def rho(self) -> list[Rank]:
        graph = self._graph
        live = distances(graph.predecessors, sorted(graph.harmful))
        best, least = self._settle_together(len(live))
        for u in live:  # Nearest to harm first, so that some successor is always settled.
            if u not in best:
                stage("Computing rho", len(best), len(live))
                best[u] = self._settle(u, best, live, least)
        return [best[u].bit_count() if u in live else INFINITY for u in range(len(graph))]

    def _settle_together(self, wanted: int) -> tuple[dict[int, Group], int]:
        """Carry groups back from harm, smallest first, keeping those that contain no other.

        Returns a smallest group for each node settled, and a size that the others cannot beat.
        """
        backward = reverse(self._network)
        kept: dict[int, list[Group]] = {}
        budget = _SHARED_WORK * (len(self._graph) + self._graph.edge_count)
        size, current = 0, [(h, 0) for h in sorted(self._graph.harmful)]
        while current and len(kept) < wanted and budget > 0:
            stage("Computing rho", len(kept), wanted)
            size = current[0][1].bit_count()
            larger = []
            for v, group in current:
                groups = kept.setdefault(v, [])
                budget -= len(groups)
                if budget <= 0:
                    break
                if any(other & group == other for other in groups):
                    continue
                groups.append(group)
                for u, agent in backward[v]:
                    if agent == FREE or group >> agent & 1:
                        current.append((u, group))
                    else:
                        larger.append((u, group | 1 << agent))
            current = larger
        return {v: groups[0] for v, groups in kept.items() if groups}, size

    def _settle(self, u: int, best: dict[int, Group], live: Collection[int], least: int) -> Group:
        moves = [(v, agent) for v, agent in self._network[u] if v in live]
        offers = [best[v] | (0 if a == FREE else 1 << a) for v, a in moves if v in best]
        offer = min(offers, key=int.bit_count)
        onward = min(best[v].bit_count() if v in best else least for v, _ in moves)
        bounds = Bounds(max(least, onward, self._able[u].bit_count()))
        if offer.bit_count() <= bounds.lower:
            return offer
        able, harmful = members(self._able[u]), self._graph.harmful
        return group_of(self._smallest([u], harmful, able, bounds) or ())


class Expanded:
    """The same answers, where a path's tolls are those of a path through an expansion."""

    def __init__(
        self,
        graph: Graph,
        able: list[Group],
        expansion: Expansion,
        agents: int,
        solver: CoreSolver | None = None,
    ):
        self._able, self._expansion = able, expansion
        network, size = expansion.network, len(expansion.network)
        tails = [u for u, moves in enumerate(network) for _ in moves]
        edges = adjacency(size, tails, [v for moves in network for v, _ in moves])
        self._starts = tuple(state for q in graph.initial for state in expansion.entries[q])
        states = Graph(
            ("",) * size, *edges, self._starts, frozenset(expansion.harmful), frozenset()
        )
        self._inner = Responsibility(states, [0] * size, network, agents, solver)

    def able(self) -> list[Group]:
        return self._able

    def witness(self, targets: Collection[int], bounds: Bounds) -> Found:
        node_of = self._expansion.node_of
        ends = {state for state in self._expansion.harmful if node_of[state] in targets}
        found = self._inner.witness(ends, bounds) if self._starts else None
        return found and (found[0], self._nodes(found[1]))

    def groups(
        self,
        most: int,
        below: Rank = INFINITY,
        lister: CoreLister | None = None,
        harms: Collection[int] | None = None,
    ) -> list[tuple[Group, list[int]]]:
        ends = zip(self._expansion.harmful, self._nodes(self._expansion.harmful), strict=True)
        harm_at = {state: harm for state, harm in ends if harms is None or harm in harms}
        found = self._inner.groups_at(harm_at, most, below, lister) if self._starts else []
        return [(group, self._nodes(path)) for group, path in found]

    def _nodes(self, states: Iterable[int]) -> list[int]:
        return [v for state in states if (v := self._expansion.node_of[state]) is not None]

    def rho(self) -> list[Rank]:
        rho = self._inner.rho()
        return [
            min((rho[s] for s in states), default=INFINITY) for states in self._expansion.entries
        ]


class Hidden(Responsibility):
    """Where some agents are responsible from the start, and so for no move of their own."""

    def rho(self) -> list[Rank]:
        expansion = with_entry_tolls(self._graph, self._network, self._able)
        return Expanded(self._graph, self._able, expansion, self._agents).rho()
