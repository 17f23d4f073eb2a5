"""Takes one event through one transaction, and sees that a command gets exactly one answer."""

import logging
import re
from dataclasses import replace
from datetime import datetime

from bot.chat.events import Answer, Event
from bot.chat.forms import FieldErrors, blank_of
from bot.chat.parser import parse
from bot.chat.recognition import MOST_TEXT, recognise
from bot.chat.refusal import Refusal
from bot.chat.text import Text, joined, lines, text, verbatim
from bot.clerk.clerk import Clerk
from bot.clerk.letters import Letter, loose_row
from bot.clerk.policy import Policy
from bot.clerk.tracking import bring_up_to_date
from bot.clerk.visit import Visit
from bot.commands import catalog
from bot.commands.notes import keep_talk
from bot.engine.whereabouts import candidates, context_for
from storage.bookkeeping import Rank
from storage.database import Database

log = logging.getLogger(__name__)

# Neither can be stored: a NUL, and half of a surrogate pair.
_UNSTORABLE = re.compile(r"[\x00\ud800-\udfff]")
_FAULT = "Something went wrong in the bot, and nothing was recorded. Please try again."


def dispatch(database: Database, policy: Policy, event: Event, now: datetime) -> None:
    event = _tidied(event)
    if not (event.text.startswith(("/", "!")) or event.address.thread or event.about):
        return
    refusal = _attempt(database, policy, event, now)
    if refusal is None:
        return
    # The attempt was rolled back, so a handler can refuse after it has changed things.
    with database.transaction() as store:
        if store.first_sight(event.platform, event.key, now) and not event.tentative:
            _answer(Visit(store, policy, event, now), _explain(refusal, event.text), ok=False)


def submit(database: Database, policy: Policy, event: Event, now: datetime) -> dict[str, str]:
    """A refused form stays open with its errors, and may come again under the same key."""
    refusal = _attempt(database, policy, _tidied(event), now)
    if refusal is None:
        return {}
    if isinstance(refusal, FieldErrors):
        return refusal.errors
    return {next(iter(event.fields or {}), ""): str(refusal)}


def _attempt(database: Database, policy: Policy, event: Event, now: datetime) -> Refusal | None:
    try:
        with database.transaction() as store:
            if store.first_sight(event.platform, event.key, now):
                _handle(Visit(store, policy, event, now))
    except Refusal as refusal:
        return refusal
    except Exception:
        log.exception("Event %s was not recorded", event.key)
        return Refusal(_FAULT)
    return None


def _tidied(event: Event) -> Event:
    def storable(words: str) -> str:
        return _UNSTORABLE.sub("\ufffd", words).replace("\r\n", "\n").strip()

    return replace(
        event,
        text=storable(event.text),
        user=replace(event.user, name=storable(event.user.name)),
        files=tuple(map(storable, event.files)),
        fields=event.fields and {name: storable(value) for name, value in event.fields.items()},
    )


def _handle(visit: Visit) -> None:
    event = visit.event
    line = recognise(event.text, catalog(), event.mentions)
    if line is None:
        _keep_as_note(visit)
        return
    line, context = context_for(visit, line)
    if event.fields is not None and (blank := blank_of(line, catalog())):
        answer = blank.command.handler(context, **blank.values(event.fields, context))
    else:
        thread = context.caller.thread if isinstance(context, Clerk) else None
        binding = parse(line, catalog(), context, thread)
        answer = binding.command.handler(context, **binding.values(context))
        answer = lines(answer, *binding.warnings(context))
    if visit.clerk:
        if event.files:
            keep_talk(visit.clerk, "")
        bring_up_to_date(visit.clerk)
    if not event.tentative or (visit.clerk and visit.clerk.recorded):
        _answer(visit, answer, ok=True)


def _keep_as_note(visit: Visit) -> None:
    found = candidates(visit.store, visit.event)
    if len(found) == 1 and found[0].thread and not found[0].incident.closed_at:
        clerk = visit.enter(found[0].incident, found[0].section, found[0].thread)
        keep_talk(clerk, visit.event.text)
        bring_up_to_date(clerk)


def _explain(refusal: Refusal, typed: str) -> Text:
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
