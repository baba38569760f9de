"""The file of a mended mechanism, which never takes the place of the one that was read."""

import tomllib
from collections.abc import Sequence
from copy import copy
from dataclasses import replace
from pathlib import Path

from oversight_asp.auditing.change import Scope
from oversight_asp.auditing.side_effects import side_effects
from oversight_asp.errors import Disagreement, InputError
from oversight_asp.formats.catalogue import dumps, writable_format
from oversight_asp.model.mechanism import Mechanism, with_origin

DEFAULT_K = 2  # of an audit


def require_new_file(mechanism: Mechanism, path: str, read: str | None = None) -> None:
    source = mechanism.origin.source
    for given in filter(None, (read, source and source.path, source and source.diagram_path)):
        if "-" not in (path, given) and Path(path).exists() and Path(path).samefile(str(given)):
            raise InputError(f"{path} is the file that was read, which an audit never changes")


def require_writable(mechanism: Mechanism, path: str) -> None:
    require_new_file(mechanism, path)
    if mechanism.origin.source is None:
        writable_format(path)
    elif path != "-" and Path(path).suffix.lower() != ".toml":
        raise InputError(f"{path}: a mended process is a process file, whose extension is .toml")


def fixed_text(original: Mechanism, fixed: Mechanism, scopes: Sequence[Scope], path: str) -> str:
    """Return the file after a plan. A process file is read back, and compared with the original."""
    before, after = original.origin.source, fixed.origin.source
    if before is None or after is None:
        return dumps(fixed, writable_format(path))
    from oversight_asp.formats.processes.rewriting import rewritten  # It loads tomlkit.

    text = rewritten(after, path)
    document = tomllib.loads(text)
    read_back = replace(after, document=document)
    if side_effect := next(side_effects(before, read_back, scopes), None):
        raise Disagreement(
            f"the plan's file has a change that the plan does not state: {side_effect}"
        )
    if {**document, "diagram": ""} != {**after.document, "diagram": ""}:
        raise Disagreement("the plan's file does not read back as the process that was checked")
    return text


def with_k(fixed: Mechanism, k: int) -> Mechanism:
    """Make a process file ask for the k that it was mended for. A higher k of its own stays."""
    source = fixed.origin.source
    if source is None:
        return fixed
    is_new_file = source.text is None and "k" not in source.document
    if not is_new_file and k <= source.document.get("k", DEFAULT_K):
        return fixed
    changed = replace(source, document={"k": k} | dict(source.document) | {"k": k})
    return with_origin(copy(fixed), replace(fixed.origin, k=k, source=changed))
