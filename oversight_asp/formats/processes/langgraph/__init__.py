"""LangGraph's graphs, as objects and as exported JSON. The library itself is never imported."""

from collections.abc import Hashable, Iterable, Mapping
from typing import Any

from oversight_asp.errors import heeding
from oversight_asp.formats.declarations import Request, naming
from oversight_asp.formats.processes.document import DeclaredProcess
from oversight_asp.formats.processes.langgraph.exported import wiring_of_json
from oversight_asp.formats.processes.langgraph.live import wiring_of_graph
from oversight_asp.formats.processes.langgraph.wiring import process_of
from oversight_asp.model.mechanism import Mechanism
from oversight_asp.model.process import Process
from oversight_asp.model.story import Source


def from_langgraph(
    graph: Any,
    *,
    harmful: Iterable[Hashable] = (),
    agents: Mapping[str, str | Iterable[str]] | None = None,
    strict: bool = False,
) -> Mechanism:
    """Read a `StateGraph`, compiled or not. A node's conditional edges are its agent's choice.

    `harmful` replaces the nodes that `metadata` marks so. `agents` is {node: agent}, or
    {agent: [nodes]}, and goes before the `agent` in a node's `metadata`.
    """
    with heeding(strict):
        wiring = wiring_of_graph(graph)
        wiring.give_agents(agents or {})
        return DeclaredProcess(Source({}, process_of(wiring))).finish((), harmful)


def read(text: str, request: Request) -> DeclaredProcess:
    with naming(request.name):
        return DeclaredProcess(Source({}, diagram(text), None, request.path, request.path))


def diagram(text: str) -> Process:
    return process_of(wiring_of_json(text))
