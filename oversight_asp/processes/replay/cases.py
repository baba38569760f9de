"""Going through the cases of a log. Each distinct pattern of events is judged once."""

from collections import Counter
from collections.abc import Hashable, Iterable, Iterator, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from itertools import chain

from oversight_asp.formats.logs.log import EventLog
from oversight_asp.processes.replay.judge import CaseVerdict, Judge
from oversight_asp.processes.replay.vocabulary import Meaning
from oversight_asp.runtime.progress import report_progress
from oversight_asp.text.lookalikes import spelling_key

TOO_FEW, BYPASSED = "too_few", "bypassed"
_CASES_BETWEEN_REPORTS = 2000


@dataclass(frozen=True, slots=True)
class CaseFinding:
    """A gap in control that one recorded case shows. It is no accusation.

    Attributes
    ----------
    case : str
        The id of the case.
    kind : str
        "too_few", "bypassed", "apart" or "not_allowed".
    people : list of str
        For the first two kinds, those who were responsible. For the others, the one login.
    steps : list of str
        The steps at which they were responsible, that were skipped, that are apart, or that the
        login is not on.

    Examples
    --------
    >>> import oversight_asp as oa
    >>> files = oa.init(".")
    >>> oa.replay("instances/process.toml", "instances/refunds.csv").findings[0]
    CaseFinding(case='R-1003', kind='too_few', people=['Kim'], steps=['request', 'pay'])
    """

    case: str
    kind: str
    people: list[str]
    steps: list[str]


@dataclass
class Pattern:
    """The cases that are the same but for their people. `logins` are those of the first of them."""

    judgement: CaseVerdict
    logins: Sequence[str | None]
    first_case: str
    findings: list[CaseFinding]  # of the first case
    cases: int = 0


@dataclass
class Tally:
    """All that is found in a log."""

    patterns: list[Pattern] = field(default_factory=list)
    findings: list[CaseFinding] = field(default_factory=list)
    acted_alone: Counter[str] = field(default_factory=Counter)  # cases, by person
    # Cases with no finding up to their first harm, in which it happens again.
    harmed_again: list[str] = field(default_factory=list)


class Cases:
    """A log in the terms of a process. The lists have an entry for each deed of the log."""

    def __init__(self, log: EventLog, judge: Judge, k: int):
        self._log, self._judge, self._k = log, judge, k
        vocabulary = judge.vocabulary
        self.meaning_of = {
            activity: vocabulary.meaning(activity)
            for activity in {deed.activity for deed in log.deeds}
        }
        self._meanings = [self.meaning_of[deed.activity] for deed in log.deeds]
        self.logins = _as_the_process_spells(judge, [deed.login for deed in log.deeds])
        named = [(i, meaning) for i, meaning in enumerate(self._meanings) if meaning]
        self._harms = {i for i, meaning in named if vocabulary.is_harm(meaning)}
        self._maybe_harms = {i for i, meaning in named if vocabulary.may_be_harm(meaning)}
        # Deeds get the same number if they mean the same, and their logins are of one kind.
        kind_of = {login: judge.kind_of(login) for login in set(self.logins)}
        numbers: dict[Hashable, int] = {}
        self._numbers = {
            i: numbers.setdefault((meaning, kind_of[self.logins[i]]), len(numbers))
            for i, meaning in named
        }

    @cached_property
    def events_by_deed(self) -> Counter[int]:
        """How many events each deed has."""
        return Counter(chain.from_iterable(self._log.cases.values()))

    def tally(self) -> Tally:
        """Judge every case that reached harm."""
        tally, numbers = Tally(), self._numbers
        patterns: dict[tuple[tuple[int, ...], tuple[int, ...]], Pattern] = {}
        for done, (case, all_deeds) in enumerate(self._log.cases.items()):
            if done % _CASES_BETWEEN_REPORTS == 0:
                report_progress("Judging the cases", done, len(self._log.cases))
            named = [deed for deed in all_deeds if deed in numbers]
            deeds = self._up_to_harm(named)
            if not deeds:
                continue
            logins = [self.logins[deed] for deed in deeds]
            key = tuple([numbers[deed] for deed in deeds]), tuple(map(logins.index, logins))
            if key not in patterns:
                patterns[key] = self._pattern(case, deeds, logins)
            pattern = patterns[key]
            pattern.cases += 1
            _add_case(tally, pattern, case, logins)
            if len(named) > len(deeds) and not pattern.findings and self._repeats_harm(named):
                tally.harmed_again.append(case)
        tally.patterns = list(patterns.values())
        return tally

    def _up_to_harm(self, deeds: list[int]) -> list[int]:
        """Return the deeds up to the one that reached harm, or none if the case did not."""
        harm = next(filter(self._harms.__contains__, deeds), None)
        end = 0 if harm is None else deeds.index(harm) + 1
        if not self._maybe_harms.isdisjoint(deeds):
            meanings = self._meanings_of(deeds[: end or None])
            # Where it is in doubt whether a choice led to harm, a later event may settle it.
            position = self._judge.first_choice_of_harm(meanings, wins_ties=not end)
            end = end if position is None else position + 1
        return deeds[:end]

    def _repeats_harm(self, deeds: list[int]) -> bool:
        harms = [self._meanings[deed] for deed in deeds if deed in self._harms]
        return len(harms) > 1 and len(set(harms)) < len(harms)

    def _meanings_of(self, deeds: list[int]) -> tuple[Meaning, ...]:
        return tuple(filter(None, (self._meanings[deed] for deed in deeds)))

    def _pattern(self, case: str, deeds: list[int], logins: list[str | None]) -> Pattern:
        judgement = self._judge.judge(self._meanings_of(deeds), logins)
        return Pattern(judgement, logins, case, list(self._findings(case, judgement)))

    def _findings(self, case: str, judgement: CaseVerdict) -> Iterator[CaseFinding]:
        def names(ids: Iterable[str]) -> list[str]:
            return list(dict.fromkeys(map(self._judge.vocabulary.shown_as, ids)))

        own_count = self._judge.net.harms.get(judgement.harm)
        if judgement.skipped is not None:
            yield CaseFinding(case, BYPASSED, judgement.responsible, names(judgement.skipped))
        elif len(judgement.responsible) < (self._k if own_count is None else own_count):
            steps = names(id for id, _ in judgement.blamed)
            yield CaseFinding(case, TOO_FEW, judgement.responsible, steps)
        for kind, login, ids in judgement.breaches:
            yield CaseFinding(case, kind, [login], names(ids))


def _add_case(tally: Tally, pattern: Pattern, case: str, logins: list[str | None]) -> None:
    """Give a case the findings of its pattern, with its own people in them."""
    responsible = pattern.judgement.responsible
    is_alone = len(responsible) == 1 and pattern.judgement.skipped is None
    if not (pattern.findings or is_alone):
        return
    own = dict(zip(pattern.logins, logins, strict=True))
    for finding in pattern.findings:
        people = sorted([own.get(person) or person for person in finding.people])
        tally.findings.append(CaseFinding(case, finding.kind, people, list(finding.steps)))
    if is_alone:
        tally.acted_alone[own.get(responsible[0]) or responsible[0]] += 1


def _as_the_process_spells(judge: Judge, logins: list[str | None]) -> list[str | None]:
    known = judge.rules.logins.union(judge.net.logins(), judge.net.people())
    spelling = {spelling_key(name): name for name in sorted(known)}
    return [
        login if login is None or login in known else spelling.get(spelling_key(login), login)
        for login in logins
    ]
