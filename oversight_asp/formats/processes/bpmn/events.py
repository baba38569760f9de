"""The rules of events."""

from dataclasses import replace

from oversight_asp.errors import InputError
from oversight_asp.formats.processes.bpmn.elements import ACTIVITIES, Node, local
from oversight_asp.formats.processes.bpmn.rulebook import Rulebook
from oversight_asp.formats.processes.bpmn.runs import DONE, HEARD, RUNNING, Run
from oversight_asp.model.process import Choice


def add_event(book: Rulebook, run: Run, node: Node) -> None:
    place = run.place(node)
    if node.tag == "startEvent" and node.awaited and not run.around:
        book.add_when_heard(node, [], Choice("", (place, *run.arming())))
    elif node.awaited and node.tag != "boundaryEvent":
        book.add_when_heard(node, [place], Choice("", (run.place(node, HEARD),)))
        place = run.place(node, HEARD)
    finish = book.sending(node, book.finishing(run, node))
    if node.tag in ("endEvent", "intermediateThrowEvent"):
        finish = _thrown(book, run, node, finish)
    book.add(node, [place], finish, does=True)


def _thrown(book: Rulebook, run: Run, node: Node, finish: Choice) -> Choice:
    if "terminate" in node.triggers:
        return replace(finish, clears=run.everything)
    if "link" in node.triggers:
        if not (catches := node.linked()):
            raise InputError(f"{node} links to no event in its process")
        links = (book.link(node, catch) for catch in catches)
        return Choice("", (*finish.gives, *map(run.place, catches)), (*finish.links, *links))
    if node.triggers.keys() & {"compensate", "cancel"}:
        finish = _compensating(book, run, node, finish)
    if not node.triggers.keys() & {"error", "cancel"}:
        return finish
    if _is_caught(run, node):  # The token stays, until the boundary event takes over.
        return replace(finish, gives=(*finish.gives, run.place(node, RUNNING)))
    if run.around:
        book.assume("nothing is sure to catch {}, so it is read as a plain end", node)
    return finish


def _compensating(book: Rulebook, run: Run, node: Node, finish: Choice) -> Choice:
    """An event sub-process compensates for the scope that it is in."""
    top = run.around[0] if run.around and run.around[1].is_event_process else run
    options = [
        Choice("", (each.place(handler),), (book.link(node, handler),))
        for each in top.with_inner()
        for handler in each.scope.nodes
        if handler.tag in ACTIVITIES and handler.compensates and handler not in run.hosts()
    ]
    if not options:
        return finish
    book.assume("{} may start any compensation, or none", node)
    book.add(node, [thrown := run.place(node, DONE)], Choice(), *options)
    return replace(finish, gives=(*finish.gives, thrown))


def _is_caught(run: Run, thrown: Node) -> bool:
    kind = "error" if "error" in thrown.triggers else "cancel"
    codes = ("", local(thrown.triggers[kind].get("errorRef")))
    events = (event for host in run.hosts() for event in host.boundaries if kind in event.triggers)
    return any(local(event.triggers[kind].get("errorRef")) in codes for event in events)
