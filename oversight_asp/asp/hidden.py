"""Who is able where information is hidden, with the strategies that show it."""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import replace

from oversight_asp.asp import size
from oversight_asp.asp.facts import control_facts, facts, graph_facts
from oversight_asp.asp.library import SHIPPED, Encodings
from oversight_asp.asp.solver import CORE_GUIDED, Solver
from oversight_asp.errors import Disagreement
from oversight_asp.model.ability import Ability
from oversight_asp.model.graph import Control, Graph

_FILES = ("mechanism", "today", "hidden/sets", "hidden/ability")
# A set is named by a node of it, since the names of sets are terms.
_SHOWN = """
#show from_the_start(A) : claims(A,start).
#show claimed(A,U) : claims(A,I), looks(U,I), first(U).
#show opening(A,U,V) : picks(A,start,I,X), looks(U,I), leads(U,X,V).
#show move(T,U,V) : picks(_,Q,I,X), looks(T,Q), first(T), looks(U,I), leads(U,X,V).
"""


def abilities(graph: Graph, control: Control, encodings: Encodings = SHIPPED) -> list[Ability]:
    size.require_possible(size.abilities(graph, len(control.agents)), "Use --engine auto.")
    program = encodings.text(*_FILES, "hidden/most_able") + _facts(graph, control)
    program += facts("first", (u for u in control.owner if graph.alike(u)[0] == u))
    model = Solver(program + _SHOWN, CORE_GUIDED).best()
    if model is None:
        raise Disagreement("the encodings for able/2 have no answer set")
    moves: dict[tuple[str, int], dict[int, int]] = defaultdict(dict)
    for kind in ("opening", "move"):
        for key, u, v in model[kind]:
            moves[kind, key][u] = v
    return [
        *(Ability(a, graph.initial, moves["opening", a]) for (a,) in model["from_the_start"]),
        *(Ability(a, graph.alike(u), moves["move", u]) for a, u in model["claimed"]),
    ]


def strategy(
    graph: Graph, control: Control, agent: int, sources: Sequence[int]
) -> dict[int, int] | None:
    """One question by itself, for when the Python engine's search is long."""
    own = Control(("",), {u: 0 for u, a in control.owner.items() if a == agent})
    graph = replace(graph, initial=tuple(sources))
    size.require_possible(size.abilities(graph, 1), "Use --engine python.")
    program = SHIPPED.text(*_FILES) + _facts(graph, own) + ":- not claims(0,start). first(-1)."
    model = Solver(program + ":- claims(_,Q), Q != start." + _SHOWN).first()
    return None if model is None else {u: v for _, u, v in model["opening"]}


def _facts(graph: Graph, control: Control) -> str:
    return graph_facts(graph) + control_facts(control)
