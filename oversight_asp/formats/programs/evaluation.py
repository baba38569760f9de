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
    """Yield every literal and term of a statement. An aggregate comes after its elements."""
    body, shared = list(getattr(statement, "body", ())), shared_variables(statement)
    in_body = list(_in_order(body, [], shared))
    beside_body = [(part, body) for part in _beside_body(statement)]
    for part, before in in_body + beside_body:
        for terms, condition in elements(part, shared):
            yield from _in_order(condition, before, None)
            yield from ((term, [*before, *condition]) for term in terms)
        yield part, before


def shared_variables(statement: AST) -> set[str]:
    """Return the variables of a statement that are not local to an element."""
    parts = (*getattr(statement, "body", ()), *_beside_body(statement))
    return {name for part in parts for name in _global_variables(part)}


def _beside_body(statement: AST) -> list[AST]:
    """Return the head of a rule, or the like of another statement."""
    parts: list[AST] = []
    for key in statement.child_keys:
        if key != "body":
            child = getattr(statement, key)
            parts += [child] if isinstance(child, AST) else child
    return parts


def aggregate_of(part: AST) -> AST | None:
    """Return the aggregate that a head or a literal is, if it is one."""
    atom = part.atom if part.ast_type == ASTType.Literal else part
    return atom if atom.ast_type in _AGGREGATES else None


def guards_of(aggregate: AST) -> list[AST]:
    """Return the bounds on either side of an aggregate."""
    return [guard for guard in (aggregate.left_guard, aggregate.right_guard) if guard is not None]


def elements(part: AST, shared: set[str]) -> Iterator[tuple[list[AST], list[AST]]]:
    """Yield the terms and the condition of each element. Its local variables get new names."""
    for original in _elements_in(part):
        element = _Renaming(shared)(original)
        terms = list(getattr(element, "terms", ()))
        if element.ast_type == ASTType.HeadAggregateElement:
            element = element.condition
        if element.ast_type != ASTType.ConditionalLiteral:
            yield terms, list(element.condition)
        elif part.ast_type == ASTType.Literal:  # In a body's { }, the literal binds variables too.
            yield terms, [element.literal, *element.condition]
        else:
            yield [*terms, element.literal], list(element.condition)


def _elements_in(part: AST) -> Sequence[AST]:
    if part.ast_type == ASTType.ConditionalLiteral:
        return [part]
    holder = part if part.ast_type == ASTType.Disjunction else aggregate_of(part)
    return [] if holder is None else list(holder.elements)


def own_terms(part: AST) -> list[AST]:
    """Return what is evaluated with `part` itself, and not with one of its elements."""
    if (aggregate := aggregate_of(part)) is not None:
        return [guard.term for guard in guards_of(aggregate)]
    return [] if part.ast_type in (ASTType.ConditionalLiteral, ASTType.Disjunction) else [part]


def variables(root: AST) -> set[str]:
    """Return the named variables in a part of a statement."""
    return {node.name for node in walk(root) if node.ast_type == ASTType.Variable} - {"_"}


def _global_variables(part: AST) -> set[str]:
    return {name for term in own_terms(part) for name in variables(term)}


def _in_order(literals: Sequence[AST], given: list[AST], shared: set[str] | None) -> Iterator[Site]:
    """Yield each literal with those before it. `shared` is None inside an element."""

    def needs(literal: AST) -> set[str]:
        return variables(literal) if shared is None else variables(literal) & shared

    before = list(given)
    bound = {name for literal in given for name in _global_variables(literal)}
    pending = sorted(literals, key=_computes)
    for literal in pending:
        if _is_atom(literal):  # It binds its plain variables, whatever its arithmetic comes to.
            without_arithmetic = _WithoutArithmetic()(literal) if _computes(literal) else literal
            before.append(without_arithmetic)
            bound |= variables(without_arithmetic)
    while pending:
        ready = next((p for p in pending if _is_ready(p, needs(p), bound)), None)
        if ready is None:  # Such as p(X+1), or 0 < X < 5, which bind X in ways of their own.
            yield from ((part, [*before, *pending]) for part in pending)
            return
        pending = [other for other in pending if other is not ready]
        yield ready, list(before)
        if _computes(ready) or not _is_atom(ready):  # A plain atom is there already.
            before.append(ready)
        bound |= needs(ready)


def _is_ready(literal: AST, needs: set[str], bound: set[str]) -> bool:
    """Whether all its variables are bound, or it assigns the others."""
    if needs <= bound:
        return True
    if literal.ast_type != ASTType.Literal or literal.sign != Sign.NoSign:
        return False
    atom = literal.atom
    if atom.ast_type == ASTType.Comparison and len(atom.guards) == 1:
        [guard] = atom.guards
        if guard.comparison != ComparisonOperator.Equal:
            return False
        either_way = [(atom.term, guard.term), (guard.term, atom.term)]
        return any(
            variables(value) <= bound and not _computes(target) for target, value in either_way
        )
    if atom.ast_type in _AGGREGATES:
        equal = [g.term for g in guards_of(atom) if g.comparison == ComparisonOperator.Equal]
        return any(needs - bound <= variables(term) for term in equal)
    return False


def _is_atom(literal: AST) -> bool:
    positive = literal.ast_type == ASTType.Literal and literal.sign == Sign.NoSign
    return positive and literal.atom.ast_type == ASTType.SymbolicAtom


def _computes(part: AST) -> bool:
    return any(n.ast_type in (*_OPERATIONS, ASTType.BodyAggregate) for n in walk(part))


class _WithoutArithmetic(ast.Transformer):
    def visit_BinaryOperation(self, node: AST) -> AST:
        return ast.Variable(node.location, "_")


class _Renaming(ast.Transformer):
    def __init__(self, shared: set[str]):
        self._kept = {*shared, "_"}

    def visit_Variable(self, node: AST) -> AST:
        return node if node.name in self._kept else node.update(name=f"Oversight__{node.name}")
