"""The encodings that each notion of responsibility adds to the counterfactual ones."""

from oversight_asp.model.graph import Graph, distances
from oversight_asp.model.notion import Notion

ENCODINGS = {
    Notion.COUNTERFACTUAL: (),
    Notion.BIMODAL: ("closure", "seeing_to_harm"),
    Notion.HIGHER_ORDER: ("values", "notions/higher_order"),
    Notion.CONTRIBUTORY: ("values", "closure", "tl", "chain", "notions/contributory"),
}


def chain_length(graph: Graph, notion: Notion) -> int:
    """How many sets of the chain the notion needs. No iota is above the distance to harm."""
    if "chain" not in ENCODINGS[notion]:
        return 0
    return max(distances(graph.predecessors, graph.harmful).values(), default=0)
