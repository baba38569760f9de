"""GraphML, as networkx, yEd and Gephi write it.

networkx's reader is not used: it refuses booleans such as "yes", skips nested graphs that are not
yEd's, and turns a misspelt end of an edge into a new node.
"""

import io
from collections import Counter, deque
from xml.etree.ElementTree import Element

from oversight_asp.errors import InputError, errors_in_file, warn
from oversight_asp.formats.declarations import FORMATS_READ, Declarations, Request
from oversight_asp.formats.graphs.attributes import (
    HEADER,
    ON_NODES,
    UNDIRECTED,
    AttributeGraph,
    Attributes,
    says_something,
)
from oversight_asp.formats.graphs.attributes_in import declarations_of
from oversight_asp.formats.graphs.attributes_out import from_mechanism
from oversight_asp.formats.graphs.graphml_keys import Keys
from oversight_asp.formats.xml import parse_xml
from oversight_asp.model.mechanism import Mechanism
from oversight_asp.text.messages import counted, listing

_NOT_IN_XML = "[\0-\x08\x0b-\x1f\ufffe\uffff]"
_KNOWN_INSIDE = {
    "graphml": ("desc", "key", "data", "graph"),
    "graph": ("desc", "key", "data", "node", "edge"),
    "node": ("desc", "data", "port", "graph"),
    "edge": ("desc", "data", "graph"),
    "port": ("desc", "data", "port"),
    "key": ("desc", "default"),
}


def read(text: str, request: Request) -> Declarations:
    """Read a GraphML file, with the graphs that are nested in its nodes."""
    with errors_in_file(request.name):
        return declarations_of(_Document(parse_xml(text), request.name).graph(), request.name)


class _Document:
    def __init__(self, root: Element, file: str):
        self._root, self._file = root, file
        self._warnings: dict[str, dict[str, None]] = {}
        self._keys = Keys(root, self._add_warning)
        self._found = AttributeGraph()
        self._groups: set[str] = set()

    def graph(self) -> AttributeGraph:
        root, found = self._root, self._found
        if root.tag in ("mxfile", "mxGraphModel"):
            raise InputError(f"this is a draw.io file, which is not read. {FORMATS_READ}")
        if root.tag != "graphml":
            raise InputError(f"this is XML, but <{root.tag}> is not GraphML. {FORMATS_READ}")
        if (graphs := len(root.findall("graph"))) != 1:
            raise InputError(f"GraphML with one graph was expected, and this has {graphs}")
        found.elsewhere.append(("<graphml>", self._keys.values(root)))
        pending = deque([(root, "", "")])
        while pending:
            parent, owner, inherited = pending.popleft()
            direction = parent.get("edgedefault", inherited)
            for element in parent:
                if self._belongs(element, parent) and element.tag in _KNOWN_INSIDE:
                    pending.append((element, self._read(element, owner, direction), direction))
        self._check_whole()
        for what, places in self._warnings.items():
            warn(f"{self._file}: {what}: {listing(places, 3)}")
        return found

    def _belongs(self, element: Element, parent: Element) -> bool:
        if element.tag not in _KNOWN_INSIDE[parent.tag]:
            self._add_warning(f"not read inside <{parent.tag}>", f"<{element.tag}>")
        return element.tag in _KNOWN_INSIDE[parent.tag]

    def _read(self, element: Element, owner: str, direction: str) -> str:
        """Read one element, and return its name for messages."""
        found = self._found
        if element.tag == "key":
            return ""
        values = self._keys.values(element)
        if element.tag == "node":
            name = _required(element, "id")
            found.add_node(name, values)
            if element.find("graph") is not None:
                self._group(name, values)
        elif element.tag == "edge":
            name = self._edge(element, values, direction)
        else:
            name = f"the {element.tag} in {owner}" if owner else "the graph"
            if not owner:
                found.header = values.pop(HEADER, None)
            found.elsewhere.append((name, values))
        found.elsewhere.append((f"the XML attributes of {name}", _beyond_graphml(element)))
        return name

    def _group(self, name: str, values: Attributes) -> None:
        self._groups.add(name)
        for key, value in values.items():
            if key.lower() in ON_NODES and key.lower() != "label" and says_something(value):
                self._add_warning(f"{key} on a group does not reach the nodes in it", name)

    def _edge(self, element: Element, values: Attributes, direction: str) -> str:
        u, v = _required(element, "source"), _required(element, "target")
        if element.get("directed", direction).lower() not in ("directed", "true", "1"):
            raise InputError(f"the edge {u} - {v} is undirected. {UNDIRECTED} See edgedefault.")
        self._found.edges.append((u, v, values))
        for arrows in element.iter("Arrows"):
            if arrows.get("source", "none") != "none" or arrows.get("target") == "none":
                self._add_warning("read from source to target, despite its arrows", f"{u} -> {v}")
        return f"{u} -> {v}"

    def _check_whole(self) -> None:
        found, tags = self._found, Counter(element.tag for element in self._root.iter())
        for tag in ("hyperedge", "locator"):
            if tags[tag]:
                raise InputError(f"a {tag} has no meaning in a mechanism")
        for tag, taken in (("node", found.nodes), ("edge", found.edges)):
            if tags[tag] > len(taken):
                raise InputError(
                    f"{counted(tags[tag] - len(taken), f'<{tag}> element')} outside a <graph>"
                )
        found.match_numbers()
        for u, v, _ in found.edges:
            for end in (u, v):
                if end in self._groups:
                    self._add_warning("an edge at a group does not reach the nodes in it", end)

    def _add_warning(self, what: str, place: str) -> None:
        self._warnings.setdefault(what, {})[place] = None


def _beyond_graphml(element: Element) -> dict[str, str]:
    names = (name for name in element.attrib if name not in ("id", "source", "target"))
    return {name.rpartition(":")[2]: element.attrib[name] for name in names}


def _required(element: Element, attribute: str) -> str:
    if attribute not in element.attrib:
        raise InputError(f"a <{element.tag}> has no {attribute}")
    return element.attrib[attribute]


def write(mechanism: Mechanism) -> str:
    """Return a mechanism as GraphML."""
    import networkx as nx

    from oversight_asp.formats.graphs.networkx import as_digraph

    document = io.BytesIO()
    graph = as_digraph(from_mechanism(mechanism, _NOT_IN_XML))
    nx.write_graphml_xml(graph, document)
    return document.getvalue().decode()
