"""Cards and timers follow from state.

A command module registers how its records look and what they wait for. Whatever a handler changed
is then redrawn and re-timed here, so no handler can forget to stop a clock or to edit a card.
"""

from collections.abc import Iterable
from dataclasses import dataclass
from datetime import datetime
from functools import singledispatch

from bot.chat.text import Text
from bot.clerk.clerk import Clerk
from bot.clerk.notices import Subject
from bot.ics.people import Person
from bot.ics.positions import Section
from storage.bookkeeping import Timer


@dataclass(frozen=True)
class Watch:
    """A timer that a subject should have; see `Timer` for the fields."""

    kind: str
    anchor: datetime
    first_fires: datetime
    name: str = ""


@singledispatch
def watches(subject: Subject, clerk: Clerk) -> list[Watch]:
    return []


@singledispatch
def draw(subject: Subject, clerk: Clerk, whole: bool = False) -> Text:
    """The subject's card. It must fit one message, so long text is cut unless `whole`."""
    raise NotImplementedError(f"{subject.ref} has no card")


def show_card(
    clerk: Clerk,
    subject: Subject,
    section: Section,
    event: str,
    *,
    alert: Iterable[Person] = (),
    urgent: bool = False,
    news: Text = (),
) -> None:
    """Post the card in a section. If it is there already, `news` goes in its thread instead."""
    if section in clerk.tell.sections_with_card(subject):
        if news:
            clerk.tell.post(section, news, event, alert=alert, thread=subject.ref, urgent=urgent)
        return
    card, whole = draw(subject, clerk), draw(subject, clerk, True)
    clerk.tell.new_card(subject, section, card, event, list(alert), urgent)
    if whole != card:
        clerk.tell.post(section, whole, "full-text", thread=subject.ref, urgent=urgent)


def bring_up_to_date(clerk: Clerk) -> None:
    for subject in clerk.changed.values():
        _set_timers(clerk, subject)
        if cards := clerk.file.cards(subject.ref):
            content = draw(subject, clerk)
            for card in cards:
                clerk.tell.update_card(card, content)


def _set_timers(clerk: Clerk, subject: Subject) -> None:
    wanted = [] if clerk.incident.closed_at else watches(subject, clerk)
    missing = {(watch.kind, watch.name, watch.anchor): watch for watch in wanted}
    for timer in clerk.file.timers(subject.ref):
        if not missing.pop((timer.kind, timer.name, timer.anchor), None):
            clerk.store.remove(timer)
    for watch in missing.values():
        clerk.store.add(
            Timer(
                incident_id=clerk.incident.id,
                subject=subject.ref,
                kind=watch.kind,
                name=watch.name,
                anchor=watch.anchor,
                fire_at=watch.first_fires,
            )
        )
