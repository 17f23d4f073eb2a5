"""What the bot could not do is never kept quiet: the Planning Chief hears, and can act."""

from datetime import datetime, timedelta

from bot.chat.events import User
from bot.chat.refusal import Refusal
from bot.chat.text import Part, Text, facts, hint, item_id, items_named, joined, lines, text
from bot.chat.times import counted
from bot.clerk.clerk import Clerk
from bot.clerk.letters import Letter
from bot.clerk.registry import command
from bot.commands.phrases import listing
from bot.ics.exercises import is_exercise
from bot.ics.items import shorten
from bot.ics.positions import Section
from storage.bookkeeping import Action, Outgoing

BOT_TROUBLE = "bot-trouble"

_TOLD = "trouble"
_TELL_EVERY = timedelta(hours=1)
_MOST_ROWS = 20
_PLANNING_CHIEF = "The Planning Section Chief"


def tell_planning(clerk: Clerk, about: str, *news: Part) -> None:
    """At most once an hour about one thing."""
    key = f"{clerk.incident.id} {about}"
    last = clerk.store.recall(_TOLD, key)
    if last and abs(clerk.now - datetime.fromisoformat(last)) < _TELL_EVERY:
        return
    clerk.store.remember(_TOLD, key, clerk.now.isoformat())
    lead = "⚠️ This is no inject. " if is_exercise(clerk.incident) else "⚠️ "
    for person in clerk.staff.alerted("psc"):
        if person.has_chat:
            clerk.tell.direct(person, text(lead, *news), BOT_TROUBLE, or_in=Section.PLANNING)


def destination(row: Outgoing) -> str:
    to = Letter.from_json(row.payload).to
    if isinstance(to, User):
        where = f"{to.name} directly"
    else:
        where = row.channel.section.label if row.channel else "a channel where someone typed"
    return f"{where} on {row.platform.capitalize()}"


def warning(clerk: Clerk) -> Text:
    rows = clerk.store.outbox.troubled(clerk.incident.id)
    if not rows:
        return ()
    return text(f"⚠️ {counted(len(rows), 'post')} could not be delivered: ", hint("undelivered"))


@command("undelivered list", "undelivered", also=["undelivered"])
def list_undelivered(clerk: Clerk) -> Text:
    """List the posts that could not be delivered, and why."""
    rows = clerk.store.outbox.troubled(clerk.incident.id)
    if not rows:
        return text("Nothing is undelivered.")
    older = len(rows) - _MOST_ROWS
    advice = text(
        "Once the cause is mended: ",
        hint("undelivered retry"),
        ". Once people have been told another way: ",
        hint("undelivered clear"),
    )
    return lines(
        listing("Undelivered", [_line(clerk, row) for row in rows[-_MOST_ROWS:]]),
        f"… and {older} older." if older > 0 else None,
        advice if any(row.given_up for row in rows) else None,
    )


def _line(clerk: Clerk, row: Outgoing) -> Text:
    """Without its words, which may have been for one person alone."""
    letter = Letter.from_json(row.payload)
    return facts(
        clerk.when(row.troubled_since) if row.troubled_since else None,
        f"{letter.event or row.action} to {destination(row)}",
        joined(", ", map(item_id, items_named(letter.text)[:5])),
        shorten(row.trouble or "", 120),
        None if row.given_up else "still trying",
    )


def _given_up(clerk: Clerk, act: str) -> list[Outgoing]:
    clerk.require("psc", f"{act} undelivered posts")
    rows = [row for row in clerk.store.outbox.troubled(clerk.incident.id) if row.given_up]
    if not rows:
        raise Refusal("No post has been given up.")
    return rows


@command("undelivered retry", "undelivered retry", who=_PLANNING_CHIEF)
def retry(clerk: Clerk) -> Text:
    """Send again the posts that were given up."""
    rows = _given_up(clerk, "retry")
    for row in rows:
        row.given_up, row.not_before, row.attempts = False, None, 1
        if row.card and row.action in (Action.CARD, Action.EDIT):
            # The card may have changed since, or been posted afresh.
            row.action, row.payload = Action.EDIT, {**row.payload, "text": row.card.shown}
    clerk.log(f"Sent again {counted(len(rows), 'undelivered post')}")
    return text(f"Sending {counted(len(rows), 'post')} again.")


@command("undelivered clear", "undelivered clear", who=_PLANNING_CHIEF)
def clear(clerk: Clerk) -> Text:
    """Drop the posts that were given up. The items that they were about stay as they are."""
    rows = _given_up(clerk, "clear")
    for row in rows:
        clerk.store.remove(row)
    clerk.log(f"Dropped {counted(len(rows), 'undelivered post')}")
    return text(f"Dropped {counted(len(rows), 'post')}.")
