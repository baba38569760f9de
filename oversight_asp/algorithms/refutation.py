"""Paths that show an assignment to fail, for a search that learns from them."""

from oversight_asp.algorithms.moves import analyse_moves
from oversight_asp.model.problem import Assignment, Problem
from oversight_asp.runtime.bounds import Bounds


def failing_paths(problem: Problem, assignment: Assignment) -> list[list[int]]:
    """Return paths to harm with too few responsible agents. There are none if it works."""
    engine = analyse_moves(problem.graph, problem.control(assignment), problem.notion).engine()
    needs = problem.needs()
    paths = []
    for need in sorted(set(needs.values())):
        found = engine.witness({harm for harm in needs if needs[harm] == need}, Bounds())
        if found and found.size < need:
            paths.append(found.path)
    return paths
