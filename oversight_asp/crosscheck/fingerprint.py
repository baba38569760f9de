"""Results from another worker, or an earlier run, count only if the same code gave them."""

import hashlib
from collections.abc import Iterable
from functools import cache
from pathlib import Path

import clingo

from oversight_asp.asp.library import lp_files
from oversight_asp.runtime.resources import shipped


def fingerprint(parts: Iterable[object]) -> str:
    """Return a hash of values whose `repr` says all about them."""
    return hashlib.sha256(repr(list(parts)).encode()).hexdigest()


@cache
def code_fingerprint() -> str:
    """Return a hash of this package, its encodings and the version of clingo."""
    modules = sorted(Path(__file__).parent.parent.rglob("*.py"), key=Path.as_posix)
    ours = [path for path in modules if path.parent.name != "instances"]
    files = [*ours, *lp_files(shipped("encodings")).values()]
    return fingerprint([clingo.__version__, *(path.read_text(encoding="utf-8") for path in files)])
