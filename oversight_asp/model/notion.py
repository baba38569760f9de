"""The notions of responsibility."""

from enum import StrEnum


class Notion(StrEnum):
    COUNTERFACTUAL = "counterfactual"
    BIMODAL = "bimodal"


def chosen_notion(bimodal: bool) -> Notion:
    return Notion.BIMODAL if bimodal else Notion.COUNTERFACTUAL
