"""A `StateGraph` itself, which knows more than its export does."""

from collections.abc import Collection, Iterator, Mapping
from types import FunctionType, MethodType
from typing import Any, NamedTuple

from oversight_asp.errors import InputError
from oversight_asp.processes.read.langgraph.bytecode import Reader
from oversight_asp.processes.read.langgraph.packages import has_base, is_read
from oversight_asp.processes.read.langgraph.reach import Reach, default_error_handler, reach_of
from oversight_asp.processes.read.langgraph.values import Changes, node_names
from oversight_asp.processes.read.langgraph.wiring import (
    DEFAULT_HANDLER,
    END,
    Router,
    UndeclaredJump,
    Wiring,
)
from oversight_asp.text.messages import listing

_PARTS = ("nodes", "edges", "branches", "waiting_edges")
_UNSEEN = (
    "there is no jump in what we could not look into: code or a Command that arrives at run time, "
    "through the input, the state, the config or a remote graph"
)


class _Code(NamedTuple):
    """What the code of each node can do, and that of each router by its node and name."""

    nodes: dict[str, Reach]
    routers: dict[tuple[str, str], Reach]
    reader: Reader


class LiveGraph:
    """A graph with its wiring as declared. `add_code` adds what its code can do besides."""

    def __init__(self, graph: Any):
        self._builder = getattr(graph, "builder", graph)
        if not all(hasattr(self._builder, part) for part in _PARTS):
            raise InputError(f"from_langgraph takes a StateGraph, and not a {type(graph).__name__}")
        self._runnables = {node: spec.runnable for node, spec in self._builder.nodes.items()}
        paused = getattr(graph, "interrupt_before_nodes", ())
        self._paused_before = list(self._runnables) if paused == "*" else list(paused)
        paused = getattr(graph, "interrupt_after_nodes", ())
        paused_after = list(self._runnables) if paused == "*" else list(paused)
        self.waiting_for_people = {*self._paused_before, *paused_after}
        self.wiring = self._declared_wiring()

    def nodes_with_tool(self, tool: str) -> list[str]:
        """Return the tool nodes that can run a tool of this name."""
        return [node for node in self._runnables if tool in self._tools_of(node)]

    def add_code(self, harmful_names: Collection[str]) -> None:
        """Add the jumps that the graph does not declare. The wiring must have its harms."""
        wiring, code = self.wiring, self._read_code()
        for node, reach in code.nodes.items():
            self._require_declared_goto(node, code.reader)
            _refuse_hidden_harm(node, reach, harmful_names)
            self._add_jumps(node, reach, None)
            if reach.interrupts:
                self.waiting_for_people.add(node)
            if reason := self._why_nobody_is_asked(node, reach, harmful_names):
                wiring.asks_nobody[node] = reason
        for (node, name), reach in code.routers.items():
            _refuse_hidden_harm(node, reach, harmful_names)
            self._add_jumps(node, reach, name)
        reaches = [*code.nodes.values(), *code.routers.values()]
        unread = sorted({name for reach in reaches for name in reach.unread})
        wiring.assumptions.append(_UNSEEN + (f", and {listing(unread)}" if unread else ""))

    def _declared_wiring(self) -> Wiring:
        builder = self._builder
        wiring = Wiring(edges=sorted(builder.edges))
        wiring.joins = sorted((tuple(sources), target) for sources, target in builder.waiting_edges)
        for node, spec in builder.nodes.items():
            wiring.add_node(node, spec.metadata)
            if handler := getattr(spec, "error_handler_node", None):
                wiring.handlers[node] = handler
            if spec.ends:
                labels = spec.ends if isinstance(spec.ends, Mapping) else {v: v for v in spec.ends}
                wiring.routers.append(Router(node, _by_label(labels)))
        for node, branches in builder.branches.items():
            for name, branch in branches.items():
                if not branch.ends:
                    raise InputError(
                        f"the router {name} of node {node} has no path map, so it could go "
                        "anywhere. List its targets in add_conditional_edges."
                    )
                labels = {target: label for label, target in branch.ends.items()}
                wiring.routers.append(Router(node, _by_label(labels), name))
        handler = default_error_handler(builder)
        if handler and DEFAULT_HANDLER not in wiring.nodes:
            for node in set(wiring.nodes).difference(wiring.handlers.values()):
                wiring.handlers.setdefault(node, DEFAULT_HANDLER)
            wiring.add_node(DEFAULT_HANDLER, None)
            self._runnables[DEFAULT_HANDLER] = handler
        return wiring

    def _read_code(self) -> _Code:
        """Read it all again for as long as one function turns out to change another's data."""
        builder, changes = self._builder, Changes()
        while True:
            reader, changes_before = Reader(changes), len(changes)
            nodes = {
                node: reach_of(runnable, builder, reader)
                for node, runnable in self._runnables.items()
            }
            routers = {
                (node, name): reach_of(branch.path, builder, reader)
                for node, branches in builder.branches.items()
                for name, branch in branches.items()
            }
            if len(changes) == changes_before:
                return _Code(nodes, routers, reader)

    def _add_jumps(self, node: str, reach: Reach, router_name: str | None) -> None:
        wiring = self.wiring
        router = next((r for r in wiring.routers if (r.node, r.name) == (node, router_name)), None)
        declared = set(router.targets.values()) if router else set()
        targets = reach.targets.intersection(wiring.nodes) - declared
        targets.update(harm for harm in self._harms_called_by(reach) if harm != node)
        if router and reach.has_unknown_target:
            router.has_unknown_target = True
        may_go_anywhere = reach.has_unknown_target and not router
        if targets or may_go_anywhere:
            jump = wiring.jumps.setdefault(node, UndeclaredJump())
            jump.targets |= targets
            jump.has_unknown_target |= may_go_anywhere

    def _harms_called_by(self, reach: Reach) -> Iterator[str]:
        """Yield the harmful nodes whose function is called directly, with no edge in between."""
        harmless = [node for node in self._runnables if node not in self.wiring.harms]
        shared = {function for node in harmless for function in self._functions_of(node)}
        for harm in self.wiring.harms:
            if not reach.functions.isdisjoint(set(self._functions_of(harm)) - shared):
                yield harm

    def _functions_of(self, node: str) -> Iterator[FunctionType | MethodType]:
        for name in ("func", "afunc"):
            function = getattr(self._runnables.get(node), name, None)
            if isinstance(function, FunctionType | MethodType):
                yield function

    def _tools_of(self, node: str) -> list[str]:
        runnable = self._runnables.get(node)
        is_tool_node = has_base(type(runnable), "ToolNode")
        return list(runnable.tools_by_name) if runnable and is_tool_node else []

    def _require_declared_goto(self, node: str, reader: Reader) -> None:
        """Refuse a node's own goto without destinations, since declaring them is easy."""
        if node in self.wiring.handlers.values() or self._builder.nodes[node].ends:
            return
        for function in self._functions_of(node):
            if not (isinstance(function, FunctionType) and is_read(function)):
                continue
            for jump in reader.read(function).jumps:
                goes_on = any(name != END for name in node_names(jump.targets, reader.changes))
                if goes_on and not jump.is_send and "Command" in function.__code__.co_names:
                    raise InputError(
                        f"node {node} uses Command(goto=...), but does not declare where it can "
                        "go. Give destinations=, or the return type Command[Literal[...]]."
                    )

    def _why_nobody_is_asked(self, node: str, reach: Reach, harmful_names: Collection[str]) -> str:
        """Return which tools a node's human-in-the-loop middleware lets run, or "" if none."""
        owners = [f.__self__ for f in self._functions_of(node) if isinstance(f, MethodType)]
        approvers = [each for each in reach.approvers if any(each is owner for owner in owners)]
        if node in self.wiring.harms and node not in self._paused_before:
            approvers = reach.approvers
        if not approvers:
            return ""
        tools = {tool for each in self._runnables for tool in self._tools_of(each)} | reach.tools
        of_harms = {tool for harm in self.wiring.harms for tool in self._tools_of(harm)}
        names_only_tools = tools.issuperset(harmful_names) and bool(harmful_names)
        harmful_tools = set(harmful_names) if names_only_tools else of_harms or tools
        unasked = [
            tool
            for tool in sorted(harmful_tools)
            if not any(_can_reject(approver, tool) for approver in approvers)
        ]
        return f"its middleware can let {listing(unasked)} run unasked" if unasked else ""


def _by_label(label_of: Mapping[str, object]) -> dict[str, str]:
    """Return {label: target}. Where labels repeat, the targets name themselves."""
    targets = {str(label).strip() or target: target for target, label in label_of.items()}
    return targets if len(targets) == len(label_of) else {target: target for target in label_of}


def _can_reject(approver: Any, tool: str) -> bool:
    """Whether a person is asked about every call of the tool, and may stop it."""
    settings = approver.interrupt_on.get(tool) or {}
    may_stop = not {"reject", "respond"}.isdisjoint(settings.get("allowed_decisions", ()))
    return may_stop and settings.get("when") is None


def _refuse_hidden_harm(node: str, reach: Reach, harmful_names: Collection[str]) -> None:
    hidden = ["that it builds"] if reach.marks_harm else []
    for subgraph in reach.subgraphs:
        for name, spec in subgraph.nodes.items():
            is_tool_node = has_base(type(spec.runnable), "ToolNode")
            tools = spec.runnable.tools_by_name if is_tool_node else ()
            if (spec.metadata or {}).get("harmful") or any(tool in harmful_names for tool in tools):
                hidden.append(name)
    if hidden and node not in harmful_names:
        raise InputError(
            f"node {node} runs a graph with the harmful node {hidden[0]} in it. Read that graph by "
            f"itself, or move the mark to {node}."
        )
