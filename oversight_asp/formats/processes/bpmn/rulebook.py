"""The steps, rules and assumptions of a diagram, as they are gathered."""

from collections.abc import Sequence
from dataclasses import replace

from oversight_asp.errors import InputError
from oversight_asp.formats.processes.bpmn.assignees import assumptions_about
from oversight_asp.formats.processes.bpmn.branches import branches, labels
from oversight_asp.formats.processes.bpmn.deciders import Deciders
from oversight_asp.formats.processes.bpmn.definitions import Definitions
from oversight_asp.formats.processes.bpmn.elements import Flow, Node
from oversight_asp.formats.processes.bpmn.runs import DONE, Run
from oversight_asp.model.names import listing
from oversight_asp.model.process import Choice, Join, Link, Place, Rule

_MOST_RULES = 50_000
_NONE = frozenset[Place]()


class Rulebook:
    def __init__(self, definitions: Definitions):
        self._deciders = Deciders(definitions)
        self.steps = {id: self._deciders.step(node) for id, node in definitions.nodes.items()}
        self.links = list(map(_drawn, definitions.flows))
        self.rules: list[Rule] = []
        self.joins: list[Join] = []
        self.messages = frozenset(
            _message(flow) for flow in definitions.flows if flow in flow.target.awaited
        )
        self.resting: dict[Place, str | None] = dict.fromkeys(self.messages)
        self._assumed: dict[str, dict[str, None]] = {}
        for node in definitions.nodes.values():
            for assumption in assumptions_about(node.xml):
                self.assume(assumption, node)

    def assume(self, what: str, node: Node) -> None:
        """`what` has {} for the names of all the elements of which it is assumed."""
        self._assumed.setdefault(what, {})[self.steps[node.id].name] = None

    def assumptions(self) -> list[str]:
        return [what.format(listing(names, 4)) for what, names in self._assumed.items()]

    def link(self, source: Node, target: Node) -> int:
        """An arrow that the file leaves implicit."""
        link = Link(source.id, target.id, "", "attached")
        self.links += [link] * (link not in self.links)
        return self.links.index(link)

    def add(
        self,
        node: Node,
        takes: Sequence[Place],
        *choices: Choice,
        empty: frozenset[Place] = _NONE,
        does: bool = False,
    ) -> None:
        self.rules.append(Rule(node.id, tuple(takes), choices, empty, does))
        if len(self.rules) > _MOST_RULES:
            raise InputError(f"the diagram is too large to unfold, at {node}")

    def add_when_heard(
        self,
        node: Node,
        takes: Sequence[Place],
        choice: Choice,
        empty: frozenset[Place] = _NONE,
        at: Node | None = None,
    ) -> None:
        """Any one message that `node` waits for will do. The rule is that of `at`, if given."""
        if node.awaited and node.is_untyped:
            self.assume("{} waits for its message, although no engine would make it", node)
        for flow in node.awaited:
            self.resting |= {place: node.id for place in takes if place not in self.resting}
            heard = replace(choice, links=(flow.number, *choice.links))
            self.add(at or node, [*takes, _message(flow)], heard, empty=empty)
        if not node.awaited:
            self.add(at or node, takes, choice, empty=empty)

    def sending(self, node: Node, choice: Choice) -> Choice:
        sent = (_message(flow) for flow in node.sends if flow in flow.target.awaited)
        return replace(choice, gives=(*choice.gives, *sent))

    def ways_on(self, run: Run, node: Node, step: str) -> list[Choice]:
        options, copies = branches(node, not self.steps[step].seats), _copies(node)
        return [
            Choice(label, tuple(map(run.target, flows)) * copies, tuple(f.number for f in flows))
            for label, flows in zip(labels(options, self._deciders.names), options, strict=True)
        ]

    def finishing(self, run: Run, node: Node) -> Choice:
        """Conditional flows are a decision of their own, after it."""
        if len(branches(node, True)) == 1:
            return self.ways_on(run, node, node.id)[0]
        id, done = f"{node.id}/flows", run.place(node, DONE)
        self.steps[id] = self._deciders.conditional_flows(node)
        self.rules.append(Rule(id, (done,), tuple(self.ways_on(run, node, id))))
        return Choice("", (done,))

    def beginnings(self, run: Run) -> list[Choice]:
        """The ways to begin without a message. What nothing leads to begins with each of them."""
        events, loose = run.scope.start_events(), [n for n in run.scope.nodes if n.is_loose]
        for node in loose if events else ():
            self.assume("nothing leads to {}, so it starts with its process", node)
        self.resting |= dict.fromkeys(run.arming())

        def beginning(*nodes: Node) -> Choice:
            links = [self.link(run.around[1], node) for node in nodes] if run.around else []
            return Choice("", (*map(run.place, nodes), *run.arming()), tuple(links))

        unprompted = [beginning(node, *loose) for node in events if run.around or not node.awaited]
        return unprompted or [beginning(*loose)]


def _drawn(flow: Flow) -> Link:
    is_message = flow.xml.tag == "messageFlow"
    return Link(flow.source.id, flow.target.id, flow.name, "message" if is_message else "flow")


def _message(flow: Flow) -> Place:
    return "message", flow.number


def _copies(node: Node) -> int:
    quantity = node.xml.get("completionQuantity", "1").strip()
    if quantity not in ("0", "1", "2"):
        raise InputError(f"{node} cannot be modelled: its completionQuantity is {quantity}")
    return max(int(quantity), 1)
