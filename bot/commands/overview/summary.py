"""The daily summary."""

from datetime import timedelta

from bot.chat.text import Text, bold, facts, lines, text
from bot.chat.times import show_time
from bot.clerk.clerk import Clerk
from bot.clerk.registry import command, on_timer
from bot.clerk.tracking import Watch, watches
from bot.commands.checkins.alarms import missed_lines
from bot.commands.checkins.signing import on_duty_lines
from bot.commands.meetings.schedule import meeting_line, upcoming
from bot.commands.messages.sending import by_section
from bot.commands.overdue import overdue_listing
from bot.commands.phrases import listing, named
from bot.commands.reports import waiting_reports
from bot.commands.resources.cards import late_resources
from bot.commands.tasks.card import task_line
from bot.ics import logged
from bot.ics.incident import Incident
from bot.ics.items import shorten
from bot.ics.journal import Head
from bot.ics.messages import ON_THE_CLOCK
from bot.ics.positions import COMMAND_AND_GENERAL_STAFF, Section
from bot.ics.safety import safety_first
from bot.ics.tasks import UNFINISHED, Task
from storage.bookkeeping import Timer
from storage.standing import Standing, other_open_items

_SUMMARY = "summary"
_DAY = timedelta(days=1)
_MOST_MEETINGS = 5


@command("summary", "summary")
def on_request(clerk: Clerk) -> Text:
    """Post the daily summary in Command now."""
    summary = _summary(clerk)
    if clerk.caller.section is Section.COMMAND:
        clerk.answer_event = _SUMMARY
    else:
        clerk.tell.post(Section.COMMAND, summary, _SUMMARY)
    return summary


@watches.register
def _watches(incident: Incident, clerk: Clerk) -> list[Watch]:
    return [Watch(_SUMMARY, incident.opened_at, incident.next_summary(clerk.now))]


@on_timer(_SUMMARY)
def _daily(clerk: Clerk, timer: Timer) -> None:
    clerk.tell.post(Section.COMMAND, _summary(clerk), _SUMMARY)
    clerk.log(logged.SUMMARY_POSTED())
    timer.fire_at = clerk.incident.next_summary(clerk.now)


def open_work(clerk: Clerk, most: int | None = None) -> Text:
    """What is overdue, and then all that is open."""
    tasks = clerk.file.open.tasks(UNFINISHED, most)
    rows = [task_line(clerk, task) for task in tasks.first]
    others = safety_first(other_open_items(clerk.file, clerk.incident))
    return lines(
        overdue_listing(clerk, most, _SUMMARY, late_resources(clerk)) or "Nothing is overdue.",
        by_section(clerk, ON_THE_CLOCK, most) or "No 213 is open.",
        waiting_reports(clerk, most),
        listing("Tasks", rows, most, "task list", total=tasks.total) or "No task is open.",
        listing("Also open", [facts(named(x), x.status) for x in others], most, "board"),
    )


def next_meetings(clerk: Clerk) -> Text:
    rows = [meeting_line(clerk, meeting) for meeting in upcoming(clerk)]
    return listing("Next meetings", rows, _MOST_MEETINGS, "230")


def _summary(clerk: Clerk) -> Text:
    now = show_time(clerk.now, None, clerk.incident.zone)
    empty = [code for code in COMMAND_AND_GENERAL_STAFF if not clerk.staff.at_desk(code)]
    titles = ", ".join(f"{clerk.chart.label(code)} ({code.upper()})" for code in empty)
    return lines(
        bold(f"Daily summary · {clerk.incident.name} · {now}"),
        open_work(clerk),
        listing("Completed in the last 24 hours", _completed(clerk)),
        listing("On duty", on_duty_lines(clerk)) or "Nobody is signed in.",
        listing("Missed check-ins", missed_lines(clerk)) or "No check-in is outstanding.",
        titles and text(bold("Empty positions"), f": {titles}"),
        next_meetings(clerk) or "No meeting is scheduled.",
        f"Journal head, for the archive: {Head.of(clerk.incident)}",
    )


def _completed(clerk: Clerk) -> list[Text]:
    items = Standing(clerk.store, clerk.incident).completed(clerk.now - _DAY)
    return [
        text(named(each), f": {shorten(each.result or '')}")
        if isinstance(each, Task)
        else facts(named(each), "filed" if each.finished_at else "answered, not yet filed")
        for each in sorted(items, key=lambda each: (each.PREFIX, each.number))
    ]
