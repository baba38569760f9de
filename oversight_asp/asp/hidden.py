"""Who is able where information is hidden, with the strategies that show it."""

from collections.abc import Sequence
from dataclasses import replace

from oversight_asp.asp import size
from oversight_asp.asp.facts import control_facts, facts, graph_facts
from oversight_asp.asp.library import SHIPPED, Encodings
from oversight_asp.asp.solver import Model, Solver
from oversight_asp.errors import Disagreement
from oversight_asp.model.ability import Ability
from oversight_asp.model.graph import Control, Graph

_FILES = ("mechanism", "today", "hidden/sets", "hidden/ability")
# A set is shown as its first node, since the names of sets are terms.
_SHOWN = """
named(I,U) :- looks(U,I), first(U). named(start,start).
#show claim(A,U) : claims(A,Q), named(Q,U).
#show move(A,T,U,V) : picks(A,Q,node(U),V), named(Q,T).
#show pick(A,T,U,X) : picks(A,Q,set(I),X), named(Q,T), named(set(I),U).
"""


def abilities(graph: Graph, control: Control, encodings: Encodings = SHIPPED) -> list[Ability]:
    """Return each set from which an agent can avoid harm, and the start if it can from there."""
    size.require_possible(size.abilities(graph, len(control.agents)), "Use --engine auto.")
    program = encodings.text(*_FILES, "hidden/most_able") + _facts(graph, control)
    model = Solver(program + _SHOWN, "--heuristic=Domain").first()
    if model is None:
        raise Disagreement("the encodings for able/2 have no answer set")
    return _claims(graph, model)


def strategy(
    graph: Graph, control: Control, agent: int, sources: Sequence[int]
) -> dict[int, int] | None:
    """Return a strategy by which one agent avoids harm from `sources`, if there is one.

    The Python engine asks this when its own search is long.
    """
    own = Control(("",), {u: 0 for u, a in control.owner.items() if a == agent})
    graph = replace(graph, initial=tuple(sources))
    size.require_possible(size.abilities(graph, 1), "Use --engine python.")
    just_this = ":- not claims(0,start). :- claims(_,Q), Q != start."
    model = Solver(SHIPPED.text(*_FILES) + _facts(graph, own) + just_this + _SHOWN).first()
    return None if model is None else dict(_claims(graph, model)[0].moves)


def _claims(graph: Graph, model: Model) -> list[Ability]:
    moves: dict[tuple[object, ...], dict[int, int]] = {claim: {} for claim in model["claim"]}
    for agent, start, u, v in model["move"]:
        moves[agent, start][u] = v
    for agent, start, u, action in model["pick"]:
        moves[agent, start] |= graph.set_of[u].actions[action]
    found = []
    for agent, start in model["claim"]:
        nodes = graph.initial if start == "start" else graph.alike(start)
        found.append(Ability(agent, nodes, moves[agent, start]))
    return found


def _facts(graph: Graph, control: Control) -> str:
    firsts = facts("first", (u for u in control.owner if graph.alike(u)[0] == u))
    return graph_facts(graph) + control_facts(control) + firsts
