"""Definition 5 for one arrangement of control, with each harm's own count."""

from dataclasses import dataclass

from oversight_asp.errors import Disagreement
from oversight_asp.model.bounds import Bounds
from oversight_asp.model.graph import INFINITY, Rank
from oversight_asp.model.groups import Found, responsibility_count
from oversight_asp.model.mechanism import Mechanism
from oversight_asp.model.notion import Notion
from oversight_asp.verification.choice import Engine
from oversight_asp.verification.engines import CheckedEngines
from oversight_asp.verification.iota import most_oversight


@dataclass(frozen=True)
class Judgement:
    """`violation` leads to a harm with too few responsible agents. `fewest` shows the degree."""

    engines: CheckedEngines
    most: Rank
    fewest: Found
    violation: Found

    @property
    def degree(self) -> Rank:
        return responsibility_count(self.fewest)


def judge(
    mechanism: Mechanism,
    k: int,
    notion: Notion,
    engine: Engine,
    nodes: bool = False,
    bounds: Bounds | None = None,
) -> Judgement:
    """`nodes` says that rho will be asked for. `bounds` follows what is known of the degree."""
    graph, bounds = mechanism.graph, bounds or Bounds()
    most = most_oversight(graph)
    bounds.narrow(upper=most)
    engines = CheckedEngines(mechanism, notion, engine, nodes)
    fewest = engines.witness(graph.harmful, bounds)
    degree = responsibility_count(fewest)
    bounds.narrow(degree, degree)
    if degree > most or (degree == INFINITY) != (most == INFINITY):
        raise Disagreement(f"the degree, {degree}, does not fit the most oversight, {most}")
    needs = {h: mechanism.required.get(h, k) for h in graph.harmful}
    return Judgement(engines, most, fewest, _violation(engines, needs, fewest))


def _violation(engines: CheckedEngines, needs: dict[int, int], fewest: Found) -> Found:
    """A path to a harm with fewer responsible agents than it needs, the gravest harms first."""
    degree = responsibility_count(fewest)
    for need in sorted({need for need in needs.values() if need > degree}, reverse=True):
        if fewest and needs[fewest[1][-1]] == need:
            return fewest
        found = engines.witness({h for h in needs if needs[h] == need}, Bounds())
        if responsibility_count(found) < need:
            return found
    return None
