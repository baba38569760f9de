"""JSON, read so that nothing in it is lost in silence."""

import json
from typing import Any

from oversight_asp.errors import InputError


def parse_json(text: str) -> Any:
    """Parse a document. A key that has two values in one object is an error."""
    try:
        return json.loads(text, object_pairs_hook=_object)
    except json.JSONDecodeError as error:
        raise InputError(f"line {error.lineno}: not JSON: {error.msg}") from None
    except RecursionError:
        raise InputError("the JSON is nested too deeply") from None
    except InputError:
        raise
    except ValueError:
        raise InputError("a number has too many digits") from None


def _object(pairs: list[tuple[str, object]]) -> dict[str, object]:
    result: dict[str, object] = {}
    for key, value in pairs:
        if result.setdefault(key, value) is not value and result[key] != value:
            raise InputError(f'the key "{key}" has two values in one object')
    return result
