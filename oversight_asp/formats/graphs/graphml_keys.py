"""GraphML's keys, which give each piece of data its name, its type and its default."""

from collections.abc import Callable
from contextlib import suppress
from dataclasses import dataclass
from xml.etree.ElementTree import Element

from oversight_asp.errors import InputError
from oversight_asp.formats.graphs.attributes import (
    FORBIDDEN,
    HEADER,
    ON_NODES,
    is_empty,
    says_something,
)
from oversight_asp.text.empty_cells import value_name

_KINDS = ("node", "edge", "graph", "graphml", "port")
_OURS = (*ON_NODES, "action", FORBIDDEN, HEADER)
_NUMBERS = {"int": int, "long": int, "float": float, "double": float}


@dataclass(frozen=True)
class _Key:
    name: str | None  # None for yEd's drawings
    type: str = "string"

    def value(self, holder: Element) -> object:
        """Return the value in its type, so that nan is no name and 1.0 is 1."""
        ours = (self.name or "").lower() in _OURS
        text = "".join(holder.itertext()) if ours and len(holder) else holder.text or ""
        with suppress(KeyError, ValueError):
            number = _NUMBERS[self.type](text)
            if self.name != "label" or is_empty(number):  # A label keeps its digits as written.
                return number
        return text


class Keys:
    """The keys of a document. `add_warning` takes what is wrong, and where."""

    def __init__(self, root: Element, add_warning: Callable[[str, str], None]):
        self._add_warning = add_warning
        self._keys: dict[str, dict[str, _Key]] = {kind: {} for kind in _KINDS}
        self._defaults: dict[str, dict[str, object]] = {kind: {} for kind in _KINDS}
        # Some writers put keys inside the graph, give a node's and an edge's key one id, or use
        # a key on another kind of element than it is for.
        declared = [(element, _key(element)) for element in root.iter("key")]
        for element, key in declared:
            self._declare(element, key)
        for element, key in declared:
            for keys in self._keys.values():
                keys.setdefault(element.get("id", ""), key)

    def _declare(self, element: Element, key: _Key) -> None:
        id, scope = element.get("id", ""), element.get("for", "all")
        holder = element.find("default")
        default = "" if holder is None else key.value(holder)
        if scope not in (*_KINDS, "all") and says_something(default):
            self._add_warning(f"the default of a key for {scope} is not read", id)
        kinds = ("node", "edge", "graph") if scope == "all" else set(_KINDS) & {scope}
        for kind in kinds:
            if self._keys[kind].setdefault(id, key).name != key.name:
                raise InputError(f"two keys have the id {id}")
            if key.name:
                self._set(self._defaults[kind], key.name, default, f"the default of {key.name}")

    def values(self, element: Element) -> dict[str, object]:
        """Return the data of an element by name, with its defaults and the label that is drawn."""
        place = element.get("id") or f"<{element.tag}>"
        given: dict[str, object] = {}
        drawn = []
        for data in element.iterfind("data"):
            id = data.get("key", "")
            key = self._keys[element.tag].get(id, _Key(id))
            if id not in self._keys[element.tag] and id.lower() not in _OURS:
                self._add_warning("data is not read, as no <key> declares its name", id or place)
            if key.name:
                self._set(given, key.name, key.value(data), f"{key.name} of {place}")
            for part in data.iter():
                if part.tag in ("NodeLabel", "EdgeLabel", "Label.Text", "Label"):
                    drawn.append((part.get("Text") or part.text or "").strip())
        defaults = self._defaults[element.tag]
        for name, value in given.items():
            if value == "" and name.lower() in _OURS and says_something(defaults.get(name)):
                self._add_warning(f"empty data erases the default of {name}", place)
        values = {name: value for name, value in defaults.items() if value != ""} | given
        if any(drawn) and all(is_empty(values[name]) for name in values if name.lower() == "label"):
            values["label"] = next(filter(None, drawn))
        return values

    def _set(self, values: dict[str, object], name: str, value: object, what: str) -> None:
        """Two keys may have one name, as where networkx meets values of two types."""
        first = values.setdefault(name, value)
        if first is value or name.lower() not in _OURS or value_name(first) == value_name(value):
            return
        if not (is_empty(first) or is_empty(value)):
            raise InputError(f"{what} is given twice, as {first} and {value}")
        values[name] = value if is_empty(first) else first
        if says_something(values[name]):
            self._add_warning("given twice, and the empty one is not read", what)


def _key(element: Element) -> _Key:
    name = element.get("attr.name", None if "yfiles.type" in element.attrib else element.get("id"))
    if "yfiles.type" in element.attrib and (name or "").lower() not in _OURS:
        name = None
    return _Key("label" if name == "Edge Label" else name, element.get("attr.type", "").lower())
