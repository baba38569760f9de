"""What all results share."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, fields, is_dataclass
from typing import Any, Literal, get_args

from oversight_asp.errors import InputError
from oversight_asp.files import StrPath
from oversight_asp.formats.catalogue import load
from oversight_asp.model.graph import INFINITY, Graph, Rank
from oversight_asp.model.mechanism import Mechanism

Engine = Literal["auto", "both", "python", "asp"]
Subject = Mechanism | StrPath


def as_mechanism(subject: Subject) -> Mechanism:
    return subject if isinstance(subject, Mechanism) else load(subject)


def require_engine(engine: str) -> None:
    if engine not in get_args(Engine):
        raise InputError(f"unknown engine {engine}. Choose from {', '.join(get_args(Engine))}.")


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
        shown = [f.name for f in fields(value) if f.metadata.get("json", True)]
        return {name: as_json(getattr(value, name)) for name in shown}
    return [as_json(item) for item in value]


# For a field of a result that JSON leaves out.
NOT_JSON = {"json": False}


@dataclass(frozen=True)
class Result:
    """An answer about one mechanism. Its fields are the keys of the command's JSON."""

    mechanism: Mechanism = field(repr=False, metadata=NOT_JSON)

    def to_dict(self) -> dict[str, Any]:
        """What `--json` prints."""
        return {**as_json(self), "size": size_of(self.mechanism)}

    def _repr_svg_(self) -> str | None:
        from oversight_asp.views.picture import notebook_svg

        return notebook_svg(self)
