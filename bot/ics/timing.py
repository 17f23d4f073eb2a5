"""How long things may wait before somebody is told. Each is a setting."""

from dataclasses import dataclass
from datetime import datetime, timedelta

_MINUTE = timedelta(minutes=1)


@dataclass(frozen=True)
class Timing:
    reply_within_1: timedelta = 15 * _MINUTE
    reply_within_2: timedelta = 60 * _MINUTE
    reply_within_3: timedelta = 240 * _MINUTE
    reply_within_4: timedelta = 720 * _MINUTE
    acknowledge_within: timedelta = 5 * _MINUTE
    report_within: timedelta = 15 * _MINUTE
    team_within: timedelta = 10 * _MINUTE
    nudge_before: timedelta = 10 * _MINUTE
    escalate_after: timedelta = 30 * _MINUTE
    overdue_every: timedelta = 60 * _MINUTE
    checkin_every: timedelta = 60 * _MINUTE
    checkin_supervisor_after: timedelta = 10 * _MINUTE
    checkin_safety_after: timedelta = 20 * _MINUTE
    checkin_repeat: timedelta = 30 * _MINUTE
    remind_before: timedelta = 20 * _MINUTE
    approve_within: timedelta = 30 * _MINUTE
    handover_within: timedelta = 15 * _MINUTE
    check_out_within: timedelta = 120 * _MINUTE
    emergency_repeat: timedelta = 2 * _MINUTE
    desk_within: timedelta = 15 * _MINUTE
    hold_within: timedelta = 120 * _MINUTE
    debrief_within: timedelta = 60 * _MINUTE
    clue_within: timedelta = 30 * _MINUTE
    long_duty: timedelta = 720 * _MINUTE

    def reply_within(self, priority: int) -> timedelta:
        spans = self.reply_within_1, self.reply_within_2, self.reply_within_3, self.reply_within_4
        return spans[priority - 1]

    def nudge_at(self, since: datetime, due: datetime) -> datetime:
        """In the last third of the wait, in whole minutes. Too short a wait gives `due` itself."""
        return due - max(min(self.nudge_before, (due - since) / 3) // _MINUTE, 0) * _MINUTE
