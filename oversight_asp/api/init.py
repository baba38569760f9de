"""A copy of the encodings and instances, to read and edit."""

from pathlib import Path

from oversight_asp.errors import InputError
from oversight_asp.model.names import listing
from oversight_asp.runtime.files import StrPath, write_whole
from oversight_asp.runtime.resources import shipped


def init(folder: StrPath) -> list[Path]:
    """Copy `encodings/` and `instances/` into `folder`. Never overwrites a file that differs."""
    copies = {
        Path(folder, kind, file.relative_to(shipped(kind))): file.read_bytes()
        for kind in ("encodings", "instances")
        for file in sorted(shipped(kind).rglob("*"))
        if file.suffix in (".lp", ".md", ".toml", ".bpmn", ".py")
    }
    try:
        edited = [str(p) for p, data in copies.items() if p.exists() and p.read_bytes() != data]
        if edited:
            raise InputError(f"nothing was copied, as it would overwrite {listing(edited, 3)}")
        for path in copies:
            path.parent.mkdir(parents=True, exist_ok=True)
    except OSError as error:
        raise InputError(f"{error.filename}: cannot be written: {error.strerror}") from None
    for path, data in copies.items():
        write_whole(path, data)
    return list(copies)
