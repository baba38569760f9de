"""A file of the pieces of a long run that have passed, so that it can be resumed.

Each line is JSON. A piece that failed is not kept, and so is run again.
"""

import json
from collections.abc import Iterable
from contextlib import suppress
from pathlib import Path
from typing import Any

from oversight_asp.crosscheck.fingerprint import code_fingerprint, fingerprint
from oversight_asp.errors import InputError
from oversight_asp.runtime.files import StrPath, read_bytes, write_whole

_KIND = "oversight-asp journal"


class Journal:
    """`question` is all that the pieces depend on. Without a `path`, nothing is kept."""

    def __init__(self, path: StrPath | None, question: Iterable[object]):
        self._path, self.passed = path, dict[str, Any]()
        if path is None:
            return
        header = json.dumps({_KIND: fingerprint([code_fingerprint(), *question])})
        lines = (
            read_bytes(path).decode(errors="replace").splitlines() if Path(path).exists() else []
        )
        if lines and lines[0] != header:
            what = (
                "is of another question, or another version"
                if _KIND in lines[0]
                else "is no journal"
            )
            raise InputError(f"{path} {what}, so it cannot be resumed. Name a new file.")
        for line in lines[1:]:
            with suppress(TypeError, ValueError):  # The run may have ended in the middle of one.
                self.passed |= dict([json.loads(line)])
        write_whole(
            path, "".join(f"{line}\n" for line in (header, *map(json.dumps, self.passed.items())))
        )

    def record(self, piece: str, result: object = None) -> None:
        if self._path is not None:
            try:
                with Path(self._path).open("a", encoding="utf-8") as file:
                    file.write(json.dumps([piece, result]) + "\n")
            except OSError as error:
                raise InputError(f"{self._path}: cannot be written: {error.strerror}") from None
