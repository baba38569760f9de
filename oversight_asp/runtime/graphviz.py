"""Graphviz, an optional extra. It runs in a process of its own, as it cannot be interrupted."""

import os
import tempfile
from collections.abc import Callable
from importlib.util import find_spec
from typing import Any, TypeVar

from oversight_asp.errors import InputError, Undecided, warn
from oversight_asp.runtime.isolation import Crashed, isolated
from oversight_asp.runtime.limits import GROUND_GIB

T = TypeVar("T")


def available() -> bool:
    """Whether the graphviz extra is installed."""
    return find_spec("pygraphviz") is not None


def with_graph(work: Callable[..., T], dot: str, *args: object, purpose: str) -> T:
    """Return `work(graph, *args)`, for the pygraphviz graph that `dot` describes."""
    if not available():
        raise InputError(
            f'{purpose} needs the graphviz extra. Install it with: pip install "pygraphviz>=2.0"'
        )
    try:
        result: T = isolated(_serve, work, dot, args, gib=GROUND_GIB)
    except MemoryError:
        raise Undecided(f"Graphviz needs more than {GROUND_GIB:g} GiB for {purpose}") from None
    except Crashed as crash:
        raise InputError(f"Graphviz crashed in {purpose}: {crash}") from None
    return result


def _serve(work: Callable[..., T], dot: str, args: tuple[Any, ...]) -> T:
    import pygraphviz

    graph = pygraphviz.AGraph()
    with tempfile.TemporaryFile() as log:
        stderr = os.dup(2)
        os.dup2(log.fileno(), 2)  # Graphviz tells the line of an error only there.
        try:
            graph.from_string(dot)
        except pygraphviz.DotError:
            graph = None
        os.dup2(stderr, 2)
        log.seek(0)
        complaints = " ".join(log.read().decode(errors="replace").split())
    if graph is None or "Error:" in complaints:
        raise InputError(
            f"not DOT: {complaints.removeprefix('Error: ')[:300] or 'there is no graph'}"
        )
    if complaints:
        warn(f"Graphviz: {complaints.removeprefix('Warning: ')[:300]}")
    return work(graph, *args)
