"""Mechanisms as graphs with attributes: what DOT, GraphML, JSON and networkx have in common."""

import re
from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Any

from oversight_asp.errors import InputError
from oversight_asp.model.gaps import GAP_TEXTS, is_gap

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
    nodes: dict[str, Attributes] = field(default_factory=dict)
    edges: list[tuple[str, str, Attributes]] = field(default_factory=list)
    header: object = None
    # Attributes of anything but a node or an edge, each with its place in words.
    elsewhere: list[tuple[str, Attributes]] = field(default_factory=list)

    def add_node(self, name: str, attributes: Attributes) -> None:
        if name in self.nodes:
            raise InputError(f"two nodes have the name {name}")
        self.nodes[name] = attributes

    def has_parallel_edges(self) -> bool:
        return len({(u, v) for u, v, _ in self.edges}) < len(self.edges)

    def match_numbers(self) -> None:
        """To networkx 2 and 2.0 are one node, and it may write an edge with either."""

        def node(end: str) -> str:
            other = end[:-2] if end.endswith(".0") else f"{end}.0"
            is_other = other in self.nodes and re.fullmatch(r"-?\d+(\.0)?", end)
            return other if end not in self.nodes and is_other else end

        if any(u not in self.nodes or v not in self.nodes for u, v, _ in self.edges):
            self.edges = [(node(u), node(v), values) for u, v, values in self.edges]


def is_empty(value: object) -> bool:
    return not value.strip() if isinstance(value, str) else is_gap(value)


def says_something(value: object) -> bool:
    if isinstance(value, Mapping | list | tuple | set):
        return bool(value)
    word = unquoted(str(value)).strip()
    return not (is_empty(value) or not word or word in GAP_TEXTS or word.lower() in FALSE)


def unquoted(text: str) -> str:
    """pydot keeps the quotes of a DOT string, and so does every file that is written from it."""
    if text[:1] == '"' and (quoted := re.fullmatch(r'(?s)"((?:\\.|[^"\\])*)"', text)):
        return quoted[1].replace('\\"', '"')
    return text


def escape(character: re.Match[str]) -> str:
    """What a format cannot hold is written as its code point between tildes."""
    return f"~{ord(character[0]):x}~" if character[0] else "~~"


def unescape(text: str) -> str:
    return re.sub("~([0-9a-f]{0,4})~", lambda code: code[1] and chr(int(code[1], 16)), text)
