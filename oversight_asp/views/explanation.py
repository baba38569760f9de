"""The text of `explain`."""

from collections.abc import Callable, Iterator, Sequence

from oversight_asp.api.explain import Explanation, Missed
from oversight_asp.model.names import listing
from oversight_asp.model.notion import Notion
from oversight_asp.views import words
from oversight_asp.views.steps import assumption_lines, step_rows


def explanation_lines(explanation: Explanation) -> Iterator[str]:
    mechanism, group, order = explanation.mechanism, explanation.responsible, explanation.order
    harm = words.node(mechanism, explanation.path[-1])
    if group:
        verb, at = "is" if len(group) == 1 else "are", f", at order {order}" if order else ""
        yield f"{listing(group)} {verb} responsible for {harm}{at}."
    else:
        yield f"Nobody is responsible for {harm}: this path is in the responsibility gap."
    yield ""
    if explanation.steps:
        yield from (*words.table(step_rows(explanation.steps)), "")
    if order and order > 1:
        lower = "order 1" if order == 2 else f"an order below {order}"
        yield "Nobody on this path could have avoided harm alone. But these could have made sure"
        yield f"that for any harm, someone would be responsible at {lower}."
    loss = "gave up that chance" if order and order > 1 else "gave up its safety"
    if mechanism.graph.sets:
        loss = "had a strategy that avoids harm, and left it"
    yield from _moves(explanation, explanation.missed, lambda _: loss, "safe:  ")
    forbidden = set(mechanism.forbidden_move)

    def deed(move: Missed) -> str:
        if explanation.responsibility == Notion.BEST_EFFORT:
            return "took an action that is never better than another, and sometimes worse,"
        is_forbidden = (move.node, move.taken) in forbidden
        if is_forbidden and mechanism.origin.story:
            return "voted to pass it"
        return "made a forbidden move" if is_forbidden else "took a safeguard away"

    told = {(move.node, move.taken) for move in explanation.missed}
    others = [move for move in explanation.contributed if (move.node, move.taken) not in told]
    yield from _moves(explanation, others, deed, "better: ")
    yield _sealing(explanation)
    yield from assumption_lines(explanation.assumptions)


def _moves(
    explanation: Explanation, moves: Sequence[Missed], deed: Callable[[Missed], str], better: str
) -> Iterator[str]:
    mechanism = explanation.mechanism
    for i in words.abridged(moves, 15, 5):
        if i is None:
            yield "... (--json lists all)"
            continue
        move = moves[i]
        others = [words.target(mechanism, move.node, v) for v in move.safe_moves]
        yield f"{move.agent} {deed(move)} at {words.node(mechanism, move.node)}."
        yield f"  {'taken:':{len(better)}}{words.target(mechanism, move.node, move.taken)}"
        yield f"  {better}{listing(others)}"


def _sealing(explanation: Explanation) -> str:
    if explanation.sealed_at is None:
        return "Harm was certain from the start of the path."
    place, agent = words.node(explanation.mechanism, explanation.sealed_at), explanation.sealed_by
    if agent is None:
        return f"Harm became certain on the move from {place}, which no agent controls."
    if explanation.mechanism.graph.sets:
        return f"Harm became certain on the move of {agent} from {place}."
    counted = agent in explanation.responsible
    plain = explanation.responsibility == Notion.COUNTERFACTUAL
    aside = " With --bimodal, that is responsibility too." if plain and not counted else ""
    return f"{agent} made harm certain by its move from {place}.{aside}"
