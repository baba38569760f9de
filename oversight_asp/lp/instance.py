"""The one answer set of an instance. This runs in a process of its own."""

from collections.abc import Iterable, Iterator, Mapping
from contextlib import contextmanager

import clingo

from oversight_asp.errors import InputError
from oversight_asp.lp import syntax
from oversight_asp.lp.grounding import AnswerSet
from oversight_asp.lp.messages import as_error, pass_on
from oversight_asp.lp.plain import ATOM, Atoms
from oversight_asp.lp.source import Source


@contextmanager
def user_control(source: Source, constants: Mapping[str, str]) -> Iterator[clingo.Control]:
    """A clingo whose complaints about `source` become our errors and warnings."""
    messages: list[str] = []
    options = ["--models=2", "--opt-mode=ignore"]
    for name, value in constants.items():
        try:
            options += "-c", f"{name}={clingo.parse_term(value, lambda code, text: None)}"
        except RuntimeError:
            raise InputError(f"-c {name}={value}: the value is not a term. Quote text.") from None
    try:
        yield clingo.Control(options, lambda code, text: messages.append(text), 1000)
    except RuntimeError as error:
        raise as_error(messages, source, str(error)) from None
    pass_on(messages, source)


def refuse_overflow(control: clingo.Control, source: Source) -> None:
    for atom in control.symbolic_atoms.by_signature(syntax.OVERFLOW, 1):
        raise InputError(
            f"{source.place(atom.symbol.arguments[0].number)}: this arithmetic goes beyond "
            "clingo's 32-bit integers, and would wrap round. Use a term such as pair(X,Y) instead."
        )


def answer_set(source: Source, constants: Mapping[str, str]) -> AnswerSet:
    with user_control(source, constants) as control:
        for block in source.blocks():
            control.add(block)
        program = syntax.statements(source, skip_facts=True)
        control.add(syntax.overflow_guards(program))
        control.ground()
    refuse_overflow(control, source)
    with control.solve(yield_=True) as models:
        found = [model.symbols(atoms=True) for model in models]
    if not found:
        raise InputError(f"{source.names[0]}: the program has no answer set, and needs exactly one")
    if len(found) > 1:
        differing = min(map(str, set(found[0]) ^ set(found[1])), default="a hidden atom")
        raise InputError(
            f"{source.names[0]}: the program has several answer sets, and needs exactly one. "
            f"Two of them differ in {differing}."
        )
    names = [*syntax.constant_names(program), *constants]
    return AnswerSet(
        _by_predicate(found[0]),
        syntax.read_predicates(program),
        syntax.declared_predicates(program),
        {name: str(value) for name in names if (value := control.get_const(name)) is not None},
    )


def _by_predicate(symbols: Iterable[clingo.Symbol]) -> Atoms:
    atoms: Atoms = {}
    once: dict[str, str] = {}
    for symbol in symbols:
        # Splitting the printed atom is several times faster than asking clingo for its parts.
        if simple := ATOM.fullmatch(str(symbol)):
            name, *arguments = filter(None, simple.groups())
        else:
            name = symbol.name if symbol.positive else f"-{symbol.name}"
            arguments = list(map(str, symbol.arguments))
        flat = atoms.setdefault((name, len(arguments)), [])
        flat += map(once.setdefault, arguments, arguments)
    return atoms
