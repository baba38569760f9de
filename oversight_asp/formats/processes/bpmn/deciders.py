"""Who performs each task, and so who decides the split after it."""

import re
from collections import Counter
from collections.abc import Iterator
from dataclasses import replace
from xml.etree.ElementTree import Element

from oversight_asp.formats.doubts import as_typed
from oversight_asp.formats.processes.bpmn.definitions import Definitions
from oversight_asp.formats.processes.bpmn.elements import ACTIVITIES, BY_HAND, GATEWAYS, Node, local
from oversight_asp.model.names import listing
from oversight_asp.model.process import ANYONE, Kind, Step

_KINDS: dict[str, Kind] = {"startEvent": "start", "endEvent": "end"}
# A comma inside an expression such as ${pick(a, b)} parts nothing.
_PERSON = re.compile(r"(?:[$#]\{[^}]*\}|\([^)]*\)|\[[^\]]*\]|[^,])+")


class Deciders:
    def __init__(self, definitions: Definitions):
        self._definitions, nodes = definitions, definitions.nodes.values()
        self._lanes: dict[str, list[str]] = {}
        for scope in definitions.scopes():
            for lanes in scope.xml.iterfind("laneSet"):
                self._read_lanes(lanes, "")
        pools = (pool for part in definitions.root for pool in part.iterfind("participant"))
        self._pools = {local(p.get("processRef")): as_typed(p.get("name", "")) for p in pools}
        self._around = {node.inside: node for node in nodes if node.inside}
        called = {node.id: node.name or self._made_up(node) for node in nodes}
        times = Counter(called.values())
        self.names = {
            id: f"{name} [{id}]" if times[name] > 1 else name for id, name in called.items()
        }

    def step(self, node: Node) -> Step:
        aliases = (node.name,) * bool(node.name)
        if node.tag in GATEWAYS:
            kind: Kind = (
                "split" if node.tag in ("exclusiveGateway", "inclusiveGateway") else "gateway"
            )
            step = Step(self.names[node.id], kind, aliases=aliases)
            if kind == "gateway" or len(node.outgoing) < 2:
                return step
            return self._decided(step, self._before(node))
        kind = (
            "group"
            if node.inside and node.inside.nodes
            else "task"
            if node.tag in ACTIVITIES
            else _KINDS.get(node.tag, "event")
        )
        performer = self._performer(node) if node.tag in BY_HAND else ()
        return Step(self.names[node.id], kind, performer=performer, aliases=aliases)

    def conditional_flows(self, node: Node) -> Step:
        """The choice among them, as a part of the step that they leave."""
        step = Step(f"After {self.names[node.id]}", "split", drawn_as=node.id)
        conditional = [f for f in node.outgoing if f.condition is not None and not f.is_default]
        if not conditional or not all(flow.condition or flow.name for flow in conditional):
            return replace(step, basis="its flows have no clear conditions, so they may all run")
        return self._decided(step, [node])

    def _decided(self, step: Step, before: list[Node]) -> Step:
        tasks = listing([self.names[node.id] for node in before], 3)
        step = replace(step, after=tuple(node.id for node in before))
        if not before or any(node.tag not in BY_HAND for node in before):
            other = next((self.names[n.id] for n in before if n.tag not in BY_HAND), "nothing")
            return replace(step, basis=f"it follows {other}, which is no person's task")
        if any(node.loop("multiInstance") is not None for node in before):
            return replace(step, basis=f"it is a tally of the instances of {tasks}")
        if len({frozenset(self._performer(node)) for node in before}) > 1:
            return replace(step, basis=f"it follows {tasks}, which different people do")
        return replace(
            step, seats=(self._performer(before[0]),), basis=f"it follows their task {tasks}"
        )

    def _before(self, split: Node) -> list[Node]:
        """What comes just before it, looking through exclusive merges."""
        found: dict[Node, None] = {}
        for merge in (merges := [split]):
            for node in (flow.source for flow in merge.incoming):
                if node.tag != "exclusiveGateway" or len(node.outgoing) > 1 or not node.incoming:
                    found[node] = None
                elif node not in merges:
                    merges.append(node)
        return list(found)

    def _made_up(self, node: Node) -> str:
        if node.host and node.host.name:
            return f"{' or '.join(node.triggers) or 'event'} on {node.host.name}"
        before = self._before(node) if node.tag in GATEWAYS and len(node.outgoing) > 1 else []
        return f"{before[0].name}?" if len(before) == 1 and before[0].name else node.id

    def _performer(self, task: Node) -> tuple[str, ...]:
        node: Node | None = task
        while node and node.id not in self._lanes:
            node = self._around.get(node.scope)
        if node:
            return tuple(self._lanes[node.id])
        people = [as_typed(p) for text in self._assigned(task.xml) for p in _PERSON.findall(text)]
        pool = self._pools.get(task.process.xml.get("id", ""))
        return tuple(dict.fromkeys(filter(None, people))) or (pool or ANYONE,)

    def _assigned(self, task: Element) -> Iterator[str]:
        """The assignee, or else all candidates, as the standard and the engines write them."""
        holders = (task, *task.iterfind("extensionElements/assignmentDefinition"))
        given = {local(key): text for holder in holders for key, text in holder.attrib.items()}
        assignee = [given.get("assignee", ""), *self._resources(task, "humanPerformer")]
        if any(map(str.strip, assignee)):
            yield from assignee
        else:
            yield from (given.get(key, "") for key in ("candidateUsers", "candidateGroups"))
            yield from (
                *self._resources(task, "potentialOwner"),
                *self._resources(task, "performer"),
            )

    def _resources(self, task: Element, tag: str) -> Iterator[str]:
        for role in task.iterfind(tag):
            for expression in role.iterfind("resourceAssignmentExpression"):
                yield re.sub(r"\b(?:user|group)\(([^()]*)\)", r"\1", "".join(expression.itertext()))
            for reference in (local(ref.text) for ref in role.iterfind("resourceRef")):
                resource = self._definitions.by_id.get(reference)
                yield (
                    reference if resource is None else resource.get("name") or reference
                ).replace(",", " ")

    def _read_lanes(self, lanes: Element, outer: str) -> None:
        """A task is in its innermost named lane. One that is in two side by side is either's."""
        for lane in lanes.iterfind("lane"):
            name = as_typed(lane.get("name", "")) or outer
            for reference in lane.iterfind("flowNodeRef"):
                if name and (node := self._definitions.node(reference.text)):
                    others = [n for n in self._lanes.get(node.id, ()) if n not in (outer, name)]
                    self._lanes[node.id] = [*others, name]
            for inner in lane.iterfind("childLaneSet"):
                self._read_lanes(inner, name)
