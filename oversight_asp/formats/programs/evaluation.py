"""The order in which a statement's literals can be evaluated, with arithmetic as late as it can.

A guard on some arithmetic has only the literals before it for its body. Those after it may fail
just because it has wrapped round.
"""

from collections.abc import Iterator, Sequence

from clingo import ast
from clingo.ast import AST, ASTType, ComparisonOperator, Sign

from oversight_asp.formats.programs.syntax import walk

# A part of a statement, and literals that hold wherever it is evaluated.
Site = tuple[AST, list[AST]]

_AGGREGATES = (ASTType.BodyAggregate, ASTType.HeadAggregate, ASTType.Aggregate)
_OPERATIONS = (ASTType.BinaryOperation, ASTType.UnaryOperation)


def sites(statement: AST) -> Iterator[Site]:
    """Every literal and term of `statement`. An aggregate comes after the parts of its elements."""
    body, rest = list(getattr(statement, "body", ())), _beside_body(statement)
    shared = shared_variables(statement)
    for part, before in (*_in_order(body, [], shared), *((part, body) for part in rest)):
        for terms, condition in elements(part, shared):
            yield from _in_order(condition, before, None)
            yield from ((term, [*before, *condition]) for term in terms)
        yield part, before


def shared_variables(statement: AST) -> set[str]:
    parts = (*getattr(statement, "body", ()), *_beside_body(statement))
    return {name for part in parts for name in _global_variables(part)}


def _beside_body(statement: AST) -> list[AST]:
    children = (getattr(statement, key) for key in statement.child_keys if key != "body")
    return [part for child in children for part in ([child] if isinstance(child, AST) else child)]


def aggregate_of(part: AST) -> AST | None:
    atom = part.atom if part.ast_type == ASTType.Literal else part
    return atom if atom.ast_type in _AGGREGATES else None


def guards_of(aggregate: AST) -> list[AST]:
    return [guard for guard in (aggregate.left_guard, aggregate.right_guard) if guard is not None]


def elements(part: AST, shared: set[str]) -> Iterator[tuple[list[AST], list[AST]]]:
    """The terms and the condition of each. Its own variables get names that no other has."""
    holder = part if part.ast_type == ASTType.Disjunction else aggregate_of(part)
    is_conditional = part.ast_type == ASTType.ConditionalLiteral
    for element in holder.elements if holder is not None else [part] * is_conditional:
        element = _Renaming(shared)(element)
        terms = list(getattr(element, "terms", ()))
        if element.ast_type == ASTType.HeadAggregateElement:
            element = element.condition
        if element.ast_type != ASTType.ConditionalLiteral:
            yield terms, list(element.condition)
        elif holder is part or is_conditional:
            yield [*terms, element.literal], list(element.condition)
        else:  # In a body's { }, the literal binds variables too.
            yield terms, [element.literal, *element.condition]


def own_terms(part: AST) -> list[AST]:
    """What is evaluated with `part` itself, and not with one of its elements."""
    if (aggregate := aggregate_of(part)) is not None:
        return [guard.term for guard in guards_of(aggregate)]
    return [] if part.ast_type in (ASTType.ConditionalLiteral, ASTType.Disjunction) else [part]


def variables(root: AST) -> set[str]:
    return {node.name for node in walk(root) if node.ast_type == ASTType.Variable} - {"_"}


def _global_variables(part: AST) -> set[str]:
    return {name for term in own_terms(part) for name in variables(term)}


def _in_order(literals: Sequence[AST], given: list[AST], shared: set[str] | None) -> Iterator[Site]:
    def needs(literal: AST) -> set[str]:
        return variables(literal) if shared is None else variables(literal) & shared

    before = list(given)
    bound = {name for literal in given for name in _global_variables(literal)}
    pending = sorted(literals, key=_computes)
    for literal in pending:
        if _is_atom(literal):  # It binds its plain variables, whatever its arithmetic comes to.
            before.append(weak := _Weakening()(literal) if _computes(literal) else literal)
            bound |= variables(weak)
    while pending:
        ready = next((p for p in pending if _is_ready(p, needs(p), bound)), None)
        if ready is None:  # Such as p(X+1), or 0 < X < 5, which bind X in ways of their own.
            yield from ((part, [*before, *pending]) for part in pending)
            return
        pending = [other for other in pending if other is not ready]
        yield ready, list(before)
        before += [ready] * (_computes(ready) or not _is_atom(ready))
        bound |= needs(ready)


def _is_ready(literal: AST, needs: set[str], bound: set[str]) -> bool:
    """Whether all its variables are bound, or it assigns the others."""
    if needs <= bound:
        return True
    if literal.ast_type != ASTType.Literal or literal.sign != Sign.NoSign:
        return False
    atom = literal.atom
    if atom.ast_type == ASTType.Comparison and len(atom.guards) == 1:
        guard, sides = atom.guards[0], [atom.term, atom.guards[0].term]
        assigned = [a for a, b in (sides, sides[::-1]) if variables(b) <= bound]
        return guard.comparison == ComparisonOperator.Equal and not all(map(_computes, assigned))
    if atom.ast_type in _AGGREGATES:
        equal = [g.term for g in guards_of(atom) if g.comparison == ComparisonOperator.Equal]
        return any(needs - bound <= variables(term) for term in equal)
    return False


def _is_atom(literal: AST) -> bool:
    positive = literal.ast_type == ASTType.Literal and literal.sign == Sign.NoSign
    return positive and literal.atom.ast_type == ASTType.SymbolicAtom


def _computes(part: AST) -> bool:
    return any(n.ast_type in (*_OPERATIONS, ASTType.BodyAggregate) for n in walk(part))


class _Weakening(ast.Transformer):
    def visit_BinaryOperation(self, node: AST) -> AST:
        return ast.Variable(node.location, "_")


class _Renaming(ast.Transformer):
    def __init__(self, shared: set[str]):
        self._kept = {*shared, "_"}

    def visit_Variable(self, node: AST) -> AST:
        return node if node.name in self._kept else node.update(name=f"Oversight__{node.name}")
