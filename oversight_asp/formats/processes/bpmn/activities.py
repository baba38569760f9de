"""The rules of tasks and sub-processes, and of the events that can break into them."""

from collections.abc import Iterator
from dataclasses import replace

from oversight_asp.errors import warn
from oversight_asp.formats.processes.bpmn.elements import Node
from oversight_asp.formats.processes.bpmn.rulebook import Rulebook
from oversight_asp.formats.processes.bpmn.runs import ARMED, HEARD, RUNNING, Run
from oversight_asp.model.process import NO_INSTANCE, Choice, Place, Rule

_ONCE = "the event {} does not interrupt, and is taken to happen at most once"


def add_activity(book: Rulebook, run: Run, node: Node) -> None:
    arrived, running, heard = run.place(node), run.place(node, RUNNING), run.place(node, HEARD)
    inner, finish = run.inside.get(node), book.finishing(run, node)
    boundaries = [event for event in node.boundaries if not event.compensates]
    armed = [run.place(event, ARMED) for event in boundaries if not event.interrupts]
    book.resting |= dict.fromkeys(armed)
    entry, stopped = (
        Choice("", (running, *armed)),
        frozenset([*armed, *(inner.everything if inner else ())]),
    )
    _skipping(book, run, node, finish)
    finish, active = replace(finish, clears=stopped), [running]
    if inner:
        ways = [replace(way, gives=entry.gives + way.gives) for way in book.beginnings(inner)]
        book.add(node, [arrived], book.sending(node, Choice("", (heard,))), does=True)
        book.add(node, [heard], *ways)
        book.add_when_heard(node, [running], finish, inner.busy)
    elif node.awaited:  # It sends first, or two pools would wait for each other.
        book.add(node, [arrived], book.sending(node, entry))
        book.add_when_heard(node, [running], Choice("", (heard,)))
        book.add(node, [heard], finish, does=True)
        active.append(heard)
    else:
        book.add(node, [arrived], entry)
        book.add(node, [running], book.sending(node, finish), does=True)
    for event in boundaries:
        _boundary(book, run, node, event, active, stopped)
    if node.is_event_process and not node.compensates:
        _event_process(book, run, node)


def _boundary(
    book: Rulebook,
    run: Run,
    node: Node,
    event: Node,
    active: list[Place],
    stopped: frozenset[Place],
) -> None:
    book.assume("the boundary event {} may happen whenever its step runs", event)
    fire = Choice("", (run.place(event),), (book.link(node, event),))
    if event.interrupts:
        for place in active:
            book.add_when_heard(event, [place], replace(fire, clears=stopped))
    else:
        book.assume(_ONCE, event)
        book.add_when_heard(event, [run.place(event, ARMED)], fire)


def _event_process(book: Rulebook, run: Run, node: Node) -> None:
    """One that does not show how it starts may interrupt or not, at any time."""
    starts = node.inside.start_events() if node.inside else []
    ways = {start.says("isInterrupting", True) for start in starts} or {True, False}
    book.assume("the event sub-process {} may start whenever its process runs", node)
    if False in ways:
        book.assume(_ONCE, node)
    for interrupts in sorted(ways):
        fire = Choice("", (run.place(node),), clears=run.everything if interrupts else frozenset())
        book.add(node, [run.place(node, ARMED)], fire)


def _skipping(book: Rulebook, run: Run, node: Node, finish: Choice) -> None:
    """More runs of an activity could only add to those who must fail, but there may be none."""
    repeats = node.loop("multiInstance") is not None or node.loop("standard") is not None
    contents = node.inside.nodes if node.inside else []
    if repeats and any(each.sends for each in (node, *contents)):
        warn(f"{node} repeats, but its message is read as sent once")
    if node.why_skipped == NO_INSTANCE:
        skipped = frozenset(_run_once_per_instance(run, node))
        book.rules.append(Rule(node.id, (run.place(node),), (finish,), does=False, skips=skipped))
    elif node.why_skipped:
        book.add(node, [run.place(node)], finish)


def _run_once_per_instance(run: Run, activity: Node) -> Iterator[str]:
    """The activity and the steps in it, except those that have instances of their own."""
    yield activity.id
    inner = run.inside.get(activity)
    if inner is None:
        return
    for node in inner.scope.nodes:
        if node.loop("multiInstance") is None:
            yield from _run_once_per_instance(inner, node)
