"""Writing a new review into the keys of a process file."""

import re
from collections.abc import Sequence
from typing import Any, NamedTuple

from oversight_asp.errors import InputError
from oversight_asp.model.names import fresh_names
from oversight_asp.processes.net import FAILED, PASSED, Link
from oversight_asp.processes.plan.editor import ProcessEditor, as_list
from oversight_asp.processes.read.lookup import key_of
from oversight_asp.processes.read.refusals import SIGN_OFF
from oversight_asp.text.lookalikes import clean_text

_REFUSAL = re.compile("(?i)refus|reject|stop|declin|denied|abort|cancel|closed|caught")


class Review(NamedTuple):
    """A team or a person for each seat, all of whom must agree, and the steps to keep it from."""

    seats: Sequence[str]
    apart: Sequence[str]


def review_before(targets: Sequence[str], review: Review, editor: ProcessEditor) -> None:
    """In listed steps: put a review on every way into these steps."""
    document = editor.document
    for target in targets:
        tables = list(document["steps"].values())
        name = _add_step(editor, review, target, after=None)
        for table in tables:
            for label, head in table["choices"].items():
                if clean_text(head) == target:
                    table["choices"][label] = name
        starts = as_list(document["start"])
        if target in map(clean_text, starts):
            document["start"] = [name if clean_text(each) == target else each for each in starts]


def review_on_choice(link: Link, review: Review, editor: ProcessEditor) -> None:
    """In listed steps: put a review on one choice of one step."""
    choices = editor.table(link.source)["choices"]
    for label, head in choices.items():
        if (clean_text(label), clean_text(head)) == (link.label, link.target):
            choices[label] = _add_step(editor, review, link.target, after=link.source)
            return
    raise InputError(f"{link.source} no longer leads to {link.target}")


def sign_off_before(ids: Sequence[str], review: Review, editor: ProcessEditor) -> None:
    """In a diagram: add the seats to the sign-off of these steps."""
    for id in ids:
        editor.table(id).setdefault("sign_off", []).extend(review.seats)
        is_plain = key_of(editor.stated, id) == editor.step(id).name
        name = f"sign off {editor.step(id).name}" if is_plain else id + SIGN_OFF
        _keep_apart(editor, name, [other for other in review.apart if other != id + SIGN_OFF])


def let_refuse(id: str, editor: ProcessEditor) -> None:
    """In a diagram: let the performer of a task decline it."""
    editor.table(id)["can_refuse"] = True


def _add_step(editor: ProcessEditor, review: Review, target: str, after: str | None) -> str:
    """Add a review that leads on to the target, and return its name."""
    editor.step(target)
    steps, refusal, seats = editor.document["steps"], _refusing_end(editor), review.seats
    [name] = fresh_names(_plain_name(target, after), {*editor.stated.steps, *steps})
    table: dict[str, Any] = {"by": seats[0], "choices": {"approve": target, "refuse": refusal}}
    if len(seats) > 1:
        vote = seats[0] if len(set(seats)) == 1 else list(seats)
        table = {"vote": vote, "needs": len(seats), "choices": {PASSED: target, FAILED: refusal}}
    _keep_apart(editor, name, review.apart)
    steps[name] = table
    return name


def _plain_name(target: str, after: str | None) -> str:
    """Name a review by a neighbour, but never by one that is a review itself."""
    if after and "review" not in after.casefold():
        return f"review after {after}"
    return "extra review" if "review" in target.casefold() else f"review before {target}"


def _keep_apart(editor: ProcessEditor, name: str, ids: Sequence[str]) -> None:
    for id in ids:
        editor.document.setdefault("apart", []).append([editor.key(id), name])


def _refusing_end(editor: ProcessEditor) -> str:
    """Return a safe end whose name means a refusal, and add one if there is none."""
    ends: list[str] = as_list(editor.document.get("ends", []))
    for end in ends:
        if _REFUSAL.search(end):
            return end
    [end] = fresh_names("refused", editor.stated.steps)
    editor.document["ends"] = [*ends, end]
    return end
