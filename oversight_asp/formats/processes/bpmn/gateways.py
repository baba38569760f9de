"""The rules of gateways."""

from dataclasses import replace
from itertools import combinations

from oversight_asp.errors import InputError
from oversight_asp.formats.processes.bpmn.branches import MOST_INCLUSIVE
from oversight_asp.formats.processes.bpmn.elements import Flow, Node
from oversight_asp.formats.processes.bpmn.rulebook import Rulebook
from oversight_asp.formats.processes.bpmn.runs import HEARD, RUNNING, Run
from oversight_asp.model.process import Choice, Join, Place


def add_gateway(book: Rulebook, run: Run, node: Node) -> None:
    arrived = run.place(node)
    if node.tag in ("parallelGateway", "inclusiveGateway") and len(node.incoming) > 1:
        book.joins.append(Join(node.id, tuple(map(run.target, node.incoming))))
    if node.tag == "parallelGateway" and len(node.incoming) > 1:
        book.add(node, list(map(run.target, node.incoming)), Choice("", (arrived,)))
    elif node.tag == "inclusiveGateway" and len(node.incoming) > 1:
        _inclusive_join(book, run, node)
    choices = book.ways_on(run, node, node.id)
    if node.tag == "eventBasedGateway" and node.outgoing:
        _race(book, run, node, choices)
    else:
        book.add(node, [arrived], *(book.sending(node, choice) for choice in choices), does=True)


def _race(book: Rulebook, run: Run, node: Node, choices: list[Choice]) -> None:
    book.assume("the first event decides at {}, and so nature does", node)
    racing = run.place(node, RUNNING)
    book.add(node, [run.place(node)], book.sending(node, Choice("", (racing,))), does=True)
    for event, choice in zip((flow.target for flow in node.outgoing), choices, strict=True):
        if event.awaited and not event.sends and event not in run.inside:
            heard = replace(choice, gives=(run.place(event, HEARD),))
            book.add_when_heard(event, [racing], heard, at=node)
        else:
            book.add(node, [racing], choice)


def _inclusive_join(book: Rulebook, run: Run, node: Node) -> None:
    """It waits for a token that can come to an empty flow, but to no flow that has one."""
    if len(node.incoming) > MOST_INCLUSIVE:
        raise InputError(f"{node} joins more than {MOST_INCLUSIVE} flows")
    upstream = {flow: _upstream(run, flow) for flow in node.incoming}
    for n in range(1, len(node.incoming) + 1):
        for full in combinations(node.incoming, n):
            others = [flow for flow in node.incoming if flow not in full]
            coming = {place for flow in others for place in upstream[flow]}
            coming.difference_update(*(upstream[flow] for flow in full))
            empty = frozenset([*coming, *map(run.target, others)])
            book.add(node, list(map(run.target, full)), Choice("", (run.place(node),)), empty=empty)


def _upstream(run: Run, last: Flow) -> set[Place]:
    places, seen = set[Place](), {last.target}
    for node in (pending := [last.source]):
        if node not in seen:
            seen.add(node)
            places.update(run.places(node))
            pending += [flow.source for flow in node.incoming]
            pending += [n for n in run.scope.nodes if n is node.host or node in n.linked()]
    return places
