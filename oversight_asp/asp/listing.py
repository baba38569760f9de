"""Listing minimal groups of rogues, size by size."""

from collections.abc import Iterable, Sequence

from oversight_asp.asp.library import SHIPPED
from oversight_asp.asp.solver import CORE_GUIDED, COST, Model, Solver
from oversight_asp.errors import Disagreement
from oversight_asp.model.bounds import Bounds
from oversight_asp.model.graph import INFINITY, Rank
from oversight_asp.model.groups import Group, group_of
from oversight_asp.runtime.progress import stage

# A move is where it leads and the agent that it needs, or a negative number for none.
Core = Sequence[Sequence[tuple[int, int]]]
LISTING = (CORE_GUIDED, "--opt-mode=optN", "--project=project")


def rogues(model: Model) -> Group:
    return group_of(agent for (agent,) in model["rogue"])


def minimal_models(solver: Solver, most: int, below: Rank = INFINITY) -> list[Model]:
    """The solver has audit/one_harm.lp, and the options of `LISTING`."""
    found: list[Model] = []
    while len(found) < most:
        stage("Listing the groups with clingo", len(found))
        models: list[Model] = []
        solver.each(models.append, most - len(found))
        if not models or len(models[-1]["rogue"]) >= below:
            break
        best = (model for model in models if model[COST] == models[-1][COST])
        level = {(rogues(model), *model["target"]): model for model in best}.values()
        found += level
        bodies = ([f"{p}({x})" for p in ("target", "rogue") for (x,) in m[p]] for m in level)
        solver.add("".join(f":- {', '.join(body)}." for body in bodies))
    return found[:most]


def smallest_in_core(core: Core, bounds: Bounds, cuts: Iterable[Iterable[int]] = ()) -> set[int]:
    model = Solver(_program(core, cuts), CORE_GUIDED).best(cost=bounds)
    if model is None:
        raise Disagreement("clingo finds no path to harm where Python found one")
    return {agent for (agent,) in model["rogue"]}


def groups_in_core(
    core: Core, most: int, below: Rank, cuts: Iterable[Iterable[int]]
) -> list[Group]:
    program = _program(core, cuts) + SHIPPED.text("audit/one_harm") + "#show target/1."
    return list(map(rogues, minimal_models(Solver(program, *LISTING), most, below)))


def _program(core: Core, cuts: Iterable[Iterable[int]]) -> str:
    """For the agents that open a way from node 0 to node 1.

    Each move that needs an agent gets a node in its middle, which that agent guards. Every way is
    known to need an agent from each of `cuts`, which clingo would be slow to find out.
    """
    program = [SHIPPED.text("collusion"), "initial(0). harmful(1). player(A) :- able(A,_)."]
    for u, moves in enumerate(core):
        for v, agent in moves:
            middle = f"via({agent},{v})"
            program.append(
                f"edge({u},{v})."
                if agent < 0
                else f"edge({u},{middle}). edge({middle},{v}). able({agent},{middle})."
            )
    program += (f":- {', '.join(f'not rogue({a})' for a in cut)}." for cut in cuts)
    return "".join(program) + "#show rogue/1."
