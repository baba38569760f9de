"""Which assignment of control works, by search alone?"""

from collections.abc import Sequence
from dataclasses import dataclass, field, replace

from oversight_asp.api.result import NOT_JSON, Result, Subject, asking
from oversight_asp.asp.search import Objective
from oversight_asp.assignment.arranging import arrange, unconstrain
from oversight_asp.assignment.diagnosis import Reason, diagnose
from oversight_asp.assignment.improvements import Found, Improvements
from oversight_asp.assignment.space import SearchSpace
from oversight_asp.errors import InputError, Undecided, option
from oversight_asp.formats.programs.rules_file import RulesFile
from oversight_asp.model.mechanism import Mechanism
from oversight_asp.model.names import whole_number
from oversight_asp.model.notion import Notion, chosen_notion
from oversight_asp.runtime.files import StrPath
from oversight_asp.runtime.limits import GROUND_GIB, GROUND_SECONDS
from oversight_asp.unfolding.unfold import reunfolded

MOST_COUNTED = 1_000_000


@dataclass(frozen=True)
class Move:
    """`role` goes to `to`. Today its nodes are with the agents in `today`."""

    role: str
    today: list[str]
    to: str


@dataclass(frozen=True)
class Design(Result):
    """`optimal` is None where nothing was optimised, and False where a limit cut the search short.

    `changes` and `moves` compare with today's control, where the agents are the file's.
    `at_ceiling` says that k is iota, above which nothing is searched.
    """

    found: bool
    k: int | None
    agents: int = field(repr=False)
    assignment: dict[str, str] = field(default_factory=dict, repr=False)
    control: dict[str, list[str]] = field(default_factory=dict, repr=False)
    agents_used: int | None = None
    changes: int | None = None
    moves: list[Move] | None = field(default=None, repr=False)
    optimal: bool | None = None
    count: int | None = None
    reason: Reason | None = None
    conflict: list[str] | None = field(default=None, repr=False)
    agents_needed: int | None = field(default=None, repr=False)
    named: bool = field(default=False, repr=False, metadata=NOT_JSON)
    responsibility: str = field(default=Notion.COUNTERFACTUAL.value, repr=False)
    at_ceiling: bool = field(default=False, repr=False)

    def __bool__(self) -> bool:
        return self.found

    def arranged(self) -> Mechanism:
        """The mechanism under the assignment that was found."""
        if not self.found:
            raise InputError("there is no arrangement, since no assignment works")
        return reunfolded(self.mechanism, self.assignment) or arrange(
            self.mechanism, self.assignment, self.named
        )


def search(
    mechanism: Subject,
    k: int | None = None,
    *,
    agents: int | None = None,
    unconstrained: bool = False,
    responsibility: str | None = None,
    bimodal: bool = False,
    count: bool = False,
    minimize: Objective | None = None,
    rules: StrPath | Sequence[StrPath] = (),
    limit: int | None = None,
    encoding: str | None = None,
    ground_timeout: float = GROUND_SECONDS,
    ground_memory: float = GROUND_GIB,
    strict: bool = False,
    timeout: float | None = None,
) -> Design:
    """Give every role to an agent so as to ensure k-oversight; without `k`, the highest that works.

    `rules` are files of the user's own rules over assign(Agent, Role), read with `encoding` and
    the limits on grounding. A count above `limit` is undecided.
    """
    for number, what in ((k, "k"), (agents, "the number of agents"), (limit, "the limit")):
        if number is not None:
            whole_number(number, 1, what)
    limit, notion = limit or MOST_COUNTED, chosen_notion(responsibility, bimodal)
    if notion is Notion.HIGHER_ORDER:
        raise InputError(
            "search does not take higher-order responsibility, since there an agent who becomes "
            "able can lower the count. `verify` takes it."
        )
    if notion is Notion.BEST_EFFORT:
        raise InputError(
            "search does not take best-effort responsibility, since it needs an agent for each "
            "move of the round. `verify` takes it."
        )
    with asking(mechanism, strict, timeout) as mechanism:
        k = k or mechanism.origin.k
        mechanism = _as_searched(mechanism, agents, unconstrained, minimize)
        file = RulesFile(rules, encoding, ground_timeout, ground_memory) if rules else None
        space = SearchSpace(mechanism, agents is None and bool(mechanism.agents), notion, file)
        improvements = Improvements(space, agents or len(mechanism.agents), k, minimize)
        best, finished = None, True
        try:
            for better in improvements.run():
                best = better
        except Undecided:
            if best is None or count:
                raise
            finished = False
        if best is None:
            pool = improvements.pool(k or 1)
            why = diagnose(space, k or 1, pool)
            zero = 0 if count else None
            failed = Design(mechanism, False, k, pool, count=zero, named=space.named, **vars(why))
            return replace(failed, responsibility=notion.value)
        ways = space.count(best.k, best.agents, limit + 1) if count else None
        if ways and ways > limit:
            raise Undecided(
                f"more than {limit:,} assignments work. Raise {option('limit')}.", lower=ways
            )
        optimal = finished if minimize or improvements.climbs or space.has_costs() else None
        return _design(space, best, best.k if improvements.climbs else k, optimal, ways)


def _as_searched(
    mechanism: Mechanism, agents: int | None, unconstrained: bool, minimize: str | None
) -> Mechanism:
    if unconstrained:
        mechanism = unconstrain(mechanism)
    if minimize not in (None, "agents", "changes"):
        raise InputError(f"cannot minimize {minimize}. Choose agents or changes.")
    if minimize == "changes" and (agents or not mechanism.agents):
        raise InputError("--minimize changes needs the file's own agents, and no --agents")
    if agents and (mechanism.allowed or mechanism.capacity):
        raise InputError(
            "--agents makes interchangeable agents, but allowed/2 or capacity/2 names the file's "
            "own. Leave out --agents, or add --unconstrained."
        )
    return mechanism


def _design(
    space: SearchSpace, best: Found, k: int | None, optimal: bool | None, ways: int | None
) -> Design:
    mechanism, assignment = space.mechanism, best.assignment
    control: dict[str, list[str]] = {agent: [] for agent in space.agent_names(best.agents)}
    moves = []
    for role, nodes in space.roles.items():
        control[assignment[role]] += mechanism.node_names.of(nodes)
        owners = dict.fromkeys(map(mechanism.today.owner.get, nodes))
        today = [mechanism.agents[a] for a in owners if a is not None]
        if None in owners or today != [assignment[role]]:
            moves.append(Move(role, today, assignment[role]))
    control = {agent: nodes for agent, nodes in control.items() if nodes}
    return Design(
        mechanism,
        found=True,
        k=k,
        agents=best.agents,
        assignment=assignment,
        control=control,
        agents_used=len(control),
        changes=len(moves) if space.named else None,
        moves=moves if space.named else None,
        optimal=optimal,
        count=ways,
        named=space.named,
        responsibility=space.notion.value,
        at_ceiling=k == space.ceiling and not mechanism.required,
    )
