"""Who must fail together, and what should change?"""

from dataclasses import dataclass, field

from oversight_asp.algorithms.shares import shares
from oversight_asp.api.result import IF_ANY, NOT_JSON, Result, Subject, asking
from oversight_asp.auditing.change import Change, Scope
from oversight_asp.auditing.plan import Mending
from oversight_asp.auditing.side_effects import side_effects
from oversight_asp.auditing.standing import Standing
from oversight_asp.auditing.writing import DEFAULT_K, fixed_text, require_writable, with_k
from oversight_asp.checks.staffing import broken_rules
from oversight_asp.errors import Disagreement, InputError, option
from oversight_asp.model.graph import Rank, distances
from oversight_asp.model.groups import members
from oversight_asp.model.mechanism import Mechanism
from oversight_asp.model.names import listing, whole_number
from oversight_asp.model.notion import Notion, chosen_notion
from oversight_asp.model.telling import Taken, steps_along
from oversight_asp.runtime.files import StrPath, write_whole
from oversight_asp.verification.judgement import judge

MOST_GROUPS = 1000
_MOST_FIXES = 20


@dataclass(frozen=True)
class Group:
    """If just these `agents` fail, `harm` can happen, as `path` shows. It `required` so many."""

    agents: list[str]
    harm: str
    path: list[str] = field(repr=False)
    required: int = field(repr=False)
    steps: list[Taken] | None = field(default=None, repr=False, metadata=IF_ANY)


@dataclass(frozen=True)
class Fix:
    """After this one `change`, the size of the `smallest` group, and how many are `too_small`."""

    change: str
    smallest: Rank
    too_small: int
    holds: bool


@dataclass(frozen=True)
class Audit(Result):
    """`groups` are the minimal ones, smallest first, and all of them if `complete`.

    `degree` is counterfactual, whatever the `responsibility`. After the changes of `plan`, the
    audit holds.
    """

    holds: bool
    k: int
    smallest: Rank
    degree: Rank
    groups: list[Group] = field(repr=False)
    complete: bool = field(repr=False)
    shares: dict[str, float] | None = field(repr=False)
    violations: list[str] = field(repr=False)
    idle: list[str] | None = field(repr=False)
    fixes: list[Fix] = field(repr=False)
    plan: list[str] | None = field(repr=False)
    responsibility: str = field(repr=False)
    engines: tuple[str, ...] = field(repr=False)
    mended: Mechanism | None = field(repr=False, metadata=NOT_JSON)
    scopes: list[Scope] = field(default_factory=list, repr=False, metadata=NOT_JSON)

    def __bool__(self) -> bool:
        return self.holds

    def to_dict(self) -> dict[str, object]:
        return {**super().to_dict(), "assumptions": self.assumptions}

    def fixed(self) -> Mechanism:
        """The mechanism after the plan."""
        if self.mended is None:
            raise InputError("there is no plan")
        return self.mended

    def save_fixed(self, path: StrPath) -> None:
        """Write it: as a process file if it is a process, and never over the file that was read."""
        require_writable(self.mechanism, str(path))
        write_whole(path, fixed_text(self.mechanism, self.fixed(), self.scopes, str(path)))


def audit(
    mechanism: Subject,
    k: int | None = None,
    *,
    responsibility: str | None = None,
    bimodal: bool = False,
    limit: int = MOST_GROUPS,
    strict: bool = False,
    timeout: float | None = None,
) -> Audit:
    """Find the groups whose failure is enough for harm, and changes after which each has `k`.

    By default `k` is that of a process file, or 2, and `responsibility` is contributory.
    """
    notion = chosen_notion(responsibility or (None if bimodal else Notion.CONTRIBUTORY), bimodal)
    whole_number(limit, 1, "the limit")
    with asking(mechanism, strict, timeout) as mechanism:
        k = whole_number((mechanism.origin.k or DEFAULT_K) if k is None else k, 1, "k")
        _require_harm(mechanism)
        judgement, violations = judge(mechanism, k, notion, "auto"), broken_rules(mechanism)
        listed = judgement.engines.groups(limit + 1)
        if listed[0][0].bit_count() != judgement.degree:
            raise Disagreement("the first group that is listed is not the smallest")
        plain = (
            judgement
            if notion is Notion.COUNTERFACTUAL
            else judge(mechanism, k, Notion.COUNTERFACTUAL, "auto")
        )
        groups = sorted(
            (_group(mechanism, k, *pair) for pair in listed[:limit]),
            key=lambda g: (len(g.agents), g.agents, g.harm),
        )
        complete, holds = len(listed) <= limit, not (judgement.violation or violations)
        exact = shares({group for group, _ in listed}) if complete and judgement.degree else None
        by_share = sorted((exact or {}).items(), key=lambda item: -item[1])
        deciding = sorted(set(mechanism.today.owner.values()))
        involved = {a for group, _ in listed for a in members(group)}
        fixes, changes, mended = ([], [], mechanism) if holds else _mend(mechanism, k, notion)
        return Audit(
            mechanism,
            holds=holds,
            k=k,
            smallest=judgement.degree,
            degree=plain.degree,
            groups=groups,
            complete=complete,
            shares={mechanism.agents[a]: float(share) for a, share in by_share} or None,
            violations=violations,
            idle=[mechanism.agents[a] for a in deciding if a not in involved] if complete else None,
            fixes=fixes,
            plan=None if mended is None else [change.text for change in changes],
            responsibility=notion.value,
            engines=judgement.engines.ran(),
            mended=mended and with_k(mended, k),
            scopes=[change.scope for change in changes],
        )


def _require_harm(mechanism: Mechanism) -> None:
    graph = mechanism.graph
    if not graph.harmful:
        raise InputError(
            f"an audit needs a harm. Mark one in the file, or give {option('harmful')}."
        )
    if lost := sorted(graph.harmful.difference(distances(graph.successors, graph.initial))):
        raise InputError(
            f"the harm {listing(mechanism.node_names.of(lost))} cannot be reached, so an audit of "
            "it would say nothing. Look for a way that is missing, or take the mark off."
        )


def _group(mechanism: Mechanism, k: int, group: int, path: list[int]) -> Group:
    names, required = list(mechanism.node_names.of(path)), mechanism.required.get(path[-1], k)
    agents = [mechanism.agents[a] for a in members(group)]
    return Group(agents, names[-1], names, required, steps_along(mechanism, names))


def _mend(
    mechanism: Mechanism, k: int, notion: Notion
) -> tuple[list[Fix], list[Change], Mechanism | None]:
    before = Standing(mechanism, k, notion)
    mending = Mending(before)

    def shows(after: Standing) -> bool:
        """Whether its gain is one of those that a fix reports."""
        gain = (-after.smallest, len(after.small)) < (-before.smallest, len(before.small))
        return gain or len(after.violations) < len(before.violations)

    helpful = [o for o in mending.helpful[:_MOST_FIXES] if shows(o.after)]
    if not any(o.after.holds for o in helpful) and (newcomers := mending.by_newcomers):
        helpful.append(newcomers)
    fixes = [
        Fix(o.change.text, o.after.smallest, len(o.after.small), o.after.holds) for o in helpful
    ]
    if (found := mending.plan()) is None:
        return fixes, [], None
    changes, after = found
    if judge(after.mechanism, k, notion, "auto").violation:
        raise Disagreement("the plan does not pass `verify`")
    original, mended = mechanism.origin.source, after.mechanism.origin.source
    scopes = [change.scope for change in changes]
    if original and mended and (side_effect := next(side_effects(original, mended, scopes), None)):
        raise Disagreement(f"the plan has a change that it does not state: {side_effect}")
    return fixes, changes, after.mechanism
