"""Letting notebooks ask a mechanism or a result for its picture.

The code that draws is in a higher layer than they are, so the package registers it here.
"""

from collections.abc import Callable

_drawers: list[Callable[[object], str | None]] = []


def register_drawer(drawer: Callable[[object], str | None]) -> None:
    """Set the function that returns an object's picture as SVG, or None if it has none."""
    _drawers[:] = [drawer]


class DrawsItself:
    """An object that a notebook shows as a picture."""

    def _repr_svg_(self) -> str | None:
        return _drawers[0](self)
