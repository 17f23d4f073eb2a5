"""How long 213s waited to be acknowledged and answered, by section and by priority."""

from collections.abc import Callable
from datetime import datetime, timedelta
from statistics import median

from bot.documents.actions import is_struck
from bot.documents.binder import Binder
from bot.documents.pdf import Sheet
from bot.ics.messages import Message
from bot.ics.positions import Section

_MINUTE = timedelta(minutes=1)
_STEPS = (1, 2, 5, 10, 15, 30, 60, 120, 240, 360, 720, 1440)


def brief(length: timedelta) -> str:
    hours, minutes = divmod(round(max(length, timedelta()) / _MINUTE), 60)
    if not hours:
        return f"{minutes} min"
    return f"{hours} h {minutes} min" if minutes else f"{hours} h"


def round_step(length: timedelta, most: int) -> timedelta:
    """The shortest round one that cuts the length into no more than `most` parts."""
    fitting = (each * _MINUTE for each in _STEPS if each * _MINUTE * most >= length)
    return next(fitting, timedelta(days=length.days // most + 1))


def replied_at(message: Message) -> datetime | None:
    return min((each.at for each in message.replies), default=None)


def _seen_at(message: Message) -> datetime | None:
    return min(filter(None, [message.acknowledged_at, replied_at(message)]), default=None)


def response_plots(binder: Binder) -> list[Sheet]:
    """A message that wants no reply is counted only if it had to be, or was, acknowledged."""
    standing = [each for each in binder.messages if not is_struck(each)]
    to_see = [x for x in standing if x.wants_reply or x.priority == 1 or _seen_at(x)]
    to_answer = [each for each in standing if each.wants_reply]
    plots = []
    for title, messages, ended in (
        ("Time to acknowledge", to_see, _seen_at),
        ("Time to reply", to_answer, replied_at),
    ):
        sections = {
            each.label: [x for x in messages if binder.chart.desk(x.to).section is each]
            for each in Section
        }
        ranks = {f"Priority {n}": [x for x in messages if x.priority == n] for n in (1, 2, 3, 4)}
        plots += [
            _plot(f"{title}, by section", sections, ended),
            _plot(f"{title}, by priority", ranks, ended),
        ]
    return plots


def _plot(
    title: str, groups: dict[str, list[Message]], ended: Callable[[Message], datetime | None]
) -> Sheet:
    waits = {
        label: [max(end - x.created_at, timedelta()) for x in messages if (end := ended(x))]
        for label, messages in groups.items()
    }
    longest = max((wait for each in waits.values() for wait in each), default=timedelta())
    step = round_step(longest, 3)
    steps = max(-(-longest // step), 1)
    bars = []
    for label, each in waits.items():
        middle = timedelta(seconds=median(x.total_seconds() for x in each)) if each else None
        bars.append(
            {
                "label": label,
                "median": None if middle is None else middle / (step * steps),
                "longest": max(each) / (step * steps) if each else None,
                "figures": "" if middle is None else f"{brief(middle)} / {brief(max(each))}",
                "count": f"{len(each)} of {len(groups[label])}" if groups[label] else "none",
            }
        )
    ticks = [[n / steps, brief(step * n) if n else "0"] for n in range(steps + 1)]
    return {"title": title, "bars": bars, "ticks": ticks}
