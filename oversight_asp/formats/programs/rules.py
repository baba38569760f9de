"""Grounding the user's rules over assign(Agent, Role). This runs in a process of its own."""

import re
from collections.abc import Collection, Iterator, Mapping, Sequence
from contextlib import suppress

import clingo
from clingo import ast
from clingo.ast import AST, ASTType

from oversight_asp.errors import InputError, warn
from oversight_asp.formats.programs import syntax
from oversight_asp.formats.programs.ground_rules import GroundRules, Weighted
from oversight_asp.formats.programs.guards import guards, report_guards
from oversight_asp.formats.programs.instance import user_control
from oversight_asp.formats.programs.plain import Signature
from oversight_asp.formats.programs.source import Source
from oversight_asp.text.messages import unknown
from oversight_asp.text.spelling import is_slip

_FRAME = """
#defined oversight__agent/2. #defined oversight__role/2.
{ assign(A,R) } :- oversight__agent(_,A), oversight__role(_,R).
:- assign(A,_), not oversight__agent(_,A).
:- assign(_,R), not oversight__role(_,R).
oversight__assign(I,J) :- assign(A,R), oversight__agent(I,A), oversight__role(J,R).
"""


def ground_rules(
    source: Source,
    facts: str,
    agents: Sequence[str],
    roles: Sequence[str],
    numbered: bool,
    inputs: Collection[Signature],
) -> GroundRules:
    """Ground the rules with the `facts` of the instance.

    `agents` and `roles` are terms. If the agents are `numbered`, a rule may name any number.
    """
    with user_control(source, {}) as control:
        for block in source.blocks():
            control.add(block)  # Reports syntax errors with their lines.
    program = syntax.statements(source)
    ground = GroundRules()
    constraining = [s for s in program if _constrains(s)]
    frame = [_FRAME, facts, f"{{ oversight__waived(0..{len(constraining) - 1}) }}."]
    frame += (f"#defined {name}/{arity}." for name, arity in inputs)
    frame += (f"oversight__agent({i},{term})." for i, term in enumerate(agents))
    frame += (f"oversight__role({i},{term})." for i, term in enumerate(roles))
    with user_control(source, {}) as control:
        control.register_observer(_Recorder(ground), replace=True)
        control.add("\n".join(frame))
        waiver = iter(range(len(constraining)))
        with ast.ProgramBuilder(control) as builder:
            for statement in program:
                builder.add(
                    _waivable(statement, next(waiver)) if _constrains(statement) else statement
                )
        control.add(guards(program, source, re.findall(r"(?m)^#const (\S+)", facts), facts))
        control.ground()
        for statement in program:
            place = source.place(statement.location.begin.line)
            _check_predicates(statement, place, inputs)
            _check_names(statement, place, control, {"agent": agents, "role": roles}, numbered)
    report_guards(control, source)
    for atom in control.symbolic_atoms.by_signature("oversight__assign", 2):
        agent, role = atom.symbol.arguments
        ground.assign[agent.number, role.number] = atom.literal
    for atom in control.symbolic_atoms.by_signature("oversight__waived", 1):
        i = atom.symbol.arguments[0].number
        text = _as_written(constraining[i])
        key = f"{source.place(constraining[i].location.begin.line)}: {text}"
        while key in ground.waivers:  # One line may have the same rule twice.
            key += " (again)"
        ground.waivers[key] = atom.literal
    control.solve()  # Only now does clingo pass on what is to be minimised.
    return ground


def _as_written(rule: AST) -> str:
    """Return a rule in the usual style, which clingo's own printing is not."""
    conditional = any(part.ast_type == ASTType.ConditionalLiteral for part in rule.body)
    body = ("; " if conditional else ", ").join(map(str, rule.body))
    head = str(rule.head).removeprefix("#false")
    if head and not body:
        return f"{head}."
    return f"{head} :- {body}.".lstrip()


def _constrains(statement: AST) -> bool:
    """Whether this is a rule that can forbid something, and not a definition."""
    if statement.ast_type != ASTType.Rule:
        return False
    head, derived = statement.head, syntax.heads(statement)
    bounded = any(getattr(head, side, None) for side in ("left_guard", "right_guard"))
    negated = head.ast_type == ASTType.Literal and head.sign != ast.Sign.NoSign
    return bounded or negated or not derived or any(atom.name == "assign" for atom in derived)


def _waivable(rule: AST, number: int) -> AST:
    """Return the rule with `not oversight__waived(number)` in its body."""
    place = rule.location
    name = ast.Function(
        place, "oversight__waived", [ast.SymbolicTerm(place, clingo.Number(number))], 0
    )
    return rule.update(
        body=[*rule.body, ast.Literal(place, ast.Sign.Negation, ast.SymbolicAtom(name))]
    )


def _check_predicates(statement: AST, place: str, inputs: Collection[Signature]) -> None:
    """Refuse a statement that would silently do nothing, since it could make a wrong yes."""
    if statement.ast_type == ASTType.External:
        raise InputError(f"{place}: #external has no meaning here. Use a fact or a choice rule.")
    if statement.ast_type == ASTType.ShowTerm and str(statement.term).startswith("assign("):
        warn(f"{place}: a shown term is no atom, so this assigns nothing")
    for atom in syntax.heads(statement):
        if (atom.name, len(atom.arguments)) in inputs:
            raise InputError(
                f"{place}: {atom.name}/{len(atom.arguments)} belongs in the instance. "
                "Rules may read it, but what they add to it would be ignored."
            )
    for atom in syntax.atoms_in(statement):
        arity = len(atom.arguments)
        has_wrong_arity = atom.name == "assign" and arity != 2
        is_misspelt = atom.name != "assign" and arity == 2 and is_slip(atom.name, "assign")
        if has_wrong_arity or is_misspelt:
            raise InputError(f"{place}: there is no {atom.name}/{arity}. Did you mean assign/2?")


def _check_names(
    statement: AST,
    place: str,
    control: clingo.Control,
    known: Mapping[str, Sequence[str]],
    numbered: bool,
) -> None:
    """Refuse an assign/2 that names an agent or a role which does not exist."""
    for atom in syntax.atoms_in(statement):
        if atom.name != "assign":
            continue
        for kind, argument in zip(("agent", "role"), atom.arguments, strict=True):
            for name in _ground_values(argument, control):
                is_agents_number = numbered and kind == "agent" and name.isdigit()
                if name not in known[kind] and not is_agents_number:
                    raise unknown(kind, name, f"{place}: assign", known[kind])


def _ground_values(argument: AST, control: clingo.Control) -> Iterator[str]:
    for term in map(str, argument.unpool()):
        with suppress(RuntimeError):  # It has a variable.
            yield str(control.get_const(term) or clingo.parse_term(term, lambda *_: None))


class _Recorder(clingo.Observer):
    """Copies the ground program, as clingo passes it on."""

    def __init__(self, ground: GroundRules):
        self._ground = ground

    def rule(self, choice: bool, head: Sequence[int], body: Sequence[int]) -> None:
        self._ground.rules.append((choice, list(head), list(body)))

    def weight_rule(
        self, choice: bool, head: Sequence[int], lower_bound: int, body: Sequence[tuple[int, int]]
    ) -> None:
        self._ground.weight_rules.append((choice, list(head), lower_bound, list(body)))

    def minimize(self, priority: int, literals: Sequence[tuple[int, int]]) -> None:
        weighted: Weighted = list(literals)
        self._ground.costs.append((priority, weighted))

    def acyc_edge(self, node_u: int, node_v: int, condition: Sequence[int]) -> None:
        self._ground.acyclic.append((node_u, node_v, list(condition)))
