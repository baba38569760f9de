"""The commands that write files."""

from collections.abc import Mapping
from typing import Annotated

from typer import Argument, Option

import oversight_asp as api
from oversight_asp.api.result import size_of
from oversight_asp.cli.options import File, Output, Reading
from oversight_asp.cli.output import Reply
from oversight_asp.model.mechanism import Mechanism


def init(folder: Annotated[str, Argument(metavar="DIR", help="Where to put them.")]) -> Reply:
    """Copy the encodings and instances, to read and edit."""
    written = [str(path) for path in api.init(folder)]
    return Reply(
        {"files": written}, [f"Copied {len(written)} encodings and instances to {folder}."]
    )


def convert(
    reading: Reading,
    file: File,
    out: Annotated[
        str, Option("-o", "--output", metavar="OUT", help="An .lp, .json, .dot or .graphml file.")
    ],
) -> Reply:
    """Write the mechanism in another format."""
    output = Output(out)
    mechanism = reading.load(file)
    return _wrote(out, mechanism, output.files(True, lambda: mechanism))


def _wrote(out: str, mechanism: Mechanism, files: Mapping[str, str | bytes]) -> Reply:
    return Reply({"output": out, "size": size_of(mechanism)}, [f"Wrote {out}."], files=files)
