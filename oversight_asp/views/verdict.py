"""The text of `verify`."""

from collections.abc import Iterator, Sequence

from oversight_asp.api.verify import Verdict, Witness
from oversight_asp.model.bounds import Bounds
from oversight_asp.model.graph import INFINITY
from oversight_asp.model.mechanism import Mechanism
from oversight_asp.model.names import counted, listing
from oversight_asp.model.notion import Notion
from oversight_asp.model.telling import steps_along
from oversight_asp.verification.contrast import degree_if_quick
from oversight_asp.views import words
from oversight_asp.views.steps import assumption_lines, step_rows


def verdict_headline(verdict: Verdict) -> str:
    goal = words.goal(verdict.mechanism, verdict.k, verdict.responsibility)
    witness = verdict.witness
    if witness is None:
        return f"Holds: no harm can be reached, so today's control ensures {goal}."
    if verdict.holds:
        return f"Holds: today's control ensures {goal}."
    if not witness.responsible:
        return f"Fails: today's control does not ensure {goal}. There is a responsibility gap."
    return f"Fails: today's control does not ensure {goal}."


def degree_sentence(verdict: Verdict) -> str:
    degree, most = words.rank(verdict.degree), words.rank(verdict.max_oversight)
    if verdict.mechanism.graph.sets and verdict.max_oversight < INFINITY:
        return f"Today's degree is {degree}. Even with nothing hidden, the most would be {most}."
    return f"Today's degree is {degree}. The most that the graph allows is {most}."


def contrast_sentence(verdict: Verdict) -> str | None:
    mechanism, degree = verdict.mechanism, verdict.degree
    if verdict.responsibility == Notion.COUNTERFACTUAL:
        higher = degree_if_quick(
            mechanism, Notion.CONTRIBUTORY, Bounds(degree, verdict.max_oversight)
        )
        if higher is not None and higher > degree:
            return (
                f"The contributory degree is {higher}: it also counts who takes a safeguard away. "
                "See --responsibility."
            )
    elif verdict.responsibility == Notion.CONTRIBUTORY and degree < INFINITY:
        lower = degree_if_quick(mechanism, Notion.COUNTERFACTUAL, Bounds(0, degree))
        if lower is not None and lower < degree:
            return (
                f"The counterfactual degree is {lower}: it counts only who could stop harm alone."
            )
    return None


def witness_sentence(witness: Witness) -> str:
    group, harm = witness.responsible, witness.path[-1]
    if not group:
        return f"Nobody is responsible along this path to {harm}"
    if len(group) == 1:
        return f"{harm} can happen if just 1 agent fails ({group[0]})"
    return f"{harm} can happen if {counted(len(group), 'agent')} fail ({listing(group)})"


def witness_heading(verdict: Verdict, witness: Witness) -> str:
    required = f", and requires {witness.required}" if verdict.mechanism.required else ""
    order = f", at order {witness.order}" if witness.order else ""
    return f"{witness_sentence(witness)}{order}{required}:"


def checks_sentence(verdict: Verdict) -> str:
    checked = "passed the answer" if verdict.certified else "replayed the witness"
    return words.engines_line(verdict.engines, checked)


def verdict_lines(verdict: Verdict) -> Iterator[str]:
    mechanism, witness = verdict.mechanism, verdict.witness
    yield verdict_headline(verdict)
    yield degree_sentence(verdict)
    yield from filter(None, [contrast_sentence(verdict)])
    if witness:
        yield ""
        yield witness_heading(verdict, witness)
        yield from words.table(path_rows(mechanism, witness.path))
        if not (mechanism.today.owner or mechanism.origin.story):
            yield "No node has a controller. `solve` proposes who should control what."
    if verdict.rho is not None and verdict.able is not None:
        yield ""
        rows = [
            (
                u if mechanism.origin.story else words.node(mechanism, u),
                words.rank(verdict.rho[u]),
                listing(verdict.able[u]),
            )
            for u in mechanism.nodes[:200]
        ]
        yield from words.table([("node", "rho", "able to avoid harm"), *rows])
        if len(rows) < len(mechanism.nodes):
            yield f"  ... {len(mechanism.nodes) - len(rows):,} more (--json lists all)"
    yield from assumption_lines(verdict.assumptions)
    yield ""
    yield checks_sentence(verdict)


def path_rows(mechanism: Mechanism, path: Sequence[str]) -> list[tuple[str, ...]]:
    if (steps := steps_along(mechanism, path)) is not None:
        return step_rows(steps)

    def row(i: int | None) -> tuple[str, ...]:
        if i is None:
            return ("...",)
        if i == len(path) - 1:
            return words.node(mechanism, path[i]), "", ""
        move = words.action(mechanism, path[i], path[i + 1])
        return words.node(mechanism, path[i]), words.decider(mechanism, path[i]), move

    header = ("node", "decided by", "move" if mechanism.actions_on else "")
    return [header, *map(row, words.abridged(path, 14, 8))]
