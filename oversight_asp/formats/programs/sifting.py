"""A long file of facts with a few rules. clingo is handed only the facts that those rules name."""

import re
from dataclasses import dataclass, field

from oversight_asp.formats.programs.plain import Atoms, printed, sift
from oversight_asp.formats.programs.terms import IDENTIFIER, STRING

# Below this length, sifting saves nothing worth having.
LONG = 100_000
_BODIES = re.compile(r":[-~](?:\.\.|[^.])*+\.")


@dataclass(frozen=True)
class Sifted:
    """clingo gets the `rules` and the `facts`. It adds to none of the predicates in `kept`."""

    rules: str
    facts: str = ""
    kept: Atoms = field(default_factory=dict)


def sifted(text: str, constants: bool) -> Sifted:
    found = None if constants or len(text) < LONG else sift(text)
    if found is None:
        return Sifted(text)
    atoms, rules = found
    code = re.sub(f"{STRING}|%[^\\n]*", " ", rules)
    if set(re.findall(rf"#const\s+({IDENTIFIER})", code)).intersection(_words(atoms, code)):
        return Sifted(text)  # A constant would rewrite the facts.
    named, derived = (set(re.findall(IDENTIFIER, part)) for part in (code, _BODIES.sub("", code)))
    needed = {signature: flat for signature, flat in atoms.items() if signature[0] in named}
    kept = {signature: flat for signature, flat in atoms.items() if signature[0] not in derived}
    return Sifted(rules, "".join(f"{atom}." for atom in printed(needed)), kept)


def _words(atoms: Atoms, code: str) -> list[str]:
    terms = {term for flat in atoms.values() for term in flat} if "#const" in code else ()
    return re.findall(IDENTIFIER, " ".join(terms))
