"""Finding steps by the names that users give, and following the arrows between them."""

from collections.abc import Collection, Iterable, Iterator

from oversight_asp.errors import InputError
from oversight_asp.formats.doubts import as_typed
from oversight_asp.model.names import listing, unknown
from oversight_asp.model.process import Process


def find_step(process: Process, text: str, where: str) -> str:
    """Return the id of the step with this id, or else with this name if only one has it."""
    if text in process.steps:
        return text
    found = _steps_called(process, text)
    if len(found) > 1:
        raise InputError(f"{where}: several steps are called {text}. Give an id: {listing(found)}")
    if not found:
        names = [step.name for step in process.steps.values()]
        raise unknown("step", text, where, [*names, *process.steps])
    return found[0]


def key_of(process: Process, id: str) -> str:
    """Return what to call a step in a process file: its name if that is unique, or else its id."""
    name = process.steps[id].name
    is_unique = name not in process.steps and _steps_called(process, name) == [id]
    return name if is_unique and id not in name else id


def splits_after(process: Process, task: str) -> list[str]:
    """Return the decisions that come straight after a task."""
    return [id for id in process.decisions() if task in process.steps[id].after]


def downstream(process: Process, starts: Iterable[str], stops: Collection[str]) -> Iterator[str]:
    """Yield `starts` and the steps that the arrows lead to, nearest first, up to any of `stops`."""
    following: dict[str, list[str]] = {}
    for link in process.links:
        following.setdefault(link.source, []).append(link.target)
    queue = list(dict.fromkeys(starts))
    seen = set(queue)
    for step in queue:
        yield step
        if step in stops:
            continue
        for target in following.get(step, ()):
            if target not in seen:
                seen.add(target)
                queue.append(target)


def _steps_called(process: Process, text: str) -> list[str]:
    """Return the steps with this name. Letter case counts only if some name has the same case."""
    wanted = as_typed(text)
    same, same_but_for_case = [], []
    for id, step in process.steps.items():
        names = [as_typed(name) for name in (step.name, *step.aliases)]
        if wanted in names:
            same.append(id)
        elif wanted.casefold() in map(str.casefold, names):
            same_but_for_case.append(id)
    return same or same_but_for_case
