"""Checked safe regions, for those who show them."""

from oversight_asp.algorithms.conduct import Conduct, conduct
from oversight_asp.algorithms.safety import safe_moves
from oversight_asp.checks.witness import Replay, replay_of
from oversight_asp.model.mechanism import Mechanism
from oversight_asp.model.names import Names
from oversight_asp.model.notion import Notion


def checked_conduct(mechanism: Mechanism, notion: Notion) -> tuple[Conduct, Replay]:
    found = conduct(mechanism.graph, mechanism.today, notion)
    replay = replay_of(mechanism.graph, mechanism.today, notion)
    replay.check_able(found.able)
    return found, replay


def strategy_of(mechanism: Mechanism, agent: str) -> dict[str, str]:
    """A safe move at each of the agent's nodes that has one."""
    graph, able = mechanism.graph, checked_conduct(mechanism, Notion.COUNTERFACTUAL)[0].able
    a = Names("agent", mechanism.agents).id(agent, "--strategy")
    own = (u for u, owner in mechanism.today.owner.items() if owner == a)
    return {graph.names[u]: graph.names[v] for u in own for v in safe_moves(graph, able, a, u)[:1]}
