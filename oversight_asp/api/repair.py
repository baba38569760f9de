"""Where do the fewest new safe exits make k-oversight possible?"""

from collections.abc import Sequence
from dataclasses import dataclass, field
from itertools import count

from oversight_asp.api.result import Result, Subject, asking
from oversight_asp.asp.repair import fewest_vetoes
from oversight_asp.errors import Disagreement, InputError, Undecided
from oversight_asp.model.bounds import Bounds
from oversight_asp.model.graph import Rank
from oversight_asp.model.mechanism import Mechanism
from oversight_asp.model.names import whole_number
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

    def __bool__(self) -> bool:
        return self.feasible

    def repaired(self) -> Mechanism:
        """The mechanism with the new moves. Control stays as it is."""
        if not self.feasible:
            raise InputError(f"no vetoes make {self.k}-oversight possible")
        return _with_vetoes(self.mechanism, self.vetoes, self.exit)


def repair(
    mechanism: Subject, k: int, *, strict: bool = False, timeout: float | None = None
) -> Repair:
    """The fewest decision nodes at which a new move to a safe sink makes `solve` reach `k`."""
    whole_number(k, 1, "k")
    with asking(mechanism, strict, timeout) as mechanism:
        graph, exit = mechanism.graph, _safe_sink(mechanism)
        permitted = mechanism.node_names.of(mechanism.veto_nodes or graph.assignable())
        now = most_oversight(graph)
        ceiling = most_oversight(_with_vetoes(mechanism, permitted, exit).graph)
        vetoes = _fewest(mechanism, k, exit, len(permitted)) if now < k <= ceiling else []
        return Repair(mechanism, k <= ceiling, k, vetoes, exit, now, ceiling)


def _fewest(mechanism: Mechanism, k: int, exit: str, permitted: int) -> list[str]:
    stage("Placing the fewest vetoes")
    bounds = Bounds(1, permitted)
    try:
        found = fewest_vetoes(mechanism.graph, k, mechanism.veto_nodes, bounds)
    except Undecided as limit:
        raise bounds.added_to(limit, "The fewest vetoes are") from None
    vetoes = list(mechanism.node_names.of(found or ()))
    if most_oversight(_with_vetoes(mechanism, vetoes, exit).graph) < k:
        raise Disagreement(f"by Python's iota, clingo's vetoes do not give {k}-oversight")
    return vetoes


def _safe_sink(mechanism: Mechanism) -> str:
    if sinks := mechanism.graph.safe_sinks():
        return mechanism.nodes[sinks[0]]
    names = ("vetoed" if i == 1 else f"vetoed{i}" for i in count(1))
    return next(name for name in names if name not in mechanism.node_names.ids)


def _with_vetoes(mechanism: Mechanism, vetoes: Sequence[str], exit: str) -> Mechanism:
    if not vetoes:
        return mechanism
    new = [(u, exit) for u in vetoes]
    return mechanism.replace(
        nodes=[*mechanism.nodes, exit],
        edges=[*mechanism.edges, *new],
        actions=dict.fromkeys(new, "veto") | mechanism.actions,
    )
