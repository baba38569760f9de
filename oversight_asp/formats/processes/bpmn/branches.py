"""The sets of outgoing flows that an element can send tokens down."""

from collections import Counter
from collections.abc import Mapping
from itertools import combinations

from oversight_asp.errors import InputError
from oversight_asp.formats.processes.bpmn.elements import Flow, Node

MOST_INCLUSIVE = 10


def branches(node: Node, by_nature: bool) -> list[list[Flow]]:
    """Conditions are unread, so each may hold or not. Only nature may drop a flow that has none."""
    flows = node.outgoing
    if len(flows) < 2 or node.tag == "parallelGateway":
        return [flows]
    if node.tag in ("exclusiveGateway", "eventBasedGateway"):
        return [[flow] for flow in flows]
    default = [flow for flow in flows if flow.is_default]
    optional = [flow for flow in flows if flow.condition is not None and not flow.is_default]
    if node.tag == "inclusiveGateway" and (by_nature or not optional):
        optional = [flow for flow in flows if not flow.is_default]
    elif default and not optional:  # A default beside unconditional flows may mean either.
        optional = [flow for flow in flows if not flow.is_default]
        return [flows, *_subsets(node, optional), default]
    always = [flow for flow in flows if flow not in (*default, *optional)]
    none_holds = [[*always, *default]] * bool(always or default)
    return [*([*always, *some] for some in _subsets(node, optional)), *none_holds]


def _subsets(node: Node, flows: list[Flow]) -> list[list[Flow]]:
    if len(flows) > MOST_INCLUSIVE:
        raise InputError(f"{node} has more than {MOST_INCLUSIVE} flows that may run together")
    return [list(some) for n in range(1, len(flows) + 1) for some in combinations(flows, n)]


def labels(options: list[list[Flow]], names: Mapping[str, str]) -> list[str]:
    """A different one for each option."""
    if len(options) < 2:
        return [""]
    flows = dict.fromkeys(flow for option in options for flow in option)
    times = Counter(flow.name for flow in flows)
    called = {
        f: f.name if f.name and times[f.name] == 1 else f"to {names[f.target.id]}" for f in flows
    }
    texts = [" + ".join(called[flow] for flow in option) for option in options]
    repeated = Counter(texts)
    return [text + f" ({i})" * (repeated[text] > 1) for i, text in enumerate(texts, 1)]
