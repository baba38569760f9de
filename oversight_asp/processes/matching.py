"""Giving each seat a different person, which is a bipartite matching."""

from collections.abc import Iterable


def can_fill(seats: Iterable[Iterable[str]], absent: str | None = None) -> bool:
    """Whether each seat can have a different one of its people, without the `absent` person."""
    seat_of: dict[str, Iterable[str]] = {}

    def fill(seat: Iterable[str], asked: set[str | None]) -> bool:
        """Find someone for the seat, moving others to another seat where they can be replaced."""
        for person in seat:
            if person in asked:
                continue
            asked.add(person)
            if person not in seat_of or fill(seat_of[person], asked):
                seat_of[person] = seat
                return True
        return False

    return all(fill(seat, {absent}) for seat in seats)
