"""From a graph with attributes, as people type them, to declarations."""

import json
import re
from collections import Counter
from collections.abc import Container, Mapping
from typing import Any

from oversight_asp.errors import InputError, warn
from oversight_asp.formats.declarations import Declarations
from oversight_asp.formats.graphs.attributes import (
    FALSE,
    FORBIDDEN,
    HEADER,
    INFORMATION_SET,
    MARKS,
    ON_NODES,
    STAFFING,
    TRUE,
    VERSIONS,
    AttributeGraph,
    Attributes,
    is_empty,
    unescape,
    unquoted,
)
from oversight_asp.formats.graphs.misplaced import MisplacedAttributes
from oversight_asp.model.origin import Origin
from oversight_asp.model.validation import NamedEnds
from oversight_asp.text.empty_cells import EMPTY_CELL_TEXTS, value_name
from oversight_asp.text.messages import listing

_ON_EDGES = ("action", "label", FORBIDDEN)
# igraph has no labels, and keeps a node's name in one of these.
_IN_PLACE_OF_LABEL = ("name", "_nx_name")


def declarations_of(graph: AttributeGraph, file: str) -> Declarations:
    """Read the attributes of a graph, and warn of those that may be misplaced."""
    header = _read_header(graph.header)
    declared = Declarations(agents_are_open=True)
    _add_staffing(declared, header)
    # What we wrote means what it says, even "None" with its quotes, unless pydot has read it since.
    written_by_us = "version" in header and not str(graph.header).startswith('"')
    reader = _Reader(declared, header, written_by_us, file)
    for name, attributes in graph.nodes.items():
        reader.node(name, attributes)
    for edge in graph.edges:
        reader.edge(*edge)
    reader.finish(graph)
    return declared


class _Reader:
    def __init__(
        self, declared: Declarations, header: Mapping[str, Any], written_by_us: bool, file: str
    ):
        self._declared, self._file, self._misplaced = declared, file, MisplacedAttributes(file)
        self._text = unescape if _boolean(header.get("escaped", False), "escaped") else str
        self._written_by_us = written_by_us
        self._listed = set(declared.agents or ())
        self._empty_cells: dict[str, list[str]] = {}

    def node(self, name: str, attributes: Attributes) -> None:
        if not attributes:
            return
        declared, text = self._declared, self._text
        node = text(name)
        values, others = self._ours_and_others(node, attributes, ON_NODES)
        in_force = dict(values)
        for mark in MARKS:
            if mark not in values:
                continue
            if _boolean(values[mark], f"{mark} of node {node}"):
                getattr(declared, mark).append(node)
            else:
                del in_force[mark]
                if mark == "harmful":
                    declared.known_safe.append(node)
        for key, pairs in (("agent", declared.controls), ("role", declared.roles)):
            if key in values:
                pairs.append((text(_one_name(values[key], f"{key} of node {node}")), node))
        if INFORMATION_SET in values:
            seen = _one_name(values[INFORMATION_SET], f"{INFORMATION_SET} of node {node}")
            declared.sets.append((node, text(seen)))
        if "requires" in values:
            declared.requires.append(
                (node, _integer(values["requires"], f"requires of node {node}"))
            )
        elif any(str(key).strip().lower() == "requires" for key in attributes):
            declared.uncounted.append(node)
        if "label" in values:
            others["label"] = values["label"]
            declared.labels.append((node, text(str(values["label"]))))
        elif key := next((key for key in _IN_PLACE_OF_LABEL if key in others), ""):
            declared.labels.append((node, value_name(others.pop(key))))
        for key, value in others.items():
            self._misplaced.on_node(node, key, value, in_force)

    def edge(self, tail: str, head: str, attributes: Attributes) -> None:
        u, v = self._text(tail), self._text(head)
        self._declared.ends += u, v
        if not attributes:
            return
        values, others = self._ours_and_others(f"{u} -> {v}", attributes, _ON_EDGES)
        if _boolean(values.pop(FORBIDDEN, False), f"{FORBIDDEN} of {u} -> {v}"):
            self._declared.forbidden.append((u, v))
        if values:
            given = values.get("action", values.get("label"))
            others["label"] = str(given)
            for action in given if isinstance(given, list) else [given]:
                self._declared.actions.append(((u, v), self._text(str(action))))
        for key, value in others.items():
            self._misplaced.on_edge(u, v, key, value)

    def finish(self, graph: AttributeGraph) -> None:
        if forbidden := Counter(self._declared.forbidden):
            drawn = Counter(NamedEnds(self._declared.ends))
            for u, v in forbidden:
                if drawn[u, v] > forbidden[u, v]:
                    raise InputError(
                        f"parallel edges are one move, but only some {u} -> {v} are forbidden"
                    )
        for place, attributes in graph.elsewhere:
            self._misplaced.elsewhere(place, attributes)
        self._misplaced.among_nodes(graph)
        self._misplaced.report()
        for what, nodes in self._empty_cells.items():
            warn(f"{self._file}: {what} is taken for an empty cell: {listing(nodes, 3)}")
        self._declared.nodes = list(map(self._text, graph.nodes))
        unread = tuple(f"the attribute {key}" for key in self._misplaced.unread)
        self._declared.origin = Origin(unread=unread)

    def _ours_and_others(
        self, place: str, attributes: Attributes, keys: Container[str]
    ) -> tuple[dict[str, object], dict[str, object]]:
        """Return the attributes that have one of our `keys`, and then the others."""
        values: dict[str, object] = {}
        others: dict[str, object] = {}
        for raw_key, raw in attributes.items():
            if is_empty(raw):
                continue
            key = unquoted(str(raw_key))
            name = key.strip().lower()
            if name not in keys:
                others[key] = raw
                continue
            value = self._cleaned(place, name, raw)
            if not is_empty(value):
                first = values.setdefault(name, value)
                if value_name(first) != value_name(value):
                    raise InputError(f"{name} of {place} is given twice, as {first} and {value}")
        return values, others

    def _cleaned(self, place: str, key: str, value: object) -> object:
        """Return a value without pydot's quotes, or None for the text of an empty cell."""
        if not isinstance(value, str):
            return value
        if key == "agent":  # Its empty cells are found later, as in every other format.
            return value if self._text(value) in self._listed else unquoted(value)
        if self._written_by_us and key in ("role", "label", "action", INFORMATION_SET):
            return value
        value = unquoted(value)
        if value.strip() in EMPTY_CELL_TEXTS and key not in ("label", "action"):
            self._empty_cells.setdefault(f"{key} = {value}", []).append(place)
            return None
        return value


def _boolean(value: object, what: str) -> bool:
    word = str(value).strip().lower()
    if word not in TRUE | FALSE:
        raise InputError(f"{what} is {value}. Write true or false.")
    return word in TRUE


def _integer(value: object, what: str) -> int:
    number = re.fullmatch(r"([+-]?[0-9]{1,10})(\.0)?", str(value).strip())
    if not number:
        raise InputError(f"{what} is {value}, which is not an integer")
    return int(number[1])


def _one_name(value: object, what: str) -> str:
    if isinstance(value, list | set | dict | bool):
        raise InputError(f"{what} is {value}, which is not one name")
    return value_name(value).strip()


def _read_header(header: object) -> dict[str, Any]:
    try:
        parsed = json.loads(unquoted(header) or "{}") if isinstance(header, str) else header or {}
    except (ValueError, RecursionError):
        parsed = None
    if not isinstance(parsed, dict):
        raise InputError(f"the graph attribute {HEADER} is not a JSON object")
    if _integer(parsed.get("version", 1), "the version") not in VERSIONS:
        raise InputError(f"this is version {parsed['version']} of the format. Upgrade to read it.")
    if strange := parsed.keys() - {"version", "escaped", *STAFFING}:
        raise InputError(
            f"the graph attribute {HEADER} has the unknown key {min(map(str, strange))}"
        )
    return parsed


def _add_staffing(declared: Declarations, header: dict[str, Any]) -> None:
    def names(value: object) -> list[str]:
        if not isinstance(value, list | tuple):
            raise TypeError
        return list(map(value_name, value))

    try:
        for role, who in header.get("allowed", {}).items():
            if not names(who):
                raise InputError(f"no agent is allowed to take role {role}")
            declared.allowed += [(agent, role) for agent in names(who)]
        declared.apart = [(r, s) for r, s in map(names, header.get("apart", []))]
        for agent, most in header.get("capacity", {}).items():
            declared.capacity.append((agent, _integer(most, f"the capacity of {agent}")))
        if "agents" in header:
            declared.agents = names(header["agents"])
    except InputError:
        raise
    except (AttributeError, TypeError, ValueError):
        raise InputError(
            f"in the graph attribute {HEADER}, agents is a list, allowed maps roles to lists, "
            "apart lists pairs, and capacity maps agents to numbers"
        ) from None
