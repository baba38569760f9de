"""Whose code is read for jumps: the user's, and that of any package that uses LangGraph's jumps."""

import sys
import sysconfig
from functools import cache
from types import FunctionType

# Their own code only passes on the jumps of the nodes, tools and middleware that they are given.
_FRAMEWORK = ("langgraph", "langchain", "langchain_core")
_JUMP_CLASSES = ("Command", "Send")
_STANDARD_LIBRARY = sysconfig.get_path("stdlib")


def package_of(thing: object) -> str:
    """Return the top-level package in which a function or a class was written."""
    if isinstance(thing, FunctionType):
        # functools.wraps overwrites __module__, but not the globals.
        module = thing.__globals__.get("__name__")
    else:
        module = getattr(thing, "__module__", None)
    return str(module).partition(".")[0]


def is_framework(thing: object) -> bool:
    """Whether a function or a class belongs to LangGraph or LangChain."""
    return package_of(thing) in _FRAMEWORK


def is_jump_class(value: object, name: str) -> bool:
    """Whether the value is LangGraph's class of this name, or a subclass of it."""
    return isinstance(value, type) and has_base(value, name)


def has_base(cls: type, name: str) -> bool:
    """Whether a class derives from the framework's class of this name."""
    return any(base.__name__ == name and is_framework(base) for base in cls.__mro__)


def is_read(function: FunctionType) -> bool:
    """Whether we look into a function's code."""
    if is_framework(function):
        return False
    code = function.__code__
    if not is_installed(code.co_filename):
        return True
    names_a_jump = any(name in code.co_names for name in _JUMP_CLASSES)
    return names_a_jump or _imports_jumps(package_of(function), len(sys.modules))


def is_installed(path: str) -> bool:
    """Whether a file is part of Python or of an installed package."""
    in_package = "site-packages" in path or "dist-packages" in path
    return in_package or path.startswith((_STANDARD_LIBRARY, "<frozen"))


@cache
def _imports_jumps(package: str, _modules_loaded: int) -> bool:
    """The second argument only makes the cache forget once more modules are loaded."""
    for name, module in list(sys.modules.items()):
        if name.partition(".")[0] == package:
            members = getattr(module, "__dict__", {})
            if any(is_jump_class(members.get(jump), jump) for jump in _JUMP_CLASSES):
                return True
    return False
