"""To and from networkx."""

import json
from collections.abc import Hashable, Iterable, Mapping
from typing import Any

import networkx as nx

from oversight_asp.errors import InputError, collect_warnings, warn
from oversight_asp.formats.graphs.attributes import HEADER, UNDIRECTED, AttributeGraph, unquoted
from oversight_asp.formats.graphs.attributes_in import declarations_of
from oversight_asp.formats.graphs.attributes_out import from_mechanism
from oversight_asp.formats.graphs.defaults import take_defaults
from oversight_asp.model.mechanism import Mechanism
from oversight_asp.text.messages import listing

_NAME = "the graph"


def from_networkx(
    graph: "nx.Graph[Any]",
    *,
    initial: Iterable[Hashable] = (),
    harmful: Iterable[Hashable] = (),
    strict: bool = False,
) -> Mechanism:
    """Build a mechanism from a directed graph and its attributes.

    Parameters
    ----------
    graph : networkx.DiGraph or networkx.MultiDiGraph
        Its nodes may have the attributes ``initial``, ``harmful``, ``nature``, ``agent``, ``role``,
        ``requires``, ``can_veto``, ``information_set`` and ``label``. Its edges may have
        ``action`` or ``label``, and ``forbidden_move``.
    initial, harmful : iterable
        Nodes, by name or label, in place of those that the attributes mark.
    strict : bool
        Raise InputError in place of a warning.

    Returns
    -------
    Mechanism

    Raises
    ------
    InputError
        If the graph is undirected, or is no mechanism.

    Examples
    --------
    >>> import networkx as nx
    >>> import oversight_asp as oa
    >>> oa.from_networkx(nx.DiGraph([(1, 2), (1, 3)]), initial=[1], harmful=[3]).harmful
    ('3',)
    """
    if not graph.is_directed():
        raise InputError(f"the graph is undirected. {UNDIRECTED} Use a DiGraph.")
    with collect_warnings(strict):
        return declarations_of(_attribute_graph(graph), _NAME).finish(initial, harmful)


def _attribute_graph(graph: "nx.Graph[Any]") -> AttributeGraph:
    about = dict(graph.graph)
    if isinstance(about.get("graph"), Mapping):  # From DOT.
        about |= {unquoted(str(key)): value for key, value in about.pop("graph").items()}
    found = AttributeGraph(header=about.pop(HEADER, None), elsewhere=[("its attributes", about)])
    node_default, edge_default = take_defaults(about, graph.nodes.values(), _NAME)
    for node, attributes in graph.nodes(data=True):
        found.add_node(str(node), node_default | attributes)
    found.edges = [(str(u), str(v), edge_default | data) for u, v, data in graph.edges(data=True)]
    found.match_numbers()
    if HEADER not in graph.graph:
        bare = (str(node) for node, attributes in graph.nodes(data=True) if not attributes)
        if ports := [v for v in bare if ":" in v and unquoted(v.split(":")[0]) in found.nodes]:
            warn(f"{_NAME}: a port, as pydot leaves it, is a node of its own: {listing(ports, 3)}")
    return found


def to_networkx(mechanism: Mechanism) -> "nx.DiGraph[str]":
    """Return a graph from which `from_networkx` builds an equal mechanism.

    Parameters
    ----------
    mechanism : Mechanism
        The mechanism to convert.

    Returns
    -------
    networkx.DiGraph
        It is a MultiDiGraph only if a move in an information set has several actions.

    Examples
    --------
    >>> import oversight_asp as oa
    >>> gate = oa.Mechanism([("ask", "pay"), ("ask", "no")], "ask", "pay")
    >>> oa.to_networkx(gate).nodes["pay"]
    {'harmful': True}
    """
    return as_digraph(from_mechanism(mechanism))


def as_digraph(source: AttributeGraph) -> "nx.DiGraph[str]":
    """Return the same graph as one of networkx."""
    graph: nx.DiGraph[str] = nx.MultiDiGraph() if source.has_parallel_edges() else nx.DiGraph()
    graph.graph[HEADER] = json.dumps(source.header)
    graph.add_nodes_from((name, dict(data)) for name, data in source.nodes.items())
    graph.add_edges_from((u, v, dict(data)) for u, v, data in source.edges)
    return graph
