"""A mechanism under other control."""

from oversight_asp.model.mechanism import Mechanism
from oversight_asp.unfolding.unfold import restaffed, unfold


def arrange(mechanism: Mechanism, assignment: dict[str, str], named: bool) -> Mechanism:
    control: dict[str, list[str]] = {}
    for role, nodes in mechanism.staffing.all_roles(mechanism.graph).items():
        control.setdefault(assignment[role], []).extend(mechanism.node_names.of(nodes))
    return mechanism.replace(control=control, agents=mechanism.agents if named else None)


def unconstrain(mechanism: Mechanism, **changes: object) -> Mechanism:
    return mechanism.replace(
        roles=None, allowed=None, apart=(), capacity=None, requires=None, **changes
    )


def reunfolded(mechanism: Mechanism, assignment: dict[str, str]) -> Mechanism | None:
    """A process with its desks given out anew, where `apart` or a vote then turns others away."""
    story = mechanism.origin.story
    if not (story and mechanism.origin.source):
        return None
    return unfold(
        restaffed(story.process, {desk: assignment[r] for r, desk in story.desks.items()})
    )
