"""The file from `get_graph().to_json()`."""

from typing import Any

from oversight_asp.errors import InputError
from oversight_asp.formats.json import parse_json
from oversight_asp.formats.processes.langgraph.wiring import (
    DEFAULT_HANDLER,
    END,
    START,
    Router,
    Wiring,
)

_SHAPE = 'LangGraph\'s JSON is an object with the lists "nodes" and "edges"'
_HANDLER = "__error_handler__"
_LOST = (
    "the export is taken to show all that can run, since we could not look into any code. It hides "
    "a plain edge beside a conditional one to the same node, a second router, a router without a "
    "path map, and every undeclared jump by Command or Send: from_langgraph sees those"
)


def wiring_of_json(text: str) -> Wiring:
    data = parse_json(text)
    if not isinstance(data, dict) or not all(
        isinstance(data.get(k), list) for k in ("nodes", "edges")
    ):
        raise InputError(_SHAPE)
    wiring = Wiring(assumptions=[_LOST])
    for i, node in enumerate(data["nodes"], 1):
        if (id := _text(node, "id", f"node {i}")) not in (START, END):
            wiring.add_node(id, node.get("metadata"))
    routers: dict[str, dict[str, str]] = {}
    for i, edge in enumerate(data["edges"], 1):
        u, v = (_text(edge, end, f"edge {i}") for end in ("source", "target"))
        if not isinstance(conditional := edge.get("conditional") or False, bool):
            raise InputError(f"conditional of edge {i} is {conditional!r}. Write true or false.")
        if conditional:
            targets, label = routers.setdefault(u, {}), str(edge.get("data") or v).strip() or v
            targets[f"{label} ({v})" if label in targets else label] = v
        else:
            wiring.edges.append((u, v))
    wiring.routers = [Router(node, targets) for node, targets in routers.items()]
    for node in wiring.nodes:
        handlers = [h for h in (_HANDLER + node, DEFAULT_HANDLER) if h in wiring.nodes]
        if handlers and not node.startswith((_HANDLER, DEFAULT_HANDLER)):
            wiring.handlers[node] = handlers[0]
    return wiring


def _text(item: Any, key: str, what: str) -> str:
    if not isinstance(item, dict) or not isinstance(item.get(key), str | int) or item[key] == "":
        raise InputError(f'{what} has no "{key}"')
    return str(item[key])
