"""A check-in that falls due: a prompt, then the supervisor, then Safety and the IC."""

from enum import IntEnum

from bot.chat.refusal import quoted
from bot.chat.spelling import BANG
from bot.chat.text import Text, bold, button, facts, hint, plain, sentences, text
from bot.chat.times import show_length
from bot.clerk.clerk import Clerk
from bot.clerk.registry import on_timer
from bot.clerk.tracking import Watch, watches
from bot.commands.holders import InHand, in_hand
from bot.commands.phrases import named, names
from bot.ics import logged
from bot.ics.checkins import Contact
from bot.ics.items import shorten
from bot.ics.people import Person
from storage.bookkeeping import Timer

_CHECKIN = "checkin"


class _Told(IntEnum):
    """The steps of a check-in timer: who has been told so far."""

    NOBODY = 0
    THEMSELVES = 1
    SUPERVISOR = 2
    SAFETY = 3


@watches.register
def _watches(contact: Contact, clerk: Clerk) -> list[Watch]:
    return [Watch(_CHECKIN, contact.due, contact.due)] if contact.due else []


@on_timer(_CHECKIN)
def _chase(clerk: Clerk, timer: Timer) -> None:
    contact = clerk.store.get(Contact, int(timer.subject.partition(":")[2]))
    reach, told = in_hand(clerk, contact.party), timer.step
    to_supervisor = timer.anchor + clerk.timing.checkin_supervisor_after
    to_safety = to_supervisor + clerk.timing.checkin_safety_after
    # Whoever asked for word out of turn has prompted them already.
    if told == _Told.NOBODY and timer.anchor != contact.wanted_since:
        _prompt(clerk, contact, reach)
    if clerk.now < to_supervisor:
        timer.step, timer.fire_at = _Told.THEMSELVES, to_supervisor
    elif clerk.now < to_safety:
        _alert(clerk, contact, reach, reach.supervisor.people)
        timer.step, timer.fire_at = _Told.SUPERVISOR, to_safety
    else:
        # After an outage the supervisor may not have heard yet.
        supervisor = reach.supervisor.people if told < _Told.SUPERVISOR else []
        _alert(clerk, contact, reach, [*supervisor, *clerk.staff.alerted("sofr", "ic")])
        timer.step, timer.fire_at = _Told.SAFETY, clerk.now + clerk.timing.checkin_repeat


def _for_them(contact: Contact) -> str:
    return f"team:{quoted(contact.team.name)}" if contact.team else f"name:{quoted(contact.label)}"


def _prompt(clerk: Clerk, contact: Contact, reach: InHand) -> None:
    radio = "They are not on chat: call them." if reach.by_radio else None
    if reach.by_radio:
        advice = hint(f"{BANG}checkin {_for_them(contact)} STATUS")
    else:
        advice = text(hint(f"{BANG}checkin STATUS"), button("Check in", "here"))
    clerk.tell.alarm(
        reach.section,
        sentences(text("📍 ", bold(contact.label), ": check-in is due."), radio),
        "checkin-due",
        heading="Check-ins due",
        alert=reach.people,
        advice=advice,
        direct=contact.person is not None and not reach.by_radio,
    )


def _alert(clerk: Clerk, contact: Contact, reach: InHand, people: list[Person]) -> None:
    line, people = missed_line(clerk, contact), list(dict.fromkeys(people))
    contact.alerted = list(dict.fromkeys([*contact.alerted, *(each.id for each in people)]))
    clerk.log(logged.TOLD(alarm=plain(line), names=names(people)))
    clerk.tell.alarm(
        reach.section,
        text("🚨 ", line),
        "missed-checkin",
        heading="Missed check-ins",
        alert=people,
        advice=text("When you reach them: ", hint(f"checkin {_for_them(contact)} STATUS")),
        urgent=True,
    )


def missed_line(clerk: Clerk, contact: Contact) -> Text:
    assert contact.due
    team = contact.team or (contact.person and contact.person.team)
    task = clerk.file.active_task(team) if team else None
    late = show_length(clerk.now - contact.due)
    last = "No contact yet"
    if contact.heard_at:
        last = f"Last contact {clerk.when(contact.heard_at)}: {shorten(contact.heard or '', 200)}"
    earlier = contact.status if contact.status != contact.heard else None
    what = "roll call" if contact.on_roll and contact.due == contact.wanted_since else "check-in"
    return facts(
        text(bold(contact.label), logged.MISSED(due=clerk.when(contact.due), lack=what, late=late)),
        last,
        earlier and f"Last status: {shorten(earlier, 200)}",
        contact.place and f"Last place: {contact.place}",
        text("Task: ", named(task)) if task else None,
    )


def missed_lines(clerk: Clerk) -> list[Text]:
    return [missed_line(clerk, each) for each in clerk.file.contacts() if each.is_late(clerk.now)]
