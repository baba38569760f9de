"""Groups of agents as integers: agent a is bit a."""

from collections.abc import Iterable

Group = int


def group_of(agents: Iterable[int]) -> Group:
    return sum(1 << a for a in set(agents))


def members(group: Group) -> list[int]:
    """
    >>> members(group_of([3, 0]))
    [0, 3]
    """
    return [a for a, bit in enumerate(reversed(f"{group:b}")) if bit == "1"]
