"""The audit as a page, for a reader who has never seen the paper."""

from collections.abc import Iterable, Sequence
from itertools import pairwise

from oversight_asp.api.audit import Audit, Group
from oversight_asp.model.names import counted, listing
from oversight_asp.model.notion import Notion
from oversight_asp.runtime import graphviz
from oversight_asp.views import audit as sentences
from oversight_asp.views import words
from oversight_asp.views.flow import flow_of
from oversight_asp.views.page import parts
from oversight_asp.views.scene import Scene

_MOST_FIRST, _MOST_OPEN, _MOST_SHOWN = 12, 8, 300
_COULD_STOP = "To fail is to let a bad case go on when one could have stopped it"
_MEANING = {
    Notion.COUNTERFACTUAL: f"{_COULD_STOP} alone.",
    Notion.BIMODAL: f"{_COULD_STOP} alone, or to make the harm certain.",
    Notion.HIGHER_ORDER: f"{_COULD_STOP}, or could have made sure that someone else could.",
    Notion.CONTRIBUTORY: f"{_COULD_STOP}, to vote for it, or to send it round a safeguard.",
    Notion.BEST_EFFORT: "To fail is to choose an action when another could only be safer.",
}


def audit_page(audit: Audit, *, title: str = "Audit") -> str:
    """One HTML page with the verdict, the groups on a picture, the shares and the plan."""
    parts.warn_if_no_pictures()
    numbered = list(enumerate(audit.groups[:_MOST_SHOWN]))
    small = [(i, g) for i, g in numbered if len(g.agents) < g.required or len(g.agents) <= 1]
    first = (small or numbered)[0]
    scene = Scene(audit.mechanism, path=first[1].path, stress_path=False)
    picture = parts.figure(scene, "The steps of the process, and who does them")
    return parts.page(
        "audit",
        title,
        {
            "groups": _data(audit, [g for _, g in numbered]),
            "first": first[0],
            "pictured": graphviz.available(),
        },
        outcome="holds" if audit.holds else "fails",
        headline=parts.text(sentences.headline(audit)),
        summary=_summary(audit),
        meaning=_MEANING[Notion(audit.responsibility)],
        first=_first(audit, small),
        violations=_list("Staffing rules that are broken today", audit.violations, "h3"),
        picture=picture or parts.paragraph("There is no picture, since Graphviz is not installed."),
        shares=_shares(audit),
        plan=_plan(audit),
        fixes=_fixes(audit),
        groups=_all_groups(audit, numbered) if len(numbered) > min(len(small), _MOST_FIRST) else "",
        assumptions=_list(
            "What was assumed", dict.fromkeys([*audit.assumptions, *audit.warnings]), "h2"
        ),
        engines=parts.text(words.engines_line(audit.engines, "passed each group")),
    )


def _who(group: Group) -> str:
    return listing(group.agents, 12) or "Nobody"


def _way(audit: Audit, group: Group) -> str:
    phrases = sentences.way(audit, group)
    return " → ".join("…" if i is None else phrases[i] for i in words.abridged(phrases, 14, 6))


def _data(audit: Audit, groups: Sequence[Group]) -> list[dict[str, object]]:
    flow, ids = flow_of(audit.mechanism), audit.mechanism.node_names.ids

    def marks(path: list[str]) -> list[str]:
        nodes = [ids[v] for v in path]
        return (
            flow.marks(path)
            if flow
            else [*(f"n{v}" for v in nodes), *(f"e{u}-{v}" for u, v in pairwise(nodes))]
        )

    text = words.printable
    return [
        {"who": text(_who(g)), "way": text(_way(audit, g)), "marks": marks(g.path)} for g in groups
    ]


def _summary(audit: Audit) -> str:
    alone = list(dict.fromkeys(g.agents[0] for g in audit.groups if len(g.agents) == 1))
    lines = [f"{listing(alone)} could {'each ' * (len(alone) > 1)}do it alone."] * bool(alone)
    if audit.plan:
        lines.append(f"A plan of {counted(len(audit.plan), 'change')} mends this: see below.")
    lines += ["The file gave warnings, which are listed at the end."] * bool(audit.warnings)
    return parts.paragraph(" ".join(lines)) if lines else ""


def _groups(audit: Audit, groups: Iterable[tuple[int, Group]]) -> str:
    def item(i: int, group: Group) -> str:
        who = parts.text(_who(group))
        button = f'<button type="button" data-group="{i}" aria-pressed="false">{who}</button>'
        return f"<li>{button}<span>{parts.text(_way(audit, group))}</span></li>"

    return f'<ul class="groups">{"".join(item(*pair) for pair in groups)}</ul>'


def _first(audit: Audit, small: Sequence[tuple[int, Group]]) -> str:
    single = [(i, group) for i, group in small if len(group.agents) <= 1]
    larger = [(i, group) for i, group in small if len(group.agents) > 1]
    hint = '<p class="aside on-screen">Choose a name to see the way in the picture.</p>' * bool(
        small
    )
    found = (
        _groups(audit, single[:_MOST_FIRST])
        if single
        else parts.paragraph("There are none: nobody can do harm alone.")
    )
    if larger:
        found += "<h3>Larger groups that are still too small</h3>" + _groups(
            audit, larger[:_MOST_FIRST]
        )
    if max(len(single), len(larger)) > _MOST_FIRST:
        found += parts.paragraph("There are more, under All groups.")
    return found + hint


def _all_groups(audit: Audit, numbered: Sequence[tuple[int, Group]]) -> str:
    found = "<h2>All groups</h2>" + parts.paragraph(sentences.sizes_sentence(audit))
    found += _groups(audit, numbered[:_MOST_OPEN])
    if rest := numbered[_MOST_OPEN:]:
        which = "other" if len(numbered) == len(audit.groups) else "next"
        found += (
            f"<details><summary>The {which} {len(rest)}</summary>{_groups(audit, rest)}</details>"
        )
    return found


def _shares(audit: Audit) -> str:
    idle = (
        parts.paragraph(
            f"{listing(audit.idle, 40)}: no safeguard today, as harm can get round them."
        )
        if audit.idle
        else ""
    )
    if not audit.shares:
        return parts.paragraph(sentences.no_shares(audit)) + idle
    top = max(audit.shares.values())
    rows = (
        f"<tr><td>{parts.text(agent)}</td><td>{share:.1%}</td>"
        f'<td><span class="bar" style="width:{share / top:.1%}"></span></td></tr>'
        for agent, share in audit.shares.items()
    )
    meaning = parts.paragraph(
        "Suppose that people fail one after another, in any order. A share is how often this "
        "person is the one whose failure first makes harm possible."
    )
    return f'{meaning}<table class="shares">{"".join(rows)}</table>{idle}'


def _plan(audit: Audit) -> str:
    if audit.holds:
        return parts.paragraph("Nothing needs to change.")
    if audit.plan is None:
        return parts.paragraph("No list of changes was found after which the audit holds.")
    items = "".join(f"<li>{parts.text(change)}.</li>" for change in audit.plan)
    return (
        parts.paragraph("After this, the audit holds. That has been checked.")
        + f'<ol class="plan">{items}</ol>'
    )


def _fixes(audit: Audit) -> str:
    rows = [
        (fix.change, sentences.after_fix(fix))
        for fix in audit.fixes
        if fix.change not in (audit.plan or ())
    ]
    return (
        "<h3>Other single changes that help</h3>" + parts.table(("change", "after it"), rows)
        if rows
        else ""
    )


def _list(heading: str, items: Iterable[str], tag: str) -> str:
    body = "".join(f"<li>{parts.text(item)}</li>" for item in items)
    return f"<{tag}>{heading}</{tag}><ul>{body}</ul>" if body else ""
