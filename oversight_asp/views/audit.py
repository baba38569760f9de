"""The text of `audit`, and the sentences that its page shares."""

from collections import Counter
from collections.abc import Iterator

from oversight_asp.api.audit import Audit, Fix, Group
from oversight_asp.display import text
from oversight_asp.model.notion import Notion
from oversight_asp.text.messages import counted, listing
from oversight_asp.views.presenting import presenter_of

_MOST_GROUPS_TOO_SMALL = 4
_MOST_GROUPS_LARGE_ENOUGH = 2
_MOST_FIXES = 3


def people(number: int) -> str:
    """Return "1 person", "2 people", and so on."""
    return "1 person" if number == 1 else f"{number:,} people"


def too_small(audit: Audit) -> list[Group]:
    """Return the groups that have fewer people than their harm requires."""
    return [group for group in audit.groups if len(group.agents) < group.required]


def headline(audit: Audit) -> str:
    """Give the verdict in one sentence."""
    mechanism = audit.mechanism
    if audit.holds:
        goal = f"{audit.k} required"
        if mechanism.harm_counts:
            goal = "each harm needs as many as it requires"
        size = people(int(audit.smallest))
        return f"Holds: at least {size} must fail before harm can happen ({goal})."
    small = too_small(audit)
    if not small and audit.violations:
        return f"Fails: {counted(len(audit.violations), 'staffing rule')} broken."
    if not small:
        return "Fails: a harm needs fewer people to fail than it requires."
    worst = small[0]
    if not worst.agents:
        how = "without anyone failing"
    elif len(worst.agents) == 1:
        how = "if just 1 person fails"
    else:
        how = f"if just {people(len(worst.agents))} fail"
    harm = presenter_of(mechanism).node(worst.harm)
    return f'Fails: "{harm}" can happen {how}. It should take {worst.required}.'


def notion_sentence(audit: Audit) -> str:
    """Name the notion, and say what it is to fail under it."""
    return f"To fail is to {Notion(audit.responsibility).traits.failing} ({audit.responsibility})."


def contrast_sentence(audit: Audit) -> str | None:
    """Say why `verify` gives another answer by default, if it does."""
    if audit.degree in (audit.smallest, None):
        return None
    return (
        "`verify` finds fewer: it counts only those who could stop the harm alone (counterfactual)."
    )


def sizes_sentence(audit: Audit) -> str:
    """Say how many groups there are of each size."""
    if "groups" in audit.unfinished:
        return "A limit was reached before the other groups were listed. None is smaller."
    sizes = Counter(len(group.agents) for group in audit.groups)
    if len(sizes) > 1:
        parts = listing([f"{number:,} of {people(size)}" for size, number in sizes.items()], 4)
    elif len(audit.groups) > 1:
        parts = f"each of {people(min(sizes))}"
    else:
        parts = f"of {people(min(sizes))}"
    total = counted(len(audit.groups), "group")
    if audit.complete:
        return f"In all, {total} ({parts})."
    return f"The list stops at the {total} that are smallest ({parts})."


def why_no_shares(audit: Audit) -> str:
    """Say why an audit has no shares."""
    if not audit.complete:
        return "There are no shares, since the list of groups is cut short."
    if "shares" in audit.unfinished:
        return "There are no shares, since a limit was reached while they were worked out."
    if not audit.smallest:
        return "There are no shares, since harm needs nobody to fail."
    return "There are no shares, since there are too many people to work them out exactly."


def after_fix(fix: Fix) -> str:
    """Say what is left to do after one change."""
    if fix.too_small:
        return f"{counted(fix.too_small, 'group')} still too small"
    return "enough by itself" if fix.holds else "a staffing rule is still broken"


def fixes_outside_plan(audit: Audit) -> list[Fix]:
    """Return the single changes that the plan does not have already."""
    return [fix for fix in audit.fixes if fix.change not in (audit.plan or ())]


def audit_lines(audit: Audit) -> Iterator[str]:
    """Yield the text of `audit`."""
    yield from text.wrapped(headline(audit))
    if contrast := contrast_sentence(audit):
        yield from text.wrapped(notion_sentence(audit))
        yield contrast
    yield ""
    yield from _group_lines(audit)
    shares = [f"{agent} {share:.0%}" for agent, share in (audit.shares or {}).items()]
    yield from text.wrapped(f"Shares: {listing(shares, 6)}." if shares else why_no_shares(audit))
    if audit.idle:
        idle = listing(audit.idle)
        yield from text.wrapped(f"No safeguard today, as harm can get round them: {idle}.")
    if audit.violations:
        yield ""
        yield "Broken staffing rules:"
        yield from text.table(text.abridged_rows([(rule,) for rule in audit.violations], 4))
    if not audit.holds:
        yield ""
        yield from _plan_lines(audit)
    yield from text.assumption_lines(audit.assumptions)
    yield ""
    yield text.engines_line(
        audit.engines, f"passed each group, by {audit.responsibility} responsibility"
    )


def _group_lines(audit: Audit) -> Iterator[str]:
    presenter, small = presenter_of(audit.mechanism), too_small(audit)
    shown = small[:_MOST_GROUPS_TOO_SMALL] or audit.groups[:_MOST_GROUPS_LARGE_ENOUGH]
    alone = all(len(group.agents) == 1 for group in shown)
    yield "Who could do it alone:" if alone else "Who must fail together:"
    for group in shown:
        route = text.joined(presenter.path_phrases(group.path, group.steps), " > ", head=3, tail=3)
        yield from text.wrapped(f"{listing(group.agents) or 'Nobody'}: {route}", "  ", "      ")
    if rest := small[len(shown) :]:
        more = listing([" + ".join(group.agents) or "nobody" for group in rest], 6)
        yield from text.wrapped(f"Also too small: {more}", "  ", "      ")
    yield from text.wrapped(sizes_sentence(audit))


def _plan_lines(audit: Audit) -> Iterator[str]:
    if "plan" in audit.unfinished:
        yield "A limit was reached before a plan was found. The verdict does not depend on it."
    elif audit.plan is None:
        yield "No plan was found. `search --minimize changes` tries every way to staff the roles."
    else:
        yield "Plan, after which the audit holds (--fixed OUT writes it):"
        for i, change in enumerate(audit.plan, 1):
            yield from text.wrapped(f"{i}. {change}.", "  ", "     ")
    if others := fixes_outside_plan(audit):
        yield "Other single changes that help:"
        for fix in others[:_MOST_FIXES]:
            yield from text.wrapped(f"{fix.change} ({after_fix(fix)})", "  - ", "    ")
