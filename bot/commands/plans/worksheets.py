"""The radio channels of the ICS 205, and the needs of the ICS 215."""

from datetime import datetime
from typing import Annotated

from bot.chat.declaration import Kind
from bot.chat.refusal import Refusal
from bot.chat.text import Text, bold, facts, hint, lines, sentences, text
from bot.clerk.clerk import Clerk
from bot.clerk.registry import command
from bot.commands.phrases import listing
from bot.commands.plans.drafts import APeriod, period_in_hand, period_words, record_changed
from bot.commands.plans.objectives import require_staff
from bot.commands.resources.amounts import Thing, read_count, take_count
from bot.commands.values import Name, Phrase, Place
from bot.ics.plans import RadioChannel
from bot.ics.positions import unit_label
from bot.ics.rack import balances
from bot.ics.resources import Need, singular
from storage.kinds.resources import whole_rack

_COMMUNICATIONS = "The Communications Unit Leader, or command and general staff"


def _channel(clerk: Clerk, name: str) -> RadioChannel | None:
    return next(
        (x for x in clerk.file.all(RadioChannel) if x.name.casefold() == name.casefold()), None
    )


def _line(channel: RadioChannel) -> str:
    tx = channel.tx and f"transmit {channel.tx}"
    tone, users = (
        channel.tone and f"tone {channel.tone}",
        channel.assignment and f"for {channel.assignment}",
    )
    parts = (
        channel.name,
        channel.function,
        channel.rx,
        tx,
        tone,
        channel.mode,
        users,
        channel.remarks,
    )
    return " · ".join(filter(None, parts))


@command(
    "205 add",
    '205 add Tac 1 freq:146.520 use:Tactical for:"Division A"',
    "205 add Repeater freq:147.060 tx:147.660 tone:100.0 use:Command",
    title="Radio channel (205)",
    who=_COMMUNICATIONS,
)
def add_channel(
    clerk: Clerk,
    name: Thing,
    *,
    freq: Name | None = None,
    tx: Name | None = None,
    tone: Name | None = None,
    mode: Name | None = None,
    use: Name | None = None,
    for_: Name | None = None,
    note: Phrase | None = None,
) -> Text:
    """Put a channel in the radio plan, or change one. Give tx: only if it is not freq:."""
    require_staff(clerk, "coml", "change the radio plan")
    channel = _channel(clerk, name)
    channel = channel or clerk.store.add(RadioChannel(incident_id=clerk.incident.id, name=name))
    channel.rx, channel.tx = freq or channel.rx, tx or channel.tx
    channel.tone, channel.mode = tone or channel.tone, mode or channel.mode
    channel.function, channel.assignment = use or channel.function, for_ or channel.assignment
    channel.remarks = note or channel.remarks
    clerk.log(f"Radio plan: {_line(channel)}")
    return lines(f"In the radio plan: {_line(channel)}", record_changed(clerk))


@command("205 remove", "205 remove Tac 2", who=_COMMUNICATIONS)
def remove_channel(clerk: Clerk, name: Thing) -> Text:
    """Take a channel out of the radio plan."""
    require_staff(clerk, "coml", "change the radio plan")
    if (channel := _channel(clerk, name)) is None:
        raise Refusal(f"The radio plan has no “{name}”.", text("See ", hint("205"), "."))
    clerk.store.remove(channel)
    clerk.log(f"Took {channel.name} out of the radio plan")
    return sentences(f"{channel.name} is out of the radio plan.", record_changed(clerk))


@command("205 show", "205", also=["205"])
def radio_plan(clerk: Clerk) -> Text:
    """Show the radio plan (ICS 205)."""
    rows = [_line(each) for each in clerk.file.all(RadioChannel)]
    return listing("Radio plan", rows) or text("No channels yet: ", hint("205 add NAME freq:MHZ"))


@command(
    "215 add",
    '215 add 30 radios for:"Division A" at:Fairground',
    "215 add 4 EMTs",
    title="Resources required (215)",
    who="Operations, the Resources Unit Leader, or command and general staff",
)
def require(
    clerk: Clerk,
    qty: Annotated[int, Kind("N", lambda typed, _: read_count(typed, least=0), take=take_count)],
    item: Thing,
    *,
    for_: Phrase | None = None,
    at: Place | None = None,
    period: APeriod | None = None,
) -> Text:
    """Say how many of a resource, a kind (crews) or a skill (EMTs) the next period requires. It
    replaces what was said for the same work, and 0 takes the line away."""
    if not any(x.section.value == "operations" for x in clerk.staff.positions_of(clerk.actor)):
        require_staff(clerk, "resl", "change the 215")
    start, code = period or period_in_hand(clerk), clerk.chart.find(for_ or "")
    units = {unit["code"]: unit_label(unit) for unit in clerk.incident.units}
    work = units.get(code or "") or for_ or "Operations"
    for old in clerk.file.all(Need, period_start=start):
        if (singular(old.item), old.work.casefold()) == (singular(item), work.casefold()):
            clerk.store.remove(old)
    if qty:
        clerk.store.add(
            Need(
                incident_id=clerk.incident.id,
                period_start=start,
                item=item,
                quantity=qty,
                work=work,
                place=at,
            )
        )
    clerk.log(f"{work} requires {qty} {item} for {period_words(clerk, start)}")
    return lines(_worksheet(clerk, start, item), record_changed(clerk, start))


@command("215 show", "215", also=["215"])
def worksheet(clerk: Clerk, *, period: APeriod | None = None) -> Text:
    """Show the operational planning worksheet (ICS 215): required, on hand and needed."""
    return _worksheet(clerk, period or period_in_hand(clerk), None)


def _worksheet(clerk: Clerk, start: datetime, only: str | None) -> Text:
    needs = clerk.file.all(Need, period_start=start)
    rows = [
        facts(
            f"{each.need.work}: {each.need.item}",
            f"required {each.need.quantity}, on hand {each.have}, needed {each.short}",
            hint(f"order {each.short} {each.need.item}") if each.short else None,
        )
        for each in balances(needs, whole_rack(clerk.file, clerk.staff))
        if only is None or singular(only) == singular(each.need.item)
    ]
    title = bold(f"Worksheet (ICS 215) · {period_words(clerk, start)}")
    nothing = f"No {only} required." if only else text("Nothing yet: ", hint("215 add QTY ITEM"))
    return lines(title, *(text("• ", row) for row in rows), None if rows else nothing)
