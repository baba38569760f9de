"""GraphML, as networkx, yEd and Gephi write it.

networkx's reader is not used: it refuses booleans such as "yes", skips nested graphs that are not
yEd's, and turns a misspelt end of an edge into a new node.
"""

import io
import re
from xml.etree.ElementTree import Element, TreeBuilder
from xml.parsers import expat

from oversight_asp.errors import InputError, warn
from oversight_asp.formats.attributes import HEADER, UNDIRECTED, AttributeGraph
from oversight_asp.formats.attributes_in import to_draft
from oversight_asp.formats.attributes_out import from_mechanism
from oversight_asp.formats.draft import Draft, Request, naming
from oversight_asp.model.mechanism import Mechanism
from oversight_asp.model.names import listing

_DEEPEST = 400
_NOT_IN_XML = "[\0-\x08\x0b-\x1f\ufffe\uffff]"


def declared_encoding(data: bytes) -> str | None:
    declared = re.match(rb"""\s*<\?xml[^>]*encoding\s*=\s*["']([\w.-]+)""", data)
    return declared[1].decode() if declared else None


def read(text: str, request: Request) -> Draft:
    with naming(request.name):
        return to_draft(_graph(_parse(text), request.name), request.name)


def _parse(text: str) -> Element:
    """The document, with namespace prefixes removed from its tags."""
    builder, parser, depth = TreeBuilder(), expat.ParserCreate(), 0

    def start(tag: str, attributes: dict[str, str]) -> None:
        nonlocal depth
        depth += 1
        if depth > _DEEPEST:
            raise InputError(f"the XML is nested more than {_DEEPEST} deep")
        builder.start(tag.rpartition(":")[2], attributes)

    def end(tag: str) -> None:
        nonlocal depth
        depth -= 1
        builder.end(tag.rpartition(":")[2])

    def refuse_entity(name: str, *_: object) -> None:
        raise InputError(f"the XML entity {name} is refused, since entities can expand without end")

    parser.buffer_text = True
    parser.StartElementHandler, parser.EndElementHandler = start, end
    parser.CharacterDataHandler = builder.data
    parser.EntityDeclHandler = parser.SkippedEntityHandler = refuse_entity
    body = text.lstrip()
    try:
        parser.Parse(body, True)
    except expat.ExpatError as error:
        line = error.lineno + text.count("\n", 0, len(text) - len(body))
        raise InputError(f"line {line}: not XML: {expat.ErrorString(error.code)}") from None
    return builder.close()


class _Keys:
    def __init__(self, root: Element):
        kinds = ("node", "edge", "graph")
        self._names: dict[str, dict[str, str | None]] = {kind: {} for kind in kinds}
        self._defaults: dict[str, dict[str, str]] = {kind: {} for kind in kinds}
        # Some writers put keys inside the graph, give a node's and an edge's key one id, or use
        # a key on another kind of element than it is for.
        for key in root.iter("key"):
            id = key.get("id", "")
            name = None if "yfiles.type" in key.attrib else key.get("attr.name", id)
            for kind in kinds:
                applies = key.get("for", "all") in (kind, "all")
                if applies or id not in self._names[kind]:
                    self._names[kind][id] = name
                if applies and name:
                    self._defaults[kind][name] = key.findtext("default", "")

    def values(self, element: Element) -> dict[str, str]:
        values = dict(self._defaults[element.tag])
        drawn = []
        for data in element.iterfind("data"):
            key = data.get("key", "")
            if name := self._names[element.tag].get(key, key):
                values["label" if name == "Edge Label" else name] = data.text or ""
            for part in data.iter():
                if part.tag in ("NodeLabel", "EdgeLabel", "Label.Text", "Label"):
                    drawn.append((part.get("Text") or part.text or "").strip())
        if any(drawn) and not any(k.lower() == "label" and v.strip() for k, v in values.items()):
            values["label"] = next(filter(None, drawn))
        return values


def _graph(root: Element, file: str) -> AttributeGraph:
    graphs = root.findall("graph")
    if root.tag != "graphml" or len(graphs) != 1:
        raise InputError(f"GraphML with one graph was expected, and this has {len(graphs)}")
    keys = _Keys(root)
    found = AttributeGraph(header=keys.values(graphs[0]).get(HEADER))
    groups, misdrawn = set(), []
    pending = [(graphs[0], "")]
    for graph, inherited in pending:
        default = graph.get("edgedefault", inherited)
        for element in graph:
            if element.tag in ("hyperedge", "locator"):
                raise InputError(f"a {element.tag} has no meaning in a mechanism")
            pending += [(inner, default) for inner in element.iterfind("graph")]
            if element.tag == "node":
                found.add_node(name := _required(element, "id"), keys.values(element))
                groups.update([name] * (element.find("graph") is not None))
            elif element.tag == "edge":
                u, v = _required(element, "source"), _required(element, "target")
                if element.get("directed", default).lower() not in ("directed", "true", "1"):
                    raise InputError(
                        f"the edge {u} - {v} is undirected. {UNDIRECTED} See edgedefault."
                    )
                found.edges.append((u, v, keys.values(element)))
                if any(a.get("source", "none") != "none" for a in element.iter("Arrows")):
                    misdrawn.append(f"{u} -> {v}")
    if misdrawn:
        warn(f"{file}: read this way, despite an arrow at the source: {listing(misdrawn, 3)}")
    if entered := sorted(groups.intersection(end for u, v, _ in found.edges for end in (u, v))):
        warn(f"{file}: an edge at a group does not reach the nodes in it: {listing(entered, 3)}")
    return found


def _required(element: Element, attribute: str) -> str:
    if attribute not in element.attrib:
        raise InputError(f"a <{element.tag}> has no {attribute}")
    return element.attrib[attribute]


def write(mechanism: Mechanism) -> str:
    import networkx as nx

    from oversight_asp.formats.networkx import as_digraph

    document = io.BytesIO()
    graph = as_digraph(from_mechanism(mechanism, _NOT_IN_XML))
    nx.write_graphml_xml(graph, document)
    return document.getvalue().decode()
