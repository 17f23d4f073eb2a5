"""Takes one event through one transaction, and sees that a command gets exactly one answer."""

import logging
import re
from dataclasses import replace
from datetime import datetime

from bot.chat.events import Answer, Event
from bot.chat.forms import Blank, FieldErrors, blank_of
from bot.chat.parser import parse
from bot.chat.recognition import MOST_TEXT, recognise
from bot.chat.refusal import Refusal
from bot.chat.text import Text, item_id, joined, lines, text, verbatim
from bot.clerk.clerk import Clerk
from bot.clerk.letters import Letter, loose_row
from bot.clerk.policy import Policy
from bot.clerk.restriction import asks_for_restriction
from bot.clerk.tracking import bring_up_to_date
from bot.clerk.visit import Visit
from bot.commands import catalog
from bot.commands.exercises.real import notice_real, sound_if_real, without_real
from bot.commands.notes import keep_talk
from bot.commands.references import find_item
from bot.engine import discretion, meters
from bot.engine.whereabouts import candidates, context_for
from storage.backend import Unavailable
from storage.bookkeeping import Rank
from storage.database import Database

log = logging.getLogger(__name__)

# Neither can be stored: a NUL, and half of a surrogate pair.
_UNSTORABLE = re.compile(r"[\x00\ud800-\udfff]")
_FAULT = "Something went wrong in the bot, and nothing was recorded. Please try again."


def is_command(event: Event) -> bool:
    """Or so nearly one that it gets an answer."""
    try:
        return recognise(event.text, catalog(), event.mentions) is not None
    except Refusal:
        return True


def dispatch(
    database: Database, policy: Policy, event: Event, now: datetime, *, crowding: bool = False
) -> None:
    refusal = _attempt(database, policy, event, now, crowding)
    # The attempt was rolled back, so a handler can refuse after it has changed things.
    if refusal:
        refuse(database, policy, event, now, refusal, crowding=crowding)


def refuse(
    database: Database,
    policy: Policy,
    event: Event,
    now: datetime,
    refusal: Refusal,
    *,
    crowding: bool = False,
) -> None:
    with database.transaction() as store:
        if crowding:
            store.outbox.give_way()
        if store.first_sight(event.platform, event.key, now) and not event.tentative:
            visit = Visit(store, policy, event, now)
            if discretion.may_be_restricted(store, event):
                _refuse_discreetly(visit, refusal)
            else:
                _answer(visit, _in_full(refusal, event.text), ok=False)


def _refuse_discreetly(visit: Visit, refusal: Refusal) -> None:
    event = visit.event
    aside = "What you typed may be restricted, so I have handed it back in a direct message."
    why = lines(discretion.without_words(refusal), aside, discretion.warning(event))
    _answer(visit, why, ok=False)
    letter = Letter(_in_full(refusal, event.text), "refusal", tz=visit.policy.tz, to=event.user)
    visit.store.outbox.put(loose_row(event.platform, letter, Rank.ANSWER, None))


def submit(database: Database, policy: Policy, event: Event, now: datetime) -> dict[str, str]:
    """A refused form stays open with its errors, and may come again under the same key."""
    refusal = _attempt(database, policy, event, now, crowding=False)
    if refusal is None:
        return {}
    if isinstance(refusal, FieldErrors):
        return refusal.errors
    return {next(iter(event.fields or {}), ""): str(refusal)}


def _attempt(
    database: Database, policy: Policy, event: Event, now: datetime, crowding: bool
) -> Refusal | None:
    try:
        with database.transaction() as store:
            if crowding:
                store.outbox.give_way()
            if store.first_sight(event.platform, event.key, now):
                _handle(Visit(store, policy, event, now))
    except Refusal as refusal:
        return refusal
    except Unavailable:
        raise
    except Exception:
        log.exception("Event %s was not recorded", event.key)
        meters.events.labels(event.platform, "fault").inc()
        return Refusal(_FAULT)
    return None


def tidied(event: Event) -> Event:
    def storable(words: str) -> str:
        return _UNSTORABLE.sub("\ufffd", words).replace("\r\n", "\n").strip()

    typed = storable(event.text)
    if event.is_delivery and not typed.startswith(("/", "!")):
        typed = "/import restricted:yes" if asks_for_restriction(typed) else "/import"
    return replace(
        event,
        text=typed,
        user=replace(event.user, name=storable(event.user.name)),
        attachments=tuple(
            replace(x, name=storable(x.name), link=x.link and storable(x.link))
            for x in event.attachments
        ),
        fields=event.fields and {name: storable(value) for name, value in event.fields.items()},
    )


def _handle(visit: Visit) -> None:
    event = visit.event
    line = recognise(event.text, catalog(), event.mentions)
    if line is None:
        _keep_as_note(visit)
        return
    line, context = context_for(visit, without_real(line))
    if visit.clerk:
        notice_real(visit.clerk)
    blank = blank_of(line, catalog())
    if blank and event.fields is None and isinstance(context, Clerk):
        _refuse_if_too_late(context, blank)
    if blank and event.fields is not None:
        answer = blank.command.handler(context, **blank.values(event.fields, context))
    else:
        thread = context.caller.thread if isinstance(context, Clerk) else None
        binding = parse(line, catalog(), context, thread)
        answer = binding.command.handler(context, **binding.values(context))
        answer = lines(answer, *binding.warnings(context))
    if visit.clerk:
        if event.attachments and not visit.clerk.took_files:
            keep_talk(visit.clerk, "")
        answer = visit.clerk.tell.mark(lines(answer, sound_if_real(visit.clerk)))
        bring_up_to_date(visit.clerk)
        answer = discretion.for_the_asker(visit.clerk, answer)
    if not event.tentative or (visit.clerk and visit.clerk.recorded):
        _answer(visit, answer, ok=True)


def _refuse_if_too_late(clerk: Clerk, blank: Blank) -> None:
    """A stale button asks for a form; saying what is missing would mislead."""
    item = find_item(clerk, blank.item) if blank.item and blank.needs_more else None
    if item and clerk.incident.closed_at:
        raise Refusal(f"{clerk.incident.name} is closed, so nothing was recorded.")
    if item and item.finished_at:
        raise Refusal(text(item_id(item.ref), f" is already marked {item.status}."))


def _keep_as_note(visit: Visit) -> None:
    found = candidates(visit.store, visit.event)
    if len(found) == 1 and found[0].thread and not found[0].incident.closed_at:
        clerk = visit.enter(found[0].incident, found[0].section, found[0].thread)
        notice_real(clerk)
        keep_talk(clerk, visit.event.text)
        sound_if_real(clerk)
        if clerk.sealed and (warning := discretion.warning(visit.event)):
            clerk.tell_caller(text(warning), "in-the-open")
        bring_up_to_date(clerk)


def explain(refusal: Refusal, typed: str) -> Text:
    """For when the database cannot be asked what is restricted."""
    hidden = asks_for_restriction(typed)
    return discretion.without_words(refusal) if hidden else _in_full(refusal, typed)


def _in_full(refusal: Refusal, typed: str) -> Text:
    """A slash command leaves no trace in the channel, so what was typed is always handed back."""
    if refusal.corrections:
        offer = text("Try: ", joined("\nor: ", map(verbatim, refusal.corrections)))
    else:
        offer = text("You typed: ", verbatim(typed)) if len(typed) <= MOST_TEXT else ()
    return lines(text("⚠️ ", refusal.why), offer)


def _answer(visit: Visit, content: Text, *, ok: bool) -> None:
    event, clerk = visit.event, visit.clerk
    found = [clerk] if clerk else candidates(visit.store, event)
    incident = found[-1].incident if found else None
    public = clerk is not None and (clerk.recorded or clerk.answer_event is not None)
    letter = Letter(
        content,
        event=(clerk and clerk.answer_event) or ("answer" if ok else "refusal"),
        tz=incident.tz if incident else visit.policy.tz,
        to=event.address,
        answer=Answer(event.user, ok, not public, event.reply_to),
    )
    row = loose_row(event.platform, letter, Rank.ANSWER, incident.id if incident else None)
    visit.store.outbox.put(row)
