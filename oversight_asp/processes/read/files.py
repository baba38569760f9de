"""Reading a process from a process file, or from a diagram by itself."""

from collections.abc import Mapping
from dataclasses import replace
from pathlib import Path
from typing import Any

from oversight_asp.errors import InputError, errors_in_file
from oversight_asp.formats.declarations import Request
from oversight_asp.formats.xml import declared_encoding
from oversight_asp.processes.file import ProcessFile
from oversight_asp.processes.net import Net
from oversight_asp.processes.process import Process
from oversight_asp.processes.read import tables
from oversight_asp.processes.read.build import KEYS, build, with_options
from oversight_asp.runtime.files import decode, read_bytes


def read_process(
    format: str, text: str, request: Request, initial: list[str], harmful: list[str]
) -> Process:
    """Read text in the format toml, bpmn or langgraph."""
    with errors_in_file(request.name):
        if format == "toml":
            file = _process_file(text, request)
        else:
            diagram = _diagram(format, text)
            file = ProcessFile({}, diagram, path=request.path, diagram_path=request.path)
        return build(with_options(_with_staff_list(file, request), initial, harmful))


def _process_file(text: str, request: Request) -> ProcessFile:
    document = tables.table(_parse_toml(text), "the top of the file", KEYS)
    file = ProcessFile(document, text=text, path=request.path, line_end=request.line_end)
    if "diagram" not in document:
        return file
    path = _path_beside(request, document, "diagram")
    return replace(file, diagram=_diagram_beside(path, request), diagram_path=path)


def _with_staff_list(file: ProcessFile, request: Request) -> ProcessFile:
    """Read the staff list of the option, or else the one that the file names."""
    if request.staff is None and "staff" not in file.document:
        return file
    from oversight_asp.processes.read.staff_list.reader import read_staff_list

    path = _path_beside(request, file.document, "staff") if request.staff is None else request.staff
    return replace(file, staff_list=read_staff_list(path, request.encoding, request.log_options))


def _path_beside(request: Request, document: Mapping[str, Any], key: str) -> str:
    """Return the path that a key gives, which is relative to the process file."""
    tables.name(document[key], key)
    written: str = document[key]
    return str(Path(request.path or "").parent / written.replace("\\", "/"))


def _parse_toml(text: str) -> dict[str, Any]:
    import tomllib  # A diagram by itself does not need it.

    try:
        return tomllib.loads(text)
    except tomllib.TOMLDecodeError as error:
        has_curly_quotes = "\u201c" in text or "\u201d" in text
        advice = " Use straight quotes." if has_curly_quotes else ""
        raise InputError(f"not TOML: {error}.{advice}") from None
    except (RecursionError, ValueError):
        raise InputError("a value is nested too deeply, or has too many digits") from None


def _diagram_beside(path: str, request: Request) -> Net:
    if Path(path).exists() and not Path(path).is_file():
        raise InputError(f"the diagram {path} is no file")
    data = read_bytes(path)
    text = decode(data, path, request.encoding, declared_encoding(data))
    format = {"<": "bpmn", "{": "langgraph"}.get(text.lstrip()[:1])
    if format is None:
        raise InputError(f"the diagram {path} is neither BPMN nor LangGraph's JSON")
    with errors_in_file(path):
        return _diagram(format, text)


def _diagram(format: str, text: str) -> Net:
    """Each reader is loaded only when it is needed."""
    if format == "bpmn":
        from oversight_asp.processes.read.bpmn.to_net import read_bpmn

        return read_bpmn(text)
    from oversight_asp.processes.read.langgraph.exported import read_export

    return read_export(text)
