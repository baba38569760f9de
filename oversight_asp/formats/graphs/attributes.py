"""Mechanisms as graphs with attributes: what DOT, GraphML, JSON and networkx have in common."""

import re
from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Any

from oversight_asp.errors import InputError
from oversight_asp.text.empty_cells import EMPTY_CELL_TEXTS, is_empty_cell

Attributes = Mapping[Any, object]

# The one graph attribute, which holds as JSON whatever belongs to no node.
HEADER = "oversight"
# Version 2 is written only where it is needed, so that earlier releases refuse no more than that.
VERSIONS = (1, 2)
FORBIDDEN = "forbidden_move"
INFORMATION_SET = "information_set"
MARKS = ("initial", "harmful", "nature", "can_veto")
ON_NODES = (*MARKS, "agent", "role", "requires", "label", INFORMATION_SET)
STAFFING = ("agents", "allowed", "apart", "capacity")
TRUE = frozenset(["true", "t", "yes", "y", "on", "1", "1.0"])
FALSE = frozenset(["false", "f", "no", "n", "off", "0", "0.0"])
UNDIRECTED = "An edge without a direction does not say which way play moves."


@dataclass
class AttributeGraph:
    """A graph as a file has it. Its `header` is the graph attribute `HEADER`."""

    nodes: dict[str, Attributes] = field(default_factory=dict)
    edges: list[tuple[str, str, Attributes]] = field(default_factory=list)
    header: object = None
    # Attributes of anything but a node or an edge, each with its place in words.
    elsewhere: list[tuple[str, Attributes]] = field(default_factory=list)

    def add_node(self, name: str, attributes: Attributes) -> None:
        """Add a node, whose name must be new."""
        if name in self.nodes:
            raise InputError(f"two nodes have the name {name}")
        self.nodes[name] = attributes

    def has_parallel_edges(self) -> bool:
        """Whether two edges have the same tail and head."""
        return len({(u, v) for u, v, _ in self.edges}) < len(self.edges)

    def match_numbers(self) -> None:
        """Let an edge at 2.0 reach the node 2, and the reverse. To networkx they are one."""

        def node(end: str) -> str:
            other = end[:-2] if end.endswith(".0") else f"{end}.0"
            is_other = other in self.nodes and re.fullmatch(r"-?\d+(\.0)?", end)
            return other if end not in self.nodes and is_other else end

        if any(u not in self.nodes or v not in self.nodes for u, v, _ in self.edges):
            self.edges = [(node(u), node(v), values) for u, v, values in self.edges]


def is_empty(value: object) -> bool:
    """Whether a value is blank text, or what a table leaves in an empty cell."""
    return not value.strip() if isinstance(value, str) else is_empty_cell(value)


def says_something(value: object) -> bool:
    """Whether a value is neither empty nor false, so that ignoring it would lose something."""
    if isinstance(value, Mapping | list | tuple | set):
        return bool(value)
    word = unquoted(str(value)).strip()
    return not (is_empty(value) or not word or word in EMPTY_CELL_TEXTS or word.lower() in FALSE)


def unquoted(text: str) -> str:
    """Remove the quotes that pydot leaves on a DOT string, and on all that is written from it."""
    if text[:1] == '"' and (quoted := re.fullmatch(r'(?s)"((?:\\.|[^"\\])*)"', text)):
        return quoted[1].replace('\\"', '"')
    return text


def escape(character: re.Match[str]) -> str:
    """Write a character that a format cannot hold as its code point between tildes."""
    return f"~{ord(character[0]):x}~" if character[0] else "~~"


def unescape(text: str) -> str:
    """Undo `escape`."""
    return re.sub("~([0-9a-f]{0,4})~", lambda code: chr(int(code[1], 16)) if code[1] else "", text)
