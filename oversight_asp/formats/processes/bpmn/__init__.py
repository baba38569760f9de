"""BPMN 2.0 diagrams, as modelling tools export them."""

from dataclasses import replace

from oversight_asp.formats.declarations import Request, naming
from oversight_asp.formats.processes.bpmn.definitions import Definitions
from oversight_asp.formats.processes.bpmn.layout import layout_of
from oversight_asp.formats.processes.bpmn.rules import process_of
from oversight_asp.formats.processes.document import DeclaredProcess
from oversight_asp.formats.xml import declared_encoding, parse_xml
from oversight_asp.model.process import Process
from oversight_asp.model.story import Source

__all__ = ["declared_encoding", "diagram", "read"]

_SYMBOLS = {
    "exclusiveGateway": "×",
    "parallelGateway": "+",
    "inclusiveGateway": "○",
    "eventBasedGateway": "◇",
}


def read(text: str, request: Request) -> DeclaredProcess:
    with naming(request.name):
        return DeclaredProcess(Source({}, diagram(text), None, request.path, request.path))


def diagram(text: str) -> Process:
    root = parse_xml(text)
    definitions = Definitions(root)
    symbols = {id: _SYMBOLS[n.tag] for id, n in definitions.nodes.items() if n.tag in _SYMBOLS}
    return replace(process_of(definitions), layout=layout_of(root, definitions), symbols=symbols)
