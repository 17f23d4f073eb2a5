"""One mechanism for everything that waits: a nudge, a flag, an escalation, then a digest."""

from collections.abc import Sequence
from dataclasses import replace
from enum import IntEnum
from functools import singledispatch

from bot.chat.text import Text, plain, text
from bot.chat.times import show_length
from bot.clerk.clerk import Clerk
from bot.clerk.registry import on_timer
from bot.clerk.tracking import Watch, buttons, watches
from bot.commands.holders import InHand, in_hand
from bot.commands.phrases import RED, listing, named, names, verb
from bot.commands.references import find_item
from bot.ics import logged
from bot.ics.items import Holder, Item, Wait
from bot.ics.people import Person
from bot.ics.positions import Section
from storage.bookkeeping import Timer

_OVERDUE = "overdue"
_UNACKNOWLEDGED = "unacknowledged"


class _Told(IntEnum):
    """The steps of an overdue timer: who has been told so far."""

    NOBODY = 0
    HOLDER = 1
    PLANNING = 2
    COMMAND = 3


@singledispatch
def next_step(item: Item) -> Text:
    """The command by which the item's holder moves it on."""
    return ()


@singledispatch
def owed_by(item: Item, wait: Wait, clerk: Clerk) -> Holder:
    """For an item that waits on several at once."""
    return item.holder


def owing(clerk: Clerk, item: Item, wait: Wait) -> InHand:
    """Who must meet the wait, and where to tell them."""
    holder = owed_by(item, wait, clerk)
    reach = in_hand(clerk, holder)
    if not isinstance(holder, Person):
        return reach
    # A person has no desk that says where. The item's newest card does.
    sections = clerk.tell.sections_with_card(item)
    section = sections[-1] if sections and reach.section not in sections else reach.section
    people = [holder] if wait.in_person and holder.has_chat else reach.people
    return replace(reach, section=section, people=people)


@watches.register
def _item_watches(item: Item, clerk: Clerk) -> list[Watch]:
    timing, wanted = clerk.timing, []
    for wait in item.waits(timing):
        first = timing.nudge_at(wait.since, wait.due)
        if clerk.happened < clerk.now and wait.due <= clerk.now:
            # Paper traffic is late as it is entered. Leave time to enter what was done about it.
            first = clerk.now + timing.acknowledge_within
        wanted.append(Watch(_OVERDUE, wait.due, first, wait.lacks))
    if since := item.unacknowledged_since:
        due = since + timing.acknowledge_within
        wanted.append(Watch(_UNACKNOWLEDGED, due, due))
    return wanted


def overdue_items(clerk: Clerk, most: int | None) -> list[Item]:
    """Longest overdue first."""
    timers = clerk.file.open.timers_past(_OVERDUE, clerk.now, most).first
    return list(dict.fromkeys(_item(clerk, timer) for timer in timers))


def overdue_listing(clerk: Clerk, most: int | None, rest: str, also: Sequence[Text] = ()) -> Text:
    """Longest overdue first, each priority 1 that nobody has acknowledged, and then `also`."""
    late = clerk.file.open.timers_past(_OVERDUE, clerk.now, most)
    unheard = clerk.file.open.timers_past(_UNACKNOWLEDGED, clerk.now, most)
    rows = [
        *(_overdue(clerk, *_waiting(clerk, timer)) for timer in late.first),
        *(_unacknowledged(clerk, _item(clerk, timer)) for timer in unheard.first),
        *also[:most],
    ]
    return listing("Overdue", rows, None, rest, total=late.total + unheard.total + len(also))


def _item(clerk: Clerk, timer: Timer) -> Item:
    item = find_item(clerk, timer.subject)
    assert item
    return item


def _waiting(clerk: Clerk, timer: Timer) -> tuple[Item, Wait]:
    item = _item(clerk, timer)
    wait = next(wait for wait in item.waits(clerk.timing) if wait.lacks == timer.name)
    # The timer's time holds even if the settings have changed since.
    return item, replace(wait, due=timer.anchor)


def _overdue(clerk: Clerk, item: Item, wait: Wait) -> Text:
    late = clerk.now - wait.due
    how_late = "now" if late.total_seconds() < 60 else show_length(late)
    holder = in_hand(clerk, owed_by(item, wait, clerk)).label
    lapse = logged.OVERDUE(late=how_late, lack=wait.lacks, who=holder, due=clerk.when(wait.due))
    return text(named(item), lapse)


def _unacknowledged(clerk: Clerk, item: Item) -> Text:
    waited = show_length(clerk.now - (item.unacknowledged_since or clerk.now))
    holder = in_hand(clerk, item.holder).label
    return text(named(item), logged.UNACKNOWLEDGED(who=holder, waited=waited))


@on_timer(_OVERDUE)
def _chase(clerk: Clerk, timer: Timer) -> None:
    item, wait = _waiting(clerk, timer)
    escalates = wait.due + clerk.timing.escalate_after
    if clerk.now < wait.due:
        _nudge(clerk, item, wait)
        timer.step, timer.fire_at = _Told.HOLDER, wait.due
    elif clerk.now < escalates:
        _flag(clerk, item, wait, ("psc",), journal=True)
        timer.step, timer.fire_at = _Told.PLANNING, escalates
    else:
        _flag(clerk, item, wait, ("psc", "ic"), journal=timer.step < _Told.COMMAND)
        # Join the digest that is already coming, so that there is one an hour in all.
        coming = clerk.file.next_firing(_OVERDUE, _Told.COMMAND, after=clerk.now)
        timer.step, timer.fire_at = _Told.COMMAND, coming or clerk.now + clerk.timing.overdue_every


def _nudge(clerk: Clerk, item: Item, wait: Wait) -> None:
    holder = owing(clerk, item, wait)
    left = f"{show_length(wait.due - clerk.now)}, at {clerk.when(wait.due)}"
    clerk.tell.alarm(
        holder.section,
        text("⏳ ", named(item), f": {wait.lacks} due in {left}."),
        "nudge",
        heading="Due soon",
        alert=holder.people,
        advice=text(next_step(item), buttons(item)),
        thread=item.ref,
    )


def _flag(clerk: Clerk, item: Item, wait: Wait, desks: tuple[str, ...], *, journal: bool) -> None:
    line, people = _overdue(clerk, item, wait), clerk.staff.alerted(*desks, *wait.also_flag)
    if journal:
        clerk.log(logged.TOLD(alarm=plain(line), names=names(people)), item)
    flag(clerk, line, people, urgent=bool(wait.also_flag))


def flag(
    clerk: Clerk, line: Text, people: list[Person], *, advice: Text = (), urgent: bool = False
) -> None:
    """Also for what is late but is no item, and so is flagged only once."""
    clerk.tell.alarm(
        Section.PLANNING,
        text(f"{RED} ", line),
        _OVERDUE,
        heading="Overdue",
        alert=people,
        advice=advice,
        urgent=urgent,
    )


@on_timer(_UNACKNOWLEDGED)
def _tell_supervisor(clerk: Clerk, timer: Timer) -> None:
    item = _item(clerk, timer)
    line, supervisor = _unacknowledged(clerk, item), in_hand(clerk, item.holder).supervisor
    clerk.log(logged.TOLD(alarm=plain(line), names=names(supervisor.people)), item)
    clerk.tell.alarm(
        supervisor.position.section,
        text("🚨 ", line),
        _UNACKNOWLEDGED,
        heading="Not acknowledged",
        alert=supervisor.people,
        advice=text("Reach them another way, then: ", verb("ack", item, "from:NAME")),
        urgent=True,
    )
