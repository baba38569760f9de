"""The Python engine's answers about a given arrangement of control."""

from collections.abc import Collection, Container, Iterable, Mapping
from functools import partial, reduce
from operator import and_

from oversight_asp.algorithms.degree import CoreSolver, smallest_group
from oversight_asp.algorithms.minimal import CoreLister, minimal_groups
from oversight_asp.algorithms.network import NOBODY, Expansion, Network, reverse, with_entry_labels
from oversight_asp.model.graph import INFINITY, Graph, Rank, adjacency, distances
from oversight_asp.model.groups import AgentSet, HarmfulPath, agent_set, contains, members
from oversight_asp.runtime.bounds import Bounds
from oversight_asp.runtime.limits import check_time
from oversight_asp.runtime.progress import report_progress

# The work allowed for finding ρ at many nodes at once, for each node and edge.
_SHARED_WORK = 200


class Responsibility:
    """The degree, the minimal groups and ρ of a labelled network.

    A `solver`, if given, takes over the hard core of a problem.
    """

    def __init__(
        self,
        graph: Graph,
        able: list[AgentSet],
        network: Network,
        agents: int,
        solver: CoreSolver | None = None,
    ):
        self._graph, self._able, self._network, self._agents = graph, able, network, agents
        self._smallest_group = partial(smallest_group, network, agents, solver=solver)
        self._labels_from: dict[int, dict[int, int]] = {}

    def able(self) -> list[AgentSet]:
        """Return the agents who can avoid harm from each node."""
        return self._able

    def witness(self, targets: Collection[int], bounds: Bounds) -> HarmfulPath | None:
        """Return a path to one of the targets with the fewest responsible agents, or None."""
        certain = members(self._always_responsible())
        agents = self._smallest_group(self._graph.initial, targets, certain, bounds)
        return None if agents is None else self._with_path(agent_set(agents), targets)

    def groups(
        self,
        most: int,
        below: Rank = INFINITY,
        lister: CoreLister | None = None,
        harms: Iterable[int] | None = None,
    ) -> list[HarmfulPath]:
        """Return the smallest minimal groups of some harms, or of all, each with a path."""
        harm_at = {harm: harm for harm in harms or self._graph.harmful}
        return self.groups_at(harm_at, most, below, lister)

    def groups_at(
        self, harm_at: Mapping[int, int], most: int, below: Rank, lister: CoreLister | None
    ) -> list[HarmfulPath]:
        """Do as `groups`, where several sinks may stand for one harm."""
        sinks: dict[int, set[int]] = {}
        for sink, harm in harm_at.items():
            sinks.setdefault(harm, set()).add(sink)
        sources, certain = self._graph.initial, self._always_responsible()
        found = minimal_groups(self._network, sources, harm_at, certain, most, below, lister)
        return [self._with_path(group, sinks[harm]) for group, harm in found]

    def _always_responsible(self) -> AgentSet:
        """Return the agents who are able at every initial node."""
        return reduce(and_, (self._able[start] for start in self._graph.initial))

    def _with_path(self, group: AgentSet, targets: Collection[int]) -> HarmfulPath:
        check_time()
        passable, labels_from = {NOBODY, *members(group)}, self._labels_from

        def allowed(u: int, v: int) -> bool:
            if u not in labels_from:
                labels_from[u] = dict(self._network[u])
            return labels_from[u].get(v) in passable  # A network may leave moves out.

        path = self._graph.shortest_path(self._graph.initial, targets, allowed)
        return HarmfulPath(group, path or [])

    def rho(self) -> list[Rank]:
        """Return the responsibility index ρ of each node (Definition 9)."""
        graph = self._graph
        leads_to_harm = distances(graph.predecessors, sorted(graph.harmful))
        best, lower_bound = self._smallest_groups_at_once(len(leads_to_harm))
        for u in leads_to_harm:  # Nearest to harm first, so that some successor is always known.
            if u not in best:
                report_progress("Computing rho", len(best), len(leads_to_harm))
                best[u] = self._smallest_group_from(u, best, leads_to_harm, lower_bound)
        return [best[u].bit_count() if u in best else INFINITY for u in range(len(graph))]

    def _smallest_groups_at_once(self, wanted: int) -> tuple[dict[int, AgentSet], int]:
        """Carry groups back from harm, smallest first, for as long as the budget lasts.

        Returns a smallest group for each node reached, and a size that no other node can beat.
        """
        backward = reverse(self._network)
        kept_at: dict[int, list[AgentSet]] = {}
        budget = _SHARED_WORK * (len(self._graph) + self._graph.edge_count)
        size, current = 0, [(harm, 0) for harm in sorted(self._graph.harmful)]
        while current and len(kept_at) < wanted and budget > 0:
            report_progress("Computing rho", len(kept_at), wanted)
            _, first_group = current[0]
            size = first_group.bit_count()
            larger = []
            for v, group in current:
                kept = kept_at.setdefault(v, [])
                budget -= len(kept)
                if budget <= 0:
                    break
                if any(other & group == other for other in kept):  # It contains a kept group.
                    continue
                kept.append(group)
                for u, agent in backward[v]:
                    if agent == NOBODY or contains(group, agent):
                        current.append((u, group))
                    else:
                        larger.append((u, group | 1 << agent))
            current = larger
        return {v: kept[0] for v, kept in kept_at.items() if kept}, size

    def _smallest_group_from(
        self, u: int, best: dict[int, AgentSet], leads_to_harm: Container[int], lower_bound: int
    ) -> AgentSet:
        """Extend the group of a successor if that meets the lower bound, and otherwise search."""
        moves = [(v, agent) for v, agent in self._network[u] if v in leads_to_harm]
        extended = [
            best[v] if agent == NOBODY else best[v] | 1 << agent for v, agent in moves if v in best
        ]
        candidate = min(extended, key=int.bit_count)
        least_onward = min(best[v].bit_count() if v in best else lower_bound for v, _ in moves)
        bounds = Bounds(lower=max(lower_bound, least_onward, self._able[u].bit_count()))
        if candidate.bit_count() <= bounds.lower:
            return candidate
        found = self._smallest_group([u], self._graph.harmful, members(self._able[u]), bounds)
        return agent_set(found or ())


class ExpandedResponsibility:
    """The answers of `Responsibility`, where the labels are on an expansion of the graph."""

    def __init__(
        self,
        graph: Graph,
        able: list[AgentSet],
        expansion: Expansion,
        agents: int,
        solver: CoreSolver | None = None,
    ):
        self._able, self._expansion = able, expansion
        network, size = expansion.network, len(expansion.network)
        tails = [u for u, moves in enumerate(network) for _ in moves]
        heads = [v for moves in network for v, _ in moves]
        successors, predecessors = adjacency(size, tails, heads)
        self._starts = tuple(state for start in graph.initial for state in expansion.entries[start])
        states = Graph(
            names=("",) * size,
            successors=successors,
            predecessors=predecessors,
            initial=self._starts,
            harmful=frozenset(expansion.harmful),
            nature=frozenset(),
        )
        self._in_states = Responsibility(states, [0] * size, network, agents, solver)

    def able(self) -> list[AgentSet]:
        """Return the agents who can avoid harm from each node."""
        return self._able

    def witness(self, targets: Collection[int], bounds: Bounds) -> HarmfulPath | None:
        """Return a path to one of the targets with the fewest responsible agents, or None."""
        if not self._starts:
            return None
        node_of = self._expansion.node_of
        ends = {state for state in self._expansion.harmful if node_of[state] in targets}
        found = self._in_states.witness(ends, bounds)
        return None if found is None else HarmfulPath(found.group, self._nodes(found.path))

    def groups(
        self,
        most: int,
        below: Rank = INFINITY,
        lister: CoreLister | None = None,
        harms: Collection[int] | None = None,
    ) -> list[HarmfulPath]:
        """Return the smallest minimal groups of some harms, or of all, each with a path."""
        if not self._starts:
            return []
        ends = zip(self._expansion.harmful, self._nodes(self._expansion.harmful), strict=True)
        harm_at = {state: harm for state, harm in ends if harms is None or harm in harms}
        found = self._in_states.groups_at(harm_at, most, below, lister)
        return [HarmfulPath(group, self._nodes(path)) for group, path in found]

    def _nodes(self, states: Iterable[int]) -> list[int]:
        nodes = (self._expansion.node_of[state] for state in states)
        return [node for node in nodes if node is not None]

    def rho(self) -> list[Rank]:
        """Return the responsibility index ρ of each node."""
        of_state = self._in_states.rho()
        return [
            min((of_state[state] for state in states), default=INFINITY)
            for states in self._expansion.entries
        ]


class ResponsibilityWithSets(Responsibility):
    """With information sets, an agent who is able from the start is responsible without a move."""

    def rho(self) -> list[Rank]:
        """Return the responsibility index ρ of each node."""
        expansion = with_entry_labels(self._graph, self._network, self._able)
        return ExpandedResponsibility(self._graph, self._able, expansion, self._agents).rho()
