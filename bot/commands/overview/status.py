"""`/ics status`, `/ics mine` and `/ics show`."""

from bot.chat.text import Text, bold, facts, first_line, lines, text
from bot.chat.times import show_length, show_time
from bot.clerk.clerk import Clerk
from bot.clerk.registry import command
from bot.clerk.tracking import draw
from bot.commands import undelivered
from bot.commands.checkins.alarms import missed_lines
from bot.commands.holders import in_hand
from bot.commands.journal import entry_lines
from bot.commands.meetings.schedule import attendees, meeting_line, upcoming
from bot.commands.overdue import next_step, owing
from bot.commands.overview.summary import next_meetings, open_work
from bot.commands.phrases import NOT_A_READER, discreetly, listing, named, verb
from bot.commands.references import AnyItem
from bot.commands.staffing.desk_work import due_words
from bot.commands.teams import team_listing
from bot.ics.items import Item, Wait
from bot.ics.messages import ON_THE_CLOCK, UNFILED, Message
from bot.ics.reports import Report, ReportStatus
from bot.ics.safety import EMERGENCY_DESKS, EmergencyStatus
from bot.ics.staffing import Capacity, Seat
from bot.ics.tasks import UNFINISHED, Task, TaskStatus, in_queue_order
from storage.standing import other_open_items

_MOST_ROWS = 8


@command("status", "status")
def status(clerk: Clerk) -> Text:
    """Show where the incident stands: what is overdue and open, the teams, and who holds what."""
    incident = clerk.incident
    start, end = incident.period_at(clerk.now)
    period = f"period {clerk.when(start)} to {clerk.when(end)}"
    return lines(
        facts(
            bold(incident.name),
            show_time(clerk.now, None, incident.zone),
            f"closed {clerk.when(incident.closed_at)}" if incident.closed_at else period,
        ),
        listing("Missed check-ins", [] if incident.closed_at else missed_lines(clerk)),
        open_work(clerk, _MOST_ROWS),
        team_listing(clerk, _MOST_ROWS),
        next_meetings(clerk),
        text(bold("Positions"), ": ", ", ".join(map(_seated, clerk.staff.seats))),
        f"Signed in: {clerk.file.open.on_duty()}",
        undelivered.warning(clerk),
    )


def _seated(seat: Seat) -> str:
    deputy = "deputy " if seat.capacity is Capacity.DEPUTY else ""
    away = " (signed out)" if seat.person.signed_out else ""
    return f"{deputy}{seat.position.upper()} {seat.person.name}{away}"


@command("mine", "mine")
def mine(clerk: Clerk) -> Text:
    """Show your positions, what waits on you, what you are waiting for and your next meetings."""
    me, timing = clerk.actor, clerk.timing
    messages = clerk.file.items(Message, *UNFILED)
    unanswered = [
        each for each in messages if each.status in ON_THE_CLOCK or each.unacknowledged_since
    ]
    tasks = clerk.file.items(Task, *UNFINISHED)
    open_items: list[Item] = [
        *sorted(unanswered, key=lambda each: each.due),
        *clerk.file.items(Report, ReportStatus.OPEN),
        # A held task waits for its own team, and so on nobody, unless it has a time to keep.
        *in_queue_order(x for x in tasks if x.status is not TaskStatus.HELD or x.waits(timing)),
    ]
    rest = other_open_items(clerk.file, clerk.incident)
    calling = [item for item in rest if item.status is EmergencyStatus.CALLED]
    on_me = calling if me in clerk.staff.alerted(*EMERGENCY_DESKS) else []
    on_me += [item for item in open_items if me in in_hand(clerk, item.holder).people]
    others = [item for item in rest if item.waits(timing)]
    on_me += [item for item in others if _owed(clerk, item)]
    sent = [each for each in [*unanswered, *others] if each.author is me and each not in on_me]
    filers = clerk.staff.at_desk("docl")
    to_file = [
        each for each in messages if each not in unanswered and me in (filers or [each.author])
    ]
    meetings = [
        meeting_line(clerk, each) for each in upcoming(clerk) if me in attendees(clerk, each)
    ]
    return lines(
        _about_me(clerk),
        listing("Waiting on you", [facts(_due(clerk, each), next_step(each)) for each in on_me])
        or "Nothing is waiting on you.",
        listing("You are waiting for", [_due(clerk, each) for each in sent]),
        listing("To file", [facts(named(each), verb("close", each)) for each in to_file]),
        listing("Your next meetings", meetings, _MOST_ROWS, "230"),
    )


def _about_me(clerk: Clerk) -> Text:
    me = clerk.actor
    duty = "signed out" if me.signed_out else "not signed in"
    if me.on_duty:
        duty = f"on duty for {show_length(clerk.now - me.shifts[-1].start)}"
    contacts = (clerk.file.contact(party) for party in (me, me.team) if party)
    due = min((each.due for each in contacts if each and each.due), default=None)
    return facts(
        bold(me.name),
        *(f"{each.title} ({each.code.upper()})" for each in clerk.staff.positions_of(me)),
        me.team.label if me.team else None,
        duty,
        f"check-in due {clerk.when(due)}" if due else None,
    )


def _owed(clerk: Clerk, item: Item) -> list[Wait]:
    waits = item.waits(clerk.timing)
    return [x for x in waits if clerk.actor in owing(clerk, item, x).people]


def _due(clerk: Clerk, item: Item) -> Text:
    due = min((wait.due for wait in item.waits(clerk.timing)), default=None)
    return facts(
        named(item),
        ", ".join(x.lacks for x in _owed(clerk, item))
        if item.PREFIX in clerk.incident.uses
        else None,
        due_words(clerk, due),
    )


@command("show", "show M-1")
def show(clerk: Clerk, item: AnyItem) -> Text:
    """Show an item whole, with its notes and history."""
    # The first entry is what the card above already says.
    history = entry_lines(clerk, clerk.file.entries_on(item)[1:])
    whole = lines(draw(item, clerk, True), listing("History", history))
    if not item.restricted:
        return discreetly(clerk, whole)
    if clerk.actor not in clerk.safe.readers(item):
        return lines(first_line(whole), NOT_A_READER)
    return discreetly(clerk, whole, first_line(whole))
