"""Edits of a process file's data. Each leaves alone what it need not touch."""

import re
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

from oversight_asp.errors import InputError
from oversight_asp.formats.doubts import as_typed
from oversight_asp.formats.processes.lookup import find_step, key_of
from oversight_asp.formats.processes.refusals import SIGN_OFF
from oversight_asp.formats.processes.tables import Staff
from oversight_asp.model.names import fresh_names
from oversight_asp.model.process import PASSED, Process, Step
from oversight_asp.model.story import Desk

_REFUSAL = re.compile("(?i)refus|reject|stop|declin|denied|abort|cancel")


@dataclass(frozen=True)
class Sheet:
    """The data to edit, and the process that it makes today, without stand-ins and with them."""

    document: dict[str, Any]
    process: Process
    with_stand_ins: Process

    def step(self, id: str) -> Step:
        if id not in self.process.steps:
            raise InputError(f"there is no step {id}")
        return self.process.steps[id]

    def key(self, id: str) -> str:
        self.step(id)
        keys = self.document.get("steps", {})
        known = (key for key in keys if find_step(self.process, as_typed(key), "") == id)
        return next(known, None) or key_of(self.process, id)

    def table(self, id: str) -> dict[str, Any]:
        key = self.key(id)
        values: dict[str, Any] = self.document.setdefault("steps", {}).setdefault(key, {})
        return values

    def staff(self, id: str, seats: Sequence[Sequence[str]], needs: int | None) -> None:
        """A seat that stays as it is keeps its spelling, which may be a team's name."""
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
        if step.seats[seat : seat + 1] == (tuple(people),):
            table = self.table(id.removesuffix(SIGN_OFF))
            listed = table.get("sign_off" if id.endswith(SIGN_OFF) else "vote")
            if listed:
                return listed[seat]
            if "by" in table:
                return table["by"]
            if Staff(self.document).members(step.assignment.names) == tuple(people):
                people = step.assignment.names
        return people[0] if len(people) == 1 else list(people)


def keep_apart(sheet: Sheet, first: str, second: str) -> None:
    if first.endswith(SIGN_OFF) or second.endswith(SIGN_OFF):
        raise InputError("a sign-off has no name that apart could use")
    sheet.document.setdefault("apart", []).append([sheet.key(first), sheet.key(second)])


def swap(sheet: Sheet, desk: Desk, successor: str | None) -> None:
    """Take a person off a seat, and give their place to a successor if there is one."""
    step = sheet.step(desk.step)
    today = sheet.with_stand_ins.steps[desk.step].seats
    if desk.seat >= len(today) or desk.person not in today[desk.seat]:
        raise InputError(f"{desk.person} is not at {step.name}")
    people = [successor if person == desk.person else person for person in today[desk.seat]]
    seats: list[Sequence[str]] = list(step.seats)
    seats[desk.seat] = [person for person in people if person]
    sheet.staff(desk.step, seats, step.needs)


def set_quorum(sheet: Sheet, id: str, needs: int) -> None:
    sheet.staff(id, sheet.step(id).seats, needs)


def sign_off(
    sheet: Sheet, targets: Sequence[str], only: tuple[str, str] | None, people: Sequence[str]
) -> None:
    """In listed steps: new ones before `targets`, on `only` one step's choice or on all ways."""
    document = sheet.document
    ends = _as_list(document.get("ends", []))
    refusals = [end for end in ends if _REFUSAL.search(end)]
    [exit] = refusals[:1] or fresh_names("refused", sheet.process.steps)
    if not refusals:
        document["ends"] = [*ends, exit]
    for target in targets:
        title = f"review after {only[0]}" if only else f"sign off {target}"
        names = fresh_names(title, {*sheet.process.steps, *document["steps"]}, len(people))
        tables = [sheet.table(only[0])] if only else list(document["steps"].values())
        moved = False
        for choices in (table["choices"] for table in tables):
            for label, head in choices.items():
                if as_typed(head) == target and (only is None or as_typed(label) == only[1]):
                    choices[label], moved = names[0], True
        if only and not moved:
            raise InputError(f"{only[0]} no longer leads to {target}")
        if not only and target in map(as_typed, starts := _as_list(document["start"])):
            document["start"] = [names[0] if as_typed(s) == target else s for s in starts]
        for person, name, onward in zip(people, names, [*names[1:], target], strict=True):
            document["steps"][name] = {"by": person, "choices": {"approve": onward, "refuse": exit}}


def let_refuse(sheet: Sheet, id: str) -> None:
    sheet.table(id)["can_refuse"] = True


def add_sign_off(sheet: Sheet, ids: Sequence[str], people: Sequence[str]) -> None:
    """In a diagram: `people` must all agree before these steps, beside any who must today."""
    for id in ids:
        sheet.table(id).setdefault("sign_off", []).extend(people)


def add_signature(sheet: Sheet, id: str, choice: str, person: str) -> None:
    """In a diagram: a decision becomes a vote, in which `choice` needs one more aye."""
    step = sheet.step(id)
    if not (step.needs or step.can_refuse):
        sheet.table(id)["choices"] = {PASSED: choice}
    sheet.staff(id, [*step.seats, [person]], (step.needs or 1) + 1)


def _as_list(value: Any) -> list[str]:
    return value if isinstance(value, list) else [value]
