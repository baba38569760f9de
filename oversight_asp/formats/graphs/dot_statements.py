"""The statements of a DOT file. Graphviz reads the graph; this finds what it drops or splits."""

import re
from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass, field
from itertools import count
from typing import NamedTuple

from oversight_asp.errors import InputError
from oversight_asp.formats.graphs.attributes import ON_NODES
from oversight_asp.runtime.limits import check_time

_DEEPEST = 400
_LETTER = r"A-Za-z_\x80-\U0010ffff"
_ID = rf"[{_LETTER}][{_LETTER}0-9]*+|-?(?:[0-9]++(?:\.[0-9]*+)?|\.[0-9]++)"
_STRING = r'"(?:\\.|[^"\\])*+"'
_TOKEN = re.compile(
    rf"(?s)((?:[ \t\r\n]++|//[^\n]*+|/\*.*?(?:\*/|\Z)|#[^\n]*+)*+)(?:({_STRING})|({_ID})|(->|.|\Z))"
)
_ANGLE = re.compile("[<>]")
_MISLEADING = re.compile("[\u201c\u201d\u201e\u00a0\u200b\ufeff]")
_KEYWORDS = ("strict", "digraph", "graph", "subgraph", "node", "edge")
_COMPASS = ("n", "ne", "e", "se", "s", "sw", "w", "nw", "c", "_")

# The kinds of token. Any other is a symbol, and is its own kind.
BARE, QUOTED, HTML = "bare", "quoted", "html"
_NAME = (BARE, QUOTED, HTML)


@dataclass
class _Scope:
    """The graph or a subgraph, with the node defaults in force there."""

    name: str | None
    defaults: dict[str, str]
    members: dict[str, None] = field(default_factory=dict)


class _Token(NamedTuple):
    kind: str
    text: str
    gap: str  # the spaces and comments before it


class _Neighbours(NamedTuple):
    """Two bare names with only a space between them, which may be meant as one name."""

    first: str
    second: str
    second_is_a_statement: bool


@dataclass
class Statements:
    """What the scanner found, and Graphviz does not tell."""

    name: str = ""
    html: set[str] = field(default_factory=set)  # the texts between < and >
    html_ids: set[str] = field(default_factory=set)
    groups: dict[str, dict[str, None]] = field(default_factory=dict)  # subgraphs and their nodes
    ports: list[tuple[str, str]] = field(default_factory=list)  # that may be halves of a name
    halves: list[tuple[str, str]] = field(default_factory=list)  # the same, around a space
    # For a node and a key, all the values that it was given.
    given: dict[tuple[str, str], dict[str, None]] = field(default_factory=dict)
    # A default that was in force where a node was given no moves, but came after its first mention.
    late: dict[tuple[str, str], str] = field(default_factory=dict)
    elsewhere: list[tuple[str, dict[str, str]]] = field(default_factory=list)


class Scanner:
    """Goes through the statements of a file. It leaves syntax errors for Graphviz to report."""

    def __init__(self, text: str):
        self._source = text
        self._tokens = self._read()
        self._found = Statements()
        self._scopes: list[_Scope] = []
        self._mentions: Counter[str] = Counter()
        self._position = 0
        self._kind = self._text = self._gap = ""

    def statements(self) -> Statements:
        """Scan the whole file."""
        self._advance()
        while self._kind not in ("{", ""):
            self._found.name = self._text if self._kind in _NAME else ""
            self._advance()
        self._open(None)
        neighbours: list[_Neighbours] = []
        while self._scopes and self._kind:
            neighbours += self._statement()
        if self._kind:
            raise self._error("there is more after the end of the graph. Keep one graph in a file.")
        # In "second check", the word check is never seen by itself, or is left over.
        seconds = Counter(pair.second for pair in neighbours)
        self._found.halves = [
            (first, second)
            for first, second, alone in neighbours
            if alone or seconds[second] == self._mentions[second]
        ]
        return self._found

    def _statement(self) -> Iterator[_Neighbours]:
        """Scan up to the next keyword or bracket, and yield the names that are neighbours."""
        before, before_was_alone = None, False
        while self._kind in _NAME:
            gap = self._gap
            start = self._text if self._kind == BARE else None
            last, alone = self._nodes()
            if before and start and "\n" not in gap and not (alone and before_was_alone):
                yield _Neighbours(before, start, alone)
            before, before_was_alone = last, alone
        kind = self._kind
        if kind in ("graph", "node", "edge"):
            self._advance()
            self._defaults(kind, self._attributes())
        elif kind == "subgraph":
            self._advance()
            name = self._name() if self._kind in _NAME else None
            if self._kind == "{":
                self._open(name)
        elif kind == "{":
            self._open(None)
        elif kind == "}":
            self._close()
        elif kind == "->":  # It follows a subgraph.
            self._nodes(after_group=True)
        else:
            self._advance()

    def _nodes(self, after_group: bool = False) -> tuple[str | None, bool]:
        """Scan a statement of nodes or edges.

        Return its last token if that is a bare name, and whether the statement is just one name.
        """
        names: list[str] = []
        last, is_edge = None, after_group
        while self._kind in _NAME or (after_group and not names and self._kind == "->"):
            if self._kind == "->":
                self._advance()
                continue
            kind, name = self._kind, self._name()
            if self._kind == "=" and not names:
                self._advance()
                self._defaults("graph", {name: self._name()})
                return None, False
            names.append(name)
            last = name if kind == BARE else None
            if kind == HTML:
                self._found.html_ids.add(name)
            if self._kind == ":":
                self._port(name, kind)
                last = None
            if self._kind not in ("->", ","):
                break
            is_edge, last = is_edge or self._kind == "->", None
            self._advance()
        has_attributes = self._kind == "["
        self._mention(names, {} if is_edge else self._attributes(), is_edge)
        self._attributes()
        if has_attributes:
            return None, False
        return last, len(names) == 1 and not is_edge

    def _mention(self, names: list[str], attributes: dict[str, str], is_edge: bool) -> None:
        scope, found = self._scopes[-1], self._found
        for name in names:
            if not is_edge and name in self._mentions:
                found.late.update({(name, key): value for key, value in scope.defaults.items()})
            self._mentions[name] += 1
            scope.members[name] = None
            for key, value in attributes.items():
                if key.lower() in ON_NODES:
                    found.given.setdefault((name, key), {}).update(dict.fromkeys(value.split("\0")))

    def _port(self, node: str, kind: str) -> None:
        parts = []
        while self._kind == ":":
            self._advance()
            parts.append((self._kind, self._name()))
        if kind == BARE and parts[0][0] != QUOTED and parts[-1][1] not in _COMPASS:
            self._found.ports.append((node, ":".join(text for _, text in parts)))

    def _attributes(self) -> dict[str, str]:
        """Where a key is repeated, its values are joined by a character that no file has."""
        found: dict[str, str] = {}
        while self._kind == "[":
            self._advance()
            while self._kind not in ("]", "}", ""):
                key = self._name()
                if self._kind == "=":
                    self._advance()
                    value = self._name()
                    found[key] = f"{found[key]}\0{value}" if key in found else value
            self._advance()
        return found

    def _defaults(self, kind: str, attributes: dict[str, str]) -> None:
        scope = self._scopes[-1]
        if kind == "node":
            ours = {
                key: value
                for key, value in attributes.items()
                if key.lower() in ON_NODES and key != "label"
            }
            scope.defaults |= ours
            # At the end of a subgraph, the default is taken to be meant for the nodes before it.
            ahead = self._source[self._position : self._position + 80]
            if self._kind == "}" or ahead.lstrip("; \n").startswith("}"):
                for name in scope.members:
                    self._found.late.update({(name, key): value for key, value in ours.items()})
        elif kind == "graph" and len(self._scopes) > 1:
            self._found.elsewhere.append((self._place(scope), attributes))

    def _open(self, name: str | None) -> None:
        if len(self._scopes) >= _DEEPEST:
            raise self._error(f"subgraphs are nested more than {_DEEPEST} deep")
        self._scopes.append(_Scope(name, dict(self._scopes[-1].defaults) if self._scopes else {}))
        self._advance()

    def _close(self) -> None:
        scope = self._scopes.pop()
        self._advance()
        if self._scopes:
            self._scopes[-1].members |= scope.members
            if scope.name is not None:
                self._found.groups.setdefault(scope.name, {}).update(scope.members)
            if attributes := self._attributes():
                self._found.elsewhere.append((self._place(scope), attributes))

    def _place(self, scope: _Scope) -> str:
        return f"subgraph {scope.name}" if scope.name else "a list of nodes in { }"

    def _name(self) -> str:
        text = self._text
        self._advance()
        while self._kind == "+":
            self._advance()
            text += self._text
            self._advance()
        return text

    def _advance(self) -> None:
        self._kind, self._text, self._gap = next(self._tokens, ("", "", ""))

    def _read(self) -> Iterator[_Token]:
        text, end, last_bare = self._source, 0, ""
        for number in count(1):
            token = _TOKEN.match(text, end)
            if token is None or not any(token.groups()[1:]):
                return
            gap, string, bare, symbol = token.groups()
            self._position, end = token.end(1), token.end()
            if number % 65536 == 0:
                check_time()
            if last_bare and (gap.startswith("#") or (bare and not gap)):
                raise self._split_name_error(last_bare, token.start())
            last_bare = bare
            if bare:
                if not bare.isascii() and (odd := _MISLEADING.search(bare)):
                    raise self._error(
                        f"{odd[0]!a} would become part of a name. Use straight quotes and spaces."
                    )
                yield _Token(bare.lower() if bare.lower() in _KEYWORDS else BARE, bare, gap)
            elif string:
                yield _Token(QUOTED, string[1:-1].replace("\\\n", "").replace('\\"', '"'), gap)
            elif symbol == "<":
                start, end = end, _end_of_html(text, end)
                self._found.html.add(text[start : end - 1])
                yield _Token(HTML, text[start : end - 1], gap)
            else:
                yield _Token(symbol, symbol, gap)

    def _split_name_error(self, beginning: str, position: int) -> InputError:
        self._position = position
        whole = beginning + re.split(r"[\s;,\[\]{}]|->", self._source[position : position + 60])[0]
        return self._error(f'Graphviz would split the name {whole}. Write "{whole}".')

    def _error(self, problem: str) -> InputError:
        line = self._source.count("\n", 0, self._position) + 1
        return InputError(f"line {line}: {problem}")


def _end_of_html(text: str, position: int) -> int:
    """Return the position after the > that matches the < before `position`."""
    depth = 1
    while depth and (angle := _ANGLE.search(text, position)):
        position = angle.end()
        depth += 1 if angle[0] == "<" else -1
    return position
