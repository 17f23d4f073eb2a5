"""`/230 cycle`: the meetings that lead to a plan, worked backwards from its deadline."""

from datetime import datetime, timedelta
from typing import Annotated

from bot.chat.declaration import Kind
from bot.chat.refusal import BadValue, Refusal, nearest
from bot.chat.text import Text, bold, item_id, lines, text
from bot.clerk.clerk import Clerk
from bot.clerk.registry import command
from bot.clerk.tracking import show_card
from bot.commands.meetings.booking import call_off, clashes
from bot.commands.meetings.schedule import SCHEDULE, attendees, meeting_line
from bot.commands.plans import drafts
from bot.commands.plans.drafts import APeriod
from bot.commands.values import FutureTime, Place
from bot.ics import wallclock
from bot.ics.cycle import earliest_deadline, fitted_times, standard_times
from bot.ics.meetings import Meeting, MeetingStatus
from bot.ics.people import Person
from bot.ics.plans import Plan
from bot.ics.playbook import Cycle, CycleMeeting
from bot.ics.positions import Section

# Who, what, when and where.
_Noted = list[tuple[Person, str, datetime | None, str | None]]


def _read_template(typed: str, clerk: Clerk) -> Cycle:
    cycles = clerk.policy.playbook.cycles
    if typed.lower() not in cycles:
        raise BadValue(
            f"The templates are {', '.join(cycles)}, not “{typed}”.", nearest(typed, cycles)
        )
    return cycles[typed.lower()]


_Template = Kind(
    "NAME",
    _read_template,
    choices=lambda clerk: clerk.policy.playbook.cycles,
    menu=lambda clerk: [(each, each.capitalize()) for each in clerk.policy.playbook.cycles],
)


@command(
    "230 cycle",
    "230 cycle",
    '230 cycle iap:1530 at:"Room 2"',
    "230 cycle template:shift",
    title="Planning cycle",
    who="The Situation Unit Leader",
)
def schedule_cycle(
    clerk: Clerk,
    *,
    iap: FutureTime | None = None,
    template: Annotated[Cycle, _Template] | None = None,
    at: Place | None = None,
    period: APeriod | None = None,
) -> Text:
    """Schedule the next period's planning meetings backwards from the plan's deadline, which is two
    hours before the shift unless iap: says. Type it again with a new deadline to move them all.
    template:shift is the timetable of a search."""
    clerk.require("sitl", "schedule the planning cycle")
    cycles, coming = clerk.policy.playbook.cycles, clerk.incident.period_at(clerk.now)[1]
    last = next((x.cycle for x in reversed(clerk.file.all(Plan)) if x.cycle in cycles), None)
    cycle = template or cycles[last or "standard"]
    start = period or _period_to_plan(clerk, cycle, iap)
    plan = drafts.plan_for(clerk, start)
    deadline = iap or plan.deadline or _usual_deadline(clerk, cycle, start)
    meetings = {x.step: x for x in clerk.file.all(Meeting, plans_for=start) if x.step}
    if (cycle.name, deadline) == (plan.cycle, plan.deadline) and not at:
        return lines(
            "The cycle is already scheduled, so nothing has changed.", _timetable(clerk, plan)
        )
    to_hold = [x for x in cycle.meetings if _still_to_hold(meetings.get(x.key), plan)]
    times = _times(clerk, cycle, to_hold, deadline, start)
    noted = _noted(clerk, plan) if plan.cycle else None
    for key, meeting in meetings.items():
        if key not in times and meeting.status is MeetingStatus.SCHEDULED:
            call_off(clerk, meeting)
    steps = sorted(to_hold, key=lambda each: times[each.key])
    booked = [_book(clerk, plan, x, meetings.get(x.key), times[x.key], at) for x in steps]
    plan.cycle, plan.deadline, plan.approve_by = (
        cycle.name,
        deadline,
        deadline + cycle.approval_takes,
    )
    if not plan.version:
        drafts.revise(clerk, plan)
    clerk.log(f"Set the deadline of {plan.ref} to {clerk.when(deadline)}", plan)
    _announce(clerk, plan, booked, noted)
    tight = times != standard_times(to_hold, deadline, start)
    passed_over = not period and not iap and start != coming and not drafts.plan_from(clerk, coming)
    return lines(
        f"No cycle fits before {clerk.when(coming)}, so this is for the period after."
        * passed_over,
        _timetable(clerk, plan),
        "⚠️ The full cycle no longer fits, so its meetings are closed up." if tight else None,
        *(warning for each in booked for warning in clashes(clerk, each, ignoring=booked)),
    )


def _usual_deadline(clerk: Clerk, cycle: Cycle, start: datetime) -> datetime:
    """Later, if only that leaves time for the meetings."""
    earliest = earliest_deadline(cycle.meetings, clerk.now)
    return max(start - cycle.deadline_before_shift, min(earliest, _latest(cycle, start)))


def _latest(cycle: Cycle, start: datetime) -> datetime:
    """The plan must be approved before the shift is briefed."""
    tied = (x.before for x in cycle.meetings if not x.from_deadline)
    briefing = max((x for x in tied if x < cycle.deadline_before_shift), default=timedelta())
    review = max(
        (x.length for x in cycle.meetings if x.from_deadline and not x.before), default=timedelta()
    )
    return start - briefing - review


def _period_to_plan(clerk: Clerk, cycle: Cycle, deadline: datetime | None) -> datetime:
    """The next, unless it is too late for that one."""
    start = clerk.incident.period_at(clerk.now)[1]
    for _ in range(24):
        plan = drafts.plan_from(clerk, start)
        if plan and plan.deadline:
            over = plan.version > 0 and plan.deadline <= clerk.now
        else:
            over = _latest(cycle, start) < earliest_deadline(cycle.meetings, clerk.now)
        if (deadline is None and not over) or (
            deadline and (deadline <= start or not (over or (plan and plan.version)))
        ):
            break
        start = clerk.incident.period_at(start)[1]
    return start


def _still_to_hold(meeting: Meeting | None, plan: Plan) -> bool:
    """One that someone cancelled stays so, unless the whole cycle was called off."""
    if meeting is None or meeting.status is MeetingStatus.SCHEDULED:
        return True
    # A deadline that is put back needs its approval meeting again.
    return meeting.status is MeetingStatus.PAST and meeting.at == plan.deadline and not plan.version


def _times(
    clerk: Clerk, cycle: Cycle, to_hold: list[CycleMeeting], deadline: datetime, start: datetime
) -> dict[str, datetime]:
    latest, earliest = _latest(cycle, start), earliest_deadline(to_hold, clerk.now)
    times = fitted_times(to_hold, deadline, start, clerk.now) if deadline <= latest else None
    if times is not None:
        return times
    why = (
        f"The cycle no longer fits, with the plan due {clerk.when(deadline)} "
        f"and the shift at {clerk.when(start)}."
    )
    zone = clerk.incident.zone
    if earliest <= latest:
        best = earliest if deadline < earliest else latest
        raise Refusal(
            why,
            f"The deadline can be from {clerk.when(earliest)} to {clerk.when(latest)}.",
            corrections=[f"/230 cycle iap:{best.astimezone(zone):%Y-%m-%dT%H:%M}"],
        )
    after = clerk.incident.period_at(start)[1].astimezone(zone)
    raise Refusal(
        why,
        "Finish this plan without it, or plan the period after.",
        corrections=[f"/230 cycle period:{after:%Y-%m-%dT%H:%M}"],
    )


def _book(
    clerk: Clerk,
    plan: Plan,
    step: CycleMeeting,
    meeting: Meeting | None,
    at: datetime,
    place: str | None,
) -> Meeting:
    slot = wallclock.slot_of(at, clerk.incident.zone)
    if meeting is None:
        meeting = Meeting(
            incident_id=clerk.incident.id,
            number=clerk.file.next_number(Meeting),
            author=clerk.actor,
            created_at=clerk.now,
            title=step.title,
            at=at,
            slot=slot,
            every=None,
            length=step.length,
            remind=clerk.timing.remind_before,
            place=place,
            positions=list(step.positions),
            guests=[],
            step=step.key,
            plans_for=plan.start,
        )
        clerk.store.add(meeting)
        clerk.log(f"Added {meeting.ref} at {clerk.when(at)}: {step.title}", meeting)
    elif meeting.at != at:
        clerk.log(f"Moved {meeting.ref} from {clerk.when(meeting.at)} to {clerk.when(at)}", meeting)
        meeting.at, meeting.slot, meeting.reminded_of, meeting.last_held_at = at, slot, None, None
        meeting.status, meeting.finished_at = MeetingStatus.SCHEDULED, None
    if meeting.title != step.title or not meeting.agenda:
        meeting.agenda = list(step.agenda)
    meeting.title, meeting.place, meeting.length = step.title, place or meeting.place, step.length
    meeting.positions, meeting.owed = list(step.positions), dict(step.owed)
    return meeting


def _timetable(clerk: Clerk, plan: Plan) -> Text:
    assert plan.deadline
    meetings = sorted(clerk.file.all(Meeting, plans_for=plan.start), key=lambda each: each.at)
    return lines(
        bold(f"Planning cycle for {drafts.period_words(clerk, plan.start)}"),
        *(
            text(
                meeting_line(clerk, x),
                "" if x.status is MeetingStatus.SCHEDULED else f" · {x.status}",
            )
            for x in meetings
        ),
        text("The parts of ", item_id(plan.ref), f" are due at {clerk.when(plan.deadline)}."),
    )


def _noted(clerk: Clerk, plan: Plan) -> _Noted:
    """Each person with a time to keep: a meeting to attend, or a part to hand in."""
    meetings = clerk.file.all(Meeting, plans_for=plan.start, status=MeetingStatus.SCHEDULED)
    owed = (part for part in plan.parts if part.missing)
    return [
        *((x, each.ref, each.at, each.place) for each in meetings for x in attendees(clerk, each)),
        *((x, y.key, plan.due_of(y), None) for y in owed for x in clerk.staff.alerted(y.owner)),
    ]


def _announce(clerk: Clerk, plan: Plan, booked: list[Meeting], before: _Noted | None) -> None:
    """One message, for those to whom the times that they have noted are no longer true."""
    people = list(dict.fromkeys(x for each in booked for x in attendees(clerk, each)))
    clerk.touch(SCHEDULE)
    show_card(clerk, SCHEDULE, Section.PLANNING, "schedule")
    owners = clerk.staff.alerted(*(part.owner for part in plan.parts if part.missing))
    show_card(clerk, plan, Section.PLANNING, "iap", alert=clerk.others(owners))
    for person in people:
        clerk.channels.invite(person, Section.PLANNING)
    if before is not None:
        after = _noted(clerk, plan)
        concerned = [each[0] for each in (*before, *after) if (each in before) != (each in after)]
        news = lines("📅 The cycle has changed.", _timetable(clerk, plan))
        clerk.tell.post(Section.PLANNING, news, "meeting-moved", alert=clerk.others(concerned))
