"""A DOT label as the text that Graphviz shows."""

import html
import re
from collections.abc import Mapping

_BREAK = re.compile(r"<br\b[^>]*>|</tr\s*>", re.I)
_CELL = re.compile(r"</td\s*>", re.I)
_TAG = re.compile(r"<!--.*?-->|<[^>]*>", re.S)


def from_html(label: str) -> str:
    """Return the text of an HTML label.

    >>> from_html("<table><tr><td><b>pay</b></td><td>R&amp;D</td></tr></table>")
    'pay R&D'
    """
    marked = _CELL.sub(" ", _BREAK.sub("\n", " ".join(label.split())))
    lines = (" ".join(line.split()) for line in _TAG.sub("", marked).split("\n"))
    return html.unescape("\n".join(filter(None, lines)))


def unescaped(label: str, names: Mapping[str, str]) -> str:
    r"""Resolve the escapes of a label. `names` gives what \G, \N, \E, \T and \H stand for."""
    meaning = {"n": "\n", "l": "\n", "r": "\n", **names}
    return re.sub(r"\\(.)", lambda escape: meaning.get(escape[1], escape[1]), label)


def has_port(label: str, port: str) -> bool:
    """Whether a record label or an HTML label declares a port."""
    name = re.escape(port)
    return bool(re.search(rf"""<\s*{name}\s*>|\bport\s*=\s*["']{name}["']""", label, re.I))
