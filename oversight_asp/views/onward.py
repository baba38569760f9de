"""Where to turn when the graph itself cannot give k."""

from oversight_asp.model.mechanism import Mechanism
from oversight_asp.verification.exits import exits_can_give

NEW_STEP = "`audit` proposes a further sign-off for -k {k}."


def way_forward(mechanism: Mechanism, k: int) -> str:
    if mechanism.origin.story or mechanism.graph.sets or mechanism.required:
        return NEW_STEP.format(k=k)
    if exits_can_give(mechanism, k):
        return f"`repair` finds where to add safe exits for -k {k}."
    return NEW_STEP.format(k=k) + " No new safe exit would do."
