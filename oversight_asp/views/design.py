"""The text of `search` and `repair`."""

from collections.abc import Iterator

from oversight_asp.api.repair import Repair
from oversight_asp.api.search import Design
from oversight_asp.model.names import counted, listing
from oversight_asp.views import words
from oversight_asp.views.onward import NEW_STEP, way_forward
from oversight_asp.views.steps import assumption_lines


def design_lines(design: Design, minimize: str | None, climbed: bool) -> Iterator[str]:
    """`climbed` says that no k was given, so that the highest was looked for."""
    if not design.found:
        goal = words.goal(design.mechanism, design.k or 1, design.responsibility)
        yield f"No: no assignment to {_pool(design)} ensures {goal}."
        yield from (*_reason(design), *assumption_lines(design.assumptions))
        return
    goal = words.goal(design.mechanism, design.k, design.responsibility)
    if design.k is None and not design.mechanism.required:
        goal += " for every k"
    changes = f" and {counted(design.changes or 0, 'change')}" if minimize == "changes" else ""
    yield f"Found: {goal}, with {counted(design.agents_used or 0, 'agent')}{changes}."
    if design.optimal is False:
        yield "This is the best so far, and not proved optimal: a limit was reached."
    else:
        if climbed and design.k:
            yield (
                "No higher k works."
                + f" Iota is {design.k}, and no control gives more." * design.at_ceiling
            )
        if minimize:
            yield f"Proved optimal: no assignment has fewer {minimize}."
        elif design.optimal and not climbed:
            yield "Proved optimal for the costs in the rules."
    if design.count is not None:
        renaming = "" if design.named else ", up to renaming them"
        verb = "works" if design.count == 1 else "work"
        yield f"{counted(design.count, 'assignment')} to {_pool(design)} {verb}{renaming}."
    if minimize == "changes" and design.moves:
        yield ""
        yield "Moves:"
        rows = [(m.role, listing(m.today) or "(nobody)", f"-> {m.to}") for m in design.moves]
        yield from words.table(words.abridged_rows(rows, 30))
    roles: dict[str, list[str]] = {agent: [] for agent in design.control}
    for role, agent in design.assignment.items():
        roles[agent].append(role)
    yield ""
    yield "Who takes what:"
    prefix = "" if design.named else "Agent "
    yield from words.table(
        words.abridged_rows([(prefix + a, listing(r)) for a, r in roles.items()], 20)
    )
    yield from assumption_lines(design.assumptions)
    yield ""
    yield "The assignment passed `verify`."


def _pool(design: Design) -> str:
    return ("the file's " if design.named else "") + counted(design.agents, "agent")


def _reason(design: Design) -> Iterator[str]:
    match design.reason:
        case "graph":
            yield "The graph itself cannot give this much."
            yield way_forward(design.mechanism, design.k or 1)
        case "agents":
            yield f"There are too few agents: these roles need {design.agents_needed}."
        case "roles":
            yield "The roles are too coarse: with single nodes it is possible. Split a role."
        case "rules" if design.conflict:
            yield "The rules are in the way. These are enough to prevent it, and none is spare:"
            yield from (f"  {rule}" for rule in design.conflict)
            if design.agents_needed:
                yield f"With {design.agents_needed} agents, all rules can be kept."
        case "rules":
            yield "The rules are in the way. The time ran out before it was clear which."
        case None:
            yield "The time ran out before the reason was found."


def repair_lines(repair: Repair) -> Iterator[str]:
    mechanism, vetoes = repair.mechanism, repair.vetoes
    if not repair.feasible:
        where = "node of can_veto/1" if mechanism.can_veto else "decision node but nature's"
        yield f"No: no new safe exits make {repair.k}-oversight possible."
        yield f"With one at every {where}, the most is {repair.ceiling}."
        yield NEW_STEP.format(k=repair.k)
    elif not vetoes:
        most = words.rank(repair.max_oversight)
        yield f"No repair is needed for {repair.k}-oversight: the graph allows up to {most}."
    else:
        places = list(dict.fromkeys(words.place(mechanism, u) for u in vetoes))
        makes = "makes" if len(places) == 1 else "make"
        exits = counted(len(places), "new safe exit")
        yield f"{exits} {makes} {repair.k}-oversight possible, and no fewer will do:"
        rows = [(place, f"-> {repair.exit}") for place in places]
        yield from words.table(words.abridged_rows(rows, 30))
        yield "`solve` on the repaired mechanism says who should control what."
    if repair.by_search:
        yield "Information is hidden, so this was decided by search, and a set counts as one place."
