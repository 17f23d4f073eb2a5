"""A responder hurt or in danger. It goes ahead of all other traffic, and repeats until heard."""

from typing import Annotated

from bot.chat.refusal import Refusal
from bot.chat.text import Text, bold, button, facts, hint, item_id, lines, text
from bot.chat.times import show_length
from bot.clerk.clerk import Clerk
from bot.clerk.registry import command, on_timer
from bot.clerk.tracking import Watch, buttons, draw, show_card, watches
from bot.commands.holders import in_hand
from bot.commands.lateness import When, require_after
from bot.commands.notes import add_note
from bot.commands.overdue import next_step
from bot.commands.phrases import BLUE, CardPen, named, names, speaker, verb
from bot.commands.references import find_item, item_kind, numbered
from bot.commands.values import Place, Prose, RelayedFor
from bot.ics.items import Item
from bot.ics.people import Person
from bot.ics.positions import Section
from bot.ics.safety import EMERGENCY_DESKS, Emergency, EmergencyStatus
from storage.bookkeeping import Rank, Timer
from storage.kinds.plans import entry_in_force

_OPEN = (EmergencyStatus.CALLED, EmergencyStatus.ACKNOWLEDGED)
_RESPONDERS = "The Incident Commander, Safety, Operations or Medical"
AnEmergency = Annotated[Emergency, item_kind(Emergency, *_OPEN)]


@command(
    "emergency call",
    'emergency Ali has fallen and cannot walk at:"Oak and 5th"',
    also=["emergency", "mayday"],
    title="Emergency",
)
def call(
    clerk: Clerk,
    text_: Prose | None = None,
    *,
    at: Place | None = None,
    from_: RelayedFor | None = None,
) -> Text:
    """A responder is hurt or in danger. The Incident Commander, Safety, Operations and Medical are
    told ahead of all other traffic, with the medical plan, until one of them acknowledges."""
    words = text_ or f"{from_ or clerk.actor.name} needs help, and gave no details"
    emergency = Emergency(**numbered(clerk, Emergency), text=words, place=at, relayed_for=from_)
    clerk.store.add(emergency)
    people = _responders(clerk)
    where = f" at {at}" if at else ""
    clerk.log(f"Called emergency {emergency.ref}{where}, to {names(people)}: {words}", emergency)
    clerk.tell.urgent_rank = Rank.EMERGENCY
    alert = clerk.others(people)
    show_card(clerk, emergency, Section.COMMAND, "emergency", alert=alert, urgent=True)
    told = (
        f"{names(alert)} will be called until one answers." if alert else "Nobody else is on duty."
    )
    return lines(
        text("🆘 ", item_id(emergency.ref), f": {told}"),
        _medical_plan(clerk)
        or "There is no medical plan. If life is at risk, call for an ambulance.",
        text("Add what you learn: ", verb("note", emergency, "TEXT")),
    )


def _responders(clerk: Clerk) -> list[Person]:
    return clerk.staff.alerted(*EMERGENCY_DESKS)


def _medical_plan(clerk: Clerk, most: int | None = None) -> Text:
    part = entry_in_force(clerk.file, "206", clerk.now)
    if part is None:
        return ()
    words = part.text or "It is a file."
    cut = not part.text or (most is not None and len(words) > most)
    return text(
        bold("Medical plan"), f": {words[:most]}", text("… ", hint("form 206")) if cut else None
    )


@draw.register
def _draw(emergency: Emergency, clerk: Clerk, whole: bool = False) -> Text:
    pen, author = CardPen(clerk, emergency, whole), emergency.author
    is_open, heard = emergency.status in _OPEN, emergency.acknowledged_at
    team = None if emergency.relayed_for else author.team
    contact = clerk.file.contact(team) if team and not emergency.place else None
    via = f"{emergency.relayed_for} via " if emergency.relayed_for else ""
    plan = _medical_plan(clerk, None if whole else 1200) or "There is no medical plan."
    return lines(
        pen.banner("🆘" if is_open else BLUE, "EMERGENCY", emergency.status),
        pen.excerpt(emergency.text),
        facts(
            f"From {via}{author.name}, {pen.created()}",
            team.label if team else None,
            emergency.place and f"at {emergency.place}",
            f"last place: {contact.place}" if contact and contact.place else None,
        ),
        f"Acknowledged by {emergency.acknowledged_by} at {pen.time(heard)}" if heard else None,
        plan if is_open else text("Outcome: ", pen.excerpt(emergency.outcome, 600)),
        pen.latest_note(),
        next_step(emergency),
    )


@next_step.register
def _next_step(emergency: Emergency) -> Text:
    if emergency.status is EmergencyStatus.CALLED:
        return verb("ack", emergency)
    return () if emergency.finished_at else verb("close", emergency, "OUTCOME")


@buttons.register
def _buttons(emergency: Emergency) -> Text:
    if emergency.status is EmergencyStatus.CALLED:
        return button("Acknowledge", f"emergency ack {emergency.ref}")
    closing = button("Close", f"emergency close {emergency.ref}", form=True)
    return () if emergency.finished_at else closing


@watches.register
def _watches(emergency: Emergency, clerk: Clerk) -> list[Watch]:
    if emergency.status is not EmergencyStatus.CALLED:
        return watches.dispatch(Item)(emergency, clerk)
    called = emergency.created_at
    return [Watch("emergency", called, called + clerk.timing.emergency_repeat)]


@on_timer("emergency")
def _repeat(clerk: Clerk, timer: Timer) -> None:
    emergency = find_item(clerk, timer.subject)
    assert isinstance(emergency, Emergency)
    waited, people = show_length(clerk.now - emergency.created_at), _responders(clerk)
    if not timer.step:
        clerk.log(f"Nobody has acknowledged {emergency.ref} after {waited}", emergency)
    where = f" at {emergency.place}" if emergency.place else ""
    news = text(
        "🆘 ", bold("EMERGENCY"), " ", named(emergency), f"{where}: no answer for {waited}."
    )
    clerk.tell.urgent_rank = Rank.EMERGENCY
    content = text(lines(news, next_step(emergency)), buttons(emergency))
    clerk.tell.post(Section.COMMAND, content, "emergency", alert=people, urgent=True)
    timer.step, timer.fire_at = 1, clerk.now + clerk.timing.emergency_repeat


def _require_responder(clerk: Clerk, act: str) -> None:
    if not any(clerk.staff.has_rights(clerk.actor, each) for each in EMERGENCY_DESKS):
        raise Refusal(f"Only {names(_responders(clerk))} may {act}. Reach one by any means.")


def _tell_caller(clerk: Clerk, emergency: Emergency, news: Text, also: list[Person]) -> None:
    reach = in_hand(clerk, emergency.author)
    caller = clerk.others([emergency.author] if emergency.author.has_chat else [])
    if caller and caller[0] not in also:
        clerk.tell.post(reach.section, news, "emergency-answered", alert=caller, urgent=True)
    if others := clerk.others(also):
        clerk.tell.post(
            Section.COMMAND, news, "emergency-answered", alert=others, thread=emergency.ref
        )


@command("emergency ack", "emergency ack EM-1", also=["emergency acknowledge"], who=_RESPONDERS)
def acknowledge(
    clerk: Clerk, emergency: AnEmergency | None = None, text_: Prose | None = None
) -> Text:
    """Say that you are dealing with an emergency. That stops its repeats."""
    _require_responder(clerk, "acknowledge an emergency")
    calling = [emergency] if emergency else clerk.file.items(Emergency, EmergencyStatus.CALLED)
    if len(calling) != 1:
        corrections = [f"!ack {each.ref} {text_ or ''}".strip() for each in calling]
        raise Refusal(
            "Which one?" if calling else "No emergency is waiting.", corrections=corrections
        )
    (emergency,) = calling
    if emergency.status is not EmergencyStatus.CALLED:
        return text(item_id(emergency.ref), f" was acknowledged by {emergency.acknowledged_by}.")
    emergency.status = EmergencyStatus.ACKNOWLEDGED
    emergency.acknowledged_at, emergency.acknowledged_by = clerk.now, clerk.actor.name
    said = f": {text_}" if text_ else "."
    clerk.log(f"Acknowledged {emergency.ref}{said}", emergency)
    news = text(f"{speaker(clerk)} is dealing with ", named(emergency), said)
    _tell_caller(clerk, emergency, news, _responders(clerk))
    return lines(news, text("When it is over: ", next_step(emergency)))


@command("emergency note", "emergency note EM-1 He is awake and talking")
def note(
    clerk: Clerk,
    emergency: AnEmergency,
    text_: Prose,
    *,
    from_: RelayedFor | None = None,
    when: When | None = None,
) -> Text:
    """Add to what is known of an emergency."""
    return add_note(clerk, emergency, text_, from_)


@command("emergency close", "emergency close EM-1 Taken to hospital, stable", who=_RESPONDERS)
def close(
    clerk: Clerk, emergency: AnEmergency, outcome: Prose, *, when: When | None = None
) -> Text:
    """Record how an emergency ended."""
    _require_responder(clerk, "close an emergency")
    if emergency.finished_at:
        raise Refusal(f"{emergency.ref} is already closed.")
    require_after(clerk, emergency, when)
    emergency.acknowledged_by = emergency.acknowledged_by or clerk.actor.name
    emergency.status, emergency.outcome = EmergencyStatus.CLOSED, outcome
    emergency.finished_at = clerk.happened
    clerk.log(f"Closed {emergency.ref}: {outcome}", emergency)
    news = text(named(emergency), f" is over: {outcome}")
    _tell_caller(clerk, emergency, news, _responders(clerk))
    return news
