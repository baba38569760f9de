"""The places of a diagram: where a token can be, in each scope as it runs."""

from collections.abc import Iterator
from itertools import count

from oversight_asp.errors import InputError
from oversight_asp.formats.processes.bpmn.definitions import Definitions
from oversight_asp.formats.processes.bpmn.elements import Flow, Node, Scope
from oversight_asp.model.process import Place

# A token comes to an element, runs in it, hears the message that it waits for, and is done.
ARRIVED, RUNNING, HEARD, DONE = "arrived", "running", "heard", "done"
ARMED = "armed"  # An event with a token here can still happen, once.

_MOST_CALLS, _MOST_RUNS = 20, 5000


class Run:
    """A process that is called has one for each call, with places of its own.

    It is not finished while one of the `busy` places has a token.
    """

    def __init__(
        self,
        definitions: Definitions,
        scope: Scope,
        around: "tuple[Run, Node] | None" = None,
        calls: tuple[str, ...] = (),
        runs: Iterator[int] | None = None,
    ):
        self.scope, self.around, self._calls = scope, around, calls
        self.inside: dict[Node, Run] = {}
        runs = runs or count()
        for node in scope.nodes:
            called = definitions.called_by(node)
            if called and (node.id in calls or len(calls) >= _MOST_CALLS):
                raise InputError(f"{node} calls itself, or is nested in over {_MOST_CALLS} calls")
            if (inner := called or node.inside) and inner.nodes:
                if next(runs) > _MOST_RUNS:
                    raise InputError(f"the calls are too many to unfold, at {node}")
                deeper = (*calls, node.id) if called else calls
                self.inside[node] = Run(definitions, inner, (self, node), deeper, runs)
        inner_runs = self.inside.values()
        own = frozenset(place for node in scope.nodes for place in self.places(node))
        armed = (self.place(node, ARMED) for node in scope.nodes)
        self.busy: frozenset[Place] = own.union(*(run.busy for run in inner_runs))
        self.everything: frozenset[Place] = own.union(
            armed, *(run.everything for run in inner_runs)
        )

    def place(self, node: Node, phase: str = ARRIVED) -> Place:
        return self._calls, node.id, phase

    def target(self, flow: Flow) -> Place:
        """A join must tell its flows apart, and anything else merges them."""
        joins = flow.target.tag in ("parallelGateway", "inclusiveGateway")
        is_join = joins and len(flow.target.incoming) > 1
        return self.place(flow.target, f"flow {flow.number}" if is_join else ARRIVED)

    def places(self, node: Node) -> list[Place]:
        phases = (self.place(node, phase) for phase in (ARRIVED, RUNNING, HEARD, DONE))
        return [*phases, *map(self.target, node.incoming)]

    def arming(self) -> list[Place]:
        """The tokens by which its event sub-processes can start."""
        waiting = (n for n in self.scope.nodes if n.is_event_process and not n.compensates)
        return [self.place(node, ARMED) for node in waiting]

    def hosts(self) -> Iterator[Node]:
        """The activities that it runs in, the innermost first."""
        if self.around:
            yield self.around[1]
            yield from self.around[0].hosts()

    def with_inner(self) -> Iterator["Run"]:
        yield self
        for run in self.inside.values():
            yield from run.with_inner()
