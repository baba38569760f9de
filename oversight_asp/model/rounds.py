"""One simultaneous round: each agent moves once in every play, and sees nothing before it."""

from oversight_asp.model.graph import Control, Graph


def not_one_round(graph: Graph, control: Control) -> str | None:
    """What keeps this from being one, if anything.

    The nodes at each number of moves from the start must be one agent's only information set, or
    be nobody's. Play ends after the same number of moves, whatever they were.
    """
    names, seen = graph.names, set[int]()
    turn_at: dict[int, int] = {}
    level = set(graph.initial)
    while level:
        if again := level & seen:
            return f"play can come to {names[min(again)]} after different numbers of moves"
        seen |= level
        ends = {v for v in level if not graph.successors[v]}
        if ends and ends != level:
            return (
                f"play ends at {names[min(ends)]}, while it goes on at {names[min(level - ends)]}"
            )
        if (u := min(level & control.owner.keys(), default=None)) is not None:
            agent = control.agents[control.owner[u]]
            if told := level.difference(graph.alike(u)):
                return f"{agent} can tell {names[u]} from {names[min(told)]}"
            if (first := turn_at.setdefault(control.owner[u], u)) != u:
                return f"{agent} moves twice, at {names[first]} and at {names[u]}"
        level = {v for u in level for v in graph.successors[u]}
    if (u := min(control.owner.keys() - seen, default=None)) is not None:
        return f"{control.agents[control.owner[u]]} decides at {names[u]}, which play never reaches"
    return None
