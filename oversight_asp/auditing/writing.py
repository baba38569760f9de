"""The file of a mended mechanism, which never takes the place of the one that was read."""

from pathlib import Path

from oversight_asp.errors import InputError
from oversight_asp.formats.catalogue import dumps, writable_format
from oversight_asp.model.mechanism import Mechanism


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


def fixed_text(fixed: Mechanism, path: str, k: int) -> str:
    if fixed.origin.source is None:
        return dumps(fixed, writable_format(path))
    from oversight_asp.formats.processes.rewriting import rewritten  # It loads tomlkit.

    return rewritten(fixed.origin.source, path, k)
