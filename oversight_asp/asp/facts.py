"""Mechanisms as facts over integer ids, so that no name of the user's meets a constant of ours."""

from collections.abc import Iterable

from oversight_asp.model.graph import INFINITY, Control, Graph, InformationSet, Rank


def facts(name: str, rows: Iterable[object]) -> str:
    """Return one fact for each row, which is a tuple of arguments or a single one.

    >>> facts("edge", [(0, 1), (1, 2)]) + facts("initial", [0])
    'edge(0, 1).edge(1, 2).initial(0).'
    """
    return "".join(f"{name}{r}." if isinstance(r, tuple) else f"{name}({r})." for r in rows)


def graph_facts(graph: Graph) -> str:
    """Return the graph as the facts that mechanism.lp reads."""
    return (
        f"node(0..{len(graph) - 1})."
        + facts("edge", graph.edges())
        + facts("initial", graph.initial)
        + facts("harmful", sorted(graph.harmful))
        + facts("nature", sorted(graph.nature))
        + facts("forbidden_move", graph.forbidden_moves())
        + "".join(_set_facts(number, alike) for number, alike in enumerate(graph.sets))
    )


def _set_facts(number: int, alike: InformationSet) -> str:
    moves = ((u, v, x) for x, action in enumerate(alike.actions) for u, v in action.items())
    return facts("information_set", ((u, number) for u in alike.nodes)) + facts("action", moves)


def control_facts(control: Control) -> str:
    """Return the control as the facts that today.lp reads."""
    controls = facts("controls", ((agent, u) for u, agent in control.owner.items()))
    # agent/1 is optional, and is left out wherever it can be, so that both ways get tested.
    if len(set(control.owner.values())) == len(control.agents):
        return controls
    return facts("agent", range(len(control.agents))) + controls


def rank_term(rank: Rank) -> str:
    """Return a rank as the encodings write it."""
    return "inf" if rank == INFINITY else str(rank)
