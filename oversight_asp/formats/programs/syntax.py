"""What a program's syntax tree tells: the predicates that it reads and defines."""

import re
from collections import Counter
from collections.abc import Iterator

from clingo import ast
from clingo.ast import AST, ASTType

from oversight_asp.formats.programs.plain import Signature
from oversight_asp.formats.programs.source import Source, blank_out, mask_strings
from oversight_asp.formats.programs.terms import IDENTIFIER

# Facts without arithmetic, at the start of a statement. A minus may only be a sign.
_ARGUMENTS = r"""(?:[(,;]\s*-|[\w'",;()\s]|\.\.)*+"""
_SIMPLE_FACTS = re.compile(rf"(?:\A|(?<=[^.]\.))(?:\s*+[a-z]\w*+{_ARGUMENTS}\.(?!\.))++")


def statements(source: Source, skip_facts: bool = False) -> list[AST]:
    """Walking a tree in Python is slow, so an instance's many simple facts can be skipped."""
    found: list[AST] = []
    for block in source.blocks():
        text = blank_out(block, mask_strings(block), _SIMPLE_FACTS) if skip_facts else block
        ast.parse_string(text, found.append, logger=lambda code, message: None)
    return found


def walk(root: AST) -> Iterator[AST]:
    pending = [root]
    while pending:
        node = pending.pop()
        yield node
        for key in node.child_keys:
            child = getattr(node, key)
            if child is not None:
                pending.extend([child] if isinstance(child, AST) else child)


def atoms_in(root: AST) -> Iterator[AST]:
    """Every atom below `root`, as a function term, with pools of atoms opened."""
    for node in walk(root):
        if node.ast_type == ASTType.SymbolicAtom:
            symbol = node.symbol
            for term in symbol.arguments if symbol.ast_type == ASTType.Pool else [symbol]:
                if term.ast_type == ASTType.Function:
                    yield term


def read_predicates(program: list[AST]) -> set[Signature]:
    parts = [part for s in program if s.ast_type == ASTType.Rule for part in s.body]
    return {(atom.name, len(atom.arguments)) for part in parts for atom in atoms_in(part)}


def declared_predicates(program: list[AST]) -> set[Signature]:
    return {(s.name, s.arity) for s in program if s.ast_type == ASTType.Defined}


def constant_names(program: list[AST]) -> list[str]:
    return [s.name for s in program if s.ast_type == ASTType.Definition]


def heads(statement: AST) -> list[AST]:
    if statement.ast_type != ASTType.Rule:
        return []
    head = statement.head
    conditional = [n.literal for n in walk(head) if n.ast_type == ASTType.ConditionalLiteral]
    return [atom for literal in conditional or [head] for atom in atoms_in(literal)]


def symbol_name(term: AST) -> str | None:
    """The name of a term such as `limit`, which may be a constant's."""
    if term.ast_type == ASTType.SymbolicTerm and re.fullmatch(IDENTIFIER, name := str(term)):
        return name
    return None


def only_compared(program: list[AST], text: str) -> dict[str, int]:
    """Symbols that stand in comparisons and nowhere else in `text`, each with its first line."""
    lines: dict[str, list[int]] = {}
    for statement in program:
        for node in walk(statement):
            if node.ast_type in (ASTType.Comparison, ASTType.Guard):
                for name in filter(None, [symbol_name(node.term)]):
                    lines.setdefault(name, []).append(statement.location.begin.line)
    times = Counter(re.findall(r"[\w']+(?![\w'(])", mask_strings(text))) if lines else Counter()
    return {name: at[0] for name, at in lines.items() if times[name] <= len(at)}
