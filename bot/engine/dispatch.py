"""Takes one event through one transaction, and sees that a command gets exactly one answer."""

import logging
import re
from dataclasses import replace
from datetime import datetime

from bot.chat.events import Event
from bot.chat.forms import Blank, FieldErrors, blank_of
from bot.chat.line import Line
from bot.chat.mending import understand
from bot.chat.recognition import recognise, refuse_unmarked
from bot.chat.refusal import Refusal
from bot.chat.slips import warnings
from bot.chat.spelling import undisguised
from bot.chat.text import item_id, lines, text
from bot.clerk.clerk import Clerk
from bot.clerk.policy import Policy
from bot.clerk.restriction import asks_for_restriction
from bot.clerk.tracking import bring_up_to_date
from bot.clerk.visit import Visit
from bot.commands import catalog
from bot.commands.exercises.real import notice_real, sound_if_real, without_real
from bot.commands.notes import keep_talk
from bot.commands.references import find_item
from bot.engine import discretion, meters
from bot.engine.answers import put_answer
from bot.engine.refusing import TOLD_ANYWAY, interrupted_exercises, refuse, sound_real_emergency
from bot.engine.whereabouts import candidates, context_for
from storage.backend import Unavailable
from storage.database import Database

log = logging.getLogger(__name__)

# Neither can be stored: a NUL, and half of a surrogate pair.
_UNSTORABLE = re.compile(r"[\x00\ud800-\udfff]")
_FAULT = "Something went wrong in the bot, and nothing was recorded. Please try again."


def is_command(event: Event) -> bool:
    """Or so nearly one that it gets an answer."""
    try:
        return _command_in(event) is not None
    except Refusal:
        return True


def _command_in(event: Event) -> Line | None:
    if event.addressed or (event.direct and not (event.about or event.address.thread)):
        refuse_unmarked(event.text, catalog())
    return recognise(event.text, catalog(), event.mentions)


def dispatch(
    database: Database, policy: Policy, event: Event, now: datetime, *, crowding: bool = False
) -> None:
    refusal = _attempt(database, policy, event, now, crowding)
    # The attempt was rolled back, so a handler can refuse after it has changed things.
    if refusal:
        refuse(database, policy, event, now, refusal, crowding=crowding)


def submit(database: Database, policy: Policy, event: Event, now: datetime) -> dict[str, str]:
    """A refused form stays open with its errors, and may come again under the same key."""
    refusal = _attempt(database, policy, event, now, crowding=False)
    if refusal is None:
        return {}
    first = next(iter(event.fields or {}), "")
    errors = refusal.errors if isinstance(refusal, FieldErrors) else {first: str(refusal)}
    if sound_real_emergency(database, policy, event, now):
        return {name: f"{error} {TOLD_ANYWAY}" for name, error in errors.items()}
    return errors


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

    typed = undisguised(storable(event.text))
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
    line = _command_in(event)
    if line is None:
        _keep_as_note(visit)
        is_lost = not (visit.clerk and visit.clerk.recorded)
        if is_lost and event.text.startswith(("/", "!")) and interrupted_exercises(visit):
            raise Refusal("That is not a command.", corrections=[f"!emergency {event.text[1:]}"])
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
        binding, values = understand(line, catalog(), context, thread)
        answer = binding.command.handler(context, **values)
        answer = lines(answer, *warnings(binding, catalog(), context, answer))
    if visit.clerk:
        if event.attachments and not visit.clerk.took_files:
            keep_talk(visit.clerk, "")
        answer = visit.clerk.tell.mark(lines(answer, sound_if_real(visit.clerk)))
        bring_up_to_date(visit.clerk)
        answer = discretion.for_the_asker(visit.clerk, answer)
    if not event.tentative or (visit.clerk and visit.clerk.recorded):
        put_answer(visit, answer, ok=True)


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
