"""Checked strategies, for those who show them."""

from oversight_asp.algorithms.conduct import Conduct
from oversight_asp.checks.witness import Replay
from oversight_asp.errors import option
from oversight_asp.model.mechanism import Mechanism
from oversight_asp.model.names import Names
from oversight_asp.model.notion import Notion
from oversight_asp.verification.engines import CheckedEngines


def checked_conduct(mechanism: Mechanism, notion: Notion) -> tuple[Conduct, Replay]:
    """With information sets the checker cannot see an ability that was missed, but clingo can."""
    engines = CheckedEngines(mechanism, notion, "auto" if mechanism.graph.sets else "python", False)
    engines.replay.check_able(engines.conduct.able)
    return engines.conduct, engines.replay


def strategies_of(mechanism: Mechanism) -> dict[str, dict[str, str]]:
    """For each agent, a safe move at each of its nodes that has one.

    With information sets, its strategy from the start comes before those of single sets.
    """
    graph, conduct = mechanism.graph, checked_conduct(mechanism, Notion.COUNTERFACTUAL)[0]
    moves: list[dict[int, int]] = [{} for _ in mechanism.agents]
    for u, agent in mechanism.today.owner.items():
        if safe := conduct.safe_moves(u):
            moves[agent][u] = safe[0]
    for agent, nodes, opening in conduct.abilities:
        moves[agent] |= opening if nodes == graph.initial else {}
    return {
        agent: {graph.names[u]: graph.names[v] for u, v in own.items()}
        for agent, own in zip(mechanism.agents, moves, strict=True)
    }


def strategy_of(mechanism: Mechanism, agent: str) -> dict[str, str]:
    Names("agent", mechanism.agents).id(agent, option("strategy"))
    return strategies_of(mechanism)[agent]
