"""Following all the code that a node or a router can be seen to reach."""

import sys
from collections import deque
from collections.abc import Hashable, Iterator
from dataclasses import dataclass, field
from functools import cached_property, partial, partialmethod
from importlib.machinery import ModuleSpec, PathFinder, SourceFileLoader
from types import CodeType, FunctionType, MethodType, ModuleType
from typing import Any

from oversight_asp.processes.read.langgraph.bytecode import Jump, Reader, Reading
from oversight_asp.processes.read.langgraph.packages import (
    has_base,
    is_framework,
    is_installed,
    is_jump_class,
    is_read,
    package_of,
)
from oversight_asp.processes.read.langgraph.values import (
    CONTAINERS,
    UNKNOWN,
    attribute,
    identity,
    node_names,
    own_attributes,
)

_MOST_OBJECTS = 200_000
_PLAIN_DATA = (str, bytes, int, float, type(None), CodeType)
_CONSTRUCTORS = ("__init__", "__new__", "__post_init__")
_PARENT = "__parent__"  # the value of Command.PARENT
# How deep in subgraphs an object lies. No jump from deeper than a child comes out in our graph.
_OURS, _CHILD, _DEEPER = 0, 1, 2


@dataclass
class Reach:
    """What the code of a node or a router can do to the graph that it is in."""

    targets: set[str] = field(default_factory=set)
    has_unknown_target: bool = False
    functions: set[Hashable] = field(default_factory=set)
    subgraphs: list[Any] = field(default_factory=list)  # their builders
    marks_harm: bool = False  # it builds a graph with a harmful node as it runs
    tools: set[str] = field(default_factory=set)  # of the tool nodes in it
    approvers: list[Any] = field(default_factory=list)  # human-in-the-loop middleware
    interrupts: bool = False  # it waits for a person, by interrupt()
    unread: set[str] = field(default_factory=set)  # packages, and functions such as eval


def reach_of(runnable: object, builder: object, reader: Reader) -> Reach:
    """Follow a node or a router of the graph that `builder` builds."""
    return _Walk(builder, reader).start_from(runnable)


class _Walk:
    def __init__(self, builder: object, reader: Reader):
        self._builder, self._reader, self._reach = builder, reader, Reach()
        self._queue: list[tuple[object, int]] = []
        self._seen: set[tuple[Hashable, int]] = set()
        # Objects that were passed on, and so may be asked for any of these attributes.
        self._passed_on: list[tuple[object, int]] = []
        self._attribute_names: set[str] = set()
        self._modules_read: set[str] = set()

    def start_from(self, runnable: object) -> Reach:
        self._add([runnable], _OURS)
        for thing, depth in self._queue:
            if len(self._queue) > _MOST_OBJECTS:
                self._reach.has_unknown_target = True
                break
            self._visit(thing, depth)
        return self._reach

    def _add(self, things: Any, depth: int) -> None:
        for thing in things:
            # By its type, since isinstance would call the code of a proxy.
            if thing is UNKNOWN or issubclass(type(thing), _PLAIN_DATA):
                continue
            if (identity(thing), depth) not in self._seen:
                self._seen.add((identity(thing), depth))
                self._queue.append((thing, depth))

    def _visit(self, thing: Any, depth: int) -> None:
        kind = type(thing)
        if kind in (FunctionType, MethodType):
            self._visit_callable(thing, depth)
        elif issubclass(kind, (*CONTAINERS, deque)):
            self._add(list(dict.values(thing) if issubclass(kind, dict) else thing), depth)
        elif issubclass(kind, partial | partialmethod):
            self._visit_partial(thing, depth)
        elif issubclass(kind, property | cached_property):
            self._add([attribute(thing, "fget"), attribute(thing, "func")], depth)
        elif has_base(kind, "Command"):
            self._add_jump(Jump([thing.goto], [thing.graph], is_send=False), depth)
        elif has_base(kind, "Send"):
            self._add_jump(Jump([thing.node], [], is_send=True), depth)
        elif has_base(kind, "CompiledStateGraph"):
            self._add([thing.builder], depth)
        elif has_base(kind, "StateGraph"):
            self._visit_subgraph(thing, depth)
        elif issubclass(kind, type):
            self._add([attribute(thing, name) for name in _CONSTRUCTORS], depth)
            self._visit_object(thing, thing, depth)
        else:
            self._visit_object(thing, kind, depth)

    def _visit_callable(self, callee: FunctionType | MethodType, depth: int) -> None:
        function = callee.__func__ if isinstance(callee, MethodType) else callee
        if isinstance(function, FunctionType):
            self._add([*(function.__defaults__ or ()), function.__kwdefaults__], depth)
        if isinstance(function, FunctionType) and is_read(function):
            self._reach.functions.add(callee)
            self._add_reading(self._reader.read(callee), depth)
        elif isinstance(callee, MethodType):
            self._add([function, callee.__self__], depth)
        else:
            # A library's function may be a decorator's wrapper around the user's.
            self._note_unread(callee)
            self._reach.interrupts |= is_framework(callee) and callee.__name__ == "interrupt"
            self._add([attribute(callee, "__wrapped__"), *_closure(callee)], depth)

    def _visit_partial(self, thing: Any, depth: int) -> None:
        keywords = thing.keywords
        if "goto" in keywords:
            self._add_jump(Jump([keywords["goto"]], [keywords.get("graph")], is_send=False), depth)
        if is_jump_class(thing.func, "Send"):
            self._add_jump(Jump(list(thing.args[:1]), [], is_send=True), depth)
        self._add([thing.func, *thing.args, *keywords.values()], depth)

    def _visit_subgraph(self, builder: Any, depth: int) -> None:
        if builder is self._builder:
            return
        self._reach.subgraphs.append(builder)
        nodes = [spec.runnable for spec in builder.nodes.values()]
        routers = [branch.path for own in builder.branches.values() for branch in own.values()]
        self._add([*nodes, *routers, default_error_handler(builder)], min(depth + 1, _DEEPER))

    def _visit_object(self, thing: Any, cls: type, depth: int) -> None:
        if cls is not ModuleType:
            self._note_unread(cls)
        is_instance = thing is not cls
        if is_instance and has_base(cls, "ToolNode"):
            self._reach.tools.update(thing.tools_by_name)
        if is_instance and has_base(cls, "HumanInTheLoopMiddleware"):
            self._reach.approvers.append(thing)
        if any(map(is_framework, cls.__mro__)):
            # The framework may call any part of it, in code that we do not read.
            self._add(_all_attributes(thing), depth)
            return
        special = [name for name in _method_names(cls) if name.startswith("__")]
        self._add([attribute(thing, name) for name in (*special, "__wrapped__")], depth)
        if is_instance and callable(thing):
            self._add(filter(callable, own_attributes(thing).values()), depth)
        self._passed_on.append((thing, depth))
        self._add_attributes(thing, self._attribute_names, depth)

    def _add_attributes(self, thing: object, names: set[str], depth: int) -> None:
        bases = thing.__mro__ if isinstance(thing, type) else type(thing).__mro__
        for name in names:
            # An overridden method can still be called through super().
            overridden = [vars(base).get(name) for base in bases[1:]]
            self._add([attribute(thing, name), *overridden], depth)

    def _add_reading(self, reading: Reading, depth: int) -> None:
        for jump in reading.jumps:
            self._add_jump(jump, depth)
        self._add(reading.used, depth)
        for thing in reading.searched:
            self._add(_all_attributes(thing), depth)
        for module in reading.imports - self._modules_read:
            self._modules_read.add(module)
            self._add_module(module, depth)
        self._reach.unread |= reading.dynamic
        self._reach.marks_harm |= reading.marks_harm
        if new_names := reading.attribute_names - self._attribute_names:
            self._attribute_names |= new_names
            for thing, its_depth in self._passed_on:
                self._add_attributes(thing, new_names, its_depth)

    def _add_jump(self, jump: Jump, depth: int) -> None:
        graphs = [graph for graph in jump.graph if graph is not None]
        if depth == _CHILD and not graphs:
            return
        if depth == _DEEPER and all(
            isinstance(graph, str) and graph == _PARENT for graph in graphs
        ):
            return
        # In our own nodes a jump to the parent counts too: they may build a subgraph around it.
        for name in node_names(jump.targets, self._reader.changes):
            if name is None:
                self._reach.has_unknown_target = True
            else:
                self._reach.targets.add(name)

    def _add_module(self, name: str, depth: int) -> None:
        """Read all of a module that a function imports when it runs, without running it."""
        spec = _find_module(name)
        if spec is None or not isinstance(spec.loader, SourceFileLoader):
            return
        if is_installed(spec.origin or ""):
            self._reach.unread |= {name.partition(".")[0]} - sys.stdlib_module_names
            return
        try:
            code = spec.loader.get_code(name)
        except (ImportError, OSError, SyntaxError):
            code = None
        if code is None:
            self._reach.unread.add(name)
        else:
            namespace = {"__name__": name, "__package__": spec.parent}
            self._add([FunctionType(code, namespace)], depth)

    def _note_unread(self, thing: object) -> None:
        package = package_of(thing)
        path = getattr(sys.modules.get(package), "__file__", None) or ""
        is_third_party = is_installed(path) and package not in sys.stdlib_module_names
        if is_third_party and not is_framework(thing) and package != "oversight_asp":
            self._reach.unread.add(package)


def default_error_handler(builder: Any) -> object:
    """Return the handler from `set_node_defaults`, which only becomes a node on compiling."""
    return getattr(getattr(builder, "_node_defaults", None), "error_handler", None)


def _closure(function: FunctionType) -> Iterator[object]:
    for cell in function.__closure__ or ():
        try:
            yield cell.cell_contents
        except ValueError:  # It has not been assigned yet.
            continue


def _method_names(cls: type) -> Iterator[str]:
    """Yield the names of a class's methods whose code we read, apart from its constructors."""
    for base in cls.__mro__:
        for name, member in vars(base).items():
            is_wrapped = isinstance(member, staticmethod | classmethod)
            function = member.__func__ if is_wrapped else member
            if isinstance(function, FunctionType) and is_read(function):
                yield from {name}.difference(_CONSTRUCTORS)


def _all_attributes(thing: object) -> list[object]:
    cls = thing if isinstance(thing, type) else type(thing)
    slots = [name for base in cls.__mro__ for name in vars(base).get("__slots__", ())]
    fields = [] if thing is cls else [*own_attributes(thing), *slots]
    return [attribute(thing, name) for name in (*fields, *_method_names(cls))]


def _find_module(name: str) -> ModuleSpec | None:
    """Find a module without importing the packages around it, as importlib would."""
    spec, folders = None, None
    for part in name.split("."):
        spec = PathFinder.find_spec(f"{spec.name}.{part}" if spec else part, folders)
        if spec is None:
            return None
        folders = spec.submodule_search_locations or []
    return spec
