"""The standard's token game, as rules. Where it leaves a doubt, nature gets the choice."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field, replace
from itertools import combinations

from oversight_asp.errors import InputError, warn
from oversight_asp.formats.processes.bpmn.branches import MOST_INCLUSIVE, branches, labels
from oversight_asp.formats.processes.bpmn.deciders import Deciders
from oversight_asp.formats.processes.bpmn.elements import (
    ACTIVITIES,
    GATEWAYS,
    Definitions,
    Flow,
    Node,
    Scope,
    local,
)
from oversight_asp.model.names import listing
from oversight_asp.model.process import ANYONE, Choice, Link, Place, Process, Rule

_MOST_RULES = 50_000
_MOST_CALLS = 20
_JOINS = ("parallelGateway", "inclusiveGateway")


@dataclass(eq=False)
class _Run:
    """A scope as it runs. A process that is called has one for each call, with its own places."""

    scope: Scope
    calls: tuple[str, ...] = ()
    around: "tuple[_Run, Node] | None" = None
    busy: set[Place] = field(default_factory=set)  # while one has a token, it is not finished
    armed: set[Place] = field(default_factory=set)  # events that can still happen, once

    def place(self, node: Node, phase: str = "arrived") -> Place:
        return self.calls, node.id, phase

    def target(self, flow: Flow) -> Place:
        joins = flow.target.tag in _JOINS and len(flow.target.incoming) > 1
        return self.place(flow.target, f"flow {flow.number}" if joins else "arrived")

    def everything(self) -> frozenset[Place]:
        return frozenset(self.busy | self.armed)


def process_of(definitions: Definitions) -> Process:
    return _Builder(definitions).process()


class _Builder:
    def __init__(self, definitions: Definitions):
        self._definitions, self._deciders = definitions, Deciders(definitions)
        self._steps = {id: self._deciders.step(node) for id, node in definitions.nodes.items()}
        self._links = [
            Link(
                f.source.id,
                f.target.id,
                f.name,
                "message" if f.xml.tag == "messageFlow" else "flow",
            )
            for f in definitions.flows
        ]
        self._rules: list[Rule] = []
        self._resting: dict[Place, str | None] = {}
        self._assumed: dict[str, dict[str, None]] = {}
        self._callable = {
            scope.xml.get("id"): scope for scope in definitions.processes if scope.nodes
        }
        self._runs: dict[tuple[_Run, Node], _Run] = {}
        self._numbers: dict[Link, int] = {}

    def process(self) -> Process:
        root, nodes = self._definitions.root, self._definitions.nodes.values()
        pooled = {local(p.get("processRef")) for part in root for p in part.iterfind("participant")}
        called = {self._called(node) for node in nodes}
        tops = [s for id, s in self._callable.items() if s not in called or id in pooled]
        beginnings, openings = [], dict[str, tuple[int, tuple[Place, ...]]]()
        for pool, scope in enumerate(tops or self._callable.values()):
            run = self._lay_out(_Run(scope))
            self._add_rules(run)
            beginnings.append([choice.gives for choice in self._starts(run)] or [()])
            own = (node for node in scope.nodes if not node.host and not _is_event_process(node))
            openings |= {node.id: (pool, (run.place(node), *self._arming(run))) for node in own}
        if any(ANYONE in seat for step in self._steps.values() for seat in step.seats):
            self._assumed[
                f"tasks without a lane, an assignee or a pool share one agent, {ANYONE}"
            ] = {}
        assumed = [what.format(listing(names, 4)) for what, names in self._assumed.items()]
        return Process(
            self._steps,
            self._rules,
            self._links,
            beginnings,
            openings,
            resting=self._resting,
            assumptions=assumed,
        )

    def _assume(self, what: str, node: Node) -> None:
        self._assumed.setdefault(what, {})[self._steps[node.id].name] = None

    def _link(self, source: Node, target: Node) -> tuple[int]:
        """An arrow that the file leaves implicit."""
        link = Link(source.id, target.id, "", "attached")
        if link not in self._numbers:
            self._numbers[link] = len(self._links)
            self._links.append(link)
        return (self._numbers[link],)

    def _called(self, node: Node) -> Scope | None:
        if node.tag != "callActivity":
            return None
        zeebe = node.xml.find("extensionElements/calledElement")
        reference = node.xml.get("calledElement") or (
            None if zeebe is None else zeebe.get("processId")
        )
        return self._callable.get(reference) or self._callable.get(local(reference))

    def _lay_out(self, run: _Run) -> _Run:
        """Finds the places of a run, and of all the runs inside it."""
        for node in run.scope.nodes:
            run.busy.update(
                run.place(node, phase) for phase in ("arrived", "running", "heard", "done")
            )
            run.busy.update(map(run.target, node.incoming))
            run.armed.add(run.place(node, "armed"))
            called = self._called(node)
            if called and (node.id in run.calls or len(run.calls) >= _MOST_CALLS):
                raise InputError(f"{node} calls itself, or is nested in over {_MOST_CALLS} calls")
            if len(self._runs) > _MOST_RULES // 10:
                raise InputError(f"the calls are too many to unfold, at {node}")
            if (scope := called or node.inside) and scope.nodes:
                calls = (*run.calls, node.id) if called else run.calls
                inner = self._runs[run, node] = self._lay_out(_Run(scope, calls, (run, node)))
                run.busy |= inner.busy
                run.armed |= inner.armed
        return run

    def _arming(self, run: _Run) -> list[Place]:
        armed = [
            run.place(node, "armed")
            for node in run.scope.nodes
            if _is_event_process(node) and not _compensates(node)
        ]
        self._resting |= dict.fromkeys(armed)
        return armed

    def _starts(self, run: _Run) -> list[Choice]:
        """The ways to begin without a message. What nothing leads to begins with each of them."""
        events = [node for node in run.scope.nodes if node.tag == "startEvent"]
        loose = [node for node in run.scope.nodes if _is_loose(node)]
        for node in loose if events else ():
            self._assume("nothing leads to {}, so it starts with its process", node)
        always = (*map(run.place, loose), *self._arming(run))
        unprompted = [node for node in events if run.around or not _awaited(node)]

        def links(*nodes: Node) -> tuple[int, ...]:
            return tuple(self._link(run.around[1], node)[0] for node in nodes) if run.around else ()

        starts = [
            Choice("", (run.place(node), *always), links(node, *loose)) for node in unprompted
        ]
        return starts or [Choice("", always, links(*loose))]

    def _add(
        self,
        node: Node,
        takes: Sequence[Place],
        *choices: Choice,
        empty: frozenset[Place] = frozenset(),
        does: bool = False,
    ) -> None:
        self._rules.append(Rule(node.id, tuple(takes), choices, empty, does))
        if len(self._rules) > _MOST_RULES:
            raise InputError(f"the diagram is too large to unfold, at {node}")

    def _add_when_heard(
        self,
        node: Node,
        takes: Sequence[Place],
        *choices: Choice,
        empty: frozenset[Place] = frozenset(),
        at: Node | None = None,
    ) -> None:
        """Any one of its messages will do, and one from outside may come at any time."""
        for flow in _awaited(node):
            self._resting |= {place: node.id for place in takes if place not in self._resting}
            heard = (replace(choice, links=(flow.number, *choice.links)) for choice in choices)
            self._add(at or node, [*takes, _message(flow)], *heard, empty=empty)
        if not _awaited(node):
            self._add(at or node, takes, *choices, empty=empty)

    def _add_rules(self, run: _Run) -> None:
        for node in run.scope.nodes:
            self._resting |= dict.fromkeys(map(_message, node.sends))
            if node.tag in GATEWAYS:
                self._gateway(run, node)
            elif node.tag in ACTIVITIES:
                self._activity(run, node)
            else:
                self._event(run, node)
        for node in (
            n for n in run.scope.nodes if n.tag == "inclusiveGateway" and len(n.incoming) > 1
        ):
            self._inclusive_join(run, node)

    def _sent(self, node: Node) -> tuple[Place, ...]:
        return tuple(_message(flow) for flow in node.sends if flow in _awaited(flow.target))

    def _leaving(self, run: _Run, node: Node, step: str) -> list[Choice]:
        options = branches(node, not self._steps[step].seats)
        return [
            Choice(
                label, tuple(map(run.target, flows)) * _copies(node), tuple(f.number for f in flows)
            )
            for label, flows in zip(labels(options, self._deciders.names), options, strict=True)
        ]

    def _leave(self, run: _Run, node: Node) -> Choice:
        """What finishing gives. Conditional flows are a decision of their own, after it."""
        if len(branches(node, True)) == 1:
            return self._leaving(run, node, node.id)[0]
        id, done = f"{node.id}/flows", run.place(node, "done")
        self._steps[id] = self._deciders.conditional_flows(node)
        self._rules.append(Rule(id, (done,), tuple(self._leaving(run, node, id))))
        return Choice("", (done,))

    def _gateway(self, run: _Run, node: Node) -> None:
        arrived = run.place(node)
        if node.tag == "parallelGateway" and len(node.incoming) > 1:
            self._add(node, list(map(run.target, node.incoming)), Choice("", (arrived,)))
        choices = [
            replace(c, gives=c.gives + self._sent(node)) for c in self._leaving(run, node, node.id)
        ]
        if node.tag != "eventBasedGateway" or not any(_awaited(f.target) for f in node.outgoing):
            if node.tag == "eventBasedGateway":
                self._steps[node.id] = replace(
                    self._steps[node.id], basis="the first event decides"
                )
            self._add(node, [arrived], *choices, does=True)
            return
        self._assume("the first event decides at {}, and so nature does", node)
        self._add(node, [arrived], Choice("", (racing := run.place(node, "running"),)), does=True)
        for flow, choice in zip(node.outgoing, choices, strict=True):
            if _awaited(flow.target) and not flow.target.sends:
                heard = replace(choice, gives=(run.place(flow.target, "heard"), *self._sent(node)))
                self._add_when_heard(flow.target, [racing], heard, at=node)
            else:
                self._add(node, [racing], choice)

    def _inclusive_join(self, run: _Run, node: Node) -> None:
        """It waits for a token that can come to an empty flow, but to no flow that has one."""
        if len(node.incoming) > MOST_INCLUSIVE:
            raise InputError(f"{node} joins more than {MOST_INCLUSIVE} flows")
        upstream = {flow: self._upstream(run, flow) for flow in node.incoming}
        for n in range(1, len(node.incoming) + 1):
            for full in combinations(node.incoming, n):
                others = [flow for flow in node.incoming if flow not in full]
                coming = (
                    set()
                    .union(*map(upstream.__getitem__, others))
                    .difference(*map(upstream.__getitem__, full))
                )
                empty = frozenset([*coming, *map(run.target, others)])
                self._add(
                    node, list(map(run.target, full)), Choice("", (run.place(node),)), empty=empty
                )

    def _upstream(self, run: _Run, last: Flow) -> set[Place]:
        places: set[Place] = set()
        seen = {last.target}
        for node in (pending := [last.source]):
            if node not in seen:
                seen.add(node)
                places.update(run.place(node, p) for p in ("arrived", "running", "heard", "done"))
                places.update(map(run.target, node.incoming))
                pending += [flow.source for flow in node.incoming]
                pending += [n for n in run.scope.nodes if n is node.host or node in _linked(n)]
        return places

    def _activity(self, run: _Run, node: Node) -> None:
        """It is entered, runs, hears the message that it waits for, and is done."""
        arrived, running, heard = (run.place(node, p) for p in ("arrived", "running", "heard"))
        inner = self._runs.get((run, node))
        armed = tuple(
            run.place(b, "armed")
            for b in node.boundaries
            if not _interrupts(b) and not _compensates(b)
        )
        self._resting |= dict.fromkeys(armed)
        # One that also waits must send first, or two pools would wait for each other.
        early = bool(inner or _awaited(node))
        entry = (running, *armed, *(self._sent(node) if early else ()))
        starts = [Choice()] if inner is None else self._starts(inner)
        entries = [replace(start, gives=(*entry, *start.gives)) for start in starts]
        leave = self._leave(run, node)
        if inner and len(entries) > 1:
            self._add(node, [heard], *entries)
            entries = [Choice("", (heard,))]
        if _is_event_process(node):
            self._event_process(run, node)
        self._repetition(run, node, leave)
        self._add(node, [arrived], *entries, does=inner is not None)
        stopped = frozenset([*armed, *(inner.everything() if inner else ())])
        if inner:
            self._add_rules(inner)
            self._add_when_heard(
                node, [running], replace(leave, clears=stopped), empty=frozenset(inner.busy)
            )
        else:
            if _awaited(node):
                self._add_when_heard(node, [running], Choice("", (heard,)))
            done = replace(
                leave, gives=leave.gives + (() if early else self._sent(node)), clears=stopped
            )
            self._add(node, [heard if _awaited(node) else running], done, does=True)
        for boundary in (b for b in node.boundaries if not _compensates(b)):
            self._assume("the boundary event {} may happen whenever its step runs", boundary)
            fire = Choice("", (run.place(boundary),), self._link(node, boundary))
            if _interrupts(boundary):
                for place in [running, heard][: 1 + bool(_awaited(node) and not inner)]:
                    self._add_when_heard(boundary, [place], replace(fire, clears=stopped))
            else:
                self._once(boundary)
                self._add_when_heard(boundary, [run.place(boundary, "armed")], fire)

    def _repetition(self, run: _Run, node: Node, leave: Choice) -> None:
        """More runs of an activity could only add to those who must fail, but there may be none."""
        many, loop = node.loop("multiInstance"), node.loop("standard")
        if many is None and loop is None:
            return
        if any(n.sends for n in (node, *(node.inside.nodes if node.inside else ()))):
            warn(f"{node} repeats, but its message is read as sent once")
        fixed = "" if many is None else (many.findtext("loopCardinality") or "").strip()
        if fixed.strip("0").isdigit() or (loop is not None and loop.get("testBefore") != "true"):
            return
        self._assume("{} may have no instance, and so be skipped", node)
        self._add(node, [run.place(node)], replace(leave))

    def _once(self, event: Node) -> None:
        self._assume("the event {} does not interrupt, and is taken to happen at most once", event)

    def _event_process(self, run: _Run, node: Node) -> None:
        if _compensates(node) or not node.inside:
            return
        for start in (n for n in node.inside.nodes if n.tag == "startEvent"):
            fire = Choice("", (run.place(node),))
            if start.says("isInterrupting", True):
                fire = replace(fire, clears=run.everything())
            else:
                self._once(start)
            self._assume("the event {} may happen whenever its process runs", start)
            self._add(node, [run.place(node, "armed")], fire)

    def _event(self, run: _Run, node: Node) -> None:
        place = run.place(node)
        if node.tag == "startEvent" and _awaited(node) and not run.around:
            self._add_when_heard(node, [], Choice("", (place, *self._arming(run))))
        elif _awaited(node) and node.tag != "boundaryEvent":
            self._add_when_heard(node, [place], Choice("", (run.place(node, "heard"),)))
            place = run.place(node, "heard")
        leave = self._leave(run, node)
        leave = replace(leave, gives=leave.gives + self._sent(node))
        if node.tag in ("endEvent", "intermediateThrowEvent"):
            leave = self._thrown(run, node, leave)
        self._add(node, [place], leave, does=True)

    def _thrown(self, run: _Run, node: Node, leave: Choice) -> Choice:
        if "terminate" in node.triggers:
            return replace(leave, clears=run.everything())
        if "link" in node.triggers:
            if not (catches := _linked(node)):
                raise InputError(f"{node} links to no event in its process")
            links = tuple(self._link(node, catch)[0] for catch in catches)
            return Choice("", (*leave.gives, *map(run.place, catches)), leave.links + links)
        if "compensate" in node.triggers or "cancel" in node.triggers:
            leave = self._compensating(run, node, leave)
        kinds = node.triggers.keys() & {"error", "cancel"}
        if kinds and _has_handler(run, node):  # The token stays, until the handler takes over.
            return replace(leave, gives=(*leave.gives, run.place(node, "running")))
        if kinds and run.around:
            self._assume("nothing is sure to catch {}, so it is read as a plain end", node)
        return leave

    def _compensating(self, run: _Run, node: Node, leave: Choice) -> Choice:
        around, outer = set(), run
        while outer.around:
            outer, host = outer.around
            around.add(host)
        activities = (
            (r, n) for r in self._related(run) for n in r.scope.nodes if n.tag in ACTIVITIES
        )
        handlers = [(r, n) for r, n in activities if _compensates(n) and n not in around]
        if not handlers:
            return leave
        self._assume("{} may start any compensation, or none", node)
        thrown = run.place(node, "done")
        options = [
            Choice("", (r.place(handler),), self._link(node, handler)) for r, handler in handlers
        ]
        self._add(node, [thrown], Choice(), *options)
        return replace(leave, gives=(*leave.gives, thrown))

    def _related(self, run: _Run) -> Iterator[_Run]:
        """The run, the one around it if it only handles an event of that, and all inside."""
        top = run.around[0] if run.around and _is_event_process(run.around[1]) else run
        for each in (runs := [top]):
            runs += [inner for (outer, _), inner in self._runs.items() if outer is each]
        return iter(runs)


def _message(flow: Flow) -> Place:
    return "message", flow.number


def _awaited(node: Node) -> list[Flow]:
    """The messages from modelled pools, unless one from elsewhere would do as well."""
    return [] if node.hears_outside or node.tag in (*GATEWAYS, "endEvent") else node.receives


def _copies(node: Node) -> int:
    quantity = node.xml.get("completionQuantity", "1").strip()
    if quantity not in ("0", "1", "2"):
        raise InputError(f"{node} cannot be modelled: its completionQuantity is {quantity}")
    return max(int(quantity), 1)


def _interrupts(boundary: Node) -> bool:
    return boundary.says("cancelActivity", True) or "error" in boundary.triggers


def _is_event_process(node: Node) -> bool:
    return node.says("triggeredByEvent") and not node.incoming


def _compensates(node: Node) -> bool:
    if _is_event_process(node) and node.inside:
        return any(n.tag == "startEvent" and "compensate" in n.triggers for n in node.inside.nodes)
    if node.tag == "boundaryEvent":
        return "compensate" in node.triggers and not node.outgoing
    return node.says("isForCompensation") and not node.incoming


def _is_loose(node: Node) -> bool:
    caught = node.tag == "intermediateCatchEvent" and "link" in node.triggers
    special = node.tag in ("startEvent", "boundaryEvent") or _is_event_process(node)
    return not (node.incoming or caught or special or _compensates(node))


def _linked(throw: Node) -> list[Node]:
    def names(node: Node) -> set[str]:
        return (
            {node.triggers["link"].get("name", "").strip() or node.name}
            if "link" in node.triggers
            else set()
        )

    if throw.tag != "intermediateThrowEvent":
        return []
    return [
        n
        for n in throw.scope.nodes
        if n.tag == "intermediateCatchEvent" and names(n) & names(throw)
    ]


def _has_handler(run: _Run, thrown: Node) -> bool:
    """Whether an event around it surely catches the error or the cancellation."""
    kind = "error" if "error" in thrown.triggers else "cancel"
    code = local(thrown.triggers[kind].get("errorRef"))

    def catches(event: Node) -> bool:
        return kind in event.triggers and local(event.triggers[kind].get("errorRef")) in ("", code)

    while run.around:
        run, host = run.around
        if any(map(catches, host.boundaries)):
            return True
    return False
