"""Joining the user's ground rules to a search."""

from collections import defaultdict

import clingo

from oversight_asp.asp.solver import atom
from oversight_asp.formats.programs.ground_rules import GroundRules, Weighted


def add_user_rules(ground: GroundRules, control: clingo.Control) -> dict[str, int]:
    """Add the rules to a search. Return, for each of them, the atom that turns it off."""
    with control.backend() as backend:
        # The rules were ground by another clingo, so their atoms need new numbers in this one.
        fresh: dict[int, int] = defaultdict(backend.add_atom)

        def literals(old: list[int]) -> list[int]:
            return [fresh[n] if n > 0 else -fresh[-n] for n in old]

        def weighted(old: Weighted) -> Weighted:
            return [(literals([n])[0], weight) for n, weight in old]

        for choice, head, body in ground.rules:
            backend.add_rule(literals(head), literals(body), choice)
        for choice, head, bound, terms in ground.weight_rules:
            backend.add_weight_rule(literals(head), bound, weighted(terms), choice)
        for u, v, condition in ground.acyclic:
            backend.add_acyc_edge(u, v, literals(condition))
        # The user's costs keep their order, and only break the ties that ours leave.
        priorities = sorted({priority for priority, _ in ground.costs}, reverse=True)
        for priority, terms in ground.costs:
            backend.add_minimize(-1 - priorities.index(priority), weighted(terms))
        for (agent, role), theirs in ground.assign.items():
            ours = backend.add_atom(atom("assign", agent, role))
            # Two constraints make the user's assign/2 equal to ours.
            backend.add_rule([], [ours, -fresh[theirs]])
            backend.add_rule([], [-ours, fresh[theirs]])
        return {rule: fresh[waiver] for rule, waiver in ground.waivers.items()}
