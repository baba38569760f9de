"""Edits of a process file's data. Each leaves alone what it need not touch."""

import re
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

from oversight_asp.errors import InputError
from oversight_asp.formats.doubts import as_typed
from oversight_asp.formats.processes.overlay import find_step, key_of
from oversight_asp.model.names import fresh_names
from oversight_asp.model.process import PASSED, Process, Step

_REFUSAL = re.compile("(?i)refus|reject|stop|declin|denied|abort|cancel")


@dataclass(frozen=True)
class Sheet:
    """The data to edit, the diagram that it adds to, and the process that they make today."""

    document: dict[str, Any]
    diagram: Process | None
    process: Process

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
        values, before = self.table(id), self.step(id).seats
        spelt = values.get("vote") or [values.get("by")]
        old = dict(zip(before, spelt, strict=False))
        written = [old.get(tuple(s)) or (s[0] if len(s) == 1 else list(s)) for s in seats]
        if needs:
            values.pop("by", None)
            values |= {"vote": written, "needs": needs}
        else:
            values["by"] = written[0]


def keep_apart(sheet: Sheet, first: str, second: str) -> None:
    sheet.document.setdefault("apart", []).append([sheet.key(first), sheet.key(second)])


def swap(sheet: Sheet, id: str, seat: int, leaving: str, coming: str | None) -> None:
    step = sheet.step(id)
    seats = list(map(list, step.seats))
    if leaving not in seats[seat]:
        raise InputError(f"{leaving} is not at {step.name}")
    seats[seat] = [p for person in seats[seat] if (p := coming if person == leaving else person)]
    sheet.staff(id, seats, step.needs)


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


def veto(sheet: Sheet, ids: Sequence[str], people: Sequence[str], as_vote: bool) -> None:
    """In a diagram: `people` must all agree before these steps, beside any who must today."""
    for id in ids:
        step = sheet.step(id)
        seats, needs = (
            (step.seats, step.needs or 1) if step.can_refuse and not step.blind else ((), 0)
        )
        sheet.table(id).pop("blind", None)
        let_refuse(sheet, id)
        is_vote = as_vote or bool(seats)
        sheet.staff(
            id, [*seats, *([p] for p in people)], (needs + len(people)) if is_vote else None
        )


def add_signature(sheet: Sheet, id: str, choice: str, person: str) -> None:
    """In a diagram: a decision becomes a vote, in which `choice` needs one more aye."""
    step = sheet.step(id)
    if not (step.needs or step.can_refuse):
        sheet.table(id)["choices"] = {PASSED: choice}
    sheet.staff(id, [*step.seats, [person]], (step.needs or 1) + 1)


def _as_list(value: Any) -> list[str]:
    return value if isinstance(value, list) else [value]
