"""A mechanism under other control."""

from oversight_asp.model.mechanism import Mechanism


def arrange(mechanism: Mechanism, assignment: dict[str, str], named: bool) -> Mechanism:
    """Return the mechanism with each role given to its agent. Idle agents stay if `named`."""
    control: dict[str, list[str]] = {}
    for role, nodes in mechanism.staffing.all_roles(mechanism.graph).items():
        control.setdefault(assignment[role], []).extend(mechanism.node_names.of(nodes))
    return mechanism.replace(control=control, agents=mechanism.agents if named else None)


def unconstrain(mechanism: Mechanism, **changes: object) -> Mechanism:
    """Return the mechanism without its roles, staffing rules and counts of single harms."""
    return mechanism.replace(
        roles=None, allowed=None, apart=(), capacity=None, requires=None, **changes
    )
