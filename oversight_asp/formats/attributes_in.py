"""From a graph with attributes, as people type them, to a draft."""

import json
import re
from collections.abc import Iterable, Mapping
from typing import Any

from oversight_asp.errors import InputError, warn
from oversight_asp.formats.attributes import (
    HEADER,
    MARKS,
    VERSION,
    AttributeGraph,
    Attributes,
    unescape,
)
from oversight_asp.formats.draft import Draft
from oversight_asp.model.origin import Origin
from oversight_asp.model.spelling import is_slip, near_miss

_ON_NODES = (*MARKS, "agent", "role", "requires", "label")
_ON_EDGES = ("action", "label")
_TRUE = {"true", "t", "yes", "y", "on", "1", "1.0"}
_FALSE = {"false", "f", "no", "n", "off", "0", "0.0"}


def to_draft(graph: AttributeGraph, file: str) -> Draft:
    header = _read_header(graph.header)
    text = unescape if _boolean(header.get("escaped", False), "escaped") else str
    draft = Draft(nodes=list(map(text, graph.nodes)))
    unread: dict[str, bool] = {}  # and whether it is ever true
    for name, raw in graph.nodes.items():
        node, values = text(name), _known(raw, _ON_NODES, unread)
        for mark in MARKS:
            if mark in values and _boolean(values[mark], f"{mark} of node {node}"):
                getattr(draft, mark).append(node)
        for key, pairs in (("agent", draft.controls), ("role", draft.roles)):
            if key in values:
                pairs.append((text(_one_name(values[key], f"{key} of node {node}")), node))
        if "requires" in values:
            draft.requires.append((node, _integer(values["requires"], f"requires of node {node}")))
        if "label" in values:
            draft.labels.append((node, text(str(values["label"]))))
    _check_spelling(unread, file)
    for tail, head, raw in graph.edges:
        u, v, values = text(tail), text(head), _known(raw, _ON_EDGES, unread)
        draft.ends += u, v
        if values:
            draft.actions.append(((u, v), text(str(values.get("action", values.get("label"))))))
    _add_staffing(draft, header)
    draft.origin = Origin(unread=tuple(f"the attribute {key}" for key in unread))
    return draft


def _known(raw: Attributes, keys: Iterable[str], unread: dict[str, bool]) -> dict[str, object]:
    values: dict[str, object] = {}
    for key, value in raw.items():
        # Spreadsheets leave None, blanks and NaN where there is no value.
        if value is None or (isinstance(value, float) and value != value) or not str(value).strip():
            continue
        plain = str(key).strip().lower()
        if plain not in keys:
            unread[str(key)] = unread.get(str(key)) or str(value).lower() in _TRUE
        elif str(values.setdefault(plain, value)) != str(value):
            raise InputError(f"{plain} is given twice, as {values[plain]} and as {value}")
    return values


def _check_spelling(unread: Mapping[str, bool], file: str) -> None:
    for key, ever_true in unread.items():
        if meant := near_miss(key, _ON_NODES[:-1]):
            message = f"the node attribute {key} is not read. Did you mean {meant}?"
            if is_slip(key, meant) and (ever_true or meant == "requires"):
                raise InputError(message)
            warn(f"{file}: {message}")


def _boolean(value: object, what: str) -> bool:
    word = str(value).strip().lower()
    if word not in _TRUE | _FALSE:
        raise InputError(f"{what} is {value}. Write true or false.")
    return word in _TRUE


def _integer(value: object, what: str) -> int:
    number = re.fullmatch(r"([+-]?[0-9]{1,10})(\.0)?", str(value).strip())
    if not number:
        raise InputError(f"{what} is {value}, which is not an integer")
    return int(number[1])


def _one_name(value: object, what: str) -> str:
    if isinstance(value, list | set | dict | bool):
        raise InputError(f"{what} is {value}, which is not one name")
    # A column of numbers with gaps turns into floats, and 1.0 must not be a second agent 1.
    whole = isinstance(value, float) and value.is_integer()
    return str(value).removesuffix(".0") if whole else str(value).strip()


def _read_header(header: object) -> dict[str, Any]:
    try:
        parsed = json.loads(header or "{}") if isinstance(header, str) else header or {}
    except (ValueError, RecursionError):
        parsed = None
    if not isinstance(parsed, dict):
        raise InputError(f"the graph attribute {HEADER} is not a JSON object")
    if _integer(parsed.get("version", VERSION), "the version") != VERSION:
        raise InputError(f"this is version {parsed['version']} of the format. Upgrade to read it.")
    if strange := parsed.keys() - {"version", "escaped", "agents", "allowed", "apart", "capacity"}:
        raise InputError(
            f"the graph attribute {HEADER} has the unknown key {min(map(str, strange))}"
        )
    return parsed


def _add_staffing(draft: Draft, header: dict[str, Any]) -> None:
    def names(value: object) -> list[str]:
        if not isinstance(value, list | tuple):
            raise TypeError
        return list(map(str, value))

    try:
        for role, who in header.get("allowed", {}).items():
            if not names(who):
                raise InputError(f"no agent is allowed to take role {role}")
            draft.allowed += [(agent, role) for agent in names(who)]
        draft.apart = [(r, s) for r, s in map(names, header.get("apart", []))]
        for agent, most in header.get("capacity", {}).items():
            draft.capacity.append((agent, _integer(most, f"the capacity of {agent}")))
        if "agents" in header:
            draft.agents = [*names(header["agents"]), *(agent for agent, _ in draft.controls)]
    except InputError:
        raise
    except (AttributeError, TypeError, ValueError):
        raise InputError(
            f"in the graph attribute {HEADER}, agents is a list, allowed maps roles to lists, "
            "apart lists pairs, and capacity maps agents to numbers"
        ) from None
