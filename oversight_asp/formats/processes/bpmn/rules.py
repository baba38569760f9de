"""The standard's token game, as a process. Where it leaves a doubt, nature gets the choice."""

from oversight_asp.formats.processes.bpmn.activities import add_activity
from oversight_asp.formats.processes.bpmn.definitions import Definitions
from oversight_asp.formats.processes.bpmn.elements import ACTIVITIES, EVENTS, GATEWAYS, Scope, local
from oversight_asp.formats.processes.bpmn.events import add_event
from oversight_asp.formats.processes.bpmn.gateways import add_gateway
from oversight_asp.formats.processes.bpmn.rulebook import Rulebook
from oversight_asp.formats.processes.bpmn.runs import Run
from oversight_asp.model.process import ANYONE, Process

_ADD = {
    **dict.fromkeys(GATEWAYS, add_gateway),
    **dict.fromkeys(ACTIVITIES, add_activity),
    **dict.fromkeys(EVENTS, add_event),
}


def process_of(definitions: Definitions) -> Process:
    book, pools = Rulebook(definitions), [Run(definitions, s) for s in _started(definitions)]
    for run in (run for pool in pools for run in pool.with_inner()):
        for node in run.scope.nodes:
            _ADD[node.tag](book, run, node)
    beginnings = [[choice.gives for choice in book.beginnings(pool)] for pool in pools]
    openings = {
        node.id: (i, (pool.place(node), *pool.arming()))
        for i, pool in enumerate(pools)
        for node in pool.scope.nodes
        if not (node.host or node.is_event_process)
    }
    assumed = book.assumptions()
    if any(ANYONE in seat for step in book.steps.values() for seat in step.seats):
        assumed.append(f"tasks without a lane, an assignee or a pool share one agent, {ANYONE}")
    return Process(
        book.steps,
        book.rules,
        book.links,
        beginnings,
        openings,
        resting=book.resting,
        assumptions=assumed,
    )


def _started(definitions: Definitions) -> list[Scope]:
    """All processes but those that are only called, unless they all call each other."""
    participants = (p for part in definitions.root for p in part.iterfind("participant"))
    pooled = {local(participant.get("processRef")) for participant in participants}
    called = set(map(definitions.called_by, definitions.nodes.values()))
    processes = [scope for scope in definitions.processes if scope.nodes]
    return [s for s in processes if s not in called or s.xml.get("id") in pooled] or processes
