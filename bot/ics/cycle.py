"""The times of a planning cycle, worked backwards from the plan's deadline."""

from collections.abc import Sequence
from datetime import datetime, timedelta

from bot.ics.playbook import CycleMeeting

# People need a moment to gather.
NOTICE = timedelta(minutes=5)


def standard_times(
    meetings: Sequence[CycleMeeting], deadline: datetime, shift: datetime
) -> dict[str, datetime]:
    times = {x.key: (deadline if x.from_deadline else shift) - x.before for x in meetings}
    return dict(sorted(times.items(), key=lambda pair: pair[1]))


def earliest_deadline(meetings: Sequence[CycleMeeting], now: datetime) -> datetime:
    """With the meetings that lead up to it held back to back."""
    leading = (each.length for each in meetings if each.from_deadline and each.before)
    return (now + NOTICE + sum(leading, timedelta())).replace(second=0, microsecond=0)


def fitted_times(
    meetings: Sequence[CycleMeeting], deadline: datetime, shift: datetime, now: datetime
) -> dict[str, datetime] | None:
    """The standard times, closed up as far as they must be. None if even that is not enough."""
    if deadline < earliest_deadline(meetings, now):
        return None
    times = standard_times(meetings, deadline, shift)
    leading = {x.key: x for x in meetings if x.from_deadline and x.before}
    free = earliest_deadline([], now)
    times = {key: at if key in leading or at >= now else free for key, at in times.items()}
    if min((times[key] for key in leading), default=now) >= now:
        return times
    for key in [each for each in times if each in leading]:
        rest = sum((x.length for x in leading.values()), timedelta())
        times[key] = min(max(times[key], free), deadline - rest)
        free = times[key] + leading.pop(key).length
    return times
