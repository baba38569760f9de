"""Where do the fewest new safe exits make k-oversight possible?"""

from collections.abc import Sequence
from dataclasses import dataclass, field
from itertools import chain

from oversight_asp.api.result import Result, Subject, asking
from oversight_asp.asp.repair import fewest_vetoes
from oversight_asp.assignment import by_search
from oversight_asp.errors import Disagreement, InputError, Undecided, warn
from oversight_asp.model.bounds import Bounds
from oversight_asp.model.graph import Rank
from oversight_asp.model.mechanism import Mechanism
from oversight_asp.model.names import fresh_names, several, whole_number
from oversight_asp.model.staffing import smallest_roles
from oversight_asp.runtime.progress import stage
from oversight_asp.verification.iota import most_oversight


@dataclass(frozen=True)
class Repair(Result):
    """Each veto is a new move to `exit`. `ceiling` is what a veto at every permitted node gives."""

    feasible: bool
    k: int
    vetoes: list[str]
    exit: str = field(repr=False)
    max_oversight: Rank = field(repr=False)
    ceiling: Rank = field(repr=False)
    by_search: bool = field(default=False, repr=False)

    def __bool__(self) -> bool:
        return self.feasible

    def repaired(self) -> Mechanism:
        """The mechanism with the new moves. Control stays as it is."""
        if not self.feasible:
            raise InputError(f"no vetoes make {self.k}-oversight possible")
        return _with_vetoes(self.mechanism, self.vetoes, self.exit)


def repair(
    mechanism: Subject, k: int | None = None, *, strict: bool = False, timeout: float | None = None
) -> Repair:
    """The fewest decision nodes at which a new move to a safe sink makes `solve` reach `k`.

    An information set counts as one, and gets the move at all its nodes.
    """
    with asking(mechanism, strict, timeout) as mechanism:
        if k is None and mechanism.origin.k is None:
            raise InputError("repair needs -k, the oversight that is wanted")
        k = whole_number(mechanism.origin.k if k is None else k, 1, "k")
        exit, permitted = _safe_sink(mechanism), _permitted(mechanism)
        now = _most(mechanism)
        everywhere = mechanism.node_names.of(chain.from_iterable(permitted))
        ceiling = _most(_with_vetoes(mechanism, everywhere, exit))
        vetoes = _fewest(mechanism, k, exit, permitted) if now < k <= ceiling else []
        searched = bool(mechanism.graph.sets)
        return Repair(mechanism, k <= ceiling, k, vetoes, exit, now, ceiling, searched)


def _most(mechanism: Mechanism) -> Rank:
    graph = mechanism.graph
    return by_search.most_by_search(mechanism) if graph.sets else most_oversight(graph)


def _permitted(mechanism: Mechanism) -> list[tuple[int, ...]]:
    graph = mechanism.graph
    marked = set(mechanism.veto_nodes or graph.assignable())
    for alike in graph.sets:
        if 0 < len(marked.intersection(alike.nodes)) < len(alike.nodes):
            warn(f"can_veto names only part of information set {alike.name}, so it gets no veto")
    return [nodes for nodes in smallest_roles(graph) if marked.issuperset(nodes)]


def _fewest(mechanism: Mechanism, k: int, exit: str, permitted: list[tuple[int, ...]]) -> list[str]:
    def repaired(nodes: list[int]) -> Mechanism:
        return _with_vetoes(mechanism, mechanism.node_names.of(nodes), exit)

    stage("Placing the fewest vetoes")
    bounds = Bounds(1, len(permitted))
    try:
        if mechanism.graph.sets:
            found = by_search.fewest_vetoes(mechanism, k, permitted, bounds, repaired)
        else:
            found = fewest_vetoes(mechanism.graph, k, mechanism.veto_nodes, bounds) or []
    except Undecided as limit:
        raise bounds.added_to(limit, "The fewest vetoes are") from None
    if most_oversight(repaired(found).graph) < k:
        raise Disagreement(f"by Python's iota, clingo's vetoes do not give {k}-oversight")
    return list(mechanism.node_names.of(found))


def _safe_sink(mechanism: Mechanism) -> str:
    if sinks := mechanism.graph.safe_sinks():
        return mechanism.nodes[sinks[0]]
    return fresh_names("vetoed", mechanism.node_names.ids, joint="")[0]


def _with_vetoes(mechanism: Mechanism, vetoes: Sequence[str], exit: str) -> Mechanism:
    if not vetoes:
        return mechanism
    actions, in_sets = dict(mechanism.actions), mechanism.information_set
    taken = {
        t for (u, _), texts in actions.items() if u in in_sets for t in map(str, several(texts))
    }
    [word] = fresh_names("veto", taken, joint="")
    for u in vetoes:
        if (u, exit) not in actions:
            actions[u, exit] = word
        elif u in in_sets:
            actions[u, exit] = (*map(str, several(actions[u, exit])), word)
    edges = [*mechanism.edges, *((u, exit) for u in vetoes)]
    return mechanism.replace(nodes=[*mechanism.nodes, exit], edges=edges, actions=actions)
