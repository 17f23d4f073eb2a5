"""Agendas, and minutes (ICS 231), whose actions become 213s that are tracked like any other."""

import re
from contextlib import suppress
from datetime import datetime

from bot.chat.refusal import BadValue, Refusal
from bot.chat.text import Text, facts, item_id, lines, text
from bot.clerk.clerk import Clerk
from bot.clerk.registry import command
from bot.commands.holders import in_hand
from bot.commands.meetings.booking import require_organiser
from bot.commands.meetings.schedule import attendees
from bot.commands.messages.sending import send
from bot.commands.phrases import listing, named, names, speaker
from bot.commands.references import AMeeting, read_account
from bot.commands.values import Prose, read_future_time
from bot.ics.meetings import Meeting, MeetingStatus
from bot.ics.messages import Message
from bot.ics.plans import Minutes
from bot.ics.positions import Section

# "Action:" anywhere, or "Action" where a line begins. It runs to the end of its line or sentence.
_ACTION = re.compile(
    r"(?:\baction(?: item)? ?:|^[-*• ]*action(?: item)?\b(?! plan))"
    r"[ :-]*(.+?)(?=\.\s|\.?$|;|\baction ?:)",
    re.IGNORECASE | re.MULTILINE,
)
_DUE = re.compile(
    r'\s*\b(?:(due:)|due |by )("[^"]+"|(?:tomorrow )?\S+?(?: [ap]m)?)[.,]?(?=\s|$)', re.IGNORECASE
)
_MOST_ACTIONS = 20


@command(
    "230 minutes",
    "230 minutes MTG-1 Open the gym as a shelter | Action: logistics order 40 cots by 1500",
    title="Minutes (231)",
)
def record(clerk: Clerk, meeting: AMeeting, text_: Prose) -> Text:
    """Record a meeting's decisions (ICS 231); type it again to add more. Each "Action: POSITION
    what by TIME" becomes a 213 to that position, or to Planning if it names none."""
    if meeting.status is MeetingStatus.CANCELLED and not meeting.last_held_at:
        raise Refusal(f"{meeting.ref} is cancelled.")
    actions = _ACTION.findall(text_.replace("|", "\n"))
    if len(actions) > _MOST_ACTIONS:
        raise Refusal(f"That is {len(actions)} actions. Record up to {_MOST_ACTIONS} at a time.")
    clerk.log(f"Minutes of {meeting.ref}: {text_}", meeting)
    sent = [_track(clerk, meeting, each) for each in actions]
    minutes = Minutes(
        incident_id=clerk.incident.id,
        meeting=meeting.ref,
        held_at=meeting.last_held_at or meeting.at,
        text=text_,
        attendees=names(attendees(clerk, meeting)),
        actions=[each.ref for each in sent],
        by=clerk.actor.name,
        position=clerk.actor_position,
        at=clerk.now,
    )
    clerk.store.add(minutes)
    rows = [facts(named(x), in_hand(clerk, x.to).label, f"due {clerk.when(x.due)}") for x in sent]
    if clerk.caller.section is not Section.PLANNING:
        heading = text("Minutes of ", named(meeting), f", from {speaker(clerk)}:")
        clerk.tell.post(Section.PLANNING, lines(heading, text_), "minutes")
    return lines(
        text("The minutes of ", item_id(meeting.ref), " are kept."), listing("Actions", rows)
    )


def _track(clerk: Clerk, meeting: Meeting, action: str) -> Message:
    words, due = _without_due(clerk, action)
    to, what = _owner(clerk, words)
    send(clerk, to, (what, f"An action from {meeting.ref}, {meeting.headline}."), due=due)
    message = clerk.file.one(Message)
    assert message
    return message


def _without_due(clerk: Clerk, action: str) -> tuple[str, datetime | None]:
    for found in reversed(list(_DUE.finditer(action))):
        try:
            due = read_future_time(found[2].strip('"'), clerk)
        except BadValue as bad:
            if found[1]:
                raise Refusal(bad.with_advice()) from None
        else:
            return (action[: found.start()] + action[found.end() :]).strip() or action, due
    return action.strip(), None


def _owner(clerk: Clerk, action: str) -> tuple[str, str]:
    """Work goes to desks, so a person's action goes to their position or their section."""
    for mention in sorted(clerk.caller.event.mentions, key=len, reverse=True):
        if action.startswith(mention):
            with suppress(BadValue):
                person = read_account(mention, clerk)
                held = clerk.staff.positions_of(person)
                return (held[0].code if held else clerk.staff.home(person, None).value), action
    words = action.split()
    for count in range(min(len(words) - 1, 5), 0, -1):
        if to := clerk.chart.find(" ".join(words[:count])):
            return to, re.sub(r"^(?:to|will|-) ", "", " ".join(words[count:]))
    return "psc", action


@command(
    "230 agenda",
    "230 agenda MTG-1 Shelter numbers | Road closures",
    who="Whoever added it, or the Situation Unit Leader",
)
def set_agenda(clerk: Clerk, meeting: AMeeting, text_: Prose) -> Text:
    """Give a meeting the agenda that its reminder will carry, with | between the items."""
    require_organiser(clerk, meeting, "set the agenda of")
    meeting.agenda = [each.strip() for each in re.split(r"[|\n]", text_) if each.strip()]
    clerk.log(f"Agenda of {meeting.ref}: {'; '.join(meeting.agenda)}", meeting)
    return text(named(meeting), " has its agenda.")
