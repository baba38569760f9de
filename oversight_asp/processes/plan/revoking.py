"""Writing revocations into the keys of a process file. A staff list is never changed."""

from collections.abc import Collection, Iterable
from functools import partial
from typing import Any

from oversight_asp.processes.plan.change import Change, Disturbance, Kind, Scope
from oversight_asp.processes.plan.editor import ProcessEditor, as_list
from oversight_asp.processes.plan.grants import ACCOUNT, ACTS_AS, STEP, TEAM, Revocation
from oversight_asp.processes.plan.situation import Situation
from oversight_asp.text.messages import with_and

_FEW_PEOPLE = 3
_WORDING = {
    TEAM: "Take {people} out of {team}",
    STEP: 'Take {people} off "{team}"',
    ACCOUNT: "Take {team} away from {people}",
    ACTS_AS: "Stop {people} from acting as {team}",
}


def as_changes(situation: Situation, revocations: Iterable[Revocation]) -> list[Change]:
    """Return one change for all who lose the same thing."""
    changes = []
    for (team, kind), people in _by_team(revocations).items():
        text = _WORDING[kind].format(people=with_and(people), team=team)
        is_few = len(people) <= _FEW_PEOPLE
        disturbance = Disturbance.FEW_REVOCATIONS if is_few else Disturbance.MANY_REVOCATIONS
        own = [Revocation(person, team, kind) for person in people]
        scope = _scope_of(situation, own)
        changes.append(
            situation.change(text, Kind.ACCESS, disturbance, scope, partial(revoke, own))
        )
    return changes


def _scope_of(situation: Situation, revocations: Collection[Revocation]) -> Scope:
    """Return the parts of the file that these revocations touch."""
    names = {each.team for each in revocations if each.kind == STEP}
    steps = [id for id, step in situation.net.steps.items() if step.name in names]
    tasks = [task for id in steps for task in situation.net.steps[id].after]
    document = situation.file.document
    lends = any(each.kind in (ACCOUNT, ACTS_AS) for each in revocations)
    return Scope(
        restaffed=frozenset([*steps, *tasks]),
        teams=frozenset(each.team for each in revocations if each.kind == TEAM),
        logins=frozenset(
            [*document.get("accounts", ()), *document.get("acts_as", ())] if lends else ()
        ),
    )


def revoke(revocations: Iterable[Revocation], editor: ProcessEditor) -> None:
    """Remove names from the file's own lists, and record the rest under [revoked]."""
    for (team, kind), people in _by_team(revocations).items():
        if kind == TEAM:
            _leave_team(editor, team, people)
        elif kind == STEP:
            _leave_step(editor, team, people)
        elif kind == ACCOUNT:
            _remove_from(editor, "accounts", team, people)
        else:
            for person in people:
                _remove_from(editor, "acts_as", person, [team])


def _by_team(revocations: Iterable[Revocation]) -> dict[tuple[str, str], list[str]]:
    people: dict[tuple[str, str], list[str]] = {}
    for each in sorted(revocations, key=lambda each: (each.team, each.kind, each.person)):
        people.setdefault((each.team, each.kind), []).append(each.person)
    return people


def _leave_team(editor: ProcessEditor, team: str, people: Collection[str]) -> None:
    _remove_from(editor, "teams", team, people)
    staff_list = editor.file.staff_list
    listed = staff_list.members.get(team, {}) if staff_list else {}
    if leavers := [person for person in people if person in listed]:
        revoked = editor.document.setdefault("revoked", {})
        key = next((key for key in revoked if editor.spelt(key) == team), team)
        revoked[key] = [*as_list(revoked.get(key, [])), *leavers]


def _leave_step(editor: ProcessEditor, name: str, people: Collection[str]) -> None:
    for id in [id for id, step in editor.stated.steps.items() if step.name == name]:
        for table, key in editor.staffing_keys(id):
            if key == "by":
                table[key] = _without(editor, table[key], people)
            else:
                table[key] = [_without(editor, seat, people) for seat in as_list(table[key])]


def _remove_from(editor: ProcessEditor, section: str, entry: str, names: Collection[str]) -> None:
    table = editor.document.get(section, {})
    for key in [key for key in table if editor.spelt(key) == entry]:
        table[key] = _without(editor, table[key], names)
        if section == "acts_as" and not table[key]:
            del table[key]


def _without(editor: ProcessEditor, value: Any, names: Collection[str]) -> Any:
    leaving = set(names)
    kept = [item for item in as_list(value) if editor.spelt(item) not in leaving]
    return value if kept == as_list(value) else kept
