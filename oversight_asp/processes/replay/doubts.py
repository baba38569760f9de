"""Signs that a log was not understood. A log that passes for that reason would be a wrong yes."""

import re
from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from functools import cache, cached_property
from pathlib import Path

from oversight_asp.formats.logs.log import EventLog
from oversight_asp.processes.replay.cases import Cases, Pattern
from oversight_asp.processes.replay.judge import Judge
from oversight_asp.processes.replay.vocabulary import Meaning
from oversight_asp.runtime.limits import check_time
from oversight_asp.text.lookalikes import (
    lookalikes,
    normalized_name,
    plain_words,
    same_but_for_domain,
)
from oversight_asp.text.messages import counted, listing, nearest, quoted
from oversight_asp.text.spelling import is_misspelling

_MACHINE = re.compile(
    r"\b(system|batch|bot|robot|rpa|automation|automatic|daemon|scheduler|cron)\d*\b"
)


class Doubts:
    """The warnings and assumptions about one log."""

    def __init__(self, log: EventLog, judge: Judge, cases: Cases):
        self._log, self._judge, self._cases = log, judge, cases
        self._net, self._vocabulary = judge.net, judge.vocabulary
        self.ignored: Counter[str] = Counter()  # events, by activity
        for deed, events in cases.events_by_deed.items():
            if cases.meaning_of[log.deeds[deed].activity] is None:
                self.ignored[log.deeds[deed].activity] += events
        self._meanings = set(filter(None, cases.meaning_of.values()))

    def near_misses(self) -> Iterator[str]:
        """Warn of each ignored activity that is nearly the name of a step."""
        names = {normalized_name(name): name for name in self._names_that_matter()}
        harms = [plain_words(self._net.steps[id].name) for id in self._net.harms]
        for activity, events in self.ignored.most_common():
            check_time()
            typed = normalized_name(activity)
            meant = next((name for plain, name in names.items() if _is_near(typed, plain)), None)
            meant = meant or next(
                (harm for harm in harms if plain_words(activity).startswith(f"{harm} ")), None
            )
            if meant:
                how_many = counted(events, "event")
                yield f'the activity "{activity}" is ignored ({how_many}), but is nearly "{meant}"'

    def _names_that_matter(self) -> Iterator[str]:
        for id, step in self._net.steps.items():
            if step.kind in ("task", "end") or step.seats or id in self._net.harms:
                yield from (step.name, *step.aliases)
        yield from (label for _, label in sorted(self._vocabulary.straight_to_harm))

    def missing_steps(self) -> Iterator[str]:
        """Warn of each harm, and each step of people, that no event names."""
        vocabulary = self._vocabulary
        named = {id for meaning in self._meanings for id in self._steps_named(meaning)}
        choices = {choice for meaning in self._meanings for choice in meaning.choices}
        named |= {
            link.target for link in self._net.links if (link.source, link.label) in choices
        }.intersection(self._net.harms)
        for id, step in self._net.steps.items():
            if id not in named and (step.is_decided_by_people or id in self._net.harms):
                name = vocabulary.shown_as(id)
                guess = nearest(name, list(self.ignored))
                hint = f'. Is it "{guess}"?' if guess else ""
                kind = "harm" if id in self._net.harms else "step"
                yield f'the {kind} "{name}" never occurs in the log{hint}'

    def _steps_named(self, meaning: Meaning) -> Iterator[str]:
        for id in meaning.steps:
            yield from (id, *self._vocabulary.splits_of.get(id, ()))
        yield from (id for id, _ in meaning.choices)

    def overruled(self, patterns: Iterable[Pattern]) -> Iterator[str]:
        """Warn of cases that have no finding only because their reading passes over a refusal."""
        ends_safely = cache(self._vocabulary.ends_safely)
        found = [
            pattern
            for pattern in patterns
            if not pattern.findings and any(map(ends_safely, pattern.judgement.passed_over))
        ]
        if found:
            cases = counted(sum(pattern.cases for pattern in found), "case")
            yield (
                f"{cases} with no finding reached harm after an event that should have ended it, "
                f"such as {found[0].first_case}. If a case can be reopened, say so in the process."
            )

    def repeated_harms(self, cases: Sequence[str]) -> Iterator[str]:
        """Warn of cases that have no finding, but reached harm again without being judged."""
        if cases:
            yield (
                f"{counted(len(cases), 'case')} with no finding reached harm more than once, such "
                f"as {cases[0]}. Only the first time is judged. To judge the others, give each a "
                "case of its own."
            )

    def about_people(self) -> Iterator[str]:
        """Warn of logins that may not each be one more person."""
        logins = sorted(filter(None, self._events_at_seats))
        yield from lookalikes(logins, "people")
        yield from same_but_for_domain(logins)
        own = [login for login in logins if login in self._net.users_of(login)]
        if machines := [login for login in own if _MACHINE.search(plain_words(login))]:
            yield (
                f"{listing(machines)} may be a program, but counts as a person. Under [accounts], "
                "say who can use such a login. If no person decides its step, mark that blind."
            )
        if teams := [login for login in self._net.logins() if login in self._cases.meaning_of]:
            yield (
                f"{quoted(teams)} is taken for a person, but is an activity. To make each "
                f'activity a team, name the log: staff = "{Path(self._log.name).name}"'
            )

    @cached_property
    def _events_at_seats(self) -> Counter[str | None]:
        """For each login, its events at the steps that people decide."""
        steps, at_seats = self._net.steps, set()
        for activity, meaning in self._cases.meaning_of.items():
            if meaning and any(steps[id].is_decided_by_people for id in self._steps_named(meaning)):
                at_seats.add(activity)
        events: Counter[str | None] = Counter()
        for deed, count in self._cases.events_by_deed.items():
            if self._log.deeds[deed].activity in at_seats:
                events[self._cases.logins[deed]] += count
        return events

    def assumptions(self, is_staff_list: bool) -> Iterator[str]:
        """Yield what was taken on trust about the log."""
        if anonymous := self._events_at_seats[None]:
            yield f"an event without a person adds nobody, and steps of people have {anonymous:,}"
        if is_staff_list:
            yield "the log is its own staff list, so whoever did an activity was allowed to"
        if unchecked := dict.fromkeys(map(self._vocabulary.shown_as, self._judge.rules.unchecked)):
            yield f"anyone may do {quoted(unchecked)}, since no team says who is in the lane"
        meanings = self._cases.meaning_of.items()
        if doubtful := sorted(
            name for name, meaning in meanings if meaning and self._vocabulary.may_be_harm(meaning)
        ):
            yield (
                f"{quoted(doubtful)} reaches harm only where the earlier events lead to "
                "a step at which it does"
            )


def _is_near(typed: str, meant: str) -> bool:
    """Names that differ in their digits, as "check 1" and "check 2" do, are two names."""
    if re.findall(r"\d+", typed) != re.findall(r"\d+", meant):
        return False
    return typed == meant or is_misspelling(typed, meant)
