"""Finding claims that can never derive `refuted`, and so would be proved for no good reason."""

import re
from collections.abc import Iterable
from dataclasses import dataclass
from functools import lru_cache

from clingo.ast import AST, ASTType

from oversight_asp.asp.library import CLAIM_FOLDERS, SHIPPED, Encodings, lp_files
from oversight_asp.asp.proof import CONSTANTS, SHOWN, Claim, as_tested
from oversight_asp.errors import InputError, warn
from oversight_asp.formats.programs import syntax
from oversight_asp.formats.programs.plain import Signature
from oversight_asp.formats.programs.source import Source, mask_strings
from oversight_asp.runtime.resources import shipped
from oversight_asp.text.messages import listing, nearest
from oversight_asp.text.spelling import near_miss

_REFUTED = ("refuted", 0)


@dataclass(frozen=True)
class _Outline:
    """The predicates and constants of one program."""

    derived: frozenset[Signature]
    read: frozenset[Signature]
    optional: frozenset[Signature]  # declared with #defined
    constants: frozenset[str]


def vacuous_premise(claim: Claim, encodings: Encodings) -> str | None:
    """Return what an edit has left without any rule, if anything.

    If the fault is in the claim's own file, raise InputError.
    """
    own = _outline(encodings.text(claim.file))
    others = {name: _outline(encodings.text(name)) for name in claim.assumes}
    others |= {name: _outline(as_tested(encodings.text(name))) for name in claim.tests}
    lost_rule = _lost_rule(claim, own, others)
    lost_test = _lost_test(claim, own, others)
    constants = own.constants.union(*(other.constants for other in others.values()))
    _require_values(claim, encodings, constants)
    return lost_test or lost_rule


def _lost_rule(claim: Claim, own: _Outline, others: dict[str, _Outline]) -> str | None:
    """Look for a predicate that is read, and that no rule derives."""
    derived = own.derived.union(*(other.derived for other in others.values()))
    optional = own.optional.union(*(other.optional for other in others.values()))
    readers = dict.fromkeys(own.read - derived - own.optional, "it")
    for name, other in others.items():
        for signature in other.read - derived - optional:
            readers.setdefault(signature, f"{name}.lp")
    readers.pop(_REFUTED, None)
    lost = None
    for signature, reader in sorted(readers.items()):
        homes = _homes(signature)
        if set(homes).isdisjoint(claim.files):
            raise InputError(
                f"{claim.path}: {reader} reads {_text(signature)}, which no rule derives. "
                + _advice(signature, homes, derived)
            )
        lost = f"No rule derives {_text(signature)}, which {reader} reads"
    return lost


def _advice(signature: Signature, homes: list[str], derived: Iterable[Signature]) -> str:
    if homes:
        return f"Add {' or '.join(homes)} to the header."
    guess = nearest(_text(signature), sorted(map(_text, derived)))
    return f"Did you mean {guess}?" if guess else "Add its encoding to the header."


def _lost_test(claim: Claim, own: _Outline, others: dict[str, _Outline]) -> str | None:
    """Look for a rule that derives `refuted`, in the claim or in an encoding that it tests."""
    read_anywhere = own.read.union(*(other.read for other in others.values()))
    unread = sorted(own.derived - read_anywhere - {_REFUTED})
    unread = [signature for signature in unread if _text(signature) not in SHOWN.split()]
    for signature in unread:
        if near_miss(signature[0], ["refuted"]):
            raise InputError(f"{claim.path}: nothing reads {_text(signature)}. Write refuted.")
    tested = [name for name in claim.tests if name != "mechanism"]
    outlines = [own, *(others[name] for name in tested)]
    if not any(_REFUTED in outline.derived for outline in outlines):
        for name in sorted(lp_files(shipped("encodings")).keys() & tested):
            if _REFUTED in _outline(as_tested(SHIPPED.text(name))).derived:
                return f"{name}.lp has no constraint left to break"
        raise InputError(f"{claim.path}: no rule derives refuted, so nothing could refute it")
    if unread:
        warn(f"{claim.path}: nothing reads {listing(sorted(map(_text, unread)))}")
    return None


def _require_values(claim: Claim, encodings: Encodings, constants: Iterable[str]) -> None:
    """Refuse a word that is used as a constant and has no value. No number would equal it."""
    source = claim.source
    only_compared = syntax.only_compared(syntax.statements(source), encodings.text(*claim.files))
    like_ours = re.findall(r"\boversight_\w+", mask_strings("\n".join(source.texts)))
    without_value = {*only_compared, *like_ours} - {*CONSTANTS, *constants, "inf"}
    if without_value:
        raise InputError(
            f"{claim.path}: {min(without_value)} has no value. "
            f"The constants are {', '.join(CONSTANTS)}."
        )


def _homes(signature: Signature) -> list[str]:
    """Return the shipped encodings that derive a predicate."""
    names = lp_files(shipped("encodings"))
    usable = (name for name in names if not name.startswith(CLAIM_FOLDERS))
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
