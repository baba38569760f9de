"""To and from networkx."""

import json
from collections.abc import Hashable, Iterable
from typing import Any

import networkx as nx

from oversight_asp.errors import InputError
from oversight_asp.formats.attributes import HEADER, UNDIRECTED, AttributeGraph
from oversight_asp.formats.attributes_in import to_draft
from oversight_asp.formats.attributes_out import from_mechanism
from oversight_asp.model.mechanism import Mechanism


def from_networkx(
    graph: "nx.Graph[Any]", *, initial: Iterable[Hashable] = (), harmful: Iterable[Hashable] = ()
) -> Mechanism:
    """Read a directed graph and its node attributes. `initial` and `harmful` replace its own.

    >>> from_networkx(nx.DiGraph([(1, 2), (1, 3)]), initial=[1], harmful=[3]).harmful
    ('3',)
    """
    if not graph.is_directed():
        raise InputError(f"the graph is undirected. {UNDIRECTED} Use a DiGraph.")
    found = AttributeGraph(header=graph.graph.get(HEADER))
    # networkx leaves the defaults of a GraphML file here, and not on the nodes.
    node_default, edge_default = (graph.graph.get(f"{x}_default", {}) for x in ("node", "edge"))
    for node, attributes in graph.nodes(data=True):
        found.add_node(str(node), node_default | attributes)
    found.edges = [(str(u), str(v), edge_default | data) for u, v, data in graph.edges(data=True)]
    return to_draft(found, "the graph").finish(initial, harmful)


def to_networkx(mechanism: Mechanism) -> "nx.DiGraph[str]":
    """A graph from which `from_networkx` builds an equal mechanism."""
    return as_digraph(from_mechanism(mechanism))


def as_digraph(source: AttributeGraph) -> "nx.DiGraph[str]":
    graph: nx.DiGraph[str] = nx.DiGraph()
    graph.graph[HEADER] = json.dumps(source.header)
    graph.add_nodes_from((name, dict(data)) for name, data in source.nodes.items())
    graph.add_edges_from((u, v, dict(data)) for u, v, data in source.edges)
    return graph
