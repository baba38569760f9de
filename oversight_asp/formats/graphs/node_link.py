"""networkx's node-link JSON."""

import json
import re
from typing import Any

from oversight_asp.errors import InputError, errors_in_file, warn
from oversight_asp.formats.declarations import Declarations, Request
from oversight_asp.formats.graphs.attributes import HEADER, UNDIRECTED, AttributeGraph
from oversight_asp.formats.graphs.attributes_in import declarations_of
from oversight_asp.formats.graphs.attributes_out import from_mechanism
from oversight_asp.formats.graphs.defaults import take_defaults
from oversight_asp.formats.json import parse_json
from oversight_asp.model.mechanism import Mechanism

_SHAPE = 'node-link JSON is an object with the lists "nodes", and "edges" or "links"'


def read(text: str, request: Request) -> Declarations:
    """Read node-link JSON, as any version of networkx, or d3, has it."""
    with errors_in_file(request.name):
        try:
            return declarations_of(_graph(parse_json(text), request), request.name)
        except RecursionError:
            raise InputError("the JSON is nested too deeply") from None


def _graph(data: Any, request: Request) -> AttributeGraph:
    if not isinstance(data, dict) or ("edges" in data) == ("links" in data):
        raise InputError(_SHAPE)
    nodes, edges = data.get("nodes"), data.get("edges", data.get("links"))
    if not (isinstance(nodes, list) and isinstance(edges, list)):
        raise InputError(_SHAPE)
    if "directed" not in data:
        warn(f'{request.name} does not say "directed": true, but is read from source to target')
    elif str(data["directed"]).lower() not in ("true", "yes", "1"):
        raise InputError(f'the graph is undirected. {UNDIRECTED} Set "directed": true.')
    about = _about(data.get("graph"))
    graph = AttributeGraph(header=about.pop(HEADER, None))
    node_default, edge_default = take_defaults(about, nodes, request.name)
    rest = {key: data[key] for key in data if key not in ("nodes", "edges", "links", "graph")}
    graph.elsewhere = [("the graph", about), ("the top of the file", rest)]
    ids = [_take(node, "id", f"node {i}") for i, node in enumerate(nodes, 1)]
    for id, attributes in zip(ids, nodes, strict=True):
        graph.add_node(str(id), node_default | attributes)
    # networkx 1 and d3 give the ends of links as positions in the list of nodes.
    numbered = any(re.fullmatch(r"\d+(\.0)?", str(id)) for id in ids)
    by_position = "links" in data and not numbered
    in_order = list(map(str, ids)) == list(map(str, range(len(ids))))
    if "links" in data and numbered and isinstance(data.get("graph"), list) and not in_order:
        warn(f"{request.name}: the ends of links are read as ids, but networkx 1 wrote positions")
    for i, edge in enumerate(edges, 1):
        ends = [_take(edge, key, f"edge {i}") for key in ("source", "target")]
        if by_position:
            ends = [ids[end] if type(end) is int and 0 <= end < len(ids) else end for end in ends]
        edge.pop("key", None)
        graph.edges.append((str(ends[0]), str(ends[1]), edge_default | edge))
    graph.match_numbers()
    return graph


def _about(graph: Any) -> dict[str, Any]:
    """networkx 1 wrote the attributes of the graph as a list of pairs."""
    try:
        return dict(graph or {})
    except (TypeError, ValueError):
        return {"graph": graph}


def _take(item: Any, key: str, what: str) -> object:
    if not isinstance(item, dict) or isinstance(item.get(key), dict | None):
        raise InputError(f'{what} has no "{key}"')
    return _frozen(item.pop(key))


def _frozen(value: object) -> object:
    """JSON has a list where networkx had a tuple, and the name should be the same."""
    return tuple(map(_frozen, value)) if isinstance(value, list) else value


def write(mechanism: Mechanism) -> str:
    """Return a mechanism as node-link JSON, with a node or an edge on each line."""
    graph = from_mechanism(mechanism)
    nodes = [{"id": name, **attributes} for name, attributes in graph.nodes.items()]
    edges = [{"source": u, "target": v, **attributes} for u, v, attributes in graph.edges]

    def lines(items: list[dict[Any, object]]) -> str:
        return ",\n".join(f"  {json.dumps(item, ensure_ascii=False)}" for item in items)

    return (
        f'{{"directed": true, "multigraph": {json.dumps(graph.has_parallel_edges())},\n'
        f' "graph": {json.dumps({HEADER: graph.header})},\n'
        f' "nodes": [\n{lines(nodes)}],\n "edges": [\n{lines(edges)}]}}\n'
    )
