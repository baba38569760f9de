"""One simultaneous round: each agent moves once in every play, and sees nothing before it."""

from oversight_asp.model.graph import Control, Graph


def why_not_one_round(graph: Graph, control: Control) -> str | None:
    """Return what keeps a mechanism from being one simultaneous round, or None if it is one.

    The nodes at each depth must be one agent's only information set, or be nobody's. Play must end
    after the same number of moves, whatever they were.
    """
    names = graph.names
    seen: set[int] = set()
    turn_of_agent: dict[int, int] = {}
    level = set(graph.initial)
    while level:
        if repeated := level & seen:
            return f"play can come to {names[min(repeated)]} after different numbers of moves"
        seen |= level
        ends = {v for v in level if not graph.successors[v]}
        if ends and ends != level:
            ending, going_on = names[min(ends)], names[min(level - ends)]
            return f"play ends at {ending}, while it goes on at {going_on}"
        if controlled := level & control.owner.keys():
            u = min(controlled)
            agent = control.agents[control.owner[u]]
            if others := level.difference(graph.alike(u)):
                return f"{agent} can tell {names[u]} from {names[min(others)]}"
            earlier = turn_of_agent.setdefault(control.owner[u], u)
            if earlier != u:
                return f"{agent} moves twice, at {names[earlier]} and at {names[u]}"
        level = {v for u in level for v in graph.successors[u]}
    if unreached := control.owner.keys() - seen:
        u = min(unreached)
        return f"{control.agents[control.owner[u]]} decides at {names[u]}, which play never reaches"
    return None
