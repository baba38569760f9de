"""The fast way to read a file of plain facts. Anything else is left to clingo."""

import re
from collections.abc import Iterator
from itertools import groupby
from operator import itemgetter

from oversight_asp.formats.programs.terms import IDENTIFIER, SHORT_NUMBER, STRING, nested_term
from oversight_asp.runtime.progress import report_progress

Signature = tuple[str, int]
# For each predicate, the arguments of all its atoms in one flat list, as clingo prints them.
Atoms = dict[Signature, list[str]]

_TERM = rf"[ \t]*+({nested_term(2)})[ \t]*+"
ATOM = rf"({IDENTIFIER})\({_TERM}(?:,{_TERM}(?:,{_TERM})?+)?+\)"
_BLANK = r"[ \t\n]*+(?:%(?!\*)[^\n\r]*+[ \t\n]*+)*+"
# The last branch swallows whatever is no plain fact, and shows as a row without a predicate.
_FACT = re.compile(rf"{ATOM}\.(?!\.){_BLANK}|(?s:.+)")
_LEADING = re.compile(_BLANK)
# Eight or more lines of one predicate, whose arguments have no brackets, commas or spaces.
_WORD = f"(?:{SHORT_NUMBER}|{IDENTIFIER})"
_RUNS = {
    arity: re.compile(rf"({IDENTIFIER})\({words}\)\.\n(?:\1\({words}\)\.\n){{7,}}+")
    for arity, words in ((2, f"{_WORD}, ?{_WORD}"), (1, _WORD))
}
_STATEMENT = re.compile(rf'(?:{STRING}|%[^\n]*+|\.\.|[^."%])*+\.')
_CHANGES_READING = re.compile(r"%\*|\r|#(?:include|program|script|theory|!)")
_CHUNK = 1 << 18


def read_plain(text: str) -> Atoms | None:
    """Return the atoms of a text, or None unless it has only simple facts and line comments."""
    atoms: Atoms = {}
    for start, end in _chunks(text):
        report_progress("Reading facts", start, len(text))
        rows = _FACT.findall(text, _add_runs(atoms, text, start, end), end)
        if rows and not rows[-1][0]:  # The last row has no predicate, so something else is there.
            return None
        _add_rows(atoms, rows)
    return atoms


def split_facts(text: str) -> tuple[Atoms, str] | None:
    """Return the plain facts of a program, and the rest of it, with each statement on its old line.

    Return None if it has something that changes how a fact is read, or where statements end.
    """
    if _CHANGES_READING.search(text):
        return None
    # Only a few at a time, so that `_add_runs` can still take a long run that follows them.
    # The pattern is slow to compile, and so is not a constant.
    some_facts = re.compile(rf"(?:{ATOM}\.(?!\.){_BLANK}){{1,64}}+")
    atoms: Atoms = {}
    rest: list[str] = []
    position = end_of_rest = 0
    while position < len(text):
        report_progress("Reading facts", position, len(text))
        end = text.find("\n", position + _CHUNK) + 1 or len(text)
        position = _add_runs(atoms, text, position, end)
        if facts := some_facts.match(text, position, end):
            _add_rows(atoms, _FACT.findall(text, position, facts.end()))
            position = facts.end()
        elif position < end:
            statement = _STATEMENT.match(text, position)
            if statement is None:
                return None
            skipped_lines = text.count("\n", end_of_rest, position)
            rest.append("\n" * skipped_lines + statement[0])
            position = end_of_rest = statement.end()
    return atoms, "".join(rest)


def _add_rows(atoms: Atoms, rows: list[tuple[str, ...]]) -> None:
    rows.sort(key=itemgetter(0))
    for name, group in groupby(rows, itemgetter(0)):
        _add(atoms, name, list(group))


def _add_runs(atoms: Atoms, text: str, start: int, end: int) -> int:
    """Take long runs of one predicate by splitting at commas. Return where the rest begins."""
    while True:
        if leading := _LEADING.match(text, start, end):
            start = leading.end()
        for arity, pattern in _RUNS.items():
            if run := pattern.match(text, start, end):
                name = run[1]
                inside = run[0].removeprefix(f"{name}(").removesuffix(").\n")
                inside = inside.replace(f").\n{name}(", ",")
                atoms.setdefault((name, arity), []).extend(inside.replace(" ", "").split(","))
                start = run.end()
                break
        else:
            return start


def _add(atoms: Atoms, name: str, rows: list[tuple[str, ...]]) -> None:
    """Add the matches of one predicate. A row is its name and three arguments, or blanks."""
    columns = list(zip(*rows, strict=True))[1:]
    arity = sum(map(any, columns))
    if not all(columns[arity - 1]):  # One name with several arities.
        _add(atoms, name, [row for row in rows if row[arity]])
        _add(atoms, name, [row for row in rows if not row[arity]])
        return
    flat = [""] * (arity * len(rows))
    for i, column in enumerate(columns[:arity]):
        flat[i::arity] = column
    atoms.setdefault((name, arity), []).extend(flat)


def _chunks(text: str) -> Iterator[tuple[int, int]]:
    """Yield spans of whole lines, a few at a time, so that the matches never fill the memory."""
    start = 0
    while start < len(text):
        end = text.find("\n", start + _CHUNK) + 1 or len(text)
        yield start, end
        start = end


def printed(atoms: Atoms) -> Iterator[str]:
    """Yield each atom as clingo would print it."""
    for (name, arity), flat in atoms.items():
        if arity == 0:
            yield name
        for i in range(0, len(flat), arity or 1):
            yield f"{name}({','.join(flat[i : i + arity])})"
