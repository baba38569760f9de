"""The defaults of a GraphML or DOT file, which networkx leaves among the graph's attributes."""

from collections.abc import Container, Iterable, Mapping
from typing import Any

from oversight_asp.errors import warn
from oversight_asp.formats.graphs.attributes import ON_NODES, says_something, unquoted
from oversight_asp.text.messages import listing


def take_defaults(
    about: dict[str, Any], nodes: Iterable[object], file: str
) -> tuple[dict[Any, object], dict[Any, object]]:
    """Remove the defaults from `about`, and return those of the nodes and those of the edges."""

    def take(key: str) -> dict[Any, object]:
        return dict(about.pop(key)) if isinstance(about.get(key), Mapping) else {}

    from_dot = take("node")
    bear_on_verdict = [
        key
        for key, value in from_dot.items()
        if unquoted(str(key)).lower() in ON_NODES and key != "label" and says_something(value)
    ]
    if bear_on_verdict and _is_from_pydot(from_dot, nodes):
        warn(
            f"{file}: the default for {listing(bear_on_verdict)} is given to all nodes, as pydot "
            "does not tell which it was for. Read the DOT file with load()."
        )
    return take("node_default") | from_dot, take("edge_default") | take("edge")


def _is_from_pydot(defaults: Container[object], nodes: Iterable[object]) -> bool:
    """pygraphviz lists every attribute among the defaults, and pydot does not."""
    used = {key for node in nodes if isinstance(node, Mapping) for key in node}
    return any(key not in defaults and key != "id" for key in used)
