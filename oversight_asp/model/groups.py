"""Groups of agents as integers: agent a is bit a."""

from collections.abc import Iterable

from oversight_asp.model.graph import INFINITY, Rank

Group = int
# A smallest responsible group and its path, or None where there is no path.
Found = tuple[Group, list[int]] | None


def group_of(agents: Iterable[int]) -> Group:
    return sum(1 << a for a in set(agents))


def members(group: Group) -> list[int]:
    """
    >>> members(group_of([3, 0]))
    [0, 3]
    """
    return [a for a, bit in enumerate(reversed(f"{group:b}")) if bit == "1"]


def responsibility_count(found: Found) -> Rank:
    """Definition 8, and infinity where there is no path."""
    return found[0].bit_count() if found else INFINITY
