"""How much oversight can this graph give, and who should control what?"""

from dataclasses import dataclass, field

from oversight_asp.algorithms.construction import construct
from oversight_asp.algorithms.iota import limiting_path
from oversight_asp.api.result import Result, Subject, asking, by_name
from oversight_asp.assignment.arranging import unconstrain
from oversight_asp.checks.ranks import check_construction
from oversight_asp.errors import InputError, warn
from oversight_asp.model.graph import INFINITY, Graph, Rank
from oversight_asp.model.mechanism import Mechanism
from oversight_asp.model.names import whole_number
from oversight_asp.runtime.progress import stage
from oversight_asp.verification.choice import Engine, require_engine
from oversight_asp.verification.iota import checked_iota

# Where harm cannot be reached, any k works. Agents beyond this many would only fill the memory.
_MOST_IDLE_AGENTS = 1000


@dataclass(frozen=True)
class Solution(Result):
    """The agents are named from "1". `limiting_path` shows why iota is no higher.

    With information sets the answer comes `by_search`, and may take more than k agents.
    Where k is given, `max_oversight` is then None if it was not found soon.
    """

    max_oversight: Rank | None
    k: int | None
    feasible: bool
    iota: dict[str, Rank] = field(repr=False)
    control: dict[str, list[str]] = field(repr=False)
    strategies: dict[str, dict[str, str]] = field(repr=False)
    limiting_path: list[str] | None = field(repr=False)
    engines: tuple[str, ...]
    by_search: bool = field(default=False, repr=False)

    def arranged(self) -> Mechanism:
        """The mechanism under the proposed control, less the constraints that `solve` ignores."""
        if not self.feasible:
            raise InputError("there is no arrangement, since this oversight cannot be had")
        if self.mechanism.staffing or self.mechanism.required:
            warn("the arrangement leaves out the roles, staffing rules and requires/2 of the input")
        return unconstrain(self.mechanism, control=self.control)


def solve(
    mechanism: Subject,
    k: int | None = None,
    *,
    engine: Engine = "auto",
    total: bool = False,
    strict: bool = False,
    timeout: float | None = None,
) -> Solution:
    """Give control to `k` agents so as to ensure k-oversight; without `k`, the most there can be.

    With `total`, agent 1 also gets the decision nodes that the construction leaves over.

    >>> two_gates = Mechanism([("a", "b"), ("a", "ok"), ("b", "harm"), ("b", "ok")], "a", "harm")
    >>> solve(two_gates).control
    {'1': ['b'], '2': ['a']}
    """
    require_engine(engine)
    if k is not None:
        whole_number(k, 1, "k")
    with asking(mechanism, strict, timeout) as mechanism:
        graph, k = mechanism.graph, k or mechanism.origin.k
        iota, engines = checked_iota(graph, engine)
        limiting = min(graph.initial, key=iota.__getitem__)
        most, found = _by_search(mechanism, k) if graph.sets else (iota[limiting], [])
        if k is None and most and most < INFINITY:
            k = int(most)
        feasible = (len(found) if most is None else most) >= (k or 1)
        control, strategies = {}, {}
        if k and feasible and found:
            from oversight_asp.verification.strategies import strategies_of

            control = {agent: list(nodes) for agent, nodes in found[k - 1].control.items()}
            strategies = strategies_of(found[k - 1])
        elif k and feasible:
            strategies = _strategies(graph, iota, k, total and not graph.sets)
            control = {agent: list(moves) for agent, moves in strategies.items()}
        limited = iota[limiting] < (k or 1)
        path = limiting_path(graph, iota, limiting) if limited else None
        return Solution(
            mechanism,
            max_oversight=most,
            k=k,
            feasible=feasible,
            iota=by_name(graph, iota),
            control=control,
            strategies=strategies,
            limiting_path=None if path is None else [graph.names[v] for v in path],
            engines=engines,
            by_search=bool(graph.sets),
        )


def _by_search(mechanism: Mechanism, k: int | None) -> tuple[Rank | None, list[Mechanism]]:
    from oversight_asp.assignment.by_search import arrangements  # It loads clingo.

    return arrangements(mechanism, k)


def _strategies(graph: Graph, iota: list[Rank], k: int, total: bool) -> dict[str, dict[str, str]]:
    stage("Giving out control")
    agent_of, move_of = construct(graph, iota, k, total)
    check_construction(graph, iota, k, agent_of, move_of)
    names = graph.names
    moves: list[dict[str, str]] = [{} for _ in range(min(k, max(len(graph), _MOST_IDLE_AGENTS)))]
    for u, agent in agent_of.items():
        moves[agent - 1][names[u]] = names[move_of[u]]
    return {str(agent): strategy for agent, strategy in enumerate(moves, 1)}
