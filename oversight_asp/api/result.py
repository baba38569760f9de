"""What all results share."""

from collections.abc import Iterator, Mapping, Sequence
from contextlib import contextmanager
from dataclasses import dataclass, field, fields, is_dataclass
from typing import Any

from oversight_asp.errors import heard, heeding, recall
from oversight_asp.formats.catalogue import load
from oversight_asp.model.graph import INFINITY, Graph, Rank
from oversight_asp.model.lookalikes import warn_of_twins
from oversight_asp.model.mechanism import Mechanism
from oversight_asp.model.notebook import DrawsItself
from oversight_asp.runtime.files import StrPath
from oversight_asp.runtime.limits import time_limit

Subject = Mechanism | StrPath


def as_mechanism(subject: Subject) -> Mechanism:
    if not isinstance(subject, Mechanism):
        return load(subject)
    recall(subject.origin.warnings)
    warn_of_twins(subject.agents, "agents")  # One that was built in Python has met no reader.
    return subject


@contextmanager
def asking(subject: Subject, strict: bool, timeout: float | None) -> Iterator[Mechanism]:
    """One question about a mechanism. A result made inside takes the warnings given so far."""
    with time_limit(timeout), heeding(strict):
        yield as_mechanism(subject)


def by_name(graph: Graph, ranks: Sequence[Rank]) -> dict[str, Rank]:
    return dict(zip(graph.names, ranks, strict=True))


def size_of(mechanism: Mechanism) -> dict[str, int]:
    graph = mechanism.graph
    return {"nodes": len(graph), "edges": graph.edge_count, "harmful": len(graph.harmful)}


def as_json(value: Any) -> Any:
    if isinstance(value, str | int | None):
        return value
    if isinstance(value, float):
        return "inf" if value == INFINITY else value
    if isinstance(value, Mapping):
        return {key: as_json(item) for key, item in value.items()}
    if is_dataclass(value):
        items = ((f, getattr(value, f.name)) for f in fields(value) if f.metadata != NOT_JSON)
        return {
            f.name: as_json(item) for f, item in items if item is not None or f.metadata != IF_ANY
        }
    return [as_json(item) for item in value]


# For a field of a result that JSON leaves out, always or where it is None.
NOT_JSON = {"json": "never"}
IF_ANY = {"json": "unless None"}


@dataclass(frozen=True)
class Answer:
    """Its fields are the keys of the command's JSON."""

    warnings: list[str] = field(default_factory=heard, kw_only=True, repr=False, compare=False)

    def to_dict(self) -> dict[str, Any]:
        """What `--json` prints."""
        return dict(as_json(self))


@dataclass(frozen=True)
class Result(Answer, DrawsItself):
    """An answer about one mechanism."""

    mechanism: Mechanism = field(repr=False, metadata=NOT_JSON)

    @property
    def assumptions(self) -> list[str]:
        """What was inferred in reading a process, such as who decides at a gateway."""
        story = self.mechanism.origin.story
        return list(story.assumptions) if story else []

    def to_dict(self) -> dict[str, Any]:
        more = {"assumptions": self.assumptions} if self.mechanism.origin.story else {}
        return {**super().to_dict(), **more, "size": size_of(self.mechanism)}
