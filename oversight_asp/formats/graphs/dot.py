"""Graphviz's DOT. Reading needs the extra, and writing does not."""

import json
import re
from typing import Any

from oversight_asp.errors import InputError, errors_in_file, warn
from oversight_asp.formats.declarations import Declarations, Request
from oversight_asp.formats.graphs import dot_plain
from oversight_asp.formats.graphs.attributes import (
    HEADER,
    UNDIRECTED,
    AttributeGraph,
    Attributes,
    says_something,
)
from oversight_asp.formats.graphs.attributes_in import declarations_of
from oversight_asp.formats.graphs.attributes_out import from_mechanism
from oversight_asp.formats.graphs.dot_labels import from_html, has_port, unescaped
from oversight_asp.formats.graphs.dot_statements import Scanner, Statements
from oversight_asp.model.mechanism import Mechanism
from oversight_asp.runtime import graphviz
from oversight_asp.text.messages import listing

_CHARSETS = {"big-5": "big5"}  # Graphviz has a spelling of its own.
# Control characters, a backslash that would escape a quote, and the mark of Graphviz's own ids.
_NOT_IN_DOT = r'[\x00-\x1f]|\\(?=\\*(?:"|\Z))|\A%'


def declared_charset(data: bytes) -> str | None:
    """Return the text encoding that the file's `charset` attribute names, if it has one."""
    declared = re.search(rb'\bcharset\s*=\s*"?([\w-]+)', data)
    if declared is None:
        return None
    charset = declared[1].decode()
    return _CHARSETS.get(charset.lower(), charset)


def read(text: str, request: Request) -> Declarations:
    """Read a DOT file, and warn of what Graphviz reads otherwise than it may be meant."""
    with errors_in_file(request.name):
        if len(text) >= dot_plain.LONG and (plain := dot_plain.read_plain(text)):
            return declarations_of(plain, request.name)
        statements = Scanner(text).statements()
        graph = graphviz.with_graph(_extract, text, statements.html_ids, purpose="reading DOT")
        graph.elsewhere += statements.elsewhere
        _refuse_split_names(statements, graph)
        for what, places in _warnings(statements, graph).items():
            if places:
                warn(f"{request.name}: {what}: {listing(dict.fromkeys(places), 3)}")
        _show_labels(statements, graph)
        return declarations_of(graph, request.name)


def _extract(source: Any, html_ids: set[str]) -> AttributeGraph:
    if not source.is_directed():
        raise InputError(f"the graph is undirected. {UNDIRECTED} Use digraph, and -> for edges.")

    def values(attributes: Any) -> dict[str, str]:
        attributes.encoding = "utf-8"  # The text was decoded already, whatever charset it declares.
        return {key: value for key, value in attributes.to_dict().items() if value}

    source.graph_attr.encoding = "utf-8"
    about = {key: value for key, value in source.graph_attr.items() if value}
    graph = AttributeGraph(header=about.pop(HEADER, None), elsewhere=[("the graph", about)])
    try:
        nodes = source.nodes()
    except TypeError:  # pygraphviz finds no name at all.
        raise InputError("Graphviz cannot keep a node's name that begins with %") from None
    for node in nodes:
        if node in html_ids and node in graph.nodes:
            raise InputError(f"the HTML id <{node}> and the name {node} are two nodes. Use one.")
        graph.add_node(str(node), values(node.attr))
    for edge in source.edges_iter():
        tail, head = edge
        graph.edges.append((str(tail), str(head), values(edge.attr)))
    return graph


def _refuse_split_names(statements: Statements, graph: AttributeGraph) -> None:
    for node, port in statements.ports:
        if not has_port(str(graph.nodes.get(node, {}).get("label", "")), port):
            raise InputError(
                f"Graphviz would split the name {node}:{port}, into the node {node} and a port "
                f'that it does not have. Write "{node}:{port}".'
            )


def _warnings(statements: Statements, graph: AttributeGraph) -> dict[str, list[str]]:
    """Return each kind of warning, with the places that it is about."""
    ends = {end for u, v, _ in graph.edges for end in (u, v)} if statements.groups else set()
    return {
        "an edge at a subgraph's name does not reach the nodes in it": [
            name
            for group, members in statements.groups.items()
            for name in (group, re.sub("^cluster_?", "", group))
            if name in ends and (name == group or name not in members)
        ],
        "read as two nodes. If it is one name, quote it, and otherwise add a semicolon": [
            f"{first} {second}" for first, second in statements.halves
        ],
        "of several values, only the last is read": [
            f"{key} of {node}"
            for (node, key), values in statements.given.items()
            if len(values) > 1 and key != "label"
        ],
        "a default does not apply to a node that was named before it": [
            f"{key} of {node}"
            for (node, key), value in statements.late.items()
            if (node, key) not in statements.given
            and says_something(value)
            and graph.nodes.get(node, {}).get(key) != value
        ],
    }


def _show_labels(statements: Statements, graph: AttributeGraph) -> None:
    """Replace each label by the text that Graphviz would show."""

    def shown(attributes: Attributes, **names: str) -> Attributes:
        label = str(attributes.get("label", ""))
        if not label:
            return attributes
        text = from_html(label) if label in statements.html else label
        text = "" if label == r"\N" else unescaped(text, {"G": statements.name, **names})
        return {**attributes, "label": text}

    graph.nodes = {name: shown(values, N=name) for name, values in graph.nodes.items()}
    graph.edges = [(u, v, shown(a, T=u, H=v, E=f"{u}->{v}")) for u, v, a in graph.edges]


def _quoted(text: str) -> str:
    return '"' + text.replace('"', '\\"') + '"'


def write(mechanism: Mechanism) -> str:
    """Return a mechanism as DOT."""
    graph = from_mechanism(mechanism, _NOT_IN_DOT)
    # With its quotes and backslashes as \u escapes, JSON has nothing that DOT would change.
    header = re.sub(
        r'\\(["\\])', lambda escape: f"\\u{ord(escape[1]):04x}", json.dumps(graph.header)
    )
    lines = [
        f"{HEADER}={_quoted(header)}",
        *(_quoted(name) + _attribute_list(attributes) for name, attributes in graph.nodes.items()),
        *(
            f"{_quoted(u)} -> {_quoted(v)}{_attribute_list(attributes)}"
            for u, v, attributes in graph.edges
        ),
    ]
    return "digraph {\n" + "".join(f"  {line};\n" for line in lines) + "}\n"


def _attribute_list(attributes: Attributes) -> str:
    def value(key: str, item: object) -> str:
        if isinstance(item, str):
            return _quoted(item.replace("\\", "\\\\") if key == "label" else item)
        return str(item).lower()

    pairs = ", ".join(f"{key}={value(key, item)}" for key, item in attributes.items())
    return f" [{pairs}]" if pairs else ""
