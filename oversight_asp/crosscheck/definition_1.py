"""Comparing mechanism.lp with Python's validation, on small inputs that are just right or wrong."""

from functools import lru_cache
from typing import Any

from oversight_asp.asp.facts import facts
from oversight_asp.asp.solver import Solver
from oversight_asp.errors import InputError
from oversight_asp.model.mechanism import Mechanism

_GATE: dict[str, Any] = {"edges": [(0, 1), (0, 2)], "initial": [0], "harmful": [1]}
_CHANGES: list[dict[str, Any]] = [
    {},
    {"nodes": [0, 1, 2, 3], "initial": [3]},
    {"initial": [3], "harmful": [3]},
    {"nodes": [0, 1]},
    {"nodes": [1, 2], "initial": [1]},
    {"initial": []},
    {"initial": [3]},
    {"harmful": [0]},
    {"agents": [7], "control": {8: [0]}},
    {"control": {7: [2]}},
    {"control": {7: [0], 8: [0]}},
    {"nature": [2]},
    {"nature": [0], "control": {7: [0]}},
]
_PREDICATES = {"edges": "edge", "nodes": "node", "agents": "agent"}


@lru_cache(4)
def misjudged(encoding: str) -> str | None:
    """Describe an input that only one of the two accepts as a mechanism, if there is one."""
    for change in _CHANGES:
        given = _GATE | change
        control = [(a, u) for a, held in given.get("control", {}).items() for u in held]
        rows = {**given, "control": (), "controls": control}
        program = "".join(facts(_PREDICATES.get(key, key), rows[key]) for key in rows)
        accepted = Solver(encoding + program).first() is not None
        if accepted != _is_mechanism(given):
            return f"mechanism.lp wrongly {'accepts' if accepted else 'rejects'} {program}"
    return None


def _is_mechanism(arguments: dict[str, Any]) -> bool:
    try:
        Mechanism(**arguments)
    except InputError:
        return False
    return True
