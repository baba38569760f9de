"""The notions of responsibility. docs/theory.md defines them."""

from enum import StrEnum

from oversight_asp.errors import InputError, option
from oversight_asp.model.graph import Control, Graph
from oversight_asp.model.names import unknown
from oversight_asp.model.rounds import not_one_round


class Notion(StrEnum):
    COUNTERFACTUAL = "counterfactual"
    BIMODAL = "bimodal"
    HIGHER_ORDER = "higher-order"
    CONTRIBUTORY = "contributory"
    BEST_EFFORT = "best-effort"


def chosen_notion(name: str | None, bimodal: bool = False) -> Notion:
    """From the options `responsibility` and `bimodal`, of which the second is a short form."""
    names = [notion.value for notion in Notion]
    if name is None:
        return Notion.BIMODAL if bimodal else Notion.COUNTERFACTUAL
    if name not in names:
        raise unknown(
            "notion", name, option("responsibility"), names, f"There are {', '.join(names)}."
        )
    if bimodal and name != Notion.BIMODAL:
        raise InputError(
            f"{option('bimodal')} and {option('responsibility')} {name} are two notions. Give one."
        )
    return Notion(name)


def objection(notion: Notion, graph: Graph, control: Control) -> str | None:
    """Why the notion has no meaning here, if it has none."""
    if notion is Notion.HIGHER_ORDER and graph.sets:
        return (
            "higher-order responsibility is not defined where information is hidden, as it is in "
            f"the set {graph.sets[0].name}"
        )
    if notion is Notion.BEST_EFFORT and (reason := not_one_round(graph, control)):
        return f"best-effort responsibility is defined for one simultaneous round, but {reason}"
    return None


def require_admitted(notion: Notion, graph: Graph, control: Control) -> None:
    if reason := objection(notion, graph, control):
        raise InputError(reason)
