"""Does today's control ensure k-oversight?"""

from dataclasses import dataclass, field
from typing import Any

from oversight_asp.api.result import IF_ANY, Result, Subject, asking, by_name
from oversight_asp.checks.staffing import broken_rules
from oversight_asp.errors import Undecided, warn
from oversight_asp.model.bounds import Bounds
from oversight_asp.model.graph import Rank
from oversight_asp.model.groups import members
from oversight_asp.model.mechanism import Mechanism
from oversight_asp.model.names import whole_number
from oversight_asp.model.notion import Notion, chosen_notion
from oversight_asp.model.telling import Taken, steps_along
from oversight_asp.verification.choice import Engine, require_engine
from oversight_asp.verification.judgement import Judgement, judge


@dataclass(frozen=True)
class Witness:
    """A path to harm, the agents responsible along it, and how many that harm requires.

    `order` is that of higher-order responsibility, and is None where nobody is responsible.
    In a process, `steps` tells the path.
    """

    path: list[str]
    responsible: list[str]
    required: int
    order: int | None = field(default=None, repr=False)
    steps: list[Taken] | None = field(default=None, repr=False, metadata=IF_ANY)


@dataclass(frozen=True)
class Verdict(Result):
    """`witness` leads to a harm that has too few responsible agents, or else has the fewest.

    `certified` says that the checker, too, has ruled out every smaller group. `vacuous` says that
    no harm can be reached. `violations` are the staffing rules that today's control breaks.
    """

    holds: bool
    k: int
    degree: Rank
    max_oversight: Rank
    witness: Witness | None = field(repr=False)
    bimodal: bool = field(repr=False)
    engines: tuple[str, ...] = field(repr=False)
    certified: bool = field(repr=False)
    rho: dict[str, Rank] | None = field(default=None, repr=False)
    able: dict[str, list[str]] | None = field(default=None, repr=False)
    vacuous: bool = field(default=False, repr=False)
    violations: list[str] = field(default_factory=list, repr=False)
    responsibility: str = field(default=Notion.COUNTERFACTUAL.value, repr=False)

    def __bool__(self) -> bool:
        return self.holds

    def to_dict(self) -> dict[str, Any]:
        absent = ("rho", "able") if self.rho is None else ()
        keys = {key: value for key, value in super().to_dict().items() if key not in absent}
        if self.witness and self.responsibility != Notion.HIGHER_ORDER:
            del keys["witness"]["order"]
        return keys


def verify(
    mechanism: Subject,
    k: int | None = None,
    *,
    responsibility: str | None = None,
    bimodal: bool = False,
    nodes: bool = False,
    engine: Engine = "auto",
    strict: bool = False,
    timeout: float | None = None,
) -> Verdict:
    """Whether `k` agents are responsible along every path to harm, under today's control.

    `k` is by default that of a process file, or 1.
    With `nodes`, also the responsibility index and the able agents at every node.

    >>> edges = [("a", "b"), ("a", "ok"), ("b", "harm"), ("b", "ok")]
    >>> verify(Mechanism(edges, "a", "harm", control={"ann": ["a", "b"]}), k=2)
    Verdict(holds=False, k=2, degree=1, max_oversight=2)
    """
    require_engine(engine)
    notion = chosen_notion(responsibility, bimodal)
    with asking(mechanism, strict, timeout) as mechanism:
        k = whole_number((mechanism.origin.k or 1) if k is None else k, 1, "k")
        violations, bounds = broken_rules(mechanism), Bounds()
        if violations:
            more = f"; and {len(violations) - 5:,} more" if len(violations) > 5 else ""
            warn(f"today's control breaks {'; '.join(violations[:5])}{more}")
        try:
            judgement = judge(mechanism, k, notion, engine, nodes, bounds)
            return _verdict(mechanism, k, notion, judgement, nodes, violations)
        except Undecided as limit:
            raise bounds.added_to(limit, "The degree is") from None


def _verdict(
    mechanism: Mechanism,
    k: int,
    notion: Notion,
    judgement: Judgement,
    nodes: bool,
    violations: list[str],
) -> Verdict:
    graph, agents, engines = mechanism.graph, mechanism.agents, judgement.engines
    witness = rho = able = None
    if shown := judgement.violation or judgement.fewest:
        group, path = shown
        witness = Witness(
            path=[graph.names[v] for v in path],
            responsible=[agents[a] for a in members(group)],
            required=mechanism.required.get(path[-1], k),
            order=engines.replay.order(path),
            steps=steps_along(mechanism, [graph.names[v] for v in path]),
        )
    if nodes:
        rho = by_name(graph, engines.rho(judgement.degree))
        names = ([agents[a] for a in members(group)] for group in engines.able())
        able = dict(zip(graph.names, names, strict=True))
    return Verdict(
        mechanism,
        holds=judgement.violation is None,
        k=k,
        degree=judgement.degree,
        max_oversight=judgement.most,
        witness=witness,
        bimodal=notion is Notion.BIMODAL,
        engines=engines.ran(),
        certified=engines.certified,
        rho=rho,
        able=able,
        vacuous=witness is None,
        violations=violations,
        responsibility=notion.value,
    )
