"""From a process file's data, and the diagram that it may name, to a mechanism."""

from collections.abc import Hashable, Iterable, Mapping
from dataclasses import dataclass, replace
from typing import Any

from oversight_asp.errors import InputError, heard, option, warn
from oversight_asp.formats.doubts import real_agents, warn_of_idle_harms
from oversight_asp.formats.processes import tables
from oversight_asp.formats.processes.idle_keys import with_idle_keys_reported
from oversight_asp.formats.processes.listed import listed_process
from oversight_asp.formats.processes.lookup import downstream, find_step, key_of
from oversight_asp.formats.processes.overlay import overlaid, step_tables, with_people
from oversight_asp.formats.processes.people import assumptions_about_people
from oversight_asp.formats.processes.stand_ins import with_stand_ins
from oversight_asp.model.lookalikes import warn_of_some, warn_of_twins
from oversight_asp.model.mechanism import Mechanism, with_origin
from oversight_asp.model.names import listing, several, whole_number
from oversight_asp.model.process import Place, Process
from oversight_asp.model.story import Source, Story
from oversight_asp.unfolding.assumptions import stuck_sentence
from oversight_asp.unfolding.unfold import unfold

KEYS = ("start", "harm", "ends", "k", "teams", "apart", "steps", "diagram")
_UNREAD = ("the steps of the process, of which only the states are written",)


@dataclass
class DeclaredProcess:
    """What the readers of processes give, where the others give `Declarations`."""

    source: Source

    def finish(
        self, initial: Iterable[Hashable] = (), harmful: Iterable[Hashable] = ()
    ) -> Mechanism:
        source = _with_options(
            self.source, list(map(str, several(initial))), list(map(str, several(harmful)))
        )
        process, staff = build(source)
        mechanism = unfold(process)
        story = mechanism.origin.story
        assert story
        staff.warn_of_slips()
        _warn_of_oddities(mechanism, story)
        k = source.document.get("k")
        origin = replace(
            mechanism.origin,
            unread=_UNREAD + ("k",) * (k is not None),
            warnings=tuple(heard()),
            k=None if k is None else whole_number(k, 1, "k"),
            source=source,
        )
        return with_origin(mechanism, origin)


def rebuilt(source: Source) -> Mechanism:
    """The mechanism of a changed process, without the warnings."""
    mechanism = unfold(build(source)[0])
    return with_origin(
        mechanism, replace(mechanism.origin, k=source.document.get("k"), source=source)
    )


def _with_options(source: Source, initial: list[str], harmful: list[str]) -> Source:
    """`--initial` and `--harmful` take the place of start and harm."""
    document = dict(source.document) | ({"start": initial} if initial else {})
    if not harmful:
        return replace(source, document=document)
    before = _harms(document)
    process = source.diagram or listed_process(document, list(before), tables.Staff(document))
    chosen = [find_step(process, text, option("harmful")) for text in harmful]
    counts = {find_step(process, name, "harm"): count for name, count in before.items()}
    required = {key_of(process, id): counts.get(id) for id in chosen}
    document["harm"] = required if any(required.values()) else list(required)
    if source.diagram is None:
        ends = [id for id, step in process.steps.items() if step.kind == "end"]
        document["ends"] = [id for id in ends if id not in chosen]
    elif "ends" in document:
        ends = tables.names(document["ends"], "ends")
        document["ends"] = [end for end in ends if find_step(process, end, "ends") not in chosen]
    return replace(source, document=document)


def _harms(document: Mapping[str, Any]) -> dict[str, int | None]:
    given = document.get("harm", [])
    if not isinstance(given, Mapping):
        return dict.fromkeys(tables.names(given, "harm"))
    return {
        harm: None if count is None else whole_number(count, 0, f"the count that {harm} requires")
        for harm, count in tables.named(given, "harm").items()
    }


def build(source: Source) -> tuple[Process, tables.Staff]:
    """Return the process, with everyone at its seats who can take them, and its teams."""
    process, staff = build_as_stated(source)
    if process.is_diagram:
        process = with_stand_ins(process, staff)
    assumptions = [*process.assumptions, *assumptions_about_people(process)]
    return replace(process, assumptions=assumptions), staff


def build_as_stated(source: Source) -> tuple[Process, tables.Staff]:
    """Return the process with only the people whom each step is given to, and its teams."""
    document = tables.table(source.document, "the top of the file", KEYS)
    staff, harms = tables.Staff(document), _harms(document)
    if source.diagram is None:
        process = listed_process(document, list(harms), staff)
    else:
        named = {find_step(source.diagram, name, "harm"): n for name, n in harms.items()}
        harms = named or dict(source.diagram.harms)
        process = overlaid(source.diagram, document, harms, staff)
    process = _with_apart(_with_start(process, document), document, staff)
    if source.diagram:
        process = replace(process, harms=harms)
        process = with_idle_keys_reported(process, step_tables(source.diagram, document))
    # Nothing is decided at a harm, unless it can be refused.
    cut = {id: replace(s, seats=(), needs=None) for id, s in process.steps.items() if id in harms}
    steps = {**process.steps, **{id: step for id, step in cut.items() if not step.can_refuse}}
    return replace(process, steps=steps, harms=harms), staff


def _with_start(process: Process, document: Mapping[str, Any]) -> Process:
    if "start" not in document:
        return process
    chosen: dict[int, list[tuple[Place, ...]]] = {}
    for text in tables.names(document["start"], "start"):
        if (id := find_step(process, text, "start")) not in process.openings:
            raise InputError(f"a case cannot start at {text}, which is inside another step")
        pool, places = process.openings[id]
        chosen.setdefault(pool, []).append(places)
    if not chosen:
        raise InputError("start names no step")
    return replace(process, beginnings=[chosen.get(i, b) for i, b in enumerate(process.beginnings)])


def _with_apart(process: Process, document: Mapping[str, Any], staff: tables.Staff) -> Process:
    given, pairs = document.get("apart", []), list[tuple[str, str]]()
    if not isinstance(given, list) or any(not isinstance(p, list) or len(p) != 2 for p in given):
        raise InputError('apart must list pairs of steps, such as [["enter", "release"]]')
    for pair in given:
        sides = []
        for text in tables.names(pair, "apart"):
            process, steps = with_people(process, find_step(process, text, "apart"), staff)
            if not steps:
                raise InputError(f"apart names {text}, which no person does. Say who with by.")
            sides.append(steps)
        if not set(sides[0]).isdisjoint(sides[1]):
            raise InputError(f"apart keeps {pair[0]} apart from itself")
        pairs += [(s, t) for s in sides[0] for t in sides[1]]
    return replace(process, apart=list(dict.fromkeys(pairs)))


def _warn_of_oddities(mechanism: Mechanism, story: Story) -> None:
    process = story.process
    if process.harms:
        warn_of_idle_harms(mechanism, "")
    else:
        warn(f"nothing is harmful, so every answer is vacuous. {candidates(process)}")
    real_agents([(agent, "") for agent in mechanism.agents], ())
    warn_of_twins(mechanism.agents, "agents")
    warn_of_some(list(process.warnings))
    for join in story.overfull_joins:
        if any(step in process.harms for step in downstream(process, [join], ())):
            warn(
                f"two tokens can come to the gateway {process.steps[join].name} on one flow. "
                "Camunda 7, Activiti and Flowable only count the tokens at a join, so a case could "
                "go on without another branch, such as a review. This verdict takes it to wait."
            )
    if story.stuck:
        warn(stuck_sentence(process, story.stuck))
    if not process.is_diagram and all(process.steps[h].kind == "end" for h in process.harms):
        reached = set(map(story.step_at, mechanism.nodes)).union(story.stuck)
        if idle := [
            s.name for id, s in process.steps.items() if s.kind != "end" and id not in reached
        ]:
            warn(f"no case comes to the step {listing(idle)}")


def candidates(process: Process) -> str:
    before = {link.target: link.source for link in process.links if link.kind == "flow"}

    def entry(id: str) -> str:
        name = process.steps[id].name
        if name == id and id in before and process.steps[before[id]].name != before[id]:
            return f"{id} (after {process.steps[before[id]].name})"
        return name if id in name else f"{name} (id {id})"

    def those(*kinds: str) -> str:
        ids = (id for id, step in process.steps.items() if step.kind in kinds and not step.drawn_as)
        return listing(list(map(entry, ids)), 40) or "none"

    return (
        f"Name the harm with {option('harmful')}.\n"
        f"  Ends: {those('end')}\n  Tasks: {those('task', 'group')}"
    )
