"""The defaults of a GraphML or DOT file, which networkx leaves among the graph's attributes."""

from collections.abc import Iterable, Mapping
from typing import Any

from oversight_asp.errors import warn
from oversight_asp.formats.graphs.attributes import ON_NODES, says_something, unquoted
from oversight_asp.model.names import listing


def take_defaults(
    about: dict[str, Any], nodes: Iterable[object], file: str
) -> tuple[dict[Any, object], dict[Any, object]]:
    """Removes them from `about`, and returns those of the nodes and those of the edges."""

    def take(key: str) -> dict[Any, object]:
        return dict(about.pop(key)) if isinstance(about.get(key), Mapping) else {}

    from_dot = take("node")
    weighty = [
        key
        for key, value in from_dot.items()
        if unquoted(str(key)).lower() in ON_NODES and key != "label" and says_something(value)
    ]
    # pygraphviz lists every attribute here, and tells where a default does not apply.
    used = {key for node in nodes if isinstance(node, Mapping) for key in node} if weighty else ()
    if any(key not in from_dot and key != "id" for key in used):
        warn(
            f"{file}: the default for {listing(weighty)} is given to all nodes, as pydot does not "
            "tell which it was for. Read the DOT file with load()."
        )
    return take("node_default") | from_dot, take("edge_default") | take("edge")
