"""The work of `init`: a copy of the encodings and instances, to read and edit."""

from pathlib import Path

from oversight_asp.errors import InputError
from oversight_asp.runtime.files import StrPath, write_whole
from oversight_asp.runtime.resources import shipped
from oversight_asp.text.messages import listing

_COPIED = (".lp", ".md", ".toml", ".bpmn", ".py", ".csv")


def init(folder: StrPath) -> list[Path]:
    """Copy the encodings and the sample instances into a folder.

    Parameters
    ----------
    folder : str or path
        It gets the folders ``encodings`` and ``instances``, and is made if need be.

    Returns
    -------
    list of Path
        The files of the copy.

    Raises
    ------
    InputError
        If a file there differs from ours. Nothing is copied then, so no edit is lost.

    Examples
    --------
    >>> import oversight_asp as oa
    >>> files = oa.init("lab")
    >>> oa.solve("lab/instances/six_factories.lp").max_oversight
    3
    """
    copies = {}
    for kind in ("encodings", "instances"):
        for file in sorted(shipped(kind).rglob("*")):
            if file.suffix in _COPIED:
                copies[Path(folder, kind, file.relative_to(shipped(kind)))] = file.read_bytes()
    try:
        edited = [
            str(path) for path in copies if path.exists() and path.read_bytes() != copies[path]
        ]
        if edited:
            raise InputError(f"nothing was copied, as it would overwrite {listing(edited, 3)}")
        for path in copies:
            path.parent.mkdir(parents=True, exist_ok=True)
    except OSError as error:
        raise InputError(f"{error.filename}: cannot be written: {error.strerror}") from None
    for path, data in copies.items():
        write_whole(path, data)
    return list(copies)
