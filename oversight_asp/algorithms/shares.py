"""Shapley values, in the game that a coalition wins if it contains one of the groups."""

from collections.abc import Collection, Iterator
from fractions import Fraction
from functools import reduce
from math import comb
from operator import or_

from oversight_asp.model.groups import Group, members
from oversight_asp.runtime.limits import check_time

_MOST_UNIONS = 1_000_000
MOST_AGENTS = 22  # for a table of all coalitions


def shares(groups: Collection[Group]) -> dict[int, Fraction] | None:
    """None where they cannot be had exactly. No group may be empty."""
    agents = members(reduce(or_, groups, 0))
    return _by_table(groups, agents) if len(agents) <= MOST_AGENTS else _by_unions(groups, agents)


def _by_unions(groups: Collection[Group], agents: list[int]) -> dict[int, Fraction] | None:
    """By inclusion and exclusion, the game is a sum of games that each need all of some union."""
    weights: dict[Group, int] = {}
    work = 0
    for group in groups:
        if (work := work + len(weights)) > _MOST_UNIONS:
            return None
        for union, weight in [*weights.items(), (0, -1)]:
            weights[union | group] = weights.get(union | group, 0) - weight
        weights = {union: weight for union, weight in weights.items() if weight}
    by_size: dict[int, dict[int, int]] = {agent: {} for agent in agents}
    for union, weight in weights.items():
        check_time()
        size = union.bit_count()
        for agent in members(union):
            by_size[agent][size] = by_size[agent].get(size, 0) + weight
    return {a: sum((Fraction(w, n) for n, w in by_size[a].items()), Fraction()) for a in agents}


def _by_table(groups: Collection[Group], agents: list[int]) -> dict[int, Fraction]:
    """Bit c of a number stands for coalition c, so one operation treats them all."""
    n = len(agents)
    table = bytearray(2**n // 8 + 1)
    for group in groups:
        coalition = sum(1 << i for i, agent in enumerate(agents) if group >> agent & 1)
        table[coalition // 8] |= 1 << coalition % 8
    winning, lacking = int.from_bytes(table, "little"), list(_lacking(n))
    for i, without in enumerate(lacking):
        winning |= (winning & without) << (1 << i)
    of_size = [1]
    for i in range(n):
        of_size = [a | b << (1 << i) for a, b in zip([*of_size, 0], [0, *of_size], strict=True)]
    found = {}
    for i, agent in enumerate(agents):
        check_time()
        swings = winning >> (1 << i) & ~winning & lacking[i]
        parts = (Fraction((swings & of_size[s]).bit_count(), n * comb(n - 1, s)) for s in range(n))
        found[agent] = sum(parts, Fraction())
    return found


def _lacking(n: int) -> Iterator[int]:
    """For each agent, the coalitions without it."""
    for i in range(n):
        mask = (1 << (1 << i)) - 1
        for j in range(i + 1, n):
            mask |= mask << (1 << j)
        yield mask
