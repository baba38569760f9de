"""Paths that show an assignment to fail, for a search that learns from them."""

from oversight_asp.algorithms.conduct import conduct
from oversight_asp.model.bounds import Bounds
from oversight_asp.model.problem import Assignment, Problem


def failing_paths(problem: Problem, assignment: Assignment) -> list[list[int]]:
    """Paths to harm with too few responsible agents: none just if the assignment works."""
    engine = conduct(problem.graph, problem.control(assignment), problem.notion).engine()
    needs, paths = problem.needs(), []
    for need in sorted(set(needs.values())):
        found = engine.witness({h for h in needs if needs[h] == need}, Bounds())
        if found and found[0].bit_count() < need:
            paths.append(found[1])
    return paths
