"""Shapley values, in the game that a coalition wins if it contains one of the groups."""

from collections import Counter
from collections.abc import Collection
from fractions import Fraction
from functools import reduce
from math import comb
from operator import or_

from oversight_asp.model.groups import AgentSet, contains, members
from oversight_asp.runtime.limits import check_time

_MOST_UNIONS = 1_000_000
MOST_AGENTS = 22  # for a table of all coalitions


def shares(groups: Collection[AgentSet]) -> dict[int, Fraction] | None:
    """Return each agent's share, or None if that would take too long. No group may be empty."""
    agents = members(reduce(or_, groups, 0))
    if len(agents) <= MOST_AGENTS:
        return _by_table(groups, agents)
    return _by_unions(groups, agents)


def _by_unions(groups: Collection[AgentSet], agents: list[int]) -> dict[int, Fraction] | None:
    """By inclusion and exclusion, the game is a weighted sum of unanimity games.

    Each needs all members of some union of groups, and those members share its weight equally.
    """
    weights: dict[AgentSet, int] = {}
    work = 0
    for group in groups:
        work += len(weights)
        if work > _MOST_UNIONS:
            return None
        for union, weight in list(weights.items()):
            weights[union | group] = weights.get(union | group, 0) - weight
        weights[group] = weights.get(group, 0) + 1
        weights = {union: weight for union, weight in weights.items() if weight}
    weight_by_size: dict[int, Counter[int]] = {agent: Counter() for agent in agents}
    for union, weight in weights.items():
        check_time()
        for agent in members(union):
            weight_by_size[agent][union.bit_count()] += weight
    return {
        agent: sum((Fraction(weight, size) for size, weight in by_size.items()), Fraction())
        for agent, by_size in weight_by_size.items()
    }


def _by_table(groups: Collection[AgentSet], agents: list[int]) -> dict[int, Fraction]:
    """Count, for each agent, the coalitions that lose without it and win with it.

    A coalition is a number, with a bit for each agent. A *table* is a large integer with a bit for
    each coalition. So shifting a table left by 2**i adds agent i to all its coalitions at once.
    """
    n = len(agents)
    groups_table = bytearray(2**n // 8 + 1)
    for group in groups:
        coalition = sum(1 << i for i, agent in enumerate(agents) if contains(group, agent))
        groups_table[coalition // 8] |= 1 << (coalition % 8)
    winning = int.from_bytes(groups_table, "little")
    without = [_coalitions_without(i, n) for i in range(n)]
    for i in range(n):
        winning |= (winning & without[i]) << 2**i
    of_size = _coalitions_by_size(n)
    found = {}
    for i, agent in enumerate(agents):
        check_time()
        swings = (winning >> 2**i) & ~winning & without[i]
        found[agent] = Fraction()
        for size in range(n):
            found[agent] += Fraction((swings & of_size[size]).bit_count(), n * comb(n - 1, size))
    return found


def _coalitions_without(agent: int, n: int) -> int:
    table: int = (1 << 2**agent) - 1
    for later in range(agent + 1, n):
        table |= table << 2**later
    return table


def _coalitions_by_size(n: int) -> list[int]:
    tables = [1]  # Only the empty coalition has size 0.
    for agent in range(n):
        with_agent = [0, *(table << 2**agent for table in tables)]
        tables = [old | new for old, new in zip([*tables, 0], with_agent, strict=True)]
    return tables
