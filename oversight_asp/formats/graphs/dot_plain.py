"""The fast way to read DOT as programs write it: a node or an edge in each statement.

Whatever could be read in two ways, or warned of, is left to Graphviz and the scanner.
"""

import re

from oversight_asp.formats.graphs.attributes import HEADER, AttributeGraph, Attributes
from oversight_asp.runtime.progress import stage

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
_NONE: Attributes = {}


def read_plain(text: str) -> AttributeGraph | None:
    opening, body = _OPENING.match(text), text.rstrip()
    if not (opening and body.endswith("}")):
        return None
    stage("Reading the graph")
    rows = _STATEMENT.findall(body, opening.end(), len(body) - 1)
    lists = {written: _attributes(written) for written in {row[2] for row in rows}}
    if not rows or not rows[-1][0] or None in lists.values():
        return None
    known = {written: values or _NONE for written, values in lists.items()}
    ends = dict.fromkeys(end for row in rows for end in row[:2] if end)
    name = {end: end.strip('"') for end in ends}
    graph = AttributeGraph(
        dict.fromkeys(name.values(), _NONE), header=(opening[2] or "").replace('\\"', '"') or None
    )
    graph.edges = [(name[u], name[v], known[written]) for u, v, written in rows if v]
    described = [(name[u], known[written]) for u, v, written in rows if written and not v]
    graph.nodes.update(described)
    if len(dict(described)) < len(described) or (opening[1] and graph.has_parallel_edges()):
        return None
    return graph


def _attributes(written: str) -> Attributes | None:
    pairs = [(key.strip('"'), value.strip('"')) for key, value in _PAIRS.findall(written)]
    values = dict(pairs)
    # Graphviz takes an edge's key for its name, and merges the edges that share one.
    return values if len(values) == len(pairs) and "key" not in values else None
