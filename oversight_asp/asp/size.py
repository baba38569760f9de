"""How large a ground program would be, known before clingo is loaded."""

from math import comb

from oversight_asp.asp.notions import chain_length
from oversight_asp.errors import Undecided
from oversight_asp.model.graph import Control, Graph, distances
from oversight_asp.model.notion import Notion
from oversight_asp.model.problem import Problem
from oversight_asp.model.staffing import smallest_roles

# In ground rules, roughly: what clingo does in two seconds, and what fits in memory.
QUICK = 200_000
POSSIBLE = 30_000_000
_USUAL_ORDERS = 16
_SAMPLE = 20


def require_possible(rules: float, advice: str) -> None:
    if rules > POSSIBLE:
        raise Undecided(f"this is too large for clingo: over {POSSIBLE:,} ground rules. {advice}")


def is_small(graph: Graph) -> bool:
    """Whether trying every value at every node takes next to no time."""
    return regions(graph, len(graph)) <= QUICK / 4


def maximisation(graph: Graph) -> int:
    distance = distances(graph.predecessors, graph.harmful)
    return sum((len(out) + 2) * (distance.get(u, 0) + 1) for u, out in enumerate(graph.successors))


def maximisation_is_quick(graph: Graph) -> bool:
    # Its rules are simpler than the others, and take half as long.
    return len(graph) < QUICK / 8 and maximisation(graph) <= 2 * QUICK


def regions(graph: Graph, agents: int) -> int:
    return (2 * len(graph) + graph.edge_count) * (agents + 2)


def abilities(graph: Graph, agents: int, owners: int = 1) -> int:
    """hidden/ability.lp, where each set has so many possible `owners`. It is told from a sample."""
    sets = smallest_roles(graph) if graph.sets else []
    sample = sets[:: len(sets) // _SAMPLE + 1]
    onward = sum(len(distances(graph.successors, nodes)) for nodes in sample)
    visits = owners * onward * len(sets) // max(len(sample), 1) + agents * len(graph) * bool(sets)
    return visits * (1 + 2 * graph.edge_count // len(graph))


def verification_is_quick(graph: Graph, control: Control, every_node: bool, notion: Notion) -> bool:
    agents, deciding = len(control.agents), len(set(control.owner.values()))
    solves = min(2 ** min(agents, 20), len(graph)) if every_node else 1
    # Beyond this many agents it is the search for a group that takes the time.
    if deciding > 24 or regions(graph, agents) * solves > QUICK:
        return False
    if abilities(graph, agents) > QUICK / 4:  # Its rules are guesses, and take longer.
        return False
    orders = _USUAL_ORDERS if notion is Notion.HIGHER_ORDER else 1
    return regions(graph, agents * orders + chain_length(graph, notion)) * solves <= QUICK


def groups(problem: Problem) -> int:
    """The search with every group of agents tested at once."""
    sizes = {min(need - 1, problem.agents) for need in problem.needs().values() if need}
    largest = min(max(sizes, default=0), 40)  # Beyond that, it is far too large anyway.
    lists = sum(comb(problem.agents, n) for n in range(largest + 1))
    return regions(problem.graph, problem.agents) * (1 + lists)
