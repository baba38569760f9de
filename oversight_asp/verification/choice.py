"""Which engines answer a question."""

from typing import Literal, get_args

from oversight_asp.errors import InputError

Engine = Literal["auto", "both", "python", "asp"]


def require_engine(engine: str) -> None:
    """Refuse a name that is no choice of engines."""
    if engine not in get_args(Engine):
        raise InputError(f"unknown engine {engine}. Choose from {', '.join(get_args(Engine))}.")
