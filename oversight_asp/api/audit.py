"""The question of `audit`: who must fail together for harm to happen, and what should change?"""

from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass, field
from typing import Any

from oversight_asp.api.result import Result, agents_in
from oversight_asp.api.subject import Subject, as_unfolded, question_about, steps_along
from oversight_asp.checks.staffing import broken_rules
from oversight_asp.errors import Disagreement, InputError, Undecided, option
from oversight_asp.model.graph import Rank
from oversight_asp.model.groups import HarmfulPath, members
from oversight_asp.model.mechanism import Mechanism
from oversight_asp.model.notion import Notion, chosen_notion
from oversight_asp.processes.audit.shares import shares
from oversight_asp.processes.plan.change import Scope
from oversight_asp.processes.plan.planner import Outcome
from oversight_asp.processes.plan.remedy import Remedy, find_remedy
from oversight_asp.processes.plan.writing import DEFAULT_K, fixed_text, require_writable, with_k
from oversight_asp.processes.pools.choice import judge_process
from oversight_asp.processes.pools.engines import GroupsCutShort
from oversight_asp.processes.unfold.steps import Taken
from oversight_asp.runtime.files import StrPath, write_whole
from oversight_asp.runtime.json_fields import IN_JSON_IF_SET, NOT_IN_JSON
from oversight_asp.runtime.limits import share_of_time
from oversight_asp.text.messages import listing, whole_number
from oversight_asp.verification.engines import Engines
from oversight_asp.verification.judgement import Judgement

MOST_GROUPS = 1000
_SHARE_OF_EACH_PART = 0.7


@dataclass(frozen=True)
class Group:
    """People whose failure is enough for a harm, and of whom none can be spared.

    Attributes
    ----------
    agents : list of str
        The people.
    harm : str
        The harmful node that can then be reached.
    path : list of str
        A path to it, along which just these people are responsible.
    required : int
        How many people that harm requires.
    steps : list of Taken or None
        The path in the steps of a process. None if the mechanism is not that of a process.

    Examples
    --------
    >>> import oversight_asp as oa
    >>> gate = oa.Mechanism([("ask", "pay"), ("ask", "no")], "ask", "pay", control={"ann": "ask"})
    >>> oa.audit(gate).groups
    [Group(agents=['ann'], harm='pay')]
    """

    agents: list[str]
    harm: str
    path: list[str] = field(repr=False)
    required: int = field(repr=False)
    steps: list[Taken] | None = field(default=None, repr=False, metadata=IN_JSON_IF_SET)


@dataclass(frozen=True)
class Fix:
    """One change that helps, and how the audit stands after that change alone.

    Attributes
    ----------
    change : str
        The change, in words.
    smallest : int or math.inf
        The size of the smallest group after it.
    too_small : int
        How many groups are still too small.
    holds : bool
        Whether the audit then holds.

    Examples
    --------
    >>> import oversight_asp as oa
    >>> gate = oa.Mechanism([("ask", "pay"), ("ask", "no")], "ask", "pay", control={"ann": "ask"})
    >>> fix = oa.audit(gate, k=2).fixes[0]
    >>> fix.smallest, fix.holds
    (2, True)
    """

    change: str
    smallest: Rank
    too_small: int
    holds: bool


@dataclass(frozen=True)
class Audit(Result):
    """The result of `audit`. It is true if the audit holds.

    Attributes
    ----------
    holds : bool
        Whether every group is as large as its harm requires, and no staffing rule is broken.
    k : int
        How many people a harm requires, unless it has a count of its own.
    smallest : int or math.inf
        The size of the smallest group.
    degree : int, math.inf or None
        The degree under counterfactual responsibility, which is what `verify` gives by default.
        None if it is unfinished.
    groups : list of Group
        The minimal groups, smallest first.
    complete : bool
        Whether `groups` has them all.
    shares : dict or None
        Each person's Shapley share of the groups, the largest first. None if it is not known.
    violations : list of str
        The staffing rules that are broken.
    idle : list of str or None
        Those who decide something, and yet are in no group. None unless the list is complete.
    fixes : list of Fix
        Single changes that help, the best first.
    plan : list of str or None
        Changes after which the audit holds. Empty if it holds now, and None if none were found.
    responsibility : str
        The notion of responsibility.
    engines : tuple of str
        The engines that gave this answer.
    unfinished : list of str
        Which of "groups", "shares", "degree" and "plan" were cut short by a limit. `holds` and
        `smallest` are exact even then.

    Examples
    --------
    >>> import oversight_asp as oa
    >>> gate = oa.Mechanism([("ask", "pay"), ("ask", "no")], "ask", "pay", control={"ann": "ask"})
    >>> result = oa.audit(gate, k=2)
    >>> bool(result), result.shares
    (False, {'ann': 1.0})
    """

    holds: bool
    k: int
    smallest: Rank
    degree: Rank | None
    groups: list[Group] = field(repr=False)
    complete: bool = field(repr=False)
    shares: dict[str, float] | None = field(repr=False)
    violations: list[str] = field(repr=False)
    idle: list[str] | None = field(repr=False)
    fixes: list[Fix] = field(repr=False)
    plan: list[str] | None = field(repr=False)
    responsibility: str = field(repr=False)
    engines: tuple[str, ...] = field(repr=False)
    mended: Mechanism | None = field(repr=False, metadata=NOT_IN_JSON)
    scopes: list[Scope] = field(default_factory=list, repr=False, metadata=NOT_IN_JSON)
    unfinished: list[str] = field(default_factory=list, repr=False)

    def __bool__(self) -> bool:
        return self.holds

    def _json_keys(self) -> dict[str, Any]:
        return {**super()._json_keys(), "assumptions": self.assumptions}

    def fixed(self) -> Mechanism:
        """Return the mechanism after the changes of the plan.

        Returns
        -------
        Mechanism

        Raises
        ------
        InputError
            If no plan was found.
        Undecided
            If it is a process with too many states. `save_fixed` has no such limit.

        Examples
        --------
        >>> import oversight_asp as oa
        >>> edges = [("ask", "pay"), ("ask", "no")]
        >>> gate = oa.Mechanism(edges, "ask", "pay", control={"ann": "ask"})
        >>> oa.audit(oa.audit(gate, k=2).fixed(), k=2).holds
        True
        """
        mended = self._after_plan()
        unfolded = as_unfolded(mended)
        return unfolded.in_full() if unfolded else mended

    def _after_plan(self) -> Mechanism:
        if self.mended is None:
            raise InputError("there is no plan")
        return self.mended

    def save_fixed(self, path: StrPath) -> None:
        """Write the mechanism after the plan. A process is written as a process file.

        Parameters
        ----------
        path : str or path
            The new file. Its extension gives the format, and is .toml for a process.

        Raises
        ------
        InputError
            If no plan was found, or `path` is the process file that was read.

        Examples
        --------
        >>> import oversight_asp as oa
        >>> edges = [("ask", "pay"), ("ask", "no")]
        >>> gate = oa.Mechanism(edges, "ask", "pay", control={"ann": "ask"})
        >>> oa.audit(gate, k=2).save_fixed("fixed.lp")
        >>> oa.audit("fixed.lp", k=2).holds
        True
        """
        require_writable(self.mechanism, str(path))
        write_whole(path, fixed_text(self.mechanism, self._after_plan(), self.scopes, str(path)))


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

    Parameters
    ----------
    mechanism : Mechanism, Process, str or path
        A mechanism with control, a process, or the file of either.
    k : int, optional
        How many people a harm should require. By default it is that of a process file, or else 2.
    responsibility : str, optional
        What it is to fail. The choices are those of `verify`, but the default is "contributory".
    bimodal : bool
        Short for ``responsibility="bimodal"``.
    limit : int
        The most groups to list.
    strict : bool
        Raise InputError in place of a warning.
    timeout : float, optional
        The time limit, in seconds.

    Returns
    -------
    Audit

    Raises
    ------
    InputError
        If the input is wrong, has no harm, or has a harm that cannot be reached.
    Undecided
        If a limit is reached before the verdict is known.

    Examples
    --------
    >>> import oversight_asp as oa
    >>> edges = [("a", "b"), ("a", "ok"), ("b", "harm"), ("b", "ok")]
    >>> oa.audit(oa.Mechanism(edges, "a", "harm", control={"ann": "a", "bo": "b"}))
    Audit(holds=True, k=2, smallest=2, degree=2)
    """
    notion = chosen_notion(responsibility, bimodal, default=Notion.CONTRIBUTORY)
    whole_number(limit, 1, "the limit")
    with question_about(mechanism, strict, timeout, pools_for=notion) as mechanism:
        if k is None:
            k = mechanism.origin.k or DEFAULT_K
        k = whole_number(k, 1, "k")
        _require_harm(mechanism)
        judgement = judge_process(mechanism, k, notion, "auto")
        violations = broken_rules(mechanism)
        holds = judgement.violation is None and not violations

        # The verdict is known now. Each part that follows has a value to fall back on.
        unfinished: list[str] = []
        found, complete = _witnesses(judgement), False
        with _unless_undecided("groups", unfinished):
            try:
                found = judgement.engines.groups(
                    limit + 1
                )  # One more shows whether there are more.
            except GroupsCutShort as cut_short:
                found = list({each.group: each for each in cut_short.found + found}.values())
                raise
            complete = len(found) <= limit
        if found[0].size != judgement.degree:
            raise Disagreement("the first group that is listed is not the smallest")
        by_share = None
        if complete and judgement.degree > 0:
            with _unless_undecided("shares", unfinished):
                by_share = _shares(mechanism, found)
        degree = judgement.degree if notion is Notion.COUNTERFACTUAL else None
        if degree is None:
            with _unless_undecided("degree", unfinished):
                degree = judge_process(mechanism, k, Notion.COUNTERFACTUAL, "auto").degree
        remedy = Remedy([], [], mechanism if holds else None)
        if not holds:
            with _unless_undecided("plan", unfinished):
                remedy = find_remedy(mechanism, k, notion)
        return Audit(
            mechanism,
            holds=holds,
            k=k,
            smallest=judgement.degree,
            degree=degree,
            groups=_groups(mechanism, k, judgement.engines, found[:limit]),
            complete=complete,
            shares=by_share,
            violations=violations,
            idle=_idle(mechanism, found) if complete else None,
            fixes=[_fix(outcome) for outcome in remedy.single_changes],
            plan=[change.text for change in remedy.plan] if remedy.mended else None,
            responsibility=notion.value,
            engines=judgement.engines.ran(),
            mended=with_k(remedy.mended, k) if remedy.mended else None,
            scopes=[change.scope for change in remedy.plan],
            unfinished=unfinished,
        )


@contextmanager
def _unless_undecided(part: str, unfinished: list[str]) -> Iterator[None]:
    """Give one part of an audit most of the time that is left, and note it if a limit ends it."""
    try:
        with share_of_time(_SHARE_OF_EACH_PART):
            yield
    except Undecided:
        unfinished.append(part)


def _witnesses(judgement: Judgement) -> list[HarmfulPath]:
    """Return the groups that the verdict rests on: a smallest one, and one that is too small."""
    found = [judgement.fewest] if judgement.fewest else []
    if judgement.violation and judgement.violation != judgement.fewest:
        found.append(judgement.violation)
    return found


def _require_harm(mechanism: Mechanism) -> None:
    graph = mechanism.graph
    if not graph.harmful:
        raise InputError(
            f"an audit needs a harm. Mark one in the file, or give {option('harmful')}."
        )
    if unreachable := sorted(graph.harmful - graph.reachable_harms()):
        raise InputError(
            f"the harm {listing(mechanism.node_names.of(unreachable))} cannot be reached, so an "
            "audit of it would say nothing. Look for a way that is missing, or take the mark off."
        )


def _groups(
    mechanism: Mechanism, k: int, engines: Engines, found: list[HarmfulPath]
) -> list[Group]:
    groups = []
    for each in found:
        path = list(mechanism.node_names.of(each.path))
        required = mechanism.harm_counts.get(each.harm, k)
        steps = steps_along(mechanism, engines, each)
        groups.append(Group(agents_in(mechanism, each.group), path[-1], path, required, steps))
    return sorted(groups, key=lambda group: (len(group.agents), group.agents, group.harm))


def _shares(mechanism: Mechanism, found: list[HarmfulPath]) -> dict[str, float] | None:
    exact = shares({each.group for each in found})
    if not exact:
        return None
    largest_first = sorted(exact, key=lambda agent: -exact[agent])
    return {mechanism.agents[agent]: float(exact[agent]) for agent in largest_first}


def _idle(mechanism: Mechanism, found: list[HarmfulPath]) -> list[str]:
    deciding = set(mechanism.today.owner.values())
    unfolded = as_unfolded(mechanism)
    if unfolded and unfolded.pools:
        in_pools = unfolded.pooled_deciders()
        deciding.update(agent for agent, name in enumerate(mechanism.agents) if name in in_pools)
    involved = {agent for each in found for agent in members(each.group)}
    return [mechanism.agents[agent] for agent in sorted(deciding - involved)]


def _fix(outcome: Outcome) -> Fix:
    after = outcome.after
    return Fix(outcome.change.text, after.smallest, len(after.too_small), after.holds)
