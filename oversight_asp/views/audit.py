"""The text of `audit`, and the sentences that its page shares."""

import textwrap
from collections.abc import Iterator
from itertools import pairwise

from oversight_asp.api.audit import Audit, Fix, Group
from oversight_asp.model.names import counted, listing
from oversight_asp.model.notion import Notion
from oversight_asp.views import words
from oversight_asp.views.steps import assumption_lines, step_phrases

_WIDTH = 100
_MOST_GROUPS, _MOST_FIXES = 4, 3


def people(number: int) -> str:
    return "1 person" if number == 1 else f"{number:,} people"


def too_small(audit: Audit) -> list[Group]:
    return [group for group in audit.groups if len(group.agents) < group.required]


def headline(audit: Audit) -> str:
    mechanism, size = audit.mechanism, int(audit.smallest)
    if audit.holds:
        goal = (
            "each harm needs as many as it requires"
            if mechanism.required
            else f"{audit.k} required"
        )
        return f"Holds: at least {people(size)} must fail before harm can happen ({goal})."
    small = too_small(audit)
    if not small and audit.violations:
        return f"Fails: {counted(len(audit.violations), 'staffing rule')} broken."
    if not small:
        return "Fails: a harm needs fewer people to fail than it requires."
    worst = small[0]
    who = f"if just {people(len(worst.agents))} " + ("fails" if len(worst.agents) == 1 else "fail")
    harm = words.node(mechanism, worst.harm)
    how = who if worst.agents else "without anyone failing"
    return f'Fails: "{harm}" can happen {how}. It should take {worst.required}.'


def way(audit: Audit, group: Group) -> list[str]:
    """The path, as the choices that are made on it."""
    if group.steps is not None:
        return step_phrases(group.steps)
    mechanism, phrases = audit.mechanism, []
    for u, v in pairwise(group.path):
        action, decider = words.action(mechanism, u, v), words.decider(mechanism, u)
        phrases.append(
            words.node(mechanism, u)
            + f": {action}" * bool(action)
            + f" ({decider})" * (decider[0:1] != "(")
        )
    return [*phrases, words.node(mechanism, group.harm)]


def sizes_sentence(audit: Audit) -> str:
    sizes: dict[int, int] = {}
    for group in audit.groups:
        sizes[len(group.agents)] = sizes.get(len(group.agents), 0) + 1
    parts = listing([f"{n:,} of {people(size)}" for size, n in sizes.items()], 4)
    total = counted(len(audit.groups), "group")
    if len(sizes) == 1:
        parts = f"{'each ' * (len(audit.groups) > 1)}of {people(min(sizes))}"
    return (
        f"In all, {total} ({parts})."
        if audit.complete
        else f"The list stops at the {total} that are smallest ({parts})."
    )


def no_shares(audit: Audit) -> str:
    if not audit.complete:
        return "There are no shares, since the list of groups is cut short."
    if not audit.smallest:
        return "There are no shares, since harm needs nobody to fail."
    return "There are no shares, since there are too many people to work them out exactly."


def after_fix(fix: Fix) -> str:
    if fix.too_small:
        return f"{counted(fix.too_small, 'group')} still too small"
    return "enough by itself" if fix.holds else "a staffing rule is still broken"


def degree_sentence(audit: Audit) -> str | None:
    if audit.responsibility == Notion.COUNTERFACTUAL or audit.degree == audit.smallest:
        return None
    return (
        f"Counting only those who could stop the harm alone, the smallest group has {audit.degree}."
    )


def audit_lines(audit: Audit) -> Iterator[str]:
    yield from _wrapped(headline(audit))
    yield from filter(None, [degree_sentence(audit)])
    yield ""
    small = too_small(audit)
    shown = (small or audit.groups)[: _MOST_GROUPS if small else 2]
    alone = all(len(group.agents) == 1 for group in shown)
    yield "Who could do it alone:" if alone else "Who must fail together:"
    for group in shown:
        phrases = way(audit, group)
        route = " > ".join(
            "..." if i is None else phrases[i] for i in words.abridged(phrases, 3, 3)
        )
        yield from _wrapped(f"{listing(group.agents) or 'Nobody'}: {route}", "  ", "      ")
    if rest := small[len(shown) :]:
        more = listing([" + ".join(group.agents) or "nobody" for group in rest], 6)
        yield from _wrapped(f"Also too small: {more}", "  ", "      ")
    yield from _wrapped(sizes_sentence(audit))
    shares = [f"{agent} {share:.0%}" for agent, share in (audit.shares or {}).items()]
    yield from _wrapped(f"Shares: {listing(shares, 6)}." if shares else no_shares(audit))
    if audit.idle:
        yield from _wrapped(
            f"No safeguard today, as harm can get round them: {listing(audit.idle)}."
        )
    if audit.violations:
        yield from ("", "Broken staffing rules:")
        yield from words.table(words.abridged_rows([(rule,) for rule in audit.violations], 4))
    if not audit.holds:
        yield from _mending(audit)
    yield from assumption_lines(audit.assumptions)
    yield ""
    yield words.engines_line(audit.engines, "passed each group")


def _mending(audit: Audit) -> Iterator[str]:
    yield ""
    if audit.plan is None:
        yield "No plan was found. `search --minimize changes` tries every way to staff the roles."
    else:
        yield "Plan, after which the audit holds (--fixed OUT writes it):"
        for i, change in enumerate(audit.plan, 1):
            yield from _wrapped(f"{i}. {change}.", "  ", "     ")
    if others := [fix for fix in audit.fixes if fix.change not in (audit.plan or ())]:
        yield "Other single changes that help:"
        for fix in others[:_MOST_FIXES]:
            yield from _wrapped(f"{fix.change} ({after_fix(fix)})", "  - ", "    ")


def _wrapped(text: str, first: str = "", rest: str = "  ") -> list[str]:
    return textwrap.wrap(
        words.printable(text), _WIDTH, initial_indent=first, subsequent_indent=rest
    )
