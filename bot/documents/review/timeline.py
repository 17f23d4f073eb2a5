"""The plots that run along the incident's time. Each place on one is a fraction of its width."""

from collections import Counter
from datetime import datetime, timedelta

from bot.documents.actions import is_struck
from bot.documents.binder import Binder
from bot.documents.pdf import Sheet
from bot.documents.review.lapses import Lapse
from bot.documents.review.responses import replied_at, round_step
from bot.ics.items import Item
from bot.ics.messages import Message
from bot.ics.positions import Section
from bot.ics.reports import Report
from bot.ics.tasks import Task

# Marks that fall on the same one of these are drawn once, which bounds a plot of any record.
_GRAIN = 400
_MOST_ROWS, _MOST_LABELLED = 6, 60
_LABEL_WIDTH = 0.05


class Timeline:
    def __init__(self, binder: Binder) -> None:
        self._binder, self._start = binder, binder.incident.opened_at
        self._length = max(binder.now - self._start, timedelta(minutes=10))

    def place(self, moment: datetime) -> float:
        return round(min(max((moment - self._start) / self._length, 0), 1) * _GRAIN) / _GRAIN

    def ticks(self) -> list[tuple[float, str]]:
        step, local = (
            round_step(self._length, 8),
            self._start.astimezone(self._binder.incident.zone),
        )
        at, ticks = local.replace(hour=0, minute=0, second=0, microsecond=0), []
        shape = "%H%M" if self._length <= timedelta(days=1) else "%d %b %H%M"
        while at <= self._start + self._length:
            if at >= self._start:
                ticks.append((self.place(at), f"{at:{shape}}"))
            at += step
        return ticks

    def lanes(self, items: list[Item], overdue: list[Lapse]) -> list[Sheet]:
        """A bar for each item, from when it came until it was answered, acted on or done."""
        lanes: dict[str, list[Item]] = {f"213s to {each.label}": [] for each in Section}
        lanes |= {"Reports": [], "Tasks": [], "Other overdue items": []}
        for item in items:
            if isinstance(item, Message) and not is_struck(item):
                lanes[f"213s to {self._binder.chart.desk(item.to).section.label}"].append(item)
            elif isinstance(item, Report | Task):
                lanes["Reports" if isinstance(item, Report) else "Tasks"].append(item)
            elif not isinstance(item, Message):
                lanes["Other overdue items"].append(item)
        late, labelled = {each.item for each in overdue}, len(items) <= _MOST_LABELLED
        return [self._lane(name, each, late, labelled) for name, each in lanes.items() if each]

    def _lane(self, name: str, items: list[Item], late: set[str | None], labelled: bool) -> Sheet:
        ends: list[float] = []
        bars: dict[tuple[float, int, bool], Sheet] = {}
        for item in sorted(items, key=lambda each: each.created_at):
            ended = _ended(item)
            start, end = self.place(item.created_at), self.place(ended or self._binder.now)
            row = next((n for n, taken in enumerate(ends) if taken <= start), len(ends))
            row = ends.index(min(ends)) if row == _MOST_ROWS else row
            ends[row : row + 1] = [max(end, start + _LABEL_WIDTH * labelled) + 1 / _GRAIN]
            bars[start, row, item.ref in late] = {
                "from": start,
                "to": max(start, end),
                "row": row,
                "label": item.ref if labelled else "",
                "late": item.ref in late,
                "open": ended is None,
            }
        drawn = sorted(bars.values(), key=lambda each: each["late"])
        return {"name": name, "rows": len(ends), "bars": drawn}

    def moments(self, name: str, times: list[datetime]) -> Sheet:
        return {"name": name, "at": sorted(set(map(self.place, times)))}

    def staffing(self) -> Sheet:
        """How many were signed in. Those whom closing signed out were there to the end."""
        changes: Counter[datetime] = Counter()
        for shift in (each for person in self._binder.people for each in person.shifts):
            changes[shift.start] += 1
            if shift.end and shift.end != self._binder.incident.closed_at:
                changes[shift.end] -= 1
        steps, count, peak = {0.0: 0}, 0, 0
        for moment in sorted(changes):
            count += changes[moment]
            steps[self.place(moment)], peak = count, max(peak, count)
        return {"steps": list(steps.items()), "peak": peak, "until": self.place(self._binder.now)}


def _ended(item: Item) -> datetime | None:
    if not isinstance(item, Message):
        return item.finished_at
    return replied_at(item) or item.finished_at or (None if item.wants_reply else item.delivered_at)
