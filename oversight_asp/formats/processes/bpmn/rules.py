"""The standard's token game, as a process. Where it leaves a doubt, nature gets the choice."""

from oversight_asp.formats.processes.bpmn.activities import add_activity
from oversight_asp.formats.processes.bpmn.definitions import Definitions
from oversight_asp.formats.processes.bpmn.elements import ACTIVITIES, EVENTS, GATEWAYS, Scope, local
from oversight_asp.formats.processes.bpmn.events import add_event
from oversight_asp.formats.processes.bpmn.gateways import add_gateway
from oversight_asp.formats.processes.bpmn.rulebook import Rulebook
from oversight_asp.formats.processes.bpmn.runs import Run
from oversight_asp.model.process import Place, Process

_ADD = {
    **dict.fromkeys(GATEWAYS, add_gateway),
    **dict.fromkeys(ACTIVITIES, add_activity),
    **dict.fromkeys(EVENTS, add_event),
}


def process_of(definitions: Definitions) -> Process:
    book = Rulebook(definitions)
    started = _started(definitions)
    pools = [Run(definitions, scope) for scope in started]
    for pool in pools:
        _add_rules(book, pool)
    beginnings = [[choice.gives for choice in book.beginnings(pool)] for pool in pools]
    for scope in definitions.processes:
        if scope.nodes and scope not in started:
            # A case that starts here is an alternative to one that starts in the calling pool.
            beginnings[_calling_pool(pools, scope)] += _uncalled_starts(book, definitions, scope)
    openings = {
        node.id: (i, (pool.place(node), *pool.arming()))
        for i, pool in enumerate(pools)
        for node in pool.scope.nodes
        if not (node.host or node.is_event_process)
    }
    return Process(
        book.steps,
        book.rules,
        book.links,
        beginnings,
        openings,
        resting=book.resting,
        assumptions=book.assumptions(),
        messages=book.messages,
        joins=book.joins,
    )


def _add_rules(book: Rulebook, outermost: Run) -> None:
    for run in outermost.with_inner():
        for node in run.scope.nodes:
            _ADD[node.tag](book, run, node)


def _calling_pool(pools: list[Run], called: Scope) -> int:
    for index, pool in enumerate(pools):
        if any(run.scope is called for run in pool.with_inner()):
            return index
    return 0


def _uncalled_starts(
    book: Rulebook, definitions: Definitions, called: Scope
) -> list[tuple[Place, ...]]:
    """Add the rules by which a called process also runs by itself, and return its beginnings."""
    has_starters = any(
        local(attribute).startswith("candidateStarter") and value.strip()
        for attribute, value in called.xml.attrib.items()
    )
    has_starters |= called.xml.find("extensionElements/potentialStarter") is not None
    starts = [
        event for event in called.start_events() if has_starters or event.triggers or event.receives
    ]
    for event in called.start_events():
        if event not in starts:
            book.assume("nobody starts a case at {}, since its process is called by another", event)
    if not starts:
        return []
    run = Run(definitions, called)
    _add_rules(book, run)
    book.resting |= dict.fromkeys(run.arming())
    loose = [run.place(node) for node in called.nodes if node.is_loose]
    return [(run.place(event), *loose, *run.arming()) for event in starts if not event.awaited]


def _started(definitions: Definitions) -> list[Scope]:
    """All processes but those that are only called, unless they all call each other."""
    participants = (p for part in definitions.root for p in part.iterfind("participant"))
    pooled = {local(participant.get("processRef")) for participant in participants}
    called = set(map(definitions.called_by, definitions.nodes.values()))
    processes = [scope for scope in definitions.processes if scope.nodes]
    return [s for s in processes if s not in called or s.xml.get("id") in pooled] or processes
