"""One mechanism for every approval: of a request, a release, a press release or a plan."""

from collections.abc import Callable
from dataclasses import dataclass
from datetime import datetime
from enum import StrEnum
from typing import Generic, TypeVar

from bot.chat.refusal import Refusal
from bot.chat.text import Text, button, item_id, joined, text
from bot.clerk.clerk import Clerk
from bot.commands.handing import hand_to, tell_author
from bot.commands.holders import in_hand
from bot.commands.phrases import CardPen, named, speaker, verb
from bot.commands.references import OPEN_STATUSES
from bot.ics import logged
from bot.ics.approvals import Approvable
from bot.ics.items import Item

AnItem = TypeVar("AnItem", bound=Item)


@dataclass(frozen=True)
class Approval(Generic[AnItem]):
    """How one kind of item is approved."""

    # What follows from a signature. It tells those concerned, and returns the answer.
    granted: Callable[[Clerk, AnItem], Text]
    denied: StrEnum

    def seek(self, clerk: Clerk, item: AnItem, position: str) -> Text:
        """What the approver asks for needs no second step."""
        if clerk.staff.has_rights(clerk.actor, position):
            return self.grant(clerk, item, position)
        return self.ask(clerk, item, position)

    def ask(self, clerk: Clerk, item: AnItem, position: str) -> Text:
        papers = _papers(item)
        papers.awaiting, papers.awaiting_since = position, clerk.now
        desk = in_hand(clerk, position)
        clerk.log(logged.AWAITS_APPROVAL(ref=item.ref, desk=desk.label), item, by_bot=True)
        hand_to(clerk, item, text(named(item), " needs your approval."), "approval")
        return text(item_id(item.ref), f" waits for the approval of {desk.label}.")

    def approve(self, clerk: Clerk, item: AnItem) -> Text:
        return self.grant(clerk, item, self._awaited(item))

    def grant(self, clerk: Clerk, item: AnItem, position: str) -> Text:
        clerk.require(position, f"approve {item.ref}")
        _papers(item).sign(position, clerk.actor.name, clerk.happened)
        clerk.log(f"Approved {item.ref} as {clerk.chart.label(position)}", item)
        return self.granted(clerk, item)

    def deny(self, clerk: Clerk, item: AnItem, why: str, position: str | None = None) -> Text:
        clerk.require(position or self._awaited(item), f"deny {item.ref}")
        end(clerk, item, self.denied, why)
        clerk.log(f"Denied {item.ref}: {why}", item)
        news = text(named(item), f" is denied by {speaker(clerk)}: {why}")
        tell_author(clerk, item, news, "denied")
        return text(named(item), " is denied.")

    def _awaited(self, item: AnItem) -> str:
        if position := _papers(item).awaiting:
            return position
        raise Refusal(text(item_id(item.ref), f" is {item.status}, and waits for no approval."))


def require_open(item: Item) -> None:
    if item.status not in OPEN_STATUSES[type(item)]:
        raise Refusal(text(item_id(item.ref), f" is already {item.status}."))


def cancel(clerk: Clerk, item: Item, status: StrEnum, why: str) -> Text:
    """Whoever asked for it is told. Returns the news, for any others who must hear."""
    require_open(item)
    end(clerk, item, status, why)
    clerk.log(f"Cancelled {item.ref}: {why}", item)
    news = text(named(item), f" is cancelled by {speaker(clerk)}: {why}")
    tell_author(clerk, item, news, "cancelled")
    return news


def approval_step(item: Item) -> Text:
    if not _papers(item).awaiting:
        return ()
    return joined(" or ", [verb("approve", item), verb("deny", item, "WHY")])


def approval_buttons(item: Item, family: str) -> Text:
    if not _papers(item).awaiting:
        return ()
    return text(
        button("Approve", f"{family} approve {item.ref}"),
        button("Deny", f"{family} deny {item.ref}", form=True),
    )


def _papers(item: Item) -> Approvable:
    assert isinstance(item, Approvable)
    return item


def end(clerk: Clerk, item: Item, status: StrEnum, why: str | None = None) -> None:
    papers = _papers(item)
    item.status, item.finished_at = status, clerk.happened
    papers.awaiting = papers.awaiting_since = None
    papers.remark = why


def signature_lines(item: Item, pen: CardPen) -> Text:
    signed = (
        f"{x['by']} for {x['position'].upper()}, {pen.time(datetime.fromisoformat(x['at']))}"
        for x in _papers(item).signatures
    )
    listed = joined("; ", signed)
    return listed and text("Approved by ", listed)
