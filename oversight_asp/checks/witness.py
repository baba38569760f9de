"""Who is responsible along a path, and whether fewer could be."""

from collections.abc import Container, Sequence
from functools import cache, cached_property, reduce
from itertools import combinations, pairwise
from math import comb
from operator import and_

from oversight_asp.errors import Disagreement
from oversight_asp.model.graph import Control, Graph
from oversight_asp.model.groups import Group, members
from oversight_asp.model.notion import Notion
from oversight_asp.runtime.limits import check_time

_MANY_MOVES = 32
# Trying all smaller groups is exponential, so it is done only while it is cheap.
_MOST_GROUPS = 5000
_MOST_WORK = 10**8


class Replay:
    def __init__(self, graph: Graph, control: Control, notion: Notion):
        self._graph, self._control, self._notion = graph, control, notion

    def check_witness(self, path: Sequence[int], responsible: Group) -> None:
        if not path or path[0] not in self._graph.initial:
            raise Disagreement("the check failed: the witness does not start at an initial node")
        self.check_path(path, responsible)

    def check_path(self, path: Sequence[int], responsible: Group) -> None:
        """`path` leads to harm, and the agents responsible along it are exactly those given."""
        graph, names = self._graph, self._graph.names
        if path[-1] not in graph.harmful:
            raise Disagreement(f"the check failed: the path ends at {names[path[-1]]}, in no harm")
        actual = 0
        for u, v in pairwise(path):
            if v not in graph.successors[u]:
                raise Disagreement(f"the check failed: there is no edge {names[u]} -> {names[v]}")
            actual |= self._responsible_for(u, v)
        self._require_same(actual, responsible, f"responsible on the path to {names[path[-1]]}")

    def check_no_fewer(self, count: int, targets: Container[int]) -> bool:
        """No path from an initial node to `targets` has under `count` responsible agents.

        Returns False, having checked nothing, where there are too many groups to try.
        """
        graph = self._graph
        always = reduce(and_, (self._safe[q] for q in graph.initial))
        others = members(((1 << len(self._control.agents)) - 1) ^ always)
        size = min(count - 1 - always.bit_count(), len(others))
        if size < 0:
            return True
        total = comb(len(others), size)
        if total > _MOST_GROUPS or total * max(graph.edge_count, size) > _MOST_WORK:
            return False
        # All groups travel at once: bit i stands for the i-th of them.
        containing = dict.fromkeys(others, 0)
        for i, group in enumerate(combinations(others, size)):
            for agent in group:
                containing[agent] |= 1 << i

        @cache
        def covering(responsible: Group) -> int:
            return reduce(and_, (containing[a] for a in members(responsible & ~always)), -1)

        arrived = dict.fromkeys(graph.initial, (1 << total) - 1)
        frontier = set(arrived)
        while frontier:
            check_time()
            moving, frontier = frontier, set()
            for u in moving:
                if u in targets:
                    raise Disagreement(
                        f"the check failed: under {count} agents can let {graph.names[u]} happen"
                    )
                for v in graph.successors[u]:
                    if (
                        new := arrived[u]
                        & covering(self._responsible_for(u, v))
                        & ~arrived.get(v, 0)
                    ):
                        arrived[v] = arrived.get(v, 0) | new
                        frontier.add(v)
        return True

    def _responsible_for(self, u: int, v: int) -> Group:
        if (
            self._notion is Notion.BIMODAL
            and u in self._control.owner
            and self._open[u]
            and not self._open[v]
        ):
            return self._safe[u] | 1 << self._control.owner[u]
        return self._safe[u]

    def check_able(self, able: Sequence[Group]) -> None:
        for name, actual, claimed in zip(self._graph.names, self._safe, able, strict=True):
            self._require_same(actual, claimed, f"able to avoid harm from node {name}")

    def _require_same(self, actual: Group, claimed: Group, what: str) -> None:
        if actual != claimed:
            agent = members(actual ^ claimed)[0]
            verb = "is" if actual >> agent & 1 else "is not"
            raise Disagreement(f"the check failed: {self._control.agents[agent]} {verb} {what}")

    @cached_property
    def _safe(self) -> list[Group]:
        return _largest_safe_regions(self._graph, self._control)

    @cached_property
    def _open(self) -> list[Group]:
        """Harm is not yet certain where an agent who controlled every node could avoid it."""
        everywhere = {u: 0 for u, moves in enumerate(self._graph.successors) if moves}
        return _largest_safe_regions(self._graph, Control(("all",), everywhere))


def _largest_safe_regions(graph: Graph, control: Control) -> list[Group]:
    """Call every harmless node safe for everyone, and correct nodes until all are consistent."""
    everyone = (1 << len(control.agents)) - 1
    safe = [0 if v in graph.harmful else everyone for v in range(len(graph))]
    doubtful = {u for h in graph.harmful for u in graph.predecessors[h]}
    costly: set[int] = set()  # Nodes with many moves wait until nothing else is in doubt.
    while doubtful or costly:
        batch, doubtful = doubtful or costly, set()
        if batch is costly:
            costly = set()
        for u in batch:
            after_all, after_some = everyone, 0
            for v in graph.successors[u]:
                after_all &= safe[v]
                after_some |= safe[v]
            if u in control.owner:
                after_all |= after_some & 1 << control.owner[u]
            if after_all != safe[u]:
                safe[u] = after_all
                for t in graph.predecessors[u]:
                    (costly if len(graph.successors[t]) > _MANY_MOVES else doubtful).add(t)
    return safe
