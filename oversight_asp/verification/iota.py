"""Iota, from the engines chosen, once it has passed the checker."""

from oversight_asp.algorithms.iota import irrecoverability
from oversight_asp.asp.size import maximisation_is_quick
from oversight_asp.checks.agreement import require_agreement
from oversight_asp.checks.ranks import check_iota
from oversight_asp.model.graph import Graph, Rank
from oversight_asp.runtime.progress import stage
from oversight_asp.verification.choice import Engine


def checked_iota(graph: Graph, engine: Engine = "python") -> tuple[list[Rank], tuple[str, ...]]:
    """Iota, once it has passed the checker, and the engines that agreed on it."""
    if engine == "auto":
        engine = "both" if maximisation_is_quick(graph) else "python"
    answers = {}
    if engine != "asp":
        stage("Computing iota")
        answers["python"] = irrecoverability(graph)
    if engine != "python":
        from oversight_asp.asp.ranking import pointwise_maximum

        stage("Maximising over ranking functions")
        answers["asp"] = pointwise_maximum(graph)
    if engine == "both":
        require_agreement(graph, "iota", answers["python"], answers["asp"])
    iota = next(iter(answers.values()))
    stage("Checking iota")
    check_iota(graph, iota)
    return iota, tuple(answers)


def most_oversight(graph: Graph) -> Rank:
    iota, _ = checked_iota(graph)
    return min(iota[q] for q in graph.initial)
