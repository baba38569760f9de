"""The fast way to read DOT as programs write it: a node or an edge in each statement.

Whatever could be read in two ways, or warned of, is left to Graphviz and the scanner.
"""

import re

from oversight_asp.formats.graphs.attributes import HEADER, AttributeGraph, Attributes
from oversight_asp.runtime.progress import report_progress

# Below this length, Graphviz is quick enough.
LONG = 100_000

_WORD = r"(?!(?i:strict|(?:di|sub)?graph|node|edge)\b)[A-Za-z_]\w*+|\d++(?![\w.])"
_NAME = rf'(?:"[^"\\%\n][^"\\\n]*+"|{_WORD})'
_PAIR = rf"({_WORD}|\"\w+\")\s*+=\s*+({_NAME})"
_LIST = rf"\[(?:\s*+(?:{_WORD}|\"\w+\")\s*+=\s*+{_NAME}\s*+,?+)*+\s*+\]"
# The last branch swallows whatever is no such statement, and shows as a row without a name.
_STATEMENT = re.compile(
    rf"({_NAME})(?:[ \t]*+->[ \t]*+({_NAME}))?+[ \t]*+({_LIST})?+[ \t]*+[;\n]\s*+|(?s:.+)", re.ASCII
)
_OPENING = re.compile(
    rf'\s*+(strict\s++)?digraph\s*+(?:""|{_NAME})?\s*+\{{\s*+(?:node\s*+\[label="\\N"\];\s*+)?'
    rf'(?:{HEADER}="((?:[^"\\]|\\["u])*+)";\s*+)?',
    re.ASCII,
)
_PAIRS = re.compile(_PAIR, re.ASCII)
_NO_ATTRIBUTES: Attributes = {}


def read_plain(text: str) -> AttributeGraph | None:
    """Return the graph, or None if the text has anything but the plainest statements."""
    opening, body = _OPENING.match(text), text.rstrip()
    if not (opening and body.endswith("}")):
        return None
    is_strict, header = opening.groups()
    report_progress("Reading the graph")
    rows = _STATEMENT.findall(body, opening.end(), len(body) - 1)
    if not rows or not rows[-1][0]:
        return None
    attributes_of: dict[str, Attributes] = {}  # Many statements have the same list.
    for written in {written for _, _, written in rows}:
        attributes = _attributes(written)
        if attributes is None:
            return None
        attributes_of[written] = attributes
    ends = dict.fromkeys(end for u, v, _ in rows for end in (u, v) if end)
    name = {end: end.strip('"') for end in ends}
    graph = AttributeGraph(dict.fromkeys(name.values(), _NO_ATTRIBUTES))
    graph.header = header.replace('\\"', '"') if header else None
    graph.edges = [(name[u], name[v], attributes_of[written]) for u, v, written in rows if v]
    described = [(name[u], attributes_of[written]) for u, v, written in rows if written and not v]
    graph.nodes.update(described)
    has_node_described_twice = len(dict(described)) < len(described)
    if has_node_described_twice or (is_strict and graph.has_parallel_edges()):
        return None
    return graph


def _attributes(written: str) -> Attributes | None:
    pairs = [(key.strip('"'), value.strip('"')) for key, value in _PAIRS.findall(written)]
    values = dict(pairs)
    # Graphviz takes an edge's key for its name, and merges the edges that share one.
    return values if len(values) == len(pairs) and "key" not in values else None
