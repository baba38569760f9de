"""Mechanisms as graphs with attributes: what DOT, GraphML, JSON and networkx have in common."""

import re
from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Any

from oversight_asp.errors import InputError

Attributes = Mapping[Any, object]

# The one graph attribute, which holds as JSON whatever belongs to no node.
HEADER = "oversight"
VERSION = 1
MARKS = ("initial", "harmful", "nature", "can_veto")
UNDIRECTED = "An edge without a direction does not say which way play moves."


@dataclass
class AttributeGraph:
    nodes: dict[str, Attributes] = field(default_factory=dict)
    edges: list[tuple[str, str, Attributes]] = field(default_factory=list)
    header: object = None

    def add_node(self, name: str, attributes: Attributes) -> None:
        if name in self.nodes:
            raise InputError(f"two nodes have the name {name}")
        self.nodes[name] = attributes


def escape(character: re.Match[str]) -> str:
    """What a format cannot hold is written as its code point between tildes."""
    return f"~{ord(character[0]):x}~" if character[0] else "~~"


def unescape(text: str) -> str:
    return re.sub("~([0-9a-f]{0,4})~", lambda code: code[1] and chr(int(code[1], 16)), text)
