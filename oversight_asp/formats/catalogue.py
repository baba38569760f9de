"""The formats that we know, and loading and saving by them."""

import re
from collections.abc import Iterable, Mapping
from dataclasses import replace
from importlib import import_module
from pathlib import Path
from types import ModuleType

from oversight_asp.errors import InputError, heeding, option, warn
from oversight_asp.formats.declarations import Declarations, Request, naming
from oversight_asp.model.mechanism import Mechanism
from oversight_asp.model.names import listing, several
from oversight_asp.runtime.files import StrPath, decode, line_end, read_bytes, write_whole
from oversight_asp.runtime.limits import GROUND_GIB, GROUND_SECONDS, time_limit
from oversight_asp.runtime.progress import stage

# From a format's name or extension to its module, which has `read` and perhaps `write`.
_MODULES = {
    "lp": "programs.lp",
    "asp": "programs.lp",
    "dot": "graphs.dot",
    "gv": "graphs.dot",
    "graphml": "graphs.graphml",
    "xml": "graphs.graphml",
    "json": "graphs.node_link",
    "efg": "games.efg",
    "toml": "processes.toml",
    "bpmn": "processes.bpmn",
    "bpmn2": "processes.bpmn",
    "langgraph": "processes.langgraph",
}


def load(
    path: StrPath,
    *,
    format: str | None = None,
    initial: Iterable[str] = (),
    harmful: Iterable[str] = (),
    harm_below: Mapping[str, object] | Mapping[int, object] | None = None,
    ignore_information_sets: bool = False,
    constants: Mapping[str, object] | None = None,
    encoding: str | None = None,
    ground_timeout: float = GROUND_SECONDS,
    ground_memory: float = GROUND_GIB,
    strict: bool = False,
    timeout: float | None = None,
) -> Mechanism:
    """Read a mechanism from a file, or from standard input for `-`.

    The arguments mean what the command-line options of the same names do.
    """
    name = "standard input" if path == "-" else str(path)
    request = Request(
        name,
        encoding,
        constants or {},
        {str(player): str(value) for player, value in (harm_below or {}).items()},
        ignore_information_sets,
        ground_timeout,
        ground_memory,
        None if path == "-" else name,
    )
    with time_limit(timeout), heeding(strict):
        data = read_bytes(path)
        module = _module(path, format)
        _refuse_foreign_options(module, request)
        harmful = list(map(str, several(harmful)))
        if harmful and request.harm_below:
            warn(f"{option('harmful')} replaces the harm of {option('harm_below')}. Give only one.")
        stated = getattr(module, "declared_encoding", lambda data: None)(data)
        stage("Reading the file")
        text = decode(data, name, encoding, stated)
        request = replace(request, line_end=line_end(data))
        declared = _recognised(module, text).read(text, request)
        del data, text
        if ignore_information_sets and not isinstance(declared, Declarations):
            raise InputError(f"{name}: in a process, a person always sees only their own step")
        if ignore_information_sets:
            declared.sets = []
        stage("Building the mechanism")
        with naming(name):
            mechanism: Mechanism = declared.finish(initial, harmful)
        return mechanism


def save(mechanism: Mechanism, path: StrPath, *, format: str | None = None) -> None:
    """Write the file whole or not at all, and warn of anything that the format cannot hold."""
    write_whole(path, dumps(mechanism, format or writable_format(path)))


def dumps(mechanism: Mechanism, format: str = "lp") -> str:
    """The text that `save` would write."""
    text: str = _module("-", writable_format("-", format)).write(mechanism)
    if mechanism.origin.unread:
        warn(f"dropped, as no part of a mechanism: {listing(mechanism.origin.unread)}")
    return text


def writable_format(path: StrPath, format: str | None = None) -> str:
    if not hasattr(_module(path, format), "write"):
        raise InputError(f"{path}: this format cannot be written. Use lp, json, dot or graphml.")
    return _format(path, format)


def _format(path: StrPath, format: str | None) -> str:
    return (format or ("lp" if path == "-" else Path(path).suffix)).lower().lstrip(".")


def _module(path: StrPath, format: str | None) -> ModuleType:
    key = _format(path, format)
    if key not in _MODULES:
        problem = f"unknown format {format}" if format else f"{path}: the extension names no format"
        raise InputError(
            f"{problem}. The formats are {', '.join(_MODULES)}; see {option('format')}."
        )
    return import_module(f"oversight_asp.formats.{_MODULES[key]}")


def _recognised(module: ModuleType, text: str) -> ModuleType:
    """XML and JSON hold processes too. Read as a graph, LangGraph's forks would become choices."""
    kind = module.__name__.rpartition(".")[2]
    if kind == "graphml" and re.search(r"<(\w[\w.-]*:)?definitions[\s>]", text[:100_000]):
        return _module("-", "bpmn")
    if kind == "node_link" and '"__start__"' in text and not re.search(r'"directed"\s*:', text):
        return _module("-", "langgraph")
    return module


def _refuse_foreign_options(module: ModuleType, request: Request) -> None:
    kind = module.__name__.rpartition(".")[2]
    if request.constants and kind != "lp":
        raise InputError(f"{request.name}: -c applies to .lp files only")
    if request.harm_below and kind != "efg":
        raise InputError(f"{request.name}: {option('harm_below')} applies to .efg files only")
