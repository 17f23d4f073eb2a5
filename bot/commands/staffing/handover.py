"""Shift change: a briefing from the record, and a position that moves only when it is accepted."""

from typing import Annotated

from bot.chat.declaration import Kind
from bot.chat.refusal import Refusal
from bot.chat.text import Text, bold, button, hint, item_id, lines, sentences, text
from bot.clerk.clerk import Clerk
from bot.clerk.registry import command
from bot.clerk.tracking import buttons, draw, show_card
from bot.commands.checkins.alarms import missed_line
from bot.commands.holders import in_hand
from bot.commands.meetings.schedule import meeting_line, upcoming
from bot.commands.overdue import next_step
from bot.commands.phrases import BLUE, GREY, RED, CardPen, listing, named, names, verb
from bot.commands.positions import offers, relieve, withdraw
from bot.commands.references import APosition, item_kind, numbered, read_account
from bot.commands.staffing.checklists import progress
from bot.commands.staffing.desk_work import work_at, work_line, work_under
from bot.commands.values import Prose
from bot.ics import logged
from bot.ics.checklists import Handover, HandoverStatus
from bot.ics.items import shorten
from bot.ics.people import Person
from bot.ics.staffing import Capacity

AHandover = Annotated[Handover, item_kind(Handover, HandoverStatus.OFFERED)]
_MOST_LOGGED = 25
_COLOURS = {HandoverStatus.OFFERED: RED, HandoverStatus.ACCEPTED: BLUE}


@command(
    "handover start",
    "handover osc @kim Bravo is due a rest at 2000",
    also=["handover"],
    title="Hand a position over",
    who="The position's holder, and those above it",
)
def offer(
    clerk: Clerk,
    position: APosition,
    person: Annotated[Person, Kind("@person", read_account, shape="@person")],
    notes: Prose | None = None,
) -> Text:
    """Hand a position to the next shift. They are sent a briefing from the record, with your notes.
    You stay responsible until they accept."""
    clerk.require(position.code, "hand that position over")
    holders = clerk.staff.seated(position.code, Capacity.HOLDER)
    if person in holders:
        raise Refusal(f"{person.name} is already the {position.title}.")
    if holders[1:] and clerk.actor not in holders:
        raise Refusal(f"{names(holders)} share that position. The one who leaves hands it over.")
    outgoing = clerk.actor if clerk.actor in holders else next(iter(holders), None)
    for earlier in offers(clerk):
        if (earlier.position, earlier.outgoing) == (position.code, outgoing):
            withdraw(clerk, earlier, f"it is now offered to {person.name}")
    handover = Handover(
        **numbered(clerk, Handover),
        position=position.code,
        title=position.title,
        outgoing=outgoing,
        incoming=person,
        notes=notes,
    )
    clerk.store.add(handover)
    clerk.log(
        f"Offered {handover.ref}, {handover.wording}{f': {notes}' if notes else ''}", handover
    )
    show_card(clerk, handover, position.section, "handover")
    clerk.channels.invite(person, position.section)
    briefing = text(lines(_briefing(clerk, handover), next_step(handover)), buttons(handover))
    clerk.tell.direct(person, briefing, "handover", or_in=position.section)
    responsible = names(clerk.staff.alerted(position.code))
    return text(
        item_id(handover.ref),
        f": {person.name} has the briefing. Until they accept, {responsible} stays responsible.",
    )


def _briefing(clerk: Clerk, handover: Handover) -> Text:
    code, staff, outgoing = handover.position, clerk.staff, handover.outgoing
    position, (start, _) = clerk.chart.desk(code), clerk.incident.period_at(clerk.now)
    desk = staff.cover(code).position.code
    # Just after a period begins, the shift being handed over is the one before.
    since, _ = clerk.incident.period_at(clerk.now - clerk.incident.period / 4)
    entries = clerk.file.entries_since(min(start, since), outgoing, code)
    log = [f"{clerk.when(x.at)} {shorten(x.text, 200)}" for x in entries if x.item != handover.ref]
    meetings = [
        meeting_line(clerk, each)
        for each in upcoming(clerk)
        if any(code in (x, staff.cover(x).position.code) for x in each.positions)
    ]
    missed = [
        missed_line(clerk, each)
        for each in clerk.file.contacts()
        if each.is_late(clerk.now) and in_hand(clerk, each.party).supervisor.position.code == desk
    ]
    earlier = len(log) - _MOST_LOGGED
    return lines(
        text(bold("Handover briefing"), " · ", named(handover), f" · {clerk.incident.name}"),
        f"Notes from {handover.author.name}: {handover.notes}" if handover.notes else None,
        listing("Missed check-ins", missed),
        listing("Open at this desk", [work_line(clerk, x) for x in work_at(clerk, desk)])
        or "Nothing is open at this desk.",
        listing(
            "Open with others", [work_line(clerk, x) for x in work_under(clerk, desk)], 15, "status"
        ),
        listing("Meetings", meetings, 8, "230"),
        listing(
            f"Log{f', less {earlier} earlier lines' if earlier > 0 else ''}", log[-_MOST_LOGGED:]
        ),
        f"Their checklist: {progress(clerk, position, outgoing)}." if outgoing else None,
    )


@command("handover accept", "handover accept", who="The person to whom it is offered")
def accept(clerk: Clerk, handover: AHandover | None = None) -> Text:
    """Take on the position that was handed to you; with no id, every one."""
    me = clerk.actor
    mine = [handover] if handover else [x for x in offers(clerk) if x.incoming is me]
    if not mine:
        raise Refusal("Nobody has handed you a position.")
    if handover and handover.incoming is not me:
        raise Refusal(f"Only {handover.incoming.name} may accept {handover.ref}.")
    _require_offered(mine[0])
    if not me.on_duty:
        me.sign_in(clerk.now)
        clerk.log(logged.SIGNED_IN())
    for each in mine:
        each.status, each.finished_at = HandoverStatus.ACCEPTED, clerk.now
    return lines(
        *(_take_over(clerk, each) for each in mine), text("What waits on you: ", hint("mine"))
    )


def _take_over(clerk: Clerk, handover: Handover) -> Text:
    position, outgoing = clerk.chart.desk(handover.position), handover.outgoing
    relieve(clerk, position, outgoing, clerk.actor)
    relieving = f", relieving {outgoing.name}" if outgoing else ""
    news = f"{clerk.actor.name} is now {position.title}{relieving}."
    clerk.log(f"Accepted {handover.ref}. {news}", handover)
    words = text(item_id(handover.ref), f": {news}")
    alert = clerk.others([*filter(None, [outgoing]), handover.author])
    clerk.tell.post(position.section, words, "role", alert=alert)
    return words


def _require_offered(handover: Handover) -> None:
    if handover.status is not HandoverStatus.OFFERED:
        raise Refusal(sentences(f"{handover.ref} is already {handover.status}.", handover.remark))


@command(
    "handover cancel",
    "handover cancel HO-1 I cannot come until 2000",
    also=["handover decline"],
    who="Either party, and those above the position",
)
def cancel(clerk: Clerk, handover: AHandover, why: Prose) -> Text:
    """Decline or withdraw a handover. The position stays where it is."""
    if clerk.actor is not handover.incoming:
        clerk.require(handover.position, f"cancel {handover.ref}", or_else=handover.incoming.name)
    _require_offered(handover)
    return withdraw(clerk, handover, why)


@draw.register
def _draw(handover: Handover, clerk: Clerk, whole: bool = False) -> Text:
    pen, offered = CardPen(clerk, handover, whole), handover.status is HandoverStatus.OFFERED
    return lines(
        pen.banner(_COLOURS.get(handover.status, GREY), handover.status.upper(), "handover"),
        bold(handover.wording),
        f"From {(handover.outgoing or handover.author).name}, {pen.created()}",
        pen.excerpt(handover.notes, 600),
        handover.remark and text("Reason: ", pen.excerpt(handover.remark, 300)),
        pen.latest_note(),
        next_step(handover) if offered else None,
    )


@next_step.register
def _next_step(handover: Handover) -> Text:
    return verb("accept", handover) if handover.status is HandoverStatus.OFFERED else ()


@buttons.register
def _buttons(handover: Handover) -> Text:
    offered = handover.status is HandoverStatus.OFFERED
    return button("Accept", f"handover accept {handover.ref}") if offered else ()
