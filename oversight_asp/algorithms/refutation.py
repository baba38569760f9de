"""Paths that show an assignment to fail, for a search that learns from them."""

from itertools import product

from oversight_asp.algorithms.responsibility import Responsibility
from oversight_asp.model.bounds import Bounds
from oversight_asp.model.problem import Assignment, Problem

# Paths from several initial nodes teach the search more in one round.
_PATHS_AT_ONCE = 8


def failing_paths(problem: Problem, assignment: Assignment) -> list[list[int]]:
    """Paths to harm with too few responsible agents: none just if the assignment works."""
    engine = Responsibility(problem.graph, problem.control(assignment), problem.bimodal)
    needs, paths = problem.needs(), []
    initial = problem.graph.initial
    starts = [initial[i::_PATHS_AT_ONCE] for i in range(min(len(initial), _PATHS_AT_ONCE))]
    for need, sources in product(sorted(set(needs.values())), starts):
        found = engine.witness({h for h in needs if needs[h] == need}, Bounds(), sources)
        if found and found[0].bit_count() < need:
            paths.append(found[1])
    return paths
