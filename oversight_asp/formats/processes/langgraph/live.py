"""A `StateGraph` itself, which knows more than its export does."""

from collections.abc import Iterator, Mapping
from types import CodeType
from typing import Any

from oversight_asp.errors import InputError
from oversight_asp.formats.processes.langgraph.wiring import Wiring

_PARTS = ("nodes", "edges", "branches", "waiting_edges")


def wiring_of_graph(graph: Any) -> Wiring:
    builder = getattr(graph, "builder", graph)
    if not all(hasattr(builder, part) for part in _PARTS):
        raise InputError(f"from_langgraph takes a StateGraph, and not a {type(graph).__name__}")
    wiring = Wiring(edges=sorted(builder.edges))
    wiring.joins = sorted((tuple(sources), v) for sources, v in builder.waiting_edges)
    for node, spec in builder.nodes.items():
        wiring.add_node(node, spec.metadata)
        if handler := getattr(spec, "error_handler_node", None):
            wiring.handlers[node] = handler
        if ends := spec.ends:
            labels = ends if isinstance(ends, Mapping) else {}
            wiring.routers.append((node, {v: v for v in ends} if not labels else _by_label(labels)))
        elif _may_jump(spec.runnable):
            raise InputError(
                f"node {node} uses Command(goto=...), but does not declare where it can go. Give "
                "destinations=, or the return type Command[Literal[...]]."
            )
        if hidden := next(_harms_inside(spec.runnable), None):
            raise InputError(
                f"node {node} is a graph with the harmful node {hidden} in it. Read that graph by "
                f"itself, or move the mark to {node}."
            )
    for node, branches in builder.branches.items():
        for name, branch in branches.items():
            if not branch.ends:
                raise InputError(
                    f"the router {name} of node {node} has no path map, so it could go anywhere. "
                    "List its targets in add_conditional_edges."
                )
            wiring.routers.append((node, _by_label({v: x for x, v in branch.ends.items()})))
    return wiring


def _by_label(label_of: Mapping[str, object]) -> dict[str, str]:
    """Where labels repeat, the targets name themselves."""
    targets = {str(label).strip() or v: v for v, label in label_of.items()}
    return targets if len(targets) == len(label_of) else {v: v for v in label_of}


def _may_jump(runnable: Any) -> bool:
    def mentions_goto(value: object) -> bool:
        if isinstance(value, CodeType):
            return "Command" in value.co_names and any(map(mentions_goto, value.co_consts))
        return isinstance(value, tuple) and "goto" in value

    functions = (getattr(runnable, name, None) for name in ("func", "afunc"))
    inner = getattr(runnable, "builder", None)
    jumps_out = inner and any("PARENT" in _names(spec.runnable) for spec in inner.nodes.values())
    return bool(jumps_out) or any(mentions_goto(getattr(f, "__code__", None)) for f in functions)


def _names(runnable: Any) -> list[str]:
    codes = (getattr(getattr(runnable, name, None), "__code__", None) for name in ("func", "afunc"))
    return [name for code in codes if code for name in code.co_names]


def _harms_inside(runnable: Any) -> Iterator[str]:
    for node, spec in getattr(getattr(runnable, "builder", None), "nodes", {}).items():
        yield from [node] * bool((spec.metadata or {}).get("harmful"))
        yield from _harms_inside(spec.runnable)
