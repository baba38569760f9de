"""Where the shipped encodings and instances are."""

from pathlib import Path


def shipped(folder: str) -> Path:
    """Beside the package in a checkout or an editable install, inside it in a wheel."""
    package = Path(__file__).parents[1]
    return package / folder if (package / folder).is_dir() else package.parent / folder
