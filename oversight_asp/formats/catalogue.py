"""The formats that we know, and which module reads or writes each format of mechanism."""

import re
from importlib import import_module
from pathlib import Path
from types import ModuleType

from oversight_asp.errors import InputError, option, warn
from oversight_asp.formats.declarations import Declarations, Request
from oversight_asp.model.mechanism import Mechanism
from oversight_asp.runtime.files import StrPath
from oversight_asp.text.messages import listing

# From the name or extension of a format to its standard name.
_FORMATS = {
    "lp": "lp",
    "asp": "lp",
    "dot": "dot",
    "gv": "dot",
    "graphml": "graphml",
    "xml": "graphml",
    "json": "json",
    "efg": "efg",
    "toml": "toml",
    "bpmn": "bpmn",
    "bpmn2": "bpmn",
    "langgraph": "langgraph",
}
# Each module has `read`, and may have `write`. It is imported only when it is needed.
_MODULES = {
    "lp": "programs.lp",
    "dot": "graphs.dot",
    "graphml": "graphs.graphml",
    "json": "graphs.node_link",
    "efg": "games.efg",
}
_WRITABLE = ("lp", "json", "dot", "graphml")


def format_of(path: StrPath, given: str | None = None) -> str:
    """Return the standard name of the format that is given, or else of the path's extension."""
    name = given or ("lp" if path == "-" else Path(path).suffix)
    format = _FORMATS.get(name.lower().lstrip("."))
    if format is None:
        problem = f"unknown format {given}" if given else f"{path}: the extension names no format"
        raise InputError(
            f"{problem}. The formats are {', '.join(_FORMATS)}; see {option('format')}."
        )
    return format


def format_by_content(format: str, text: str) -> str:
    """Tell BPMN from GraphML, and LangGraph's JSON from networkx's, which share extensions."""
    if format == "graphml" and re.search(r"<(\w[\w.-]*:)?definitions[\s>]", text[:100_000]):
        return "bpmn"
    if format == "json" and '"__start__"' in text and not re.search(r'"directed"\s*:', text):
        return "langgraph"
    return format


def is_mechanism_format(format: str) -> bool:
    """Whether a file in this format holds a mechanism, and not steps that unfold into one."""
    return format in _MODULES


def encoding_declared_in(data: bytes, format: str) -> str | None:
    """Return the text encoding that an XML or DOT file declares, if any."""
    if format in ("graphml", "bpmn"):
        from oversight_asp.formats.xml import declared_encoding

        return declared_encoding(data)
    if format == "dot":
        from oversight_asp.formats.graphs.dot import declared_charset

        return declared_charset(data)
    return None


def read_declarations(format: str, text: str, request: Request) -> Declarations:
    """Read a file in a format of mechanisms."""
    declarations: Declarations = _module(format).read(text, request)
    return declarations


def writable_format(path: StrPath, given: str | None = None) -> str:
    """Do as `format_of`, and refuse a format that cannot be written."""
    format = format_of(path, given)
    if format not in _WRITABLE:
        raise InputError(f"{path}: this format cannot be written. Use lp, json, dot or graphml.")
    return format


def written(mechanism: Mechanism, format: str) -> str:
    """Return a mechanism as text, and warn of anything from its file that is dropped."""
    text: str = _module(format).write(mechanism)
    if mechanism.origin.unread:
        warn(f"dropped, as no part of a mechanism: {listing(mechanism.origin.unread)}")
    return text


def _module(format: str) -> ModuleType:
    return import_module(f"oversight_asp.formats.{_MODULES[format]}")
