"""The values that an expression in a node's code may have, found without running any of it."""

from collections.abc import Hashable, Iterable, Iterator
from dataclasses import dataclass, field
from enum import Enum, EnumMeta
from inspect import getattr_static
from types import FunctionType, MemberDescriptorType, MethodType

from oversight_asp.processes.read.langgraph.packages import has_base

Values = list[object]
UNKNOWN = object()  # a value that is only known when the graph runs
CONTAINERS = (dict, list, tuple, set, frozenset)


@dataclass(eq=False)
class Built:
    """A list, tuple, set, dict or `Send` that the code builds, with all that it may hold."""

    items: Values = field(default_factory=list)


@dataclass
class Changes:
    """The names and containers that the graph's code changes, so that they may hold anything."""

    names: set[str] = field(default_factory=set)
    containers: set[int] = field(default_factory=set)  # by their id

    def __len__(self) -> int:
        return len(self.names) + len(self.containers)


def identity(value: object) -> Hashable:
    """Return a key for a value. A bound method is a new object each time, but compares equal."""
    return value if isinstance(value, MethodType) else id(value)


def union(*groups: Iterable[object]) -> Values:
    """Return the values of all groups, each once."""
    return list({identity(value): value for group in groups for value in group}.values())


def attribute(owner: object, name: str) -> object:
    """Return an attribute without calling a property or `__getattr__`. A method is bound."""
    if isinstance(owner, EnumMeta) and name in owner.__members__:
        return owner.__members__[name]
    if isinstance(owner, Enum) and name in ("name", "value"):
        return getattr(owner, name)
    found = UNKNOWN if owner is UNKNOWN else getattr_static(owner, name, UNKNOWN)
    if isinstance(found, staticmethod):
        return found.__func__
    if isinstance(found, classmethod):
        return MethodType(found.__func__, owner if isinstance(owner, type) else type(owner))
    if isinstance(owner, type):
        return found
    if isinstance(found, FunctionType) and name not in own_attributes(owner):
        return MethodType(found, owner)
    if isinstance(found, MemberDescriptorType):  # a slot
        return getattr(owner, name, UNKNOWN)
    return found


def own_attributes(owner: object) -> dict[str, object]:
    """Return the `__dict__` of an object, or nothing if it has none."""
    try:
        return dict(object.__getattribute__(owner, "__dict__"))
    except (AttributeError, TypeError):
        return {}


def items_of(container: object, changes: Changes) -> Values:
    """Return what a container may hold. For a dict, that is its values."""
    if isinstance(container, Built):
        return container.items
    if not isinstance(container, CONTAINERS):
        return [UNKNOWN]
    items = list(container.values() if isinstance(container, dict) else container)
    # An empty list or dict is there to be filled.
    awaits_items = not items and isinstance(container, dict | list | set)
    return [*items, UNKNOWN] if awaits_items or id(container) in changes.containers else items


def node_names(targets: Values, changes: Changes) -> Iterator[str | None]:
    """Yield the names that the target of a jump may hold, and None for one that cannot be read."""
    queue = list(targets) or [UNKNOWN]
    seen = set()
    for target in queue:
        if target is None or id(target) in seen:
            continue
        seen.add(id(target))
        if isinstance(target, Enum):
            queue.append(target.value)
        elif isinstance(target, str):
            yield target
        elif isinstance(target, (Built, *CONTAINERS)):
            queue += items_of(target, changes)
        elif has_base(type(target), "Send"):
            queue.append(attribute(target, "node"))
        else:
            yield None
