"""Reading one Python function for its jumps, and for the other code that it uses.

This reads bytecode, since a function from a notebook or from `exec` may have no source. It steps
through the instructions with a stack of possible values. A variable may hold whatever is stored in
it anywhere in the function, and an instruction that is not handled here gives UNKNOWN.
"""

import builtins
import dis
import inspect
import sys
from collections.abc import Callable, Iterator
from dataclasses import dataclass, field
from importlib.util import resolve_name
from types import CodeType, FunctionType, MethodType, ModuleType
from typing import NamedTuple

from oversight_asp.processes.read.langgraph.packages import is_jump_class, is_read
from oversight_asp.processes.read.langgraph.values import (
    CONTAINERS,
    UNKNOWN,
    Built,
    Changes,
    Values,
    attribute,
    items_of,
    union,
)

_MOST_PASSES = 8
_DEEPEST_CALL = 30
_READING_METHODS = ("get", "copy", "values", "keys", "items", "index", "count")
_DYNAMIC_BUILTINS = ("eval", "exec", "globals", "locals", "vars", "__import__", "import_module")
_NO_RESULT = (
    "POP_", "STORE_", "DELETE_", "JUMP", "NOP", "NOT_TAKEN", "RESUME", "EXTENDED_ARG", "MAKE_CELL",
    "COPY_FREE_VARS", "END_FOR", "RAISE", "RERAISE",
)  # fmt: skip
_NO_NEXT = ("JUMP_FORWARD", "JUMP_BACKWARD", "RETURN_VALUE", "RETURN_CONST", "RAISE", "RERAISE")
_GENERATES = inspect.CO_GENERATOR | inspect.CO_COROUTINE | inspect.CO_ASYNC_GENERATOR
_SEND_BY_NAME = object()  # the name Send, in a module that has not been imported yet


class Jump(NamedTuple):
    """A `Command(goto=...)` or a `Send`. `graph` is the Command's argument of that name."""

    targets: Values
    graph: Values
    is_send: bool


@dataclass
class Reading:
    """What a function may do."""

    jumps: list[Jump] = field(default_factory=list)
    returns: Values = field(default_factory=list)
    used: Values = field(default_factory=list)  # called, passed on or looked through
    attribute_names: set[str] = field(default_factory=set)  # asked of objects that are UNKNOWN
    searched: Values = field(default_factory=list)  # objects given to getattr with any name
    imports: set[str] = field(default_factory=set)  # modules that have not been imported yet
    dynamic: set[str] = field(default_factory=set)  # such as eval
    marks_harm: bool = False  # it builds a graph with a harmful node


class _ContainerMethod(NamedTuple):
    container: object
    name: str


class Reader:
    """Reads each function of a graph once. `changes` grows with all that has been read."""

    def __init__(self, changes: Changes):
        self.changes = changes
        self._readings: dict[object, Reading] = {}
        self._depth = 0

    def read(self, callee: FunctionType | MethodType) -> Reading:
        """Return what a function, or a method with its object, may do."""
        if callee not in self._readings:
            self._readings[callee] = Reading(returns=[UNKNOWN])  # for a call of itself
            self._depth += 1
            self._readings[callee] = _FunctionReader(self, callee).read()
            self._depth -= 1
        return self._readings[callee]

    def results(self, callee: object) -> Values:
        """Return what a call may give."""
        function = callee.__func__ if isinstance(callee, MethodType) else callee
        if not (isinstance(function, FunctionType) and is_read(function)):
            return [UNKNOWN]
        if function.__code__.co_flags & _GENERATES or self._depth > _DEEPEST_CALL:
            return [UNKNOWN]
        assert isinstance(callee, FunctionType | MethodType)
        return self.read(callee).returns


class _FunctionReader:
    """Reads a function together with the lambdas, comprehensions and functions written in it."""

    def __init__(self, reader: Reader, callee: FunctionType | MethodType):
        function = callee.__func__ if isinstance(callee, MethodType) else callee
        assert isinstance(function, FunctionType)
        self._reader, self._changes = reader, reader.changes
        self._outermost, self._globals = function.__code__, function.__globals__
        self._codes = list(_with_nested(self._outermost))
        self._owner: Values = [callee.__self__] if isinstance(callee, MethodType) else []
        self._variables = self._initial_variables(function)
        self._built: dict[tuple[int, int], Built] = {}
        self._reading, self._stack = Reading(), list[Values]()
        self._code = self._outermost
        self._keywords: tuple[str, ...] = ()
        self._loads_send = False

    def read(self) -> Reading:
        """Go through the code until the variables hold nothing new."""
        for _ in range(_MOST_PASSES):
            known_before = self._size()
            self._read_all_code()
            if self._size() == known_before:
                break
        else:
            for values in self._variables.values():
                values.append(UNKNOWN)
            self._read_all_code()
        self._add_findings_by_name()
        return self._reading

    def _initial_variables(self, function: FunctionType) -> dict[str, Values]:
        variables: dict[str, Values] = {}
        for code in self._codes:
            arguments = inspect.getargs(code)
            names = [*arguments.args, arguments.varargs, arguments.varkw]
            if code is self._outermost and self._owner and code.co_argcount:
                variables[arguments.args[0]] = list(self._owner)
                names = names[1:]
            for name in filter(None, names):
                variables.setdefault(name, []).append(UNKNOWN)
        cells = zip(self._outermost.co_freevars, function.__closure__ or (), strict=True)
        for name, cell in cells:
            try:
                variables.setdefault(name, []).append(cell.cell_contents)
            except ValueError:  # It has not been assigned yet.
                variables[name].append(UNKNOWN)
            if name in self._changes.names:
                variables[name].append(UNKNOWN)
        return {name: union(values) for name, values in variables.items()}

    def _size(self) -> int:
        held = (*self._variables.values(), *(built.items for built in self._built.values()))
        return sum(map(len, held))

    def _add_findings_by_name(self) -> None:
        names = {name for code in self._codes for name in code.co_names}
        reading = self._reading
        reading.dynamic = names.intersection(_DYNAMIC_BUILTINS)
        reading.marks_harm = "add_node" in names and any(map(_has_harmful_key, self._codes))
        takes_only_star_arguments = not self._outermost.co_argcount
        if "super" in names or takes_only_star_arguments:
            reading.used += self._owner
        sets_by_name = not names.isdisjoint(["setattr", "__setattr__"])
        if sets_by_name and any("goto" in _strings(code) for code in self._codes):
            reading.jumps.append(Jump([UNKNOWN], [UNKNOWN], is_send=False))
        is_send_called = any(jump.is_send for jump in reading.jumps)
        if self._loads_send and not is_send_called and "isinstance" not in names:
            reading.jumps.append(Jump([UNKNOWN], [], is_send=True))  # as in map(Send, ...)

    def _read_all_code(self) -> None:
        self._reading = Reading()
        for code in self._codes:
            self._code = code
            self._read_code()

    def _read_code(self) -> None:
        self._stack = []
        stacks_at_targets: dict[int, list[Values]] = {}
        for instruction in dis.get_instructions(self._code):
            self._stack = _merged(self._stack, stacks_at_targets.pop(instruction.offset, []))
            if instruction.opcode in dis.hasjrel:
                popped = max(-_stack_effect(instruction, jump=True), 0)
                at_target = self._stack[: max(len(self._stack) - popped, 0)]
                earlier = stacks_at_targets.get(instruction.argval, [])
                stacks_at_targets[instruction.argval] = _merged(earlier, at_target)
            self._handler(instruction.opname)(instruction)
            if instruction.opname.startswith(_NO_NEXT):
                self._stack = []

    def _handler(self, name: str) -> Callable[[dis.Instruction], None]:
        """Most instructions have a method of their own name, such as `_op_load_const`."""
        if "_FAST" in name or name.endswith("DEREF"):
            return self._access_variables
        if name.startswith("BUILD_") and name.endswith(("LIST", "TUPLE", "SET", "MAP")):
            return self._build
        return getattr(self, f"_op_{name.lower()}", self._any_other)

    # The stack

    def _pop_unused(self) -> Values:
        """Pop values that go nowhere but into a variable or an attribute's lookup."""
        return self._stack.pop() if self._stack else [UNKNOWN]

    def _pop(self) -> Values:
        values = self._pop_unused()
        self._reading.used += values
        return values

    def _pop_several(self, count: int) -> list[Values]:
        return [self._pop() for _ in range(count)][::-1]

    def _push(self, values: Values, slots: int = 1) -> None:
        """A callable takes two slots. The second holds nothing that we need."""
        self._loads_send |= any(map(_is_send, values))
        self._stack += [[] for _ in range(slots - 1)]
        self._stack.append(values)

    def _any_other(self, instruction: dis.Instruction) -> None:
        effect = _stack_effect(instruction, jump=False)
        if instruction.opname.startswith(_NO_RESULT):
            self._pop_several(-effect)
            return
        takes_nothing = instruction.opname.startswith("LOAD_") and effect > 0
        popped = 0 if takes_nothing else max(1 - effect, 1)
        self._pop_several(popped)
        self._stack += [[UNKNOWN] for _ in range(popped + effect)]

    def _op_push_null(self, _: dis.Instruction) -> None:
        self._stack.append([])

    def _op_copy(self, instruction: dis.Instruction) -> None:
        depth = instruction.argval
        self._stack.append(self._stack[-depth] if depth <= len(self._stack) else [UNKNOWN])

    def _op_swap(self, instruction: dis.Instruction) -> None:
        depth = instruction.argval
        self._stack[:0] = [[UNKNOWN] for _ in range(depth - len(self._stack))]
        self._stack[-1], self._stack[-depth] = self._stack[-depth], self._stack[-1]

    # Names

    def _op_load_const(self, instruction: dis.Instruction) -> None:
        self._push([instruction.argval])

    def _access_variables(self, instruction: dis.Instruction) -> None:
        """Python 3.13 joins two accesses in one instruction, such as STORE_FAST_LOAD_FAST."""
        names = (
            instruction.argval if isinstance(instruction.argval, tuple) else [instruction.argval]
        )
        accesses = [word for word in instruction.opname.split("_") if word in ("LOAD", "STORE")]
        for access, name in zip(accesses, names, strict=False):
            if access == "LOAD":
                self._push(self._variables.get(name, []))
                continue
            self._variables[name] = union(self._variables.get(name, []), self._pop_unused())
            if name in self._outermost.co_freevars:
                self._changes.names.add(name)
                self._reading.used += self._variables[name]

    def _op_load_global(self, instruction: dis.Instruction) -> None:
        name = instruction.argval
        missing = _SEND_BY_NAME if name == "Send" else vars(builtins).get(name, UNKNOWN)
        values = self._with_changes(name, [self._globals.get(name, missing)])
        self._push(values, _stack_effect(instruction))

    _op_load_name = _op_load_global

    def _op_store_global(self, instruction: dis.Instruction) -> None:
        self._changes.names.add(instruction.argval)
        self._pop_several(-_stack_effect(instruction))

    _op_store_attr = _op_store_global

    def _with_changes(self, name: str, values: Values) -> Values:
        return [*values, UNKNOWN] if name in self._changes.names else values

    def _op_load_attr(self, instruction: dis.Instruction) -> None:
        values = self._attributes(self._pop_unused(), instruction.argval)
        self._push(values, _stack_effect(instruction) + 1)

    _op_load_method = _op_load_attr

    def _op_load_super_attr(self, instruction: dis.Instruction) -> None:
        self._reading.attribute_names.add(instruction.argval)
        self._pop_several(3)
        self._stack += [[UNKNOWN] for _ in range(_stack_effect(instruction) + 3)]

    def _attributes(self, owners: Values, name: str) -> Values:
        found: Values = []
        for owner in owners:
            value = attribute(owner, name)
            if type(owner) in (Built, *CONTAINERS):
                self._reading.used.append(owner)
                value = _ContainerMethod(owner, name)
            elif value is UNKNOWN or inspect.isdatadescriptor(value):
                self._reading.used += [owner, value]
                self._reading.attribute_names.add(name)
                value = _SEND_BY_NAME if name == "Send" else UNKNOWN
            found.append(value)
        return self._with_changes(name, union(found))

    def _op_import_name(self, instruction: dis.Instruction) -> None:
        level, from_list = (values[0] if values else None for values in self._pop_several(2))
        dots = "." * level if isinstance(level, int) else ""
        try:
            name = resolve_name(dots + instruction.argval, self._globals.get("__package__"))
        except ImportError:
            name = instruction.argval
        parts = from_list if isinstance(from_list, tuple) else ()
        module = sys.modules.get(name)
        if module is None:
            self._reading.imports.add(name)
        self._reading.imports.update(
            f"{name}.{part}" for part in parts if attribute(module, part) is UNKNOWN
        )
        result = sys.modules.get(name if parts else name.partition(".")[0])
        self._push([result if isinstance(result, ModuleType) else UNKNOWN])

    def _op_import_from(self, instruction: dis.Instruction) -> None:
        module = self._pop_unused()
        self._stack.append(module)
        self._push(self._attributes(module, instruction.argval))

    def _op_pop_top(self, _: dis.Instruction) -> None:
        self._pop_unused()

    # Containers

    def _built_at(self, instruction: dis.Instruction, items: list[Values]) -> Built:
        built = self._built.setdefault((id(self._code), instruction.offset), Built())
        built.items = union(built.items, *items)
        return built

    def _build(self, instruction: dis.Instruction) -> None:
        items = self._pop_several(1 - _stack_effect(instruction))
        if instruction.opname == "BUILD_MAP":
            items = items[1::2]
        elif instruction.opname == "BUILD_CONST_KEY_MAP":
            items = items[:-1]
        self._push([self._built_at(instruction, items)])

    def _op_list_append(self, instruction: dis.Instruction) -> None:
        """Add to a container that is being built. A container in it stands for its items."""
        added = self._pop_several(-_stack_effect(instruction))[-1]
        depth = instruction.argval
        for container in self._stack[-depth] if depth <= len(self._stack) else []:
            self._change(container, added)
            if isinstance(container, Built) and instruction.opname.endswith(("EXTEND", "UPDATE")):
                self._change(container, union(*(items_of(each, self._changes) for each in added)))

    _op_list_extend = _op_set_add = _op_set_update = _op_map_add = _op_dict_update = (
        _op_dict_merge
    ) = _op_list_append

    def _op_store_subscr(self, _: dis.Instruction) -> None:
        added, containers, _key = self._pop_several(3)
        for container in containers:
            self._change(container, added)

    def _change(self, container: object, added: Values) -> None:
        if isinstance(container, Built):
            container.items = union(container.items, added)
        elif isinstance(container, CONTAINERS):
            self._changes.containers.add(id(container))

    def _op_binary_subscr(self, _: dis.Instruction) -> None:
        containers, keys = self._pop_several(2)
        self._push(union(*(self._items_at(container, keys) for container in containers)))

    def _op_binary_op(self, instruction: dis.Instruction) -> None:
        if instruction.argrepr == "[]":  # Python 3.14
            self._op_binary_subscr(instruction)
            return
        if instruction.argrepr.endswith("=") and len(self._stack) > 1:
            for container in self._stack[-2]:
                self._change(container, [UNKNOWN])
        self._any_other(instruction)

    def _items_at(self, container: object, keys: Values) -> Values:
        if isinstance(container, type):  # as in Command[Literal["pay"]]
            return [container]
        is_fixed = type(container) is dict and id(container) not in self._changes.containers
        if is_fixed and keys and all(isinstance(key, str) for key in keys):
            assert isinstance(container, dict)
            return [container.get(key, UNKNOWN) for key in keys]
        return items_of(container, self._changes)

    # Calls

    def _op_precall(self, _: dis.Instruction) -> None:
        """Python 3.11 counts the arguments here, but we take them off at the call."""

    def _op_kw_names(self, instruction: dis.Instruction) -> None:
        self._keywords = self._code.co_consts[instruction.arg or 0]

    def _op_call_kw(self, instruction: dis.Instruction) -> None:
        [names] = self._pop_unused()
        assert isinstance(names, tuple)
        self._keywords = names
        self._op_call(instruction)

    def _op_call(self, instruction: dis.Instruction) -> None:
        names, self._keywords = self._keywords, ()
        arguments = self._pop_several(instruction.argval)
        callees = union(*self._pop_several(2))
        first_keyword = len(arguments) - len(names)
        keywords = dict(zip(names, arguments[first_keyword:], strict=True))
        positional = arguments[:first_keyword]
        if "goto" in keywords:  # whatever is called, since it may be Command by another name
            jump = Jump(keywords["goto"], keywords.get("graph", []), is_send=False)
            self._reading.jumps.append(jump)
        results: Values = []
        for callee in callees:
            if _is_send(callee):
                targets = positional[0] if positional else keywords.get("node", [UNKNOWN])
                self._reading.jumps.append(Jump(targets, [], is_send=True))
                results.append(self._built_at(instruction, [targets]))
            elif isinstance(callee, _ContainerMethod):
                results += self._call_container_method(callee, arguments)
            elif callee is getattr and len(positional) > 1:
                results += union(self._call_getattr(*positional[:2]), *positional[2:])
            else:
                results += self._call_other(callee, arguments)
        self._push(union(results))

    def _op_call_function_ex(self, instruction: dis.Instruction) -> None:
        """With * or **, the arguments cannot be told apart."""
        slots = self._pop_several(1 - _stack_effect(instruction))
        callees = union(*slots[:2])
        builds_command = any(is_jump_class(callee, "Command") for callee in callees)
        if builds_command or "goto" in _strings(self._code):
            self._reading.jumps.append(Jump([UNKNOWN], [UNKNOWN], is_send=False))
        if any(map(_is_send, callees)):
            self._reading.jumps.append(Jump([UNKNOWN], [], is_send=True))
        self._push(union(*(self._call_other(callee, slots[2:]) for callee in callees)))

    def _call_container_method(self, method: _ContainerMethod, arguments: list[Values]) -> Values:
        if method.name == "get" and arguments:
            return union(self._items_at(method.container, arguments[0]), *arguments[1:])
        if method.name not in _READING_METHODS:
            self._change(method.container, union(*arguments))
        return [UNKNOWN]

    def _call_getattr(self, owners: Values, names: Values) -> Values:
        if all(isinstance(name, str) for name in names):
            return union(*(self._attributes(owners, str(name)) for name in names))
        self._reading.searched += owners
        return [UNKNOWN]

    def _call_other(self, callee: object, arguments: list[Values]) -> Values:
        if not is_jump_class(callee, "Command") and callee is not len:
            for argument in union(*arguments):
                if isinstance(argument, Built):  # The callee may add to it.
                    self._change(argument, [UNKNOWN])
        return self._reader.results(callee)

    def _op_return_value(self, _: dis.Instruction) -> None:
        values = self._pop()
        if self._code is self._outermost:
            self._reading.returns = union(self._reading.returns, values)

    def _op_return_const(self, instruction: dis.Instruction) -> None:
        self._op_load_const(instruction)
        self._op_return_value(instruction)


def _stack_effect(instruction: dis.Instruction, jump: bool | None = None) -> int:
    return dis.stack_effect(instruction.opcode, instruction.arg, jump=jump)


def _merged(first: list[Values], second: list[Values]) -> list[Values]:
    """Join two stacks that meet at one instruction, top to top."""
    shorter, longer = sorted([first, second], key=len)
    below = len(longer) - len(shorter)
    return [*longer[:below], *map(union, longer[below:], shorter)]


def _with_nested(code: CodeType) -> Iterator[CodeType]:
    yield code
    for constant in code.co_consts:
        if isinstance(constant, CodeType):
            yield from _with_nested(constant)


def _strings(code: CodeType) -> Iterator[str]:
    for constant in code.co_consts:
        items = constant if isinstance(constant, tuple) else [constant]
        yield from (item for item in items if isinstance(item, str))


def _has_harmful_key(code: CodeType) -> bool:
    return "harmful" in _strings(code)


def _is_send(value: object) -> bool:
    return value is _SEND_BY_NAME or is_jump_class(value, "Send")
