"""Control keeps the rules on who may take which role."""

from oversight_asp.errors import Disagreement
from oversight_asp.model.mechanism import Mechanism
from oversight_asp.model.names import listing


def broken_rules(mechanism: Mechanism) -> list[str]:
    """Each rule that today's control breaks. Whoever controls a node of a role is in that role."""
    staffing, agents, owner = mechanism.staffing, mechanism.agents, mechanism.today.owner
    if not staffing:
        return []
    holders = {
        role: sorted({owner[u] for u in nodes if u in owner})
        for role, nodes in staffing.all_roles(mechanism.graph).items()
    }
    held: dict[int, list[str]] = {}
    broken = []
    for role, who in holders.items():
        if len(who) > 1:
            broken.append(f"role {role}: it is split among {listing([agents[a] for a in who])}")
        for a in who:
            held.setdefault(a, []).append(role)
            if a not in staffing.allowed.get(role, who):
                permitted = listing(mechanism.allowed[role])
                broken.append(f"allowed: {agents[a]} has {role}, which is only for {permitted}")
    for r, s in staffing.apart:
        broken += [f"apart({r},{s}): {agents[a]} has both" for a in holders[r] if a in holders[s]]
    for a, most in staffing.capacity.items():
        if len(held.get(a, ())) > most:
            broken.append(f"capacity({agents[a]},{most}): {agents[a]} has {listing(held[a])}")
    return broken


def check_staffing(arranged: Mechanism) -> None:
    for rule in broken_rules(arranged):
        raise Disagreement(f"the check failed: the assignment breaks {rule}")
