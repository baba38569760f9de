"""What a program's syntax tree tells: the predicates that it reads, and where it may overflow."""

import re
from collections.abc import Iterator

from clingo import ast
from clingo.ast import AST, ASTType, BinaryOperator

from oversight_asp.lp.messages import OUR_PREFIX
from oversight_asp.lp.plain import Signature
from oversight_asp.lp.source import Source, blank_out, mask_strings

OVERFLOW = "oversight__overflow"

# Facts without arithmetic, at the start of a statement. A minus may only be a sign.
_ARGUMENTS = r"""(?:[(,;]\s*-|[\w'",;()\s]|\.\.)*+"""
_SIMPLE_FACTS = re.compile(rf"(?:\A|(?<=[^.]\.))(?:\s*+[a-z]\w*+{_ARGUMENTS}\.(?!\.))++")
# For each operator, when `{x} operator {y}` leaves 32 bits. Sums are tested by their sign bits,
# because clingo would simplify an inequality as if integers had no end.
_OVERFLOWS = {
    BinaryOperator.Plus: "(({x} ^ ({x} + {y})) & ({y} ^ ({x} + {y}))) < 0",
    BinaryOperator.Minus: "(({x} ^ {y}) & ({x} ^ ({x} - {y}))) < 0",
    BinaryOperator.Multiplication: "|{x}| > 1, ({x} * {y}) / {x} != {y}",
    BinaryOperator.Power: (
        "|{x}| > 1, {x}I = 1..32, {x}I <= {y}, ({x} ** {x}I) / {x} != {x} ** ({x}I - 1)"
    ),
}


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


def overflow_guards(program: list[AST]) -> str:
    """Rules that derive OVERFLOW(line) where a statement applies and its arithmetic wraps round.

    The user's rules stay as they are. Arithmetic inside aggregates and conditions is not covered.
    """
    x, y = f"{OUR_PREFIX}X", f"{OUR_PREFIX}Y"
    guards = []
    for statement in program:
        if statement.ast_type == ASTType.Definition:
            body, parts = [], [statement.value]
        elif statement.ast_type == ASTType.Rule:
            body = [str(literal) for literal in statement.body]
            parts = [part for part in (statement.head, *statement.body) if _is_simple(part)]
        else:
            continue
        head = f"{OVERFLOW}({statement.location.begin.line})"
        for node in (node for part in parts for node in walk(part)):
            if node.ast_type == ASTType.BinaryOperation and not _is_anonymous(node):
                operands = f"{x} = {node.left}; {y} = {node.right}"
                if test := _OVERFLOWS.get(BinaryOperator(node.operator_type)):
                    guards.append(
                        f"{head} :- {'; '.join([*body, operands, test.format(x=x, y=y)])}."
                    )
    return "\n".join(guards)


def _is_simple(part: AST) -> bool:
    simple = (ASTType.SymbolicAtom, ASTType.Comparison)
    return part.ast_type == ASTType.Literal and part.atom.ast_type in simple


def _is_anonymous(term: AST) -> bool:
    return any(node.ast_type == ASTType.Variable and node.name == "_" for node in walk(term))
