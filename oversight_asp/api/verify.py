"""Does today's control ensure k-oversight?"""

from dataclasses import dataclass, field
from typing import Any

from oversight_asp.api.panel import Panel
from oversight_asp.api.result import Engine, Result, Subject, asking, by_name, require_engine
from oversight_asp.api.solve import most_oversight
from oversight_asp.checks.staffing import broken_rules
from oversight_asp.errors import Disagreement, Undecided, warn
from oversight_asp.model.bounds import Bounds
from oversight_asp.model.graph import INFINITY, Rank
from oversight_asp.model.groups import Found, members, responsibility_count
from oversight_asp.model.mechanism import Mechanism
from oversight_asp.model.names import whole_number


@dataclass(frozen=True)
class Witness:
    """A path to harm, the agents responsible along it, and how many that harm requires."""

    path: list[str]
    responsible: list[str]
    required: int


@dataclass(frozen=True)
class Verdict(Result):
    """`witness` leads to a harm that has too few responsible agents, or else has the fewest.

    `certified` says that the checker, too, has ruled out every smaller group. `vacuous` says that
    no harm can be reached. `violations` are the staffing rules that today's control breaks.
    """

    holds: bool
    k: int
    degree: Rank
    max_oversight: Rank
    witness: Witness | None = field(repr=False)
    bimodal: bool = field(repr=False)
    engines: tuple[str, ...] = field(repr=False)
    certified: bool = field(repr=False)
    rho: dict[str, Rank] | None = field(default=None, repr=False)
    able: dict[str, list[str]] | None = field(default=None, repr=False)
    vacuous: bool = field(default=False, repr=False)
    violations: list[str] = field(default_factory=list, repr=False)

    def __bool__(self) -> bool:
        return self.holds

    def to_dict(self) -> dict[str, Any]:
        absent = ("rho", "able") if self.rho is None else ()
        return {key: value for key, value in super().to_dict().items() if key not in absent}


def verify(
    mechanism: Subject,
    k: int = 1,
    *,
    bimodal: bool = False,
    nodes: bool = False,
    engine: Engine = "auto",
    strict: bool = False,
    timeout: float | None = None,
) -> Verdict:
    """Whether `k` agents are responsible along every path to harm, under today's control.

    With `nodes`, also the responsibility index and the able agents at every node.

    >>> edges = [("a", "b"), ("a", "ok"), ("b", "harm"), ("b", "ok")]
    >>> verify(Mechanism(edges, "a", "harm", control={"ann": ["a", "b"]}), k=2)
    Verdict(holds=False, k=2, degree=1, max_oversight=2)
    """
    require_engine(engine)
    whole_number(k, 1, "k")
    with asking(mechanism, strict, timeout) as mechanism:
        bounds = Bounds()
        try:
            return _verify(mechanism, k, bimodal, nodes, engine, bounds)
        except Undecided as limit:
            raise bounds.added_to(limit, "The degree is") from None


def _verify(
    mechanism: Mechanism, k: int, bimodal: bool, nodes: bool, engine: Engine, bounds: Bounds
) -> Verdict:
    graph, agents = mechanism.graph, mechanism.agents
    violations = broken_rules(mechanism)
    if violations:
        warn(f"today's control breaks {'; '.join(violations[:5])}" + _more(len(violations) - 5))
    most = most_oversight(graph)
    bounds.narrow(upper=most)
    panel = Panel(mechanism, bimodal, engine, nodes)
    found = panel.witness(graph.harmful, bounds)
    degree = responsibility_count(found)
    bounds.narrow(degree, degree)
    if degree > most or (degree == INFINITY) != (most == INFINITY):
        raise Disagreement(f"the degree, {degree}, does not fit the most oversight, {most}")
    needs = {h: mechanism.required.get(h, k) for h in graph.harmful}
    violation = _violation(panel, needs, found)
    witness = None
    if shown := violation or found:
        group, path = shown
        responsible = [agents[a] for a in members(group)]
        witness = Witness([graph.names[v] for v in path], responsible, needs[path[-1]])
    rho = able = None
    if nodes:
        rho = by_name(graph, panel.rho(degree))
        names = ([agents[a] for a in members(group)] for group in panel.able())
        able = dict(zip(graph.names, names, strict=True))
    holds = violation is None
    how = panel.ran(), panel.certified
    return Verdict(
        mechanism, holds, k, degree, most, witness, bimodal, *how, rho, able, not found, violations
    )


def _more(rules: int) -> str:
    return f"; and {rules:,} more (--json lists all)" if rules > 0 else ""


def _violation(panel: Panel, needs: dict[int, int], fewest: Found) -> Found:
    """A path to a harm with fewer responsible agents than it needs, the gravest harms first."""
    degree = responsibility_count(fewest)
    for need in sorted({need for need in needs.values() if need > degree}, reverse=True):
        if fewest and needs[fewest[1][-1]] == need:
            return fewest
        found = panel.witness({h for h in needs if needs[h] == need}, Bounds())
        if responsibility_count(found) < need:
            return found
    return None
