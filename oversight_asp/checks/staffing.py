"""Checking control against the rules on who may take which role."""

from oversight_asp.errors import Disagreement
from oversight_asp.model.mechanism import Mechanism
from oversight_asp.text.messages import listing


def broken_rules(mechanism: Mechanism) -> list[str]:
    """Describe each rule that today's control breaks. One node of a role is enough to hold it."""
    staffing, agents, owner = mechanism.staffing, mechanism.agents, mechanism.today.owner
    if not staffing:
        return []
    holders = {
        role: sorted({owner[u] for u in nodes if u in owner})
        for role, nodes in staffing.all_roles(mechanism.graph).items()
    }
    roles_of: dict[int, list[str]] = {}
    broken = []
    for role, who in holders.items():
        if len(who) > 1:
            names = [agents[agent] for agent in who]
            broken.append(f"role {role}: it is split among {listing(names)}")
        for agent in who:
            roles_of.setdefault(agent, []).append(role)
            if role in staffing.allowed and agent not in staffing.allowed[role]:
                permitted = listing(mechanism.allowed[role])
                broken.append(f"allowed: {agents[agent]} has {role}, which is only for {permitted}")
    for first, second in staffing.apart:
        for agent in holders[first]:
            if agent in holders[second]:
                broken.append(f"apart({first},{second}): {agents[agent]} has both")
    for agent, most in staffing.capacity.items():
        name, roles = agents[agent], roles_of.get(agent, [])
        if len(roles) > most:
            broken.append(f"capacity({name},{most}): {name} has {listing(roles)}")
    return broken


def check_staffing(arranged: Mechanism) -> None:
    """Check that an assignment which a search has found keeps every rule."""
    if broken := broken_rules(arranged):
        raise Disagreement(f"the check failed: the assignment breaks {broken[0]}")
