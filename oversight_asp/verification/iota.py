"""The index ι from the engines chosen, once it has passed the checker."""

from typing import NamedTuple

from oversight_asp.algorithms.iota import irrecoverability
from oversight_asp.asp.size import maximisation_is_quick
from oversight_asp.checks.agreement import require_agreement
from oversight_asp.checks.ranks import check_iota
from oversight_asp.model.graph import Graph, Rank
from oversight_asp.runtime.progress import report_progress
from oversight_asp.verification.choice import Engine


class CheckedIota(NamedTuple):
    """The index ι of each node, and the engines that agreed on it."""

    iota: list[Rank]
    engines: tuple[str, ...]


def checked_iota(graph: Graph, engine: Engine = "python") -> CheckedIota:
    """Compute ι with the engines chosen, and check it."""
    if engine == "auto":
        engine = "both" if maximisation_is_quick(graph) else "python"
    answers = {}
    if engine != "asp":
        report_progress("Computing iota")
        answers["python"] = irrecoverability(graph)
    if engine != "python":
        from oversight_asp.asp.ranking import pointwise_maximum  # It loads clingo.

        report_progress("Maximising over ranking functions")
        answers["asp"] = pointwise_maximum(graph)
    if engine == "both":
        require_agreement(graph, "iota", answers["python"], answers["asp"])
    iota = answers["asp" if engine == "asp" else "python"]
    report_progress("Checking iota")
    check_iota(graph, iota)
    return CheckedIota(iota, tuple(answers))


def most_oversight(graph: Graph) -> Rank:
    """Return the least ι of an initial node, which no control can exceed (Theorem 2)."""
    iota = checked_iota(graph).iota
    return min(iota[start] for start in graph.initial)
