"""Notebooks ask an object for its picture, but the views are far above the objects."""

from collections.abc import Callable
from typing import ClassVar


class DrawsItself:
    """The package, which sees every layer, hands in the function that draws."""

    _drawers: ClassVar[list[Callable[[object], str | None]]] = []

    @staticmethod
    def draw_with(drawer: Callable[[object], str | None]) -> None:
        DrawsItself._drawers[:] = [drawer]

    def _repr_svg_(self) -> str | None:
        return self._drawers[0](self)
