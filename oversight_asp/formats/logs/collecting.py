"""Collecting the events of any reader into a log. Of each, only a time and a number are kept."""

import re
from collections import Counter
from collections.abc import Iterable, Iterator
from typing import Any

from oversight_asp.errors import InputError, option, warn
from oversight_asp.formats.logs.log import Batch, Deed, EventLog, LogOptions
from oversight_asp.formats.logs.times import TimeError, Times
from oversight_asp.formats.tables.table import clean_cell, why_damaged
from oversight_asp.text.empty_cells import EMPTY_CELL_TEXTS
from oversight_asp.text.lookalikes import clean_text, spelling_key
from oversight_asp.text.messages import listing

# What exports write where no person was recorded, in any letter case. Each would count as one more.
_NOBODY = frozenset(
    ["", "-", "--", "?", "none", "null", "(null)", "nil", "n/a", "\\n", "empty", "(blank)",
     "unknown", "unassigned", "anonymous", "__invalid__"]
)  # fmt: skip
_NO_CASE = EMPTY_CELL_TEXTS - {"NA", "NAN"}  # Some logs count their cases in letters.
_WHOLE_NUMBER = re.compile(r"\d+\.0+")
# The other transitions of the XES standard. A word that is not here may mean "complete".
_STANDARD_LIFECYCLES = frozenset(
    ["schedule", "assign", "reassign", "start", "suspend", "resume", "withdraw", "autoskip",
     "manualskip", "ate_abort", "pi_abort"]
)  # fmt: skip
_NOT_COMPLETED = -1  # stands for the deed of an event that does not count
_FEW = 0.25  # of the events. Even with a start and a scheduling for each, a third are completed.


class Collector:
    """Takes events in any order. A log has millions, so each distinct text is cleaned only once."""

    def __init__(self, name: str, options: LogOptions):
        self._log, self._times = EventLog(name, options), Times(options.dates)
        # For each case: the time and the deed of its first event, then those of its second, ...
        self._events_of: dict[str, list[Any]] = {}
        self._deed_of: dict[tuple[str, str, str], int] = {}
        self._position_of: dict[Deed, int] = {}
        self._spelling: dict[str, str] = {}
        self._not_completed: Counter[str] = Counter()
        # Times whose day and month could be swapped stay text, until the whole log has been seen.
        self._first_in_doubt: str | None = None

    def add(self, batches: Iterable[Batch], place: str) -> None:
        """Add events. `place` is put before the number of an event in a message."""
        events_of = self._events_of
        for batch in batches:
            deeds, times = self._deeds(batch, place), self._times.of_iso_texts(batch.times)
            if times is None:
                times = list(self._times_one_by_one(batch, deeds, place))
            for number, case, time, deed in zip(
                batch.numbers, batch.cases, times, deeds, strict=True
            ):
                own = events_of.get(case)
                if own is None:
                    own = events_of.setdefault(_case_id(case, place, number), [])
                if deed != _NOT_COMPLETED:
                    own += time, deed
            if _NOT_COMPLETED in deeds:
                pairs = zip(batch.lifecycles, deeds, strict=True)
                self._not_completed.update(each for each, deed in pairs if deed == _NOT_COMPLETED)

    def _deeds(self, batch: Batch, place: str) -> list[int]:
        texts = list(zip(batch.activities, batch.people, batch.lifecycles, strict=True))
        try:
            return list(map(self._deed_of.__getitem__, texts))
        except KeyError:
            for number, each in zip(batch.numbers, texts, strict=True):
                if each not in self._deed_of:
                    self._deed_of[each] = self._new_deed(*each, f"{place} {number}")
            return list(map(self._deed_of.__getitem__, texts))

    def add_empty_case(self, case: str) -> None:
        """Add a case that has no events."""
        self._events_of.setdefault(case, [])

    def finish(self) -> EventLog:
        """Put the events of each case in order, and return the log."""
        log = self._log
        log.cases, log.not_completed = self._events_of, dict(self._not_completed)
        for case, events in self._events_of.items():
            times, deeds = events[::2], events[1::2]
            if self._first_in_doubt:
                times = [self._settled(time) for time in times]
            if times != sorted(times):  # Sorting is stable, so ties keep the file's order.
                deeds = [deeds[i] for i in sorted(range(len(times)), key=times.__getitem__)]
            log.cases[case] = deeds
        _warn_of_lifecycles(log)
        return log

    def _times_one_by_one(
        self, batch: Batch, deeds: list[int], place: str
    ) -> Iterator[float | str]:
        for number, cell, deed in zip(batch.numbers, batch.times, deeds, strict=True):
            text = clean_cell(cell)
            try:
                seconds = 0.0 if deed == _NOT_COMPLETED else self._times.seconds(text)
            except TimeError as error:
                raise InputError(f"{place} {number}: {error}") from None
            if seconds is None and not self._first_in_doubt:
                self._first_in_doubt = f'{place} {number}: in "{text}"'
            yield text if seconds is None else seconds

    def _settled(self, time: float | str) -> float:
        try:
            seconds = self._times.seconds(time) if isinstance(time, str) else time
        except TimeError as error:
            raise InputError(f"{self._log.name}: {error}") from None
        if seconds is None:
            raise InputError(
                f"{self._first_in_doubt}, the day and the month could be swapped, and no other "
                f"time says which is first. Give {option('dates')} as dmy or mdy."
            )
        return seconds

    def _new_deed(self, activity: str, person: str, lifecycle: str, where: str) -> int:
        transition = clean_cell(lifecycle)
        if transition.casefold() not in ("", "complete") and transition not in EMPTY_CELL_TEXTS:
            return _NOT_COMPLETED
        name, login = clean_text(clean_cell(activity)), clean_text(clean_cell(person))
        if not name:
            raise InputError(f"{where}: it has no activity")
        if reason := why_damaged(login):
            raise InputError(f"{where}: {reason}")
        deed = Deed(name, self._login(login))
        if deed not in self._position_of:
            self._position_of[deed] = len(self._log.deeds)
            self._log.deeds.append(deed)
        return self._position_of[deed]

    def _login(self, name: str) -> str | None:
        """Spellings that differ only in case or spacing are one login, and so are 7 and 7.0."""
        if name in EMPTY_CELL_TEXTS or name.casefold() in _NOBODY:
            return None
        if _WHOLE_NUMBER.fullmatch(name):
            name = name.partition(".")[0]
        return self._spelling.setdefault(spelling_key(name), name)


def _case_id(cell: str, place: str, number: int) -> str:
    case = clean_cell(cell)
    if not case or case in _NO_CASE:
        raise InputError(f"{place} {number}: it has no case")
    if ("#" in case or "+" in case) and (reason := why_damaged(case)):
        raise InputError(f"{place} {number}: {reason}")
    return case


def _warn_of_lifecycles(log: EventLog) -> None:
    """Warn if few events count, or if some that do not may have been completed."""
    unknown = [each for each in log.not_completed if _is_unknown_lifecycle(each)]
    completed, others = sum(map(len, log.cases.values())), sum(log.not_completed.values())
    if others and completed < _FEW * (completed + others):
        warn(
            f"{log.name}: only {completed:,} of its {completed + others:,} events count, since the "
            f"lifecycle of the others is {listing(sorted(log.not_completed))}, and not complete"
        )
    elif unknown:
        warn(
            f"{log.name}: events with the lifecycle {listing(sorted(unknown))} do not count. "
            "If that means that they were done, write complete."
        )


def _is_unknown_lifecycle(cell: str) -> bool:
    return clean_cell(cell).casefold() not in _STANDARD_LIFECYCLES
