"""The text of `verify` and `explain`."""

from collections.abc import Iterator, Sequence

from oversight_asp.api.explain import Explanation
from oversight_asp.api.verify import Verdict, Witness
from oversight_asp.model.mechanism import Mechanism
from oversight_asp.model.names import counted, listing
from oversight_asp.views import words


def verdict_headline(verdict: Verdict) -> str:
    goal = words.goal(verdict.mechanism, verdict.k, verdict.bimodal)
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
    return f"Today's degree is {degree}. The most that the graph allows is {most}."


def witness_sentence(witness: Witness) -> str:
    group, harm = witness.responsible, witness.path[-1]
    if not group:
        return f"Nobody is responsible along this path to {harm}"
    if len(group) == 1:
        return f"{harm} can happen if just 1 agent fails ({group[0]})"
    return f"{harm} can happen if {counted(len(group), 'agent')} fail ({listing(group)})"


def witness_heading(verdict: Verdict, witness: Witness) -> str:
    required = f", and requires {witness.required}" if verdict.mechanism.required else ""
    return f"{witness_sentence(witness)}{required}:"


def checks_sentence(verdict: Verdict) -> str:
    checked = "passed the answer" if verdict.certified else "replayed the witness"
    return words.engines_line(verdict.engines, checked)


def verdict_lines(verdict: Verdict) -> Iterator[str]:
    mechanism, witness = verdict.mechanism, verdict.witness
    yield verdict_headline(verdict)
    yield degree_sentence(verdict)
    if witness:
        yield ""
        yield witness_heading(verdict, witness)
        yield from words.table(path_rows(mechanism, witness.path))
        if not mechanism.today.owner:
            yield "No node has a controller. `solve` proposes who should control what."
    if verdict.rho is not None and verdict.able is not None:
        yield ""
        rows = [
            (words.node(mechanism, u), words.rank(verdict.rho[u]), listing(verdict.able[u]))
            for u in mechanism.nodes[:200]
        ]
        yield from words.table([("node", "rho", "able to avoid harm"), *rows])
        if len(rows) < len(mechanism.nodes):
            yield f"  ... {len(mechanism.nodes) - len(rows):,} more (--json lists all)"
    yield ""
    yield checks_sentence(verdict)


def path_rows(mechanism: Mechanism, path: Sequence[str]) -> list[tuple[str, ...]]:
    def row(i: int | None) -> tuple[str, ...]:
        if i is None:
            return ("...",)
        if i == len(path) - 1:
            return words.node(mechanism, path[i]), "", ""
        move = words.action(mechanism, path[i], path[i + 1])
        return words.node(mechanism, path[i]), words.decider(mechanism, path[i]), move

    header = ("node", "decided by", "move" if mechanism.action_of else "")
    return [header, *map(row, words.abridged(path, 14, 8))]


def explanation_lines(explanation: Explanation) -> Iterator[str]:
    mechanism, group = explanation.mechanism, explanation.responsible
    harm = words.node(mechanism, explanation.path[-1])
    if group:
        yield f"{listing(group)} {'is' if len(group) == 1 else 'are'} responsible for {harm}."
    else:
        yield f"Nobody is responsible for {harm}: this path is in the responsibility gap."
    yield ""
    for i in words.abridged(explanation.missed, 15, 5):
        if i is None:
            yield "... (--json lists all)"
            continue
        missed = explanation.missed[i]
        safe = [words.target(mechanism, missed.node, v) for v in missed.safe_moves]
        yield f"{missed.agent} gave up its safety at {words.node(mechanism, missed.node)}."
        yield f"  taken: {words.target(mechanism, missed.node, missed.taken)}"
        yield f"  safe:  {listing(safe)}"
    if explanation.sealed_at is None:
        yield "Harm was certain from the start of the path."
        return
    place, agent = words.node(mechanism, explanation.sealed_at), explanation.sealed_by
    if agent is None:
        yield f"Harm became certain on the move from {place}, which no agent controls."
    else:
        aside = "" if agent in group else " With --bimodal, that is responsibility too."
        yield f"{agent} made harm certain by its move from {place}.{aside}"
