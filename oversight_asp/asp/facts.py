"""Mechanisms as facts over integer ids, so that no name of the user's meets a constant of ours."""

from collections.abc import Iterable
from itertools import starmap

from oversight_asp.model.graph import INFINITY, Control, Graph, InformationSet, Rank


def facts(name: str, rows: Iterable[object]) -> str:
    """
    >>> facts("edge", [(0, 1), (1, 2)]) + facts("initial", [0])
    'edge(0, 1).edge(1, 2).initial(0).'
    """
    return "".join(f"{name}{r}." if isinstance(r, tuple) else f"{name}({r})." for r in rows)


def graph_facts(graph: Graph) -> str:
    return (
        f"node(0..{len(graph) - 1})."
        + facts("edge", graph.edges())
        + facts("initial", graph.initial)
        + facts("harmful", sorted(graph.harmful))
        + facts("nature", sorted(graph.nature))
        + facts("forbidden_move", graph.forbidden_moves())
        + "".join(starmap(_set_facts, enumerate(graph.sets)))
    )


def _set_facts(number: int, alike: InformationSet) -> str:
    moves = ((u, v, x) for x, action in enumerate(alike.actions) for u, v in action.items())
    return facts("information_set", ((u, number) for u in alike.nodes)) + facts("action", moves)


def control_facts(control: Control) -> str:
    held = ((a, u) for u, a in control.owner.items())
    # agent/1 is optional, and is left out wherever it can be, so that both ways get tested.
    has_idle = len(set(control.owner.values())) < len(control.agents)
    return facts("agent", range(len(control.agents) * has_idle)) + facts("controls", held)


def value(rank: Rank) -> str:
    return "inf" if rank == INFINITY else str(rank)
