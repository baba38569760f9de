"""The commands that write files."""

from typing import Annotated

from typer import Argument

import oversight_asp as api
from oversight_asp.cli.output import Reply


def init(folder: Annotated[str, Argument(metavar="DIR", help="Where to put them.")]) -> Reply:
    """Copy the encodings and instances, to read and edit."""
    written = [str(path) for path in api.init(folder)]
    return Reply(
        {"files": written}, [f"Copied {len(written)} encodings and instances to {folder}."]
    )
