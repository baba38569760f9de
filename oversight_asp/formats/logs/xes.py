"""XES (IEEE 1849), read piece by piece."""

from collections.abc import Iterator
from functools import partial
from itertools import chain
from typing import Any
from xml.parsers import expat

from oversight_asp.errors import InputError, option
from oversight_asp.formats.logs.log import Batch, LogOptions
from oversight_asp.formats.xml import DEEPEST, declared_encoding, guarded_parser, too_deep
from oversight_asp.runtime.progress import report_progress
from oversight_asp.runtime.streams import Stream
from oversight_asp.text.messages import listing

_CHUNK = 2**17
# How deep each element lies. What lies deeper is an attribute of an attribute, and is not read.
_LOG, _TRACE, _EVENT, _ATTRIBUTE = 1, 2, 3, 4
_CUT_SHORT = ("no element found", "unclosed token")
_Attributes = dict[Any, Any]


def is_xes(stream: Stream) -> bool:
    """Whether a file is XML, going by its first character."""
    return stream.head.lstrip(b"\xef\xbb\xbf\xff\xfe\0 \t\r\n").startswith(b"<")


class XesReader:
    """Reads one file. The values under <global> are only examples, so they are never used."""

    def __init__(self, stream: Stream, options: LogOptions):
        self._stream, self._parser = stream, guarded_parser()
        self._case_key = (options.case or "concept:name").removeprefix("case:")
        self._keys = {
            "activity": options.activity or "concept:name",
            "person": options.person or "org:resource",
            "lifecycle": options.lifecycle or "lifecycle:transition",
            "time": options.time or "time:timestamp",
        }
        self._depth, self._is_in_trace = 0, False
        self._event: _Attributes | None = None
        self._trace: list[tuple[int, _Attributes]] = []  # with the line of each
        self._case: str | None = None
        self._traces, self._names = 0, set[str]()
        self._keys_seen: set[str | None] = set()
        self._ready: list[tuple[int, str, _Attributes]] = []  # with the line and the case of each
        self.empty_cases: list[str] = []

    def batches(self, encoding: str | None) -> Iterator[Batch]:
        """Yield the events of whole traces."""
        stream, parser = self._stream, self._parser
        parser.StartElementHandler, parser.EndElementHandler = self._start, self._end
        with stream.text(encoding, declared_encoding(stream.head)) as text:
            first = text.read(_CHUNK).lstrip()
            for chunk in chain([first], iter(partial(text.read, _CHUNK), ""), [""]):
                self._parse(chunk)
                report_progress(
                    f"Reading {stream.name}", parser.CurrentLineNumber, stream.lines or None
                )
                if self._ready:
                    yield self._batch()
        if self._keys_seen:
            self._require_key("person")

    def _batch(self) -> Batch:
        lines, cases, events = zip(*self._ready, strict=True)
        self._ready = []
        self._keys_seen.update(*events)
        columns = {
            kind: [event.get(key) or "" for event in events] for kind, key in self._keys.items()
        }
        self._require_key("activity")
        self._require_key("time")
        return Batch(
            lines,
            cases,
            columns["activity"],
            columns["person"],
            columns["lifecycle"],
            columns["time"],
        )

    def _parse(self, chunk: str) -> None:
        name = self._stream.name
        try:
            self._parser.Parse(chunk, not chunk)
        except expat.ExpatError as error:
            cause = expat.ErrorString(error.code)
            problem = "the file is cut short" if cause in _CUT_SHORT else f"not XML: {cause}"
            raise InputError(f"{name}, line {error.lineno}: {problem}") from None
        except InputError as error:
            raise InputError(f"{name}, line {self._parser.CurrentLineNumber}: {error}") from None

    def _start(self, tag: str, attributes: dict[str, str]) -> None:
        self._depth = depth = self._depth + 1
        if depth == _ATTRIBUTE and self._event is not None:
            self._event[attributes.get("key")] = attributes.get("value")
            return
        tag = tag.rpartition(":")[2]
        if tag == "event":
            if depth != _EVENT or not self._is_in_trace:
                raise InputError("this event is not directly in a trace, so it has no case")
            self._event = {}
            self._trace.append((self._parser.CurrentLineNumber, self._event))
        elif depth == _EVENT and self._is_in_trace and attributes.get("key") == self._case_key:
            self._case = attributes.get("value")
        elif depth == _TRACE:
            self._is_in_trace = tag == "trace"
        elif depth == _LOG and tag != "log":
            raise InputError(f"this is XML, but no XES log, since it begins with <{tag}>")
        elif depth > DEEPEST:
            raise too_deep()

    def _end(self, tag: str) -> None:
        depth = self._depth
        self._depth = depth - 1
        if depth == _EVENT:
            self._event = None
        elif depth == _TRACE and self._is_in_trace:
            self._end_trace()

    def _end_trace(self) -> None:
        """Two traces are two cases, even if they have one name."""
        self._traces += 1
        case = (self._case or "").strip() or f"trace {self._traces}"
        if case in self._names:
            case = f"{case} (trace {self._traces})"
        self._names.add(case)
        self._ready += [(line, case, event) for line, event in self._trace]
        if not self._trace:
            self.empty_cases.append(case)
        self._trace, self._case = [], None

    def _require_key(self, kind: str) -> None:
        if self._keys[kind] not in self._keys_seen:
            raise InputError(
                f"{self._stream.name}: no event so far has the attribute {self._keys[kind]}, so "
                f"there is no {kind}. Name another with {option(f'{kind}_column')}. "
                f"The events have {listing(sorted(filter(None, self._keys_seen)), 40)}."
            )
