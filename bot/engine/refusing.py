"""What follows when a command has been refused, and its transaction rolled back."""

import logging
from collections.abc import Callable
from contextlib import suppress
from dataclasses import replace
from datetime import datetime

from bot.chat.events import Event
from bot.chat.recognition import MOST_TEXT, recognise
from bot.chat.refusal import Refusal
from bot.chat.text import Text, bold, facts, joined, lines, text, verbatim
from bot.clerk.letters import Letter, loose_row
from bot.clerk.marking import REAL_BANNER, Marker
from bot.clerk.policy import Policy
from bot.clerk.restriction import asks_for_restriction
from bot.clerk.tracking import bring_up_to_date
from bot.clerk.visit import Visit
from bot.commands import catalog
from bot.commands.exercises.real import says_real, sound_for_refused
from bot.engine import discretion
from bot.engine.answers import put_answer
from bot.engine.whereabouts import Whereabouts, meant, needs_incident
from bot.ics.exercises import is_exercise
from storage.backend import Unavailable
from storage.bookkeeping import Rank
from storage.database import Database

log = logging.getLogger(__name__)

_HANDED_BACK = "What you typed may be restricted, so I have handed it back in a direct message."
TOLD_ANYWAY = "The command did not run, but everyone is being told, and play has stopped."


def refuse(
    database: Database,
    policy: Policy,
    event: Event,
    now: datetime,
    refusal: Refusal,
    *,
    crowding: bool = False,
) -> None:
    is_real = sound_real_emergency(database, policy, event, now)

    def answer(say: Callable[[Visit], None]) -> None:
        with database.transaction() as store:
            if crowding:
                store.outbox.give_way()
            if store.first_sight(event.platform, event.key, now) and not event.tentative:
                say(Visit(store, policy, event, now))

    try:
        answer(lambda visit: _say_why(visit, refusal, is_real))
    except Unavailable:
        raise
    except Exception:
        # Its adapter would offer it for ever, and hold up everything that was typed after it.
        log.exception("Cannot explain the refusal of event %s", event.key)
        answer(lambda visit: put_answer(visit, discretion.without_words(refusal), ok=False))


def _say_why(visit: Visit, refusal: Refusal, is_real: bool) -> None:
    event, why = visit.event, _in_full(refusal, visit.event.text)
    if not event.direct and discretion.may_be_restricted(visit.store, event):
        letter = Letter(_marked(visit, why, is_real), "refusal", tz=visit.policy.tz, to=event.user)
        copy = loose_row(event.platform, letter, Rank.ANSWER, None)
        why = lines(discretion.without_words(refusal), _HANDED_BACK, discretion.warning(event))
    else:
        copy = None
    why = lines(why, TOLD_ANYWAY if is_real else None)
    put_answer(visit, _marked(visit, why, is_real), ok=False)
    if copy:
        visit.store.outbox.put(copy)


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


def _marked(visit: Visit, why: Text, is_real: bool) -> Text:
    """As part of an exercise only if it can be about nothing else."""
    if is_real:
        return facts(bold(REAL_BANNER), why)
    places = meant(visit)
    if says_real(visit.event) or not places or not all(is_exercise(x.incident) for x in places):
        return why
    with suppress(Refusal):
        line = recognise(visit.event.text, catalog(), visit.event.mentions)
        if line and not needs_incident(line):
            return why
    incident = places[-1].incident
    return Marker(incident, visit.store.file(incident))(why, places[-1].thread)


def interrupted_exercises(visit: Visit) -> list[Whereabouts]:
    """Those in which the event may be calling a real emergency."""
    places = meant(visit) if says_real(visit.event) else []
    return [each for each in places if is_exercise(each.incident) and not each.incident.closed_at]


def sound_real_emergency(database: Database, policy: Policy, event: Event, now: datetime) -> bool:
    """Whether everyone has been told. A form that is refused again does not tell them again."""
    if not says_real(event):
        return False
    filled = {name: words for name, words in (event.fields or {}).items() if words}
    typed = " ".join([event.text, *(f"{name}:{words}" for name, words in filled.items())])
    try:
        with database.transaction() as store:
            visit = Visit(store, policy, event, now)
            places = (
                [] if store.has_seen(event.platform, event.key) else interrupted_exercises(visit)
            )
            if places and store.first_sight(event.platform, f"{event.key} real", now):
                hidden = discretion.may_be_restricted(store, replace(event, text=typed))
                words = " · ".join(filled.values()) or event.text
                for place in places:
                    clerk = visit.enter(place.incident, place.section, place.thread)
                    sound_for_refused(clerk, None if hidden else words)
                    bring_up_to_date(clerk)
            return bool(places)
    except Unavailable:
        raise
    except Exception:
        log.exception("Cannot sound the real emergency of event %s", event.key)
        return False
