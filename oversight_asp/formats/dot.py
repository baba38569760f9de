"""Graphviz's DOT. Reading needs the extra, and writing does not."""

import json
import re
from collections.abc import Iterator
from typing import Any

from oversight_asp import graphviz
from oversight_asp.errors import InputError, warn
from oversight_asp.formats.attributes import HEADER, UNDIRECTED, AttributeGraph, Attributes
from oversight_asp.formats.attributes_in import to_draft
from oversight_asp.formats.attributes_out import from_mechanism
from oversight_asp.formats.draft import Draft, Request, naming
from oversight_asp.model.mechanism import Mechanism
from oversight_asp.model.names import listing

_DEEPEST = 400
_TOKEN = re.compile(r'(?ms)"(?:\\.|[^"\\])*+"|//[^\n]*|/\*.*?(?:\*/|\Z)|#[^\n]*|[^ \t\r\n;]')
# Control characters, a backslash that would escape a quote, and the mark of Graphviz's own ids.
_NOT_IN_DOT = r'[\x00-\x1f]|\\(?=\\*(?:"|\Z))|\A%'


def declared_encoding(data: bytes) -> str | None:
    declared = re.search(rb'\bcharset\s*=\s*"?([\w-]+)', data)
    return declared[1].decode() if declared else None


def read(text: str, request: Request) -> Draft:
    with naming(request.name):
        _screen(text)
        graph = graphviz.with_graph(_extract, text, purpose="reading DOT")
        misdrawn = [
            f"{u} -> {v}" for u, v, a in graph.edges if a.get("dir") in ("back", "both", "none")
        ]
        if misdrawn:
            warn(f"{request.name}: read in this direction, despite dir: {listing(misdrawn, 3)}")
        return to_draft(graph, request.name)


def _screen(text: str) -> None:
    """Refuse what Graphviz would misread in silence. It reads only a file's first graph."""
    depth, closed = 0, False
    for token in _tokens(text):
        depth += (token[0] == "{") - (token[0] == "}")
        problem = None
        if closed:
            problem = "there is more after the end of the graph. Keep one graph in a file."
        elif depth > _DEEPEST:
            problem = f"subgraphs are nested more than {_DEEPEST} deep"
        elif token[0] in "\u201c\u201d\u201e\u00a0\u200b\ufeff":
            problem = f"{token[0]!a} would become part of a name. Use straight quotes and spaces."
        if problem:
            line = text.count("\n", 0, token.start()) + 1
            raise InputError(f"line {line}: {problem}")
        closed = token[0] == "}" and depth == 0


def _tokens(text: str) -> Iterator[re.Match[str]]:
    """The characters outside strings and comments."""
    position, angles = 0, re.compile("[<>]")
    while token := _TOKEN.search(text, position):
        position, depth = token.end(), int(token[0] == "<")
        while depth and (angle := angles.search(text, position)):
            position, depth = angle.end(), depth + (1 if angle[0] == "<" else -1)
        if len(token[0]) == 1 and token[0] != "#":
            yield token


def _extract(source: Any) -> AttributeGraph:
    if not source.is_directed():
        raise InputError(f"the graph is undirected. {UNDIRECTED} Use digraph, and -> for edges.")

    def values(item: Any, name: str) -> dict[str, str]:
        item.attr.encoding = "utf-8"  # The text was decoded already, whatever charset it declares.
        found: dict[str, str] = item.attr.to_dict()
        if label := found.pop("label", ""):
            plain = {"n": "\n", "l": "\n", "r": "\n", "N": name}
            found["label"] = (
                "" if label == r"\N" else re.sub(r"\\(.)", lambda e: plain.get(e[1], e[1]), label)
            )
        return found

    source.graph_attr.encoding = "utf-8"
    graph = AttributeGraph(header=source.graph_attr.get(HEADER))
    try:
        nodes = source.nodes()
    except TypeError:  # pygraphviz finds no name at all.
        raise InputError("Graphviz cannot keep a node's name that begins with %") from None
    for node in nodes:
        graph.add_node(str(node), values(node, str(node)))
    graph.edges = [(str(e[0]), str(e[1]), values(e, "")) for e in source.edges_iter()]
    return graph


def _quoted(text: str) -> str:
    return '"' + text.replace('"', '\\"') + '"'


def write(mechanism: Mechanism) -> str:
    graph = from_mechanism(mechanism, _NOT_IN_DOT)
    # With its quotes and backslashes as \u escapes, JSON has nothing that DOT would change.
    header = re.sub(r'\\(["\\])', lambda e: f"\\u{ord(e[1]):04x}", json.dumps(graph.header))
    lines = [
        f"{HEADER}={_quoted(header)}",
        *(_quoted(name) + _list(attributes) for name, attributes in graph.nodes.items()),
        *(f"{_quoted(u)} -> {_quoted(v)}{_list(attributes)}" for u, v, attributes in graph.edges),
    ]
    return "digraph {\n" + "".join(f"  {line};\n" for line in lines) + "}\n"


def _list(attributes: Attributes) -> str:
    def value(key: str, item: object) -> str:
        if isinstance(item, str):
            return _quoted(item.replace("\\", "\\\\") if key == "label" else item)
        return str(item).lower()

    pairs = ", ".join(f"{key}={value(key, item)}" for key, item in attributes.items())
    return f" [{pairs}]" if pairs else ""
