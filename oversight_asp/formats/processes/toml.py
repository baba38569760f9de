"""Process files."""

import tomllib
from dataclasses import replace
from importlib import import_module
from pathlib import Path

from oversight_asp.errors import InputError
from oversight_asp.formats.declarations import Request, naming
from oversight_asp.formats.processes import tables
from oversight_asp.formats.processes.document import KEYS, DeclaredProcess
from oversight_asp.formats.xml import declared_encoding
from oversight_asp.model.process import Process
from oversight_asp.model.story import Source
from oversight_asp.runtime.files import decode, read_bytes


def read(text: str, request: Request) -> DeclaredProcess:
    with naming(request.name):
        try:
            document = tomllib.loads(text)
        except tomllib.TOMLDecodeError as error:
            curly = " Use straight quotes." * any(quote in text for quote in "\u201c\u201d")
            raise InputError(f"not TOML: {error}.{curly}") from None
        except (RecursionError, ValueError):
            raise InputError("a value is nested too deeply, or has too many digits") from None
        tables.table(document, "the top of the file", KEYS)
        source = Source(document, text=text, path=request.path, line_end=request.line_end)
        if "diagram" not in document:
            return DeclaredProcess(source)
        tables.name(document["diagram"], "diagram")
        path = str(Path(request.path or "").parent / document["diagram"].replace("\\", "/"))
        return DeclaredProcess(replace(source, diagram=_diagram(path, request), diagram_path=path))


def _diagram(path: str, request: Request) -> Process:
    if Path(path).exists() and not Path(path).is_file():
        raise InputError(f"the diagram {path} is no file")
    data = read_bytes(path)
    text = decode(data, path, request.encoding, declared_encoding(data))
    kind = {"<": "bpmn", "{": "langgraph"}.get(text.lstrip()[:1])
    if kind is None:
        raise InputError(f"the diagram {path} is neither BPMN nor LangGraph's JSON")
    with naming(path):
        diagram: Process = import_module(f"{__package__}.{kind}").diagram(text)
    return diagram
