"""Cards and timers follow from state.

A command module registers how its records look and what they wait for. Whatever a handler changed
is then redrawn and re-timed here, so no handler can forget to stop a clock or to edit a card.
"""

from collections.abc import Iterable
from dataclasses import dataclass
from datetime import datetime
from functools import singledispatch

from bot.chat.text import Text, first_line, hint, lines, text
from bot.clerk.clerk import Clerk
from bot.clerk.confiding import share_news, share_whole
from bot.clerk.notices import Subject
from bot.ics.items import Item
from bot.ics.people import Person
from bot.ics.positions import Section
from storage.bookkeeping import Timer

# Subjects whose cards show many items and who has each, and so are redrawn when either changes.
OVERVIEWS: list[Subject] = []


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


@singledispatch
def buttons(subject: Subject) -> Text:
    """Those that fit its state, commonest first."""
    return ()


def face(subject: Subject, clerk: Clerk, whole: bool = False) -> Text:
    """The card as a channel sees it. Of a restricted item, that is its number and state."""
    drawn = clerk.tell.mark(draw(subject, clerk, whole), subject.ref)
    if not (isinstance(subject, Item) and subject.restricted):
        return drawn
    notice = "🔒 Restricted, and sent by direct message. To have it again: "
    return lines(first_line(drawn), text(notice, hint(f"show {subject.ref}")))


def card_of(subject: Subject, clerk: Clerk) -> Text:
    return text(face(subject, clerk), buttons(subject))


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
    drawn, people = face(subject, clerk), list(alert)
    for channel in clerk.channels.of(section):
        clerk.tell.new_card(subject, channel, text(drawn, buttons(subject)), event, people, urgent)
    if isinstance(subject, Item) and (whole := face(subject, clerk, True)) != drawn:
        clerk.tell.post(section, whole, "full-text", thread=subject.ref, urgent=urgent)


def bring_up_to_date(clerk: Clerk) -> None:
    changed = list(clerk.changed.values())
    for subject in changed:
        _set_timers(clerk, subject)
    anything = clerk.desks_changed or any(isinstance(each, Item) for each in changed)
    for subject in changed + (OVERVIEWS if anything else []):
        if cards := clerk.file.cards(subject.ref):
            content = card_of(subject, clerk)
            for card in cards:
                clerk.tell.update_card(card, content)
    _share_secrets(clerk, [each for each in changed if isinstance(each, Item)])


def _share_secrets(clerk: Clerk, items: list[Item]) -> None:
    about = items[0] if items else None
    for secret in clerk.sealed:
        secret.item = secret.item or (about.ref if about else None)
    for item in items:
        # Whoever has not had it by the time that it is finished has no need of it.
        if item.restricted and not item.finished_at:
            share_whole(clerk, item, text(draw(item, clerk, True), buttons(item)))
    if clerk.sealed:
        share_news(clerk, about)


def _set_timers(clerk: Clerk, subject: Subject) -> None:
    wanted = [] if clerk.incident.closed_at else watches(subject, clerk)
    missing = {(watch.kind, watch.name, watch.anchor): watch for watch in wanted}
    for timer in clerk.file.timers(subject.ref):
        if not missing.pop((timer.kind, timer.name, timer.anchor), None):
            clerk.store.remove(timer)
    for watch in missing.values():
        clerk.file.set_timer(
            Timer(
                incident_id=clerk.incident.id,
                subject=subject.ref,
                kind=watch.kind,
                name=watch.name,
                anchor=watch.anchor,
                fire_at=watch.first_fires,
                first_fire_at=watch.first_fires,
            )
        )
