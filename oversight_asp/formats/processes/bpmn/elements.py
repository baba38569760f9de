"""The elements of a diagram, and what each is by the standard."""

from dataclasses import dataclass, field
from xml.etree.ElementTree import Element

from oversight_asp.formats.doubts import as_typed

BY_HAND = ("task", "userTask", "manualTask")
TASKS = (*BY_HAND, "serviceTask", "scriptTask", "businessRuleTask", "sendTask", "receiveTask")
ACTIVITIES = (*TASKS, "subProcess", "transaction", "callActivity")
GATEWAYS = ("exclusiveGateway", "inclusiveGateway", "parallelGateway", "eventBasedGateway")
EVENTS = (
    "startEvent",
    "endEvent",
    "intermediateCatchEvent",
    "intermediateThrowEvent",
    "boundaryEvent",
)


@dataclass(eq=False)
class Scope:
    """A process, or the inside of a sub-process."""

    xml: Element
    nodes: list["Node"] = field(default_factory=list)

    def start_events(self) -> list["Node"]:
        return [node for node in self.nodes if node.tag == "startEvent"]


@dataclass(eq=False)
class Node:
    xml: Element
    id: str
    name: str
    scope: Scope
    process: Scope
    triggers: dict[str, Element] = field(default_factory=dict)  # its event definitions, by kind
    inside: Scope | None = None
    incoming: list["Flow"] = field(default_factory=list)
    outgoing: list["Flow"] = field(default_factory=list)
    sends: list["Flow"] = field(default_factory=list)
    receives: list["Flow"] = field(default_factory=list)
    hears_outside: bool = False
    host: "Node | None" = None
    boundaries: list["Node"] = field(default_factory=list)

    @property
    def tag(self) -> str:
        return self.xml.tag

    def says(self, attribute: str, default: bool = False) -> bool:
        return is_true(self.xml.get(attribute, str(default)))

    def loop(self, kind: str) -> Element | None:
        return self.xml.find(f"{kind}LoopCharacteristics")

    @property
    def awaited(self) -> list["Flow"]:
        """The messages from modelled pools, unless one from elsewhere would do as well."""
        return [] if self.hears_outside or self.tag in (*GATEWAYS, "endEvent") else self.receives

    @property
    def interrupts(self) -> bool:
        return self.says("cancelActivity", True) or "error" in self.triggers

    @property
    def is_event_process(self) -> bool:
        return self.says("triggeredByEvent") and not self.incoming

    @property
    def compensates(self) -> bool:
        if self.is_event_process and self.inside:
            return any("compensate" in start.triggers for start in self.inside.start_events())
        if self.tag == "boundaryEvent":
            return "compensate" in self.triggers and not self.outgoing
        return self.says("isForCompensation") and not self.incoming

    @property
    def is_loose(self) -> bool:
        """Whether nothing leads to it, though something should."""
        caught = self.tag == "intermediateCatchEvent" and "link" in self.triggers
        special = self.tag in ("startEvent", "boundaryEvent") or self.is_event_process
        return not (self.incoming or caught or special or self.compensates)

    def linked(self) -> list["Node"]:
        """The events that catch the link which this one throws."""
        if self.tag != "intermediateThrowEvent" or "link" not in self.triggers:
            return []
        catches = (n for n in self.scope.nodes if n.tag == "intermediateCatchEvent")
        return [n for n in catches if "link" in n.triggers and n._link_name() == self._link_name()]

    def _link_name(self) -> str:
        return self.triggers["link"].get("name", "").strip() or self.name

    def __str__(self) -> str:
        return described(self.xml)


@dataclass(eq=False)
class Flow:
    """`number` is its place among the links of the picture."""

    xml: Element
    number: int
    source: Node
    target: Node

    @property
    def name(self) -> str:
        return as_typed(self.xml.get("name", ""))

    @property
    def condition(self) -> str | None:
        found = self.xml.find("conditionExpression")
        return None if found is None else as_typed("".join(found.itertext()))

    @property
    def is_default(self) -> bool:
        return local(self.source.xml.get("default")) == self.xml.get("id", "?")


def is_true(value: str) -> bool:
    return value.strip().lower() in ("true", "1")


def local(reference: str | None) -> str:
    """A reference may be a qualified name."""
    return (reference or "").strip().rpartition(":")[2]


def described(element: Element) -> str:
    name = as_typed(element.get("name", ""))
    return (
        f"the {element.tag}" + f' "{name}"' * bool(name) + f" (id {element.get('id', 'missing')})"
    )
