"""A claim that can never derive `refuted` would be proved. These are the ways to write one."""

import re
from collections.abc import Iterable
from dataclasses import dataclass
from functools import lru_cache

from clingo.ast import AST, ASTType

from oversight_asp.asp.library import SHIPPED, Encodings, lp_files
from oversight_asp.asp.proof import CONSTANTS, SHOWN, Claim, as_tested
from oversight_asp.errors import InputError, warn
from oversight_asp.formats.programs import syntax
from oversight_asp.formats.programs.plain import Signature
from oversight_asp.formats.programs.source import Source, mask_strings
from oversight_asp.model.names import listing, nearest
from oversight_asp.model.spelling import near_miss
from oversight_asp.runtime.resources import shipped

_REFUTED = ("refuted", 0)


@dataclass(frozen=True)
class _Outline:
    derived: frozenset[Signature]
    read: frozenset[Signature]
    optional: frozenset[Signature]  # declared with #defined
    constants: frozenset[str]


def hollow_premise(claim: Claim, encodings: Encodings) -> str | None:
    """What an edit has left without any rule, if anything. The claim's own fault is an error."""
    own = _outline(encodings.text(claim.file))
    others = {name: _outline(encodings.text(name)) for name in claim.assumes}
    others |= {name: _outline(as_tested(encodings.text(name))) for name in claim.tests}
    derived = own.derived.union(*(other.derived for other in others.values()))
    optional = own.optional.union(*(other.optional for other in others.values()))
    missing = dict.fromkeys(own.read - derived - own.optional, "it")
    for name, other in others.items():
        missing |= {s: f"{name}.lp" for s in other.read - derived - optional if s not in missing}
    hollow = None
    for signature, reader in sorted(missing.items()):
        homes = _homes(signature) if signature != _REFUTED else ()
        if set(homes).intersection(claim.files):
            hollow = f"No rule derives {_text(signature)}, which {reader} reads"
        elif signature != _REFUTED:
            raise InputError(
                f"{claim.path}: {reader} reads {_text(signature)}, which no rule derives. "
                + _advice(signature, homes, derived)
            )
    hollow = _lost_test(claim, own, others) or hollow
    _check_symbols(claim, encodings, own.constants.union(*(o.constants for o in others.values())))
    return hollow


def _advice(signature: Signature, homes: Iterable[str], derived: Iterable[Signature]) -> str:
    if homes := list(homes):
        return f"Add {' or '.join(homes)} to the header."
    guess = nearest(_text(signature), sorted(map(_text, derived)))
    return f"Did you mean {guess}?" if guess else "Add its encoding to the header."


def _lost_test(claim: Claim, own: _Outline, others: dict[str, _Outline]) -> str | None:
    shown = {(name, int(arity)) for name, arity in (s.split("/") for s in SHOWN.split())}
    unread = own.derived.difference(own.read, shown, [_REFUTED], *(o.read for o in others.values()))
    for signature in sorted(unread):
        if near_miss(signature[0], ["refuted"]):
            raise InputError(f"{claim.path}: nothing reads {_text(signature)}. Write refuted.")
    tested = [name for name in claim.tests if name != "mechanism"]
    if not any(_REFUTED in outline.derived for outline in (own, *map(others.__getitem__, tested))):
        for name in sorted(lp_files(shipped("encodings")).keys() & tested):
            if _REFUTED in _outline(as_tested(SHIPPED.text(name))).derived:
                return f"{name}.lp has no constraint left to break"
        raise InputError(f"{claim.path}: no rule derives refuted, so nothing could refute it")
    if unread:
        warn(f"{claim.path}: nothing reads {listing(sorted(map(_text, unread)))}")
    return None


def _check_symbols(claim: Claim, encodings: Encodings, constants: Iterable[str]) -> None:
    source, valued = claim.source, {*CONSTANTS, *constants, "inf"}
    text = encodings.text(*claim.files)
    lone = syntax.only_compared(syntax.statements(source), text).keys()
    ours = re.findall(r"\boversight_\w+", mask_strings("\n".join(source.texts)))
    for name in sorted({*lone, *ours} - valued):
        raise InputError(
            f"{claim.path}: {name} has no value. The constants are {', '.join(CONSTANTS)}."
        )


def _homes(signature: Signature) -> list[str]:
    """The shipped encodings that derive it."""
    names = lp_files(shipped("encodings"))
    usable = (name for name in names if not name.startswith(("claims/", "conjectures/")))
    return [name for name in usable if signature in _outline(SHIPPED.text(name)).derived]


@lru_cache(256)
def _outline(text: str) -> _Outline:
    program = syntax.statements(Source(("",), (text,), (0,)))
    rules = [s for s in program if s.ast_type == ASTType.Rule]
    conditions = [
        literal
        for rule in rules
        for node in syntax.walk(rule.head)
        if node.ast_type == ASTType.ConditionalLiteral
        for literal in node.condition
    ]
    return _Outline(
        _signatures(atom for rule in rules for atom in syntax.heads(rule)),
        _signatures(atom for part in conditions for atom in syntax.atoms_in(part))
        | syntax.read_predicates(program),
        frozenset(syntax.declared_predicates(program)),
        frozenset(syntax.constant_names(program)),
    )


def _signatures(atoms: Iterable[AST]) -> frozenset[Signature]:
    return frozenset((atom.name, len(atom.arguments)) for atom in atoms)


def _text(signature: Signature) -> str:
    return f"{signature[0]}/{signature[1]}"
