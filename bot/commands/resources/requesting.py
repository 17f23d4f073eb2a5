"""Asking for a resource (ICS 213RR), and the approvals that the request needs."""

import re
from typing import Annotated, Any

from bot.chat.declaration import Kind
from bot.chat.text import Text, facts, hint, item_id, lines, sentences, text
from bot.clerk.clerk import Clerk
from bot.clerk.registry import command
from bot.clerk.tracking import show_card
from bot.commands import approvals
from bot.commands.approvals import Approval, require_open
from bot.commands.checkins.contact import heard_from_actor
from bot.commands.handing import hand_to, tell_author
from bot.commands.holders import in_hand
from bot.commands.lateness import When, require_after
from bot.commands.notes import add_note
from bot.commands.phrases import listing, named, speaker
from bot.commands.references import numbered
from bot.commands.resources import stock
from bot.commands.resources.amounts import AKind, Count
from bot.commands.resources.request_card import ARequest, progress
from bot.commands.values import FutureTime, Place, Priority, Prose, read_phrase, read_text
from bot.ics.requests import UNFILLED, Request, RequestStatus
from bot.ics.resources import Resource, ResourceStatus, resembles

_APPROVER = "The requester's section chief; for what must be bought, the Incident Commander"


def _read_wanted(typed: str, context: Any) -> tuple[str, str | None]:
    item, *detail = re.split(r"[|\n]", typed.lstrip("| \n"), maxsplit=1)
    return read_phrase(item), read_text("".join(detail).strip()) or None


_Wanted = Kind(
    "TEXT",
    _read_wanted,
    shape="ITEM [| DETAILS]",
    free_text=True,
    heading="Item",
    caption="Details, substitutes, sources",
)


@command(
    "order add",
    "order 20 cots at:Gym due:1400 priority:2",
    "order 1 generator | 10 kilowatts. Two small ones would do. kind:equipment",
    also=["order", "213rr"],
    title="Resource request (213RR)",
)
def order(
    clerk: Clerk,
    qty: Count,
    item: Annotated[tuple[str, str | None], _Wanted],
    *,
    at: Place | None = None,
    due: FutureTime | None = None,
    priority: Priority = 3,
    kind: AKind | None = None,
    when: When | None = None,
) -> Text:
    """Ask for a resource. Your section chief approves; Resources fills it from stock if it can;
    otherwise the Incident Commander approves and Supply places it. You hear of every step."""
    request = Request(
        **numbered(clerk, Request),
        item=item[0],
        detail=item[1],
        quantity=qty,
        kind=kind,
        priority=priority,
        place=at,
        due=due,
        section=clerk.home,
        from_position=clerk.actor_position,
        moved_at=clerk.now,
    )
    request.created_at = clerk.happened
    earlier = [x for x in clerk.file.items(Request, *UNFILLED) if resembles(x.item, request.item)]
    clerk.store.add(request)
    clerk.log(
        " | ".join(filter(None, [f"Asked for {request.ref}: {qty} {item[0]}", item[1]])), request
    )
    heard_from_actor(clerk, f"asked for {request.ref}")
    answer = APPROVAL.seek(clerk, request, request.chief)
    show_card(clerk, request, request.section, "request")
    twice = (text("⚠️ ", named(x), f" from {x.author.name} is open too.") for x in earlier[-3:])
    return lines(answer, *twice)


def in_stock(clerk: Clerk, request: Request) -> list[Resource]:
    available = stock.rack(clerk, ResourceStatus.AVAILABLE)
    return [lot for lot in available if resembles(lot.name, request.item)]


def _granted(clerk: Clerk, request: Request) -> Text:
    from_chief = request.status is RequestStatus.REQUESTED
    request.status, request.moved_at = RequestStatus.APPROVED, clerk.now
    if from_chief and request.chief != "ic" and clerk.staff.has_rights(clerk.actor, "ic"):
        request.sign("ic", clerk.actor.name, clerk.happened)
    if from_chief and (lots := in_stock(clerk, request)):
        request.at_stock = True
        have = ", ".join(lot.label for lot in lots)
        hand_to(clerk, request, text(named(request), f" may be in stock: {have}."), "request")
        onward = text(f"It is with {in_hand(clerk, 'resl').label}, who has {have} in stock.")
    else:
        onward = send_to_buy(clerk, request)
    news = text(named(request), f" is approved by {speaker(clerk)}.")
    tell_author(clerk, request, sentences(news, onward), "approved")
    return sentences(text(named(request), " is approved."), onward)


def send_to_buy(clerk: Clerk, request: Request) -> Text:
    """Stock cannot meet it, or not all of it."""
    request.at_stock, request.moved_at = False, clerk.now
    if not request.signature_of("ic"):
        APPROVAL.ask(clerk, request, "ic")
        return text(f"To be ordered, it needs the approval of {in_hand(clerk, 'ic').label}.")
    hand_to(clerk, request, text(named(request), f": order {request.outstanding}."), "request")
    return text(f"It is with {in_hand(clerk, 'spul').label} to be ordered.")


APPROVAL = Approval(_granted, RequestStatus.DENIED)


@command("order approve", "order approve RR-1", who=_APPROVER)
def approve(clerk: Clerk, request: ARequest, *, when: When | None = None) -> Text:
    """Approve a request. The Incident Commander's approval also serves for the section chief's."""
    require_open(request)
    require_after(clerk, request, when)
    if request.at_stock and not request.signature_of("ic"):
        clerk.require("ic", f"approve buying {request.ref}, which its section chief has approved")
        return APPROVAL.grant(clerk, request, "ic")
    return APPROVAL.approve(clerk, request)


@command("order deny", "order deny RR-1 The shelter is closing", who=_APPROVER)
def deny(clerk: Clerk, request: ARequest, why: Prose) -> Text:
    """Turn a request down."""
    past_the_chief = request.status is RequestStatus.APPROVED
    return APPROVAL.deny(clerk, request, why, "ic" if past_the_chief else None)


@command(
    "order cancel",
    "order cancel RR-1 We borrowed some",
    who="Its requester, their section chief, or the Supply Unit Leader",
)
def cancel(clerk: Clerk, request: ARequest, why: Prose) -> Text:
    """Withdraw a request, or what is left of it."""
    if clerk.actor is not request.author and not clerk.staff.has_rights(clerk.actor, "spul"):
        clerk.require(request.chief, f"cancel {request.ref}", or_else=request.author.name)
    desk, placed = in_hand(clerk, request.holder), request.status is RequestStatus.ORDERED
    news = approvals.cancel(clerk, request, RequestStatus.CANCELLED, why)
    supplier = f"Call off the order with {request.supplier or 'the supplier'}." if placed else None
    if alert := clerk.others(desk.people):
        words = lines(news, supplier)
        clerk.tell.post(desk.section, words, "cancelled", alert=alert, thread=request.ref)
    return sentences(text(item_id(request.ref), " is cancelled."), None if alert else supplier)


@command("order note", "order note RR-1 Folding ones, please")
def note(clerk: Clerk, request: ARequest, text_: Prose, *, when: When | None = None) -> Text:
    """Add a note to a request."""
    return add_note(clerk, request, text_)


@command("order list", "order list")
def list_requests(clerk: Clerk) -> Text:
    """List the open requests, and who has each."""
    rows = [
        facts(
            named(each),
            each.status,
            f"due to arrive {clerk.when(each.eta)}" if each.eta else None,
            f"with {in_hand(clerk, each.holder).label}",
            progress(each),
        )
        for each in clerk.file.items(Request, *UNFILLED)
    ]
    return listing("Open requests", rows) or text("No request is open: ", hint("order QTY ITEM"))
