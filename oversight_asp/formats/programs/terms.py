"""Ground terms as clingo prints them, and the names that they stand for."""

import re
from collections.abc import Container

IDENTIFIER = r"(?!not(?![A-Za-z0-9_']))_*+[a-z][A-Za-z0-9_']*+"
STRING = r'"(?:[^"\\\n]|\\["\\n])*+"'
# Nine digits always fit clingo's 32 bits. Longer numbers take the slow ways.
SHORT_NUMBER = r"(?:0|-?[1-9][0-9]{0,8}+)"
_TOKEN = re.compile(rf"(0|-?[1-9][0-9]{{0,9}})|({STRING}|#inf|#sup)|(-?{IDENTIFIER})|(-?\(|[),])")


def nested_term(depth: int) -> str:
    """A pattern for the commonest terms, written as clingo prints them."""
    inner = nested_term(depth - 1) if depth else ""
    arguments = rf"(?:\({inner}(?:,{inner})*+\))?+" if depth else ""
    return f"(?:{IDENTIFIER}{arguments}|{SHORT_NUMBER}|{STRING})"


_SIMPLE = re.compile(nested_term(1))


def quote(text: str) -> str:
    return '"' + text.replace("\\", "\\\\").replace('"', '\\"').replace("\n", "\\n") + '"'


def name_of(term: str) -> str:
    if not term.startswith('"'):
        return term
    return re.sub(r"\\(.)", lambda escape: escape[1].replace("n", "\n"), term[1:-1])


def term_of(name: str, quoted: Container[str] = ()) -> str:
    """
    >>> [term_of(name) for name in ("v1", "7", "s(1,a)", "Lake A", "007", "not")]
    ['v1', '7', 's(1,a)', '"Lake A"', '"007"', '"not"']
    """
    bare = name not in quoted and not name.startswith('"')
    return name if bare and (_SIMPLE.fullmatch(name) or _is_term(name)) else quote(name)


def _is_term(text: str) -> bool:
    """Whether clingo would read `text` as one ground term, and print it back unchanged."""
    brackets: list[list[int]] = []  # for each open one: whether it is a tuple's, and its commas
    last, position = ",", 0  # the kind of the last token: "name", "value" or the token itself
    while position < len(text):
        token = _TOKEN.match(text, position)
        if not token or (token[1] and abs(int(token[1])) >= 2**31):
            return False
        kind = token[4] or ("name" if token[3] else "value")
        after_term = last in ("name", "value", ")")
        if kind == ")":
            if not brackets:
                return False
            is_tuple, commas = brackets.pop()
            # (a) is printed as a, and only () and (a,) close without a term.
            fits = (commas > 0 or not is_tuple) if after_term else (is_tuple > 0 and commas <= 1)
        elif kind == ",":
            fits = after_term and bool(brackets)
            if fits:
                brackets[-1][1] += 1
        else:
            fits = not after_term or (kind == "(" and last == "name")
            if kind.endswith("("):
                brackets.append([not after_term, 0])
        if not fits:
            return False
        last, position = kind, token.end()
    return not brackets and last in ("name", "value", ")")
