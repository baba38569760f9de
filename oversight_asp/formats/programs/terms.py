"""Ground terms as clingo prints them, and the names that they stand for."""

import re
from collections.abc import Container
from dataclasses import dataclass

IDENTIFIER = r"(?!not(?![A-Za-z0-9_']))_*+[a-z][A-Za-z0-9_']*+"
STRING = r'"(?:[^"\\\n]|\\["\\n])*+"'
# Nine digits always fit clingo's 32 bits. Longer numbers take the slow ways.
SHORT_NUMBER = r"(?:0|-?[1-9][0-9]{0,8}+)"
_TOKEN = re.compile(
    rf"(?P<number>0|-?[1-9][0-9]{{0,9}})|{STRING}|#inf|#sup"
    rf"|(?P<name>-?{IDENTIFIER})|(?P<sign>-?\(|[),])"
)


def nested_term(depth: int) -> str:
    """Return a pattern for the commonest terms, nested so deep, as clingo prints them."""
    inner = nested_term(depth - 1) if depth else ""
    arguments = rf"(?:\({inner}(?:,{inner})*+\))?+" if depth else ""
    return f"(?:{IDENTIFIER}{arguments}|{SHORT_NUMBER}|{STRING})"


_SIMPLE = re.compile(nested_term(1))


def quote(text: str) -> str:
    """Return a text as a string of clingo's."""
    return '"' + text.replace("\\", "\\\\").replace('"', '\\"').replace("\n", "\\n") + '"'


def name_of(term: str) -> str:
    """Return the name that a term stands for. A string loses its quotes."""
    if not term.startswith('"'):
        return term
    return re.sub(r"\\(.)", lambda escape: escape[1].replace("n", "\n"), term[1:-1])


def term_of(name: str, quoted: Container[str] = ()) -> str:
    """Return a name as a term. It is quoted if it must be, or if it is among `quoted`.

    >>> [term_of(name) for name in ("v1", "7", "s(1,a)", "Lake A", "007", "not")]
    ['v1', '7', 's(1,a)', '"Lake A"', '"007"', '"not"']
    """
    bare = name not in quoted and not name.startswith('"')
    return name if bare and (_SIMPLE.fullmatch(name) or _is_term(name)) else quote(name)


@dataclass
class _OpenBracket:
    is_tuple: bool
    commas: int = 0

    def may_close(self, after_term: bool) -> bool:
        if after_term:
            return self.commas > 0 or not self.is_tuple  # (a) is printed as a.
        return self.is_tuple and self.commas <= 1  # Only () and (a,) close without a term.


def _is_term(text: str) -> bool:
    """Whether clingo would read `text` as one ground term, and print it back unchanged."""
    brackets: list[_OpenBracket] = []
    last = ","  # the kind of the last token: "name", "value", or the sign itself
    position = 0
    while position < len(text):
        token = _TOKEN.match(text, position)
        if not token or (token["number"] and abs(int(token["number"])) >= 2**31):
            return False
        kind = token["sign"] or ("name" if token["name"] else "value")
        after_term = last in ("name", "value", ")")
        if kind == ")":
            if not brackets or not brackets.pop().may_close(after_term):
                return False
        elif kind == ",":
            if not brackets or not after_term:
                return False
            brackets[-1].commas += 1
        elif kind == "(" and last == "name":
            brackets.append(_OpenBracket(is_tuple=False))
        elif after_term:
            return False
        elif kind in ("(", "-("):
            brackets.append(_OpenBracket(is_tuple=True))
        last, position = kind, token.end()
    return not brackets and last in ("name", "value", ")")
