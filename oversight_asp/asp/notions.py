"""The encodings that each notion of responsibility adds to the counterfactual ones."""

from oversight_asp.model.graph import Graph, distances
from oversight_asp.model.notion import Notion

_CHAIN = ("values", "closure", "tl", "chain")
_IN_THE_OPEN = {
    Notion.COUNTERFACTUAL: (),
    Notion.BIMODAL: ("closure", "seeing_to_harm"),
    Notion.HIGHER_ORDER: ("values", "notions/higher_order"),
    Notion.CONTRIBUTORY: (*_CHAIN, "notions/contributory"),
    Notion.BEST_EFFORT: ("hidden/sets", "hidden/best_effort"),
}
_WITH_SETS = {
    Notion.COUNTERFACTUAL: ("hidden/sets",),
    Notion.BIMODAL: ("hidden/sets", "closure", "hidden/seeing_to_harm"),
    Notion.CONTRIBUTORY: ("hidden/sets", *_CHAIN, "hidden/contributory"),
    Notion.BEST_EFFORT: _IN_THE_OPEN[Notion.BEST_EFFORT],
}


def encodings_of(graph: Graph, notion: Notion) -> tuple[str, ...]:
    return (_WITH_SETS if graph.sets else _IN_THE_OPEN)[notion]


def chain_length(graph: Graph, notion: Notion) -> int:
    """How many sets of the chain the notion needs. No iota is above the distance to harm."""
    if "chain" not in _IN_THE_OPEN[notion]:
        return 0
    return max(distances(graph.predecessors, graph.harmful).values(), default=0)
