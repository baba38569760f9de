"""The user's own rules, once ground: numbers in place of atoms, so that no name can clash."""

from dataclasses import dataclass, field

Weighted = list[tuple[int, int]]


@dataclass
class GroundRules:
    """A ground program. The rules are the arguments of the calls to clingo's backend."""

    assign: dict[tuple[int, int], int] = field(default_factory=dict)  # agent and role: the atom
    waivers: dict[str, int] = field(default_factory=dict)  # a rule: the atom that turns it off
    rules: list[tuple[bool, list[int], list[int]]] = field(default_factory=list)
    weight_rules: list[tuple[bool, list[int], int, Weighted]] = field(default_factory=list)
    costs: list[tuple[int, Weighted]] = field(default_factory=list)
    acyclic: list[tuple[int, int, list[int]]] = field(default_factory=list)
