"""Listing the minimal groups with clingo. collusion.lp calls their members rogues."""

from collections.abc import Iterable, Sequence

from oversight_asp.asp.library import SHIPPED
from oversight_asp.asp.solver import CORE_GUIDED, Model, Solver, cost_of
from oversight_asp.errors import Disagreement
from oversight_asp.model.graph import INFINITY, Rank
from oversight_asp.model.groups import AgentSet, agent_set
from oversight_asp.runtime.bounds import Bounds
from oversight_asp.runtime.progress import report_progress

# A move is where it leads and the agent that it needs, or a negative number for none.
Core = Sequence[Sequence[tuple[int, int]]]  # for each node, its moves
LISTING = (CORE_GUIDED, "--opt-mode=optN", "--project=project")


def rogues(model: Model) -> AgentSet:
    """Return the agents that an answer set of collusion.lp has going rogue."""
    return agent_set(agent for (agent,) in model["rogue"])


def minimal_models(solver: Solver, most: int, below: Rank = INFINITY) -> list[Model]:
    """Return an answer set for each minimal group with fewer than `below` agents, smallest first.

    The solver must have audit/one_harm.lp, and the options of `LISTING`.
    """
    found: list[Model] = []
    while len(found) < most:
        report_progress("Listing the groups with clingo", len(found))
        models: list[Model] = []
        solver.each(models.append, most - len(found))
        if not models or len(models[-1]["rogue"]) >= below:
            break
        # On its way to the optimum, clingo also gives worse models, and gives one optimum twice.
        optimal = (model for model in models if cost_of(model) == cost_of(models[-1]))
        distinct = {(rogues(model), *model["target"]): model for model in optimal}.values()
        found += distinct
        solver.add("".join(_rule_out_supersets(model) for model in distinct))
    return found[:most]


def _rule_out_supersets(model: Model) -> str:
    atoms = [f"target({harm})" for (harm,) in model["target"]]
    atoms += [f"rogue({agent})" for (agent,) in model["rogue"]]
    return f":- {', '.join(atoms)}."


def smallest_in_core(core: Core, bounds: Bounds, cuts: Iterable[Iterable[int]] = ()) -> set[int]:
    """Return the fewest agents who open a way through the core."""
    model = Solver(_program(core, cuts), CORE_GUIDED).best(cost=bounds)
    if model is None:
        raise Disagreement("clingo finds no path to harm where Python found one")
    return {agent for (agent,) in model["rogue"]}


def groups_in_core(
    core: Core, most: int, below: Rank, cuts: Iterable[Iterable[int]]
) -> list[AgentSet]:
    """Return up to `most` minimal groups that open a way, each smaller than `below`."""
    program = _program(core, cuts) + SHIPPED.text("audit/one_harm") + "#show target/1."
    return list(map(rogues, minimal_models(Solver(program, *LISTING), most, below)))


def _program(core: Core, cuts: Iterable[Iterable[int]]) -> str:
    """Return the program for the agents who open a way from node 0 to node 1.

    Each move that needs an agent gets a node in its middle, which that agent guards. Every way is
    known to need an agent from each of `cuts`, which clingo would be slow to find out.
    """
    program = [SHIPPED.text("collusion"), "initial(0). harmful(1). player(A) :- able(A,_)."]
    for u, moves in enumerate(core):
        for v, agent in moves:
            if agent < 0:
                program.append(f"edge({u},{v}).")
            else:
                middle = f"via({agent},{v})"
                program.append(f"edge({u},{middle}). edge({middle},{v}). able({agent},{middle}).")
    for cut in cuts:
        none_is_rogue = ", ".join(f"not rogue({agent})" for agent in cut)
        program.append(f":- {none_is_rogue}.")
    return "".join(program) + "#show rogue/1."
