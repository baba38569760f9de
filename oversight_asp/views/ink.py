"""The colours and labels that all pictures share. Users' text is only ever in labels."""

import html
import textwrap
from collections.abc import Iterable, Sequence

from oversight_asp.views import words

# Light tints of Okabe and Ito's colours, which colour-blind readers can tell apart. Every node
# also names its agent, so the colours may repeat.
_COLOURS = ("#9fd3f3", "#f5c866", "#86d3bd", "#f6ee8d", "#e6b8d2", "#80a9d9", "#eda878", "#c9c9c9")
# An agent called Red is not drawn in blue.
_NAMED = {
    "blue": _COLOURS[0],
    "amber": _COLOURS[1],
    "green": _COLOURS[2],
    "yellow": _COLOURS[3],
    "pink": _COLOURS[4],
    "red": "#f0907c",
    "purple": "#b3a2dc",
}
HARM, INK, ALIKE = "#8c1d18", "#333333", "#4b2a8c"
FONT = 'fontname="Helvetica,Arial,sans-serif"'
_MOST_IN_LEGEND = 12


def text(given: str, width: int = 24) -> str:
    """Users' text, wrapped, for one of Graphviz's HTML-like labels."""
    plain = words.printable(words.shorten(" ".join(given.split()), 4 * width))
    lines = textwrap.wrap(plain, width) or [" "]
    return "<br/>".join(html.escape(line).replace("\\", "\\\\") for line in lines)


def rows(cells: Iterable[str]) -> str:
    body = "".join(f"<tr><td>{cell}</td></tr>" for cell in cells)
    return f'<<table border="0" cellspacing="0" cellpadding="1">{body}</table>>'


def colour(agents: Sequence[str], agent: int) -> str:
    if len(agents) <= len(_NAMED) and all(name.lower() in _NAMED for name in agents):
        return _NAMED[agents[agent].lower()]
    return _COLOURS[agent % len(_COLOURS)]


def small(note: str) -> str:
    return f'<font point-size="10">{note}</font>'


def legend(
    agents: Sequence[str],
    shown: Sequence[int],
    more: Sequence[tuple[str, str]],
    lines: Iterable[str],
) -> str:
    """A swatch for each agent that is `shown` and for `more`, and then the `lines`."""
    keys = [(colour(agents, a), text(agents[a])) for a in shown[:_MOST_IN_LEGEND]]
    keys += [("white", f"{len(shown) - len(keys)} more agents")] * (len(shown) > len(keys))
    cells = [f'<td bgcolor="{fill}" border="1">  {name}  </td>' for fill, name in (*keys, *more)]
    swatches = "".join(f"<tr>{''.join(cells[i : i + 4])}</tr>" for i in range(0, len(cells), 4))
    table = [f'<table border="0" cellspacing="5" cellpadding="2">{swatches}</table>'] * bool(cells)
    return rows([" ", *table, *(text(line, 76) for line in lines if line)])
