"""The encodings that each notion of responsibility adds to the counterfactual ones."""

from oversight_asp.model.notion import Notion

ENCODINGS = {
    Notion.COUNTERFACTUAL: (),
    Notion.BIMODAL: ("closure", "seeing_to_harm"),
}
