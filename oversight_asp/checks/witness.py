"""Who is responsible along a path, and whether fewer could be."""

from collections import Counter
from collections.abc import Callable, Container, Iterable, Iterator, Sequence
from functools import cache, cached_property, partial, reduce
from itertools import combinations, count, pairwise, starmap
from math import comb
from operator import and_, or_

from oversight_asp.checks.notions import rule_of
from oversight_asp.checks.regions import largest_safe_regions
from oversight_asp.checks.strategies import certified
from oversight_asp.errors import Disagreement
from oversight_asp.model.ability import Ability
from oversight_asp.model.graph import INFINITY, Control, Graph, Rank
from oversight_asp.model.groups import Group, members
from oversight_asp.model.notion import Notion
from oversight_asp.runtime.limits import check_time

# Trying all smaller groups is exponential, so it is done only while it is cheap.
_MOST_GROUPS = 5000
_MOST_WORK = 10**8
_GROUPS_AT_ONCE = 250


class Replay:
    def __init__(self, graph: Graph, control: Control, notion: Notion):
        self._graph, self._control = graph, control
        self._rule = rule_of(graph, notion)

    def check_witness(self, path: Sequence[int], responsible: Group) -> None:
        if not path or path[0] not in self._graph.initial:
            raise Disagreement("the check failed: the witness does not start at an initial node")
        self.check_path(path, responsible)

    def check_path(self, path: Sequence[int], responsible: Group) -> None:
        """`path` leads to harm, and the agents responsible along it are exactly those given."""
        graph, names = self._graph, self._graph.names
        if path[-1] not in graph.harmful:
            raise Disagreement(f"the check failed: the path ends at {names[path[-1]]}, in no harm")
        for u, v in pairwise(path):
            if v not in graph.successors[u]:
                raise Disagreement(f"the check failed: there is no edge {names[u]} -> {names[v]}")
        actual = self._along(path)
        self._require_same(actual, responsible, f"responsible on the path to {names[path[-1]]}")

    def check_no_fewer(self, fewest: int, targets: Container[int]) -> bool:
        """No path from an initial node to `targets` has under `fewest` responsible agents.

        Returns False, having checked nothing, where there are too many groups to try.
        """
        graph = self._graph
        always = reduce(and_, (self._safe[q] for q in graph.initial))
        others = members(((1 << len(self._control.agents)) - 1) ^ always)
        size = min(fewest - 1 - always.bit_count(), len(others))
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

        for harm, _ in self._ends(covering, (1 << total) - 1):
            if harm in targets:
                raise Disagreement(
                    f"the check failed: under {fewest} agents can let {graph.names[harm]} happen"
                )
        return True

    def check_groups(self, groups: Sequence[tuple[Group, Sequence[int]]]) -> None:
        """Each is responsible on its path, and without any one member cannot get to that harm."""
        for group, path in groups:
            self.check_witness(path, group)
        for i in range(0, len(groups), _GROUPS_AT_ONCE):
            self._check_minimal(groups[i : i + _GROUPS_AT_ONCE])

    def _check_minimal(self, groups: Sequence[tuple[Group, Sequence[int]]]) -> None:
        # Each bit stands for one group less one of its members.
        containing, aiming, bits = Counter[int](), Counter[int](), 0
        for group, path in groups:
            these = (1 << group.bit_count()) - 1 << bits
            aiming[path[-1]] |= these
            for agent in members(group):
                containing[agent] |= these ^ 1 << bits
                bits += 1
        covering = cache(lambda group: reduce(and_, (containing[a] for a in members(group)), -1))
        for harm, arrived in self._ends(covering, (1 << bits) - 1):
            if arrived & aiming[harm]:
                name = self._graph.names[harm]
                raise Disagreement(f"the check failed: a group of {name} has a member to spare")

    def order(self, path: Sequence[int]) -> int | None:
        """Only higher-order responsibility has one."""
        return None

    def _along(self, path: Sequence[int]) -> Group:
        return reduce(or_, starmap(self._responsible_for, pairwise(path)), 0)

    def _ends(self, covering: Callable[[Group], int], groups: int) -> Iterable[tuple[int, int]]:
        """The nodes to which one of `groups` can come, with nobody else responsible."""
        starts = dict.fromkeys(self._graph.initial, groups)
        return self._flood(starts, lambda u, v: covering(self._responsible_for(u, v))).items()

    def _flood(self, starts: dict[int, int], passing: Callable[[int, int], int]) -> dict[int, int]:
        arrived, frontier = dict(starts), set(starts)
        while frontier:
            check_time()
            moving, frontier = frontier, set()
            for u in moving:
                for v in self._graph.successors[u]:
                    if new := arrived[u] & passing(u, v) & ~arrived.get(v, 0):
                        arrived[v] = arrived.get(v, 0) | new
                        frontier.add(v)
        return arrived

    def _responsible_for(self, u: int, v: int) -> Group:
        if self._rule and u in self._control.owner and self._rule(u, v):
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
        return largest_safe_regions(self._graph, self._control)


class _HigherOrder(Replay):
    def order(self, path: Sequence[int]) -> int | None:
        lowest = min(self._first[v][0] for v in path)
        return None if lowest == INFINITY else int(lowest)

    def _along(self, path: Sequence[int]) -> Group:
        lowest = self.order(path)
        return reduce(
            or_, (able for n, able in map(self._first.__getitem__, path) if n == lowest), 0
        )

    def _ends(self, covering: Callable[[Group], int], groups: int) -> Iterator[tuple[int, int]]:
        first = self._first

        def passing(n: Rank, u: int, v: int) -> int:
            return 0 if first[u][0] < n else covering(first[u][1] if first[u][0] == n else 0)

        for n in {INFINITY, *(n for n, _ in first)}:
            before = self._flood(dict.fromkeys(self._graph.initial, groups), partial(passing, n))
            of_order = {v: some for v, some in before.items() if first[v][0] == n}
            yield from self._flood(of_order, partial(passing, n)).items()

    @cached_property
    def _first(self) -> list[tuple[Rank, Group]]:
        """For each node, the first order at which someone is able, and who."""
        found: dict[int, tuple[Rank, Group]] = {}
        for n in count(1):
            check_time()
            safe = largest_safe_regions(self._graph, self._control, found)
            new = {v: (n, able) for v, able in enumerate(safe) if able and v not in found}
            if not new:
                break
            found |= new
        return [found.get(v, (INFINITY, 0)) for v in range(len(self._graph))]


class _Hidden(Replay):
    def __init__(self, graph: Graph, control: Control, notion: Notion, shown: Iterable[Ability]):
        super().__init__(graph, control, notion)
        self._safe = certified(graph, control, shown)


def replay_of(
    graph: Graph, control: Control, notion: Notion, abilities: Iterable[Ability] = ()
) -> Replay:
    """With information sets, the checker finds no strategies, and judges the `abilities` given."""
    if graph.sets:
        return _Hidden(graph, control, notion, abilities)
    return (_HigherOrder if notion is Notion.HIGHER_ORDER else Replay)(graph, control, notion)
