"""clingo's messages, reworded to give the user's file, the line and the fix."""

import re

from oversight_asp.errors import InputError, warn
from oversight_asp.lp.source import Source

_MESSAGE = re.compile(r"<\w+>:(\d+):[\d:-]+: (error|info|warning): ([^\n]*)\n?\s*([^\n]*)")
_VARIABLE = re.compile(r"(?<![\w'])_*[A-Z]")
OUR_PREFIX = "Oversight__"  # of the variables in rules that we add


def as_error(messages: list[str], source: Source, fallback: str) -> InputError:
    for message in messages:
        parts = _MESSAGE.match(message)
        if parts and parts[2] == "error":
            line = int(parts[1])
            text = source.line(line).strip()
            return InputError(f"{source.place(line)}: {_reword(parts[3], message)}\n  {text[:200]}")
    return InputError(f"{source.names[0]}: {(messages[0] if messages else fallback).strip()}")


def _reword(summary: str, message: str) -> str:
    unsafe = re.findall(r"note: '([^#\n]+)' is unsafe", message)
    if unsafe:
        return (
            f"{unsafe[0]} begins with a capital, so clingo takes it for a variable, and nothing "
            f'gives it a value. If it is a name, write "{unsafe[0]}" in quotes.'
        )
    if summary.startswith(("syntax error", "lexer error")):
        return (
            f"{summary}. Every statement ends with a full stop, and a name with spaces or "
            "punctuation goes in double quotes."
        )
    return summary.rstrip(":")


def pass_on(messages: list[str], source: Source) -> None:
    """Warn of what clingo left out. A fact that it left out is an error."""
    for message in dict.fromkeys(messages):
        parts = _MESSAGE.match(message)
        if not parts or OUR_PREFIX in message:
            continue
        place, summary, subject = source.place(int(parts[1])), parts[3].rstrip(":"), parts[4]
        if summary.endswith("undefined") and not _VARIABLE.search(re.sub('".*"', "", subject)):
            raise InputError(
                f"{place}: {subject} is arithmetic without a value, so clingo would drop the "
                "statement. If it is a name, write it in double quotes."
            )
        warn(f"{place}: {summary}: {subject}")
