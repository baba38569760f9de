"""Keys beside a diagram that are accepted, but cannot affect the verdict where they stand."""

from collections.abc import Iterable
from dataclasses import replace

from oversight_asp.formats.processes.lookup import downstream, key_of, splits_after
from oversight_asp.formats.processes.overlay import StepTable
from oversight_asp.model.process import Process


def with_idle_keys_reported(process: Process, stated: Iterable[StepTable]) -> Process:
    """Warn of a key that seems meant for another step, and list the rest among the assumptions."""
    warnings, assumptions = list(process.warnings), list(process.assumptions)
    for table in stated:
        key = _idle_key(process, table)
        if key is None:
            continue
        problem = f"{key} of {table.where} has no effect, since nothing is decided there"
        kind = process.steps[table.id].kind
        gateway = _next_split_of_nature(process, table.id) if key == "by" else None
        if gateway:
            name = key_of(process, gateway)
            warnings.append(f'{problem}. If they decide {name}, put it under [steps."{name}"].')
        elif kind == "group":
            warnings.append(f"{problem}. Give it to the tasks inside.")
        elif kind in ("split", "gateway"):
            warnings.append(f"{problem}. Give it to an exclusive or inclusive split.")
        else:
            assumptions.append(f"{problem}: can_refuse would let them stop the case")
    return replace(process, warnings=warnings, assumptions=assumptions)


def _idle_key(process: Process, table: StepTable) -> str | None:
    if table.id in process.decisions() or splits_after(process, table.id):
        return None
    is_kept_apart = bool(process.steps[table.id].seats)
    if "by" in table.values and not is_kept_apart:
        return "by"
    if table.values.get("blind") and not is_kept_apart:
        return "blind"
    return None


def _next_split_of_nature(process: Process, id: str) -> str | None:
    """Return the next split, if nature decides it only because it follows no person's task."""
    if id in process.harms:
        return None
    decisions = set(process.decisions())
    personal = {each for each, step in process.steps.items() if step.performer and each != id}
    for each in downstream(process, [id], decisions | personal | set(process.harms)):
        if each in personal:
            continue
        for split in (each, *splits_after(process, each)):
            step = process.steps[split]
            if split in decisions and not (step.seats or step.blind):
                return split
    return None
