"""The audit as a page, for a reader who has never seen the paper. audit.html has its words."""

from typing import NamedTuple

from oversight_asp.api.audit import Audit, Group
from oversight_asp.display import text
from oversight_asp.display.presenter import Presenter
from oversight_asp.display.scene import Scene
from oversight_asp.text.messages import listing
from oversight_asp.views import audit as sentences
from oversight_asp.views.page.rendering import inline_svg, render, warn_if_no_pictures
from oversight_asp.views.presenting import presenter_of

_MOST_GROUPS = 300


class _ShownGroup(NamedTuple):
    number: int
    size: int
    is_finding: bool
    who: str
    way: str
    marks: list[str]


def audit_page(audit: Audit, *, title: str = "Audit") -> str:
    """Make one HTML page with the verdict, the groups on a picture, the shares and the plan.

    Parameters
    ----------
    audit : Audit
        What `audit` returned.
    title : str
        The heading of the page.

    Returns
    -------
    str
        The page. It needs no other file and no network. Its picture needs the graphviz extra.

    Examples
    --------
    >>> import oversight_asp as oa
    >>> gate = oa.Mechanism([("ask", "pay"), ("ask", "no")], "ask", "pay", control={"ann": "ask"})
    >>> "ann could do it alone." in oa.audit_page(oa.audit(gate))
    True
    """
    warn_if_no_pictures()
    presenter = presenter_of(audit.mechanism)
    groups = [_shown(presenter, i, group) for i, group in enumerate(audit.groups[:_MOST_GROUPS])]
    findings = [group for group in groups if group.is_finding]
    first = (findings or groups)[0].number
    picture = inline_svg(Scene(audit.mechanism, path=audit.groups[first].path, stress_path=False))
    for_script = [{"who": group.who, "way": group.way, "marks": group.marks} for group in groups]
    alone = dict.fromkeys(group.agents[0] for group in audit.groups if len(group.agents) == 1)
    return render(
        "audit.html",
        title=title,
        audit=audit,
        sentences=sentences,
        alone=list(alone),
        groups=groups,
        findings=findings,
        picture=picture,
        assumptions=list(dict.fromkeys([*audit.assumptions, *audit.warnings])),
        engines=text.engines_line(audit.engines, "passed each group"),
        data={"groups": for_script, "first": first, "pictured": picture is not None},
    )


def _shown(presenter: Presenter, number: int, group: Group) -> _ShownGroup:
    size = len(group.agents)
    way = text.joined(
        presenter.path_phrases(group.path, group.steps), " → ", head=14, tail=6, gap="…"
    )
    return _ShownGroup(
        number,
        size,
        is_finding=size < group.required or size <= 1,
        who=text.printable(listing(group.agents, 12) or "Nobody"),
        way=text.printable(way),
        marks=presenter.path_marks(group.path),
    )
