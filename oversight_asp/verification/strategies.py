"""Checked safe regions, for the views that show them."""

from oversight_asp.algorithms.safety import able_agents, safe_moves
from oversight_asp.checks.witness import Replay
from oversight_asp.model.groups import Group
from oversight_asp.model.mechanism import Mechanism
from oversight_asp.model.names import Names
from oversight_asp.model.notion import Notion


def checked_able(mechanism: Mechanism) -> list[Group]:
    able = able_agents(mechanism.graph, mechanism.today)
    Replay(mechanism.graph, mechanism.today, Notion.COUNTERFACTUAL).check_able(able)
    return able


def strategy_of(mechanism: Mechanism, agent: str) -> dict[str, str]:
    """A safe move at each of the agent's nodes that has one."""
    graph, able = mechanism.graph, checked_able(mechanism)
    a = Names("agent", mechanism.agents).id(agent, "--strategy")
    own = (u for u, owner in mechanism.today.owner.items() if owner == a)
    return {graph.names[u]: graph.names[v] for u in own for v in safe_moves(graph, able, a, u)[:1]}
