"""The notions of responsibility. docs/theory.md defines them."""

from enum import StrEnum

from oversight_asp.errors import InputError
from oversight_asp.model.names import unknown


class Notion(StrEnum):
    COUNTERFACTUAL = "counterfactual"
    BIMODAL = "bimodal"
    HIGHER_ORDER = "higher-order"
    CONTRIBUTORY = "contributory"


def chosen_notion(name: str | None, bimodal: bool = False) -> Notion:
    """From the options `responsibility` and `bimodal`, of which the second is a short form."""
    names = [notion.value for notion in Notion]
    if name is None:
        return Notion.BIMODAL if bimodal else Notion.COUNTERFACTUAL
    if name not in names:
        raise unknown("notion", name, "--responsibility", names, f"There are {', '.join(names)}.")
    if bimodal and name != Notion.BIMODAL:
        raise InputError(f"--bimodal and --responsibility {name} are two notions. Give one.")
    return Notion(name)
