"""Edits of a process file's keys. Each leaves alone what it need not touch."""

import re
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

from oversight_asp.errors import InputError
from oversight_asp.model.names import fresh_names
from oversight_asp.processes.net import PASSED, Link, Net, Step
from oversight_asp.processes.read.lookup import find_step, key_of
from oversight_asp.processes.read.refusals import SIGN_OFF
from oversight_asp.processes.read.staff import Staff
from oversight_asp.processes.unfold.events import Desk
from oversight_asp.text.lookalikes import clean_text

_REFUSAL = re.compile("(?i)refus|reject|stop|declin|denied|abort|cancel")


@dataclass(frozen=True)
class ProcessEditor:
    """The keys to edit, and the net that they make today: as `stated`, and with its stand-ins."""

    document: dict[str, Any]
    stated: Net
    with_stand_ins: Net
    staff: Staff

    def step(self, id: str) -> Step:
        """Return a step as stated. It is gone if the change that added it was dropped."""
        if id not in self.stated.steps:
            raise InputError(f"there is no step {id}")
        return self.stated.steps[id]

    def key(self, id: str) -> str:
        """Return what the file calls a step, or else what it should."""
        self.step(id)
        for key in self.document.get("steps", {}):
            if find_step(self.stated, clean_text(key), "[steps]") == id:
                return str(key)
        return key_of(self.stated, id)

    def table(self, id: str) -> dict[str, Any]:
        """Return a step's table under [steps], and add it if there is none."""
        key = self.key(id)
        table: dict[str, Any] = self.document.setdefault("steps", {}).setdefault(key, {})
        return table

    def set_seats(self, id: str, seats: Sequence[Sequence[str]], needs: int | None) -> None:
        """Say who decides a step. A seat that stays as it is keeps its spelling, such as a team."""
        written = [self._spelling(id, index, people) for index, people in enumerate(seats)]
        if id.endswith(SIGN_OFF):
            self.table(id.removesuffix(SIGN_OFF))["sign_off"] = written
        elif needs:
            self.table(id).pop("by", None)
            self.table(id).update(vote=written, needs=needs)
        else:
            self.table(id)["by"] = written[0]

    def _spelling(self, id: str, seat: int, people: Sequence[str]) -> Any:
        step = self.step(id)
        if seat < len(step.seats) and step.seats[seat] == tuple(people):
            table = self.table(id.removesuffix(SIGN_OFF))
            listed = table.get("sign_off" if id.endswith(SIGN_OFF) else "vote")
            if listed:
                return listed if isinstance(listed, str) else listed[seat]
            if "by" in table:
                return table["by"]
            if self.staff.members(step.assignment.names) == tuple(people):
                people = step.assignment.names
        return people[0] if len(people) == 1 else list(people)


def keep_apart(editor: ProcessEditor, first: str, second: str) -> None:
    """Add a pair of steps to `apart`."""
    if first.endswith(SIGN_OFF) or second.endswith(SIGN_OFF):
        raise InputError("a sign-off has no name that apart could use")
    editor.document.setdefault("apart", []).append([editor.key(first), editor.key(second)])


def replace_person(editor: ProcessEditor, desk: Desk, successor: str | None) -> None:
    """Take a person off a seat, and give their place to a successor if there is one."""
    step = editor.step(desk.step)
    today = editor.with_stand_ins.steps[desk.step].seats
    if desk.seat >= len(today) or desk.person not in today[desk.seat]:
        raise InputError(f"{desk.person} is not at {step.name}")
    people = [successor if person == desk.person else person for person in today[desk.seat]]
    seats: list[Sequence[str]] = list(step.seats)
    seats[desk.seat] = [person for person in people if person]
    editor.set_seats(desk.step, seats, step.needs)


def set_quorum(editor: ProcessEditor, id: str, needs: int) -> None:
    """Change how many seats must vote for a step."""
    editor.set_seats(id, editor.step(id).seats, needs)


def end_acting_as(editor: ProcessEditor, entry: str) -> None:
    """Remove an entry of [acts_as]."""
    if editor.document.get("acts_as", {}).pop(entry, None) is None:
        raise InputError(f"{entry} acts as nobody")


def take_account_from(editor: ProcessEditor, account: str, user: str) -> None:
    """Remove one of the users of an entry of [accounts]."""
    users = _as_list(editor.document["accounts"][account])
    editor.document["accounts"][account] = [other for other in users if other != user]


def add_reviews_before(
    editor: ProcessEditor, targets: Sequence[str], people: Sequence[str]
) -> None:
    """In listed steps: put a review by each person on every way into these steps."""
    document = editor.document
    for target in targets:
        tables = list(document["steps"].values())
        first = _add_review_steps(editor, f"sign off {target}", people, target)
        for table in tables:
            for label, head in table["choices"].items():
                if clean_text(head) == target:
                    table["choices"][label] = first
        starts = _as_list(document["start"])
        if target in map(clean_text, starts):
            document["start"] = [first if clean_text(each) == target else each for each in starts]


def add_review_on_choice(editor: ProcessEditor, link: Link, person: str) -> None:
    """In listed steps: put a review on one choice of one step."""
    choices = editor.table(link.source)["choices"]
    for label, head in choices.items():
        if (clean_text(label), clean_text(head)) == (link.label, link.target):
            title = f"review after {link.source}"
            choices[label] = _add_review_steps(editor, title, [person], link.target)
            return
    raise InputError(f"{link.source} no longer leads to {link.target}")


def _add_review_steps(editor: ProcessEditor, title: str, people: Sequence[str], target: str) -> str:
    """Add a row of reviews that leads to the target, and return the first of them."""
    steps, exit = editor.document["steps"], _refusing_end(editor)
    names = fresh_names(title, {*editor.stated.steps, *steps}, len(people))
    for person, name, onward in zip(people, names, [*names[1:], target], strict=True):
        steps[name] = {"by": person, "choices": {"approve": onward, "refuse": exit}}
    return names[0]


def _refusing_end(editor: ProcessEditor) -> str:
    """Return a safe end whose name means a refusal, and add one if there is none."""
    ends = _as_list(editor.document.get("ends", []))
    for end in ends:
        if _REFUSAL.search(end):
            return end
    [end] = fresh_names("refused", editor.stated.steps)
    editor.document["ends"] = [*ends, end]
    return end


def let_refuse(editor: ProcessEditor, id: str) -> None:
    """In a diagram: let the performer of a task decline it."""
    editor.table(id)["can_refuse"] = True


def add_sign_off(editor: ProcessEditor, ids: Sequence[str], people: Sequence[str]) -> None:
    """In a diagram: make all these people agree before these steps, beside any who must today."""
    for id in ids:
        editor.table(id).setdefault("sign_off", []).extend(people)


def add_signature(editor: ProcessEditor, id: str, choice: str, person: str) -> None:
    """In a diagram: turn a decision into a vote, in which `choice` needs one more person."""
    step = editor.step(id)
    if not (step.needs or step.can_refuse):
        editor.table(id)["choices"] = {PASSED: choice}
    editor.set_seats(id, [*step.seats, [person]], (step.needs or 1) + 1)


def _as_list(value: Any) -> list[str]:
    return value if isinstance(value, list) else [value]
