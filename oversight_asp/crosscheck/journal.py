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
    """The pieces that have `passed`. Without a path, nothing is kept.

    `question` is all that the results depend on. A file about another question is refused.
    """

    def __init__(self, path: StrPath | None, question: Iterable[object]):
        self._path = path
        self.passed: dict[str, Any] = {}
        if path is None:
            return
        header = json.dumps({_KIND: fingerprint([code_fingerprint(), *question])})
        if Path(path).exists():
            self._read(path, header)
        lines = [header, *map(json.dumps, self.passed.items())]
        write_whole(path, "".join(f"{line}\n" for line in lines))

    def _read(self, path: StrPath, header: str) -> None:
        lines = read_bytes(path).decode(errors="replace").splitlines()
        if lines and lines[0] != header:
            is_journal = _KIND in lines[0]
            what = "is of another question, or another version" if is_journal else "is no journal"
            raise InputError(f"{path} {what}, so it cannot be resumed. Name a new file.")
        for line in lines[1:]:
            with suppress(TypeError, ValueError):  # The run may have ended in the middle of a line.
                piece, result = json.loads(line)
                self.passed[piece] = result

    def record(self, piece: str, result: object = None) -> None:
        """Add a piece that has passed."""
        if self._path is None:
            return
        try:
            with Path(self._path).open("a", encoding="utf-8") as file:
                file.write(json.dumps([piece, result]) + "\n")
        except OSError as error:
            raise InputError(f"{self._path}: cannot be written: {error.strerror}") from None
