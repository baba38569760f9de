"""A long file of facts with a few rules. clingo is handed only the facts that those rules name."""

import re
from dataclasses import dataclass, field

from oversight_asp.formats.programs.plain import Atoms, printed, split_facts
from oversight_asp.formats.programs.terms import IDENTIFIER, STRING

# Below this length, splitting saves nothing worth having.
LONG = 100_000
_BODIES = re.compile(r":[-~](?:\.\.|[^.])*+\.")


@dataclass(frozen=True)
class SplitProgram:
    """clingo gets the `rules` and the `facts`. It adds to none of the predicates in `kept`."""

    rules: str
    facts: str = ""
    kept: Atoms = field(default_factory=dict)


def split_program(text: str, constants: bool) -> SplitProgram:
    """Split a long program. It stays whole if `constants` are given, which could rewrite facts."""
    found = None if constants or len(text) < LONG else split_facts(text)
    if found is None:
        return SplitProgram(text)
    atoms, rules = found
    code = re.sub(f"{STRING}|%[^\\n]*", " ", rules)
    own_constants = set(re.findall(rf"#const\s+({IDENTIFIER})", code))
    if own_constants and own_constants.intersection(_words_in(atoms)):
        return SplitProgram(text)
    named = set(re.findall(IDENTIFIER, code))
    derived = set(re.findall(IDENTIFIER, _BODIES.sub("", code)))
    needed = {(name, arity): atoms[name, arity] for name, arity in atoms if name in named}
    kept = {(name, arity): atoms[name, arity] for name, arity in atoms if name not in derived}
    return SplitProgram(rules, "".join(f"{atom}." for atom in printed(needed)), kept)


def _words_in(atoms: Atoms) -> list[str]:
    terms = {term for arguments in atoms.values() for term in arguments}
    return re.findall(IDENTIFIER, " ".join(terms))
