"""Press releases, which go out only once the Incident Commander has approved them."""

from typing import Annotated

from bot.chat.text import Text, bold, facts, hint, item_id, lines, text
from bot.clerk.clerk import Clerk
from bot.clerk.registry import command
from bot.clerk.tracking import buttons, draw
from bot.commands import approvals
from bot.commands.overdue import next_step
from bot.commands.phrases import BLUE, GREY, RED, CardPen, listing, named, speaker
from bot.commands.references import item_kind, numbered
from bot.commands.values import Prose
from bot.ics.positions import Section
from bot.ics.situation import PressRelease, PressStatus

_COMMANDER = "The Incident Commander"
_STATES = {
    PressStatus.DRAFT: (RED, "DRAFT, NOT FOR RELEASE"),
    PressStatus.RELEASED: (BLUE, "RELEASED"),
}
APressRelease = Annotated[PressRelease, item_kind(PressRelease, PressStatus.DRAFT)]


@command(
    "release add",
    "release The shelter at the high school is open to everyone",
    also=["release"],
    title="Press release",
    who="The Public Information Officer, or a Technical Writer",
)
def draft(clerk: Clerk, text_: Prose) -> Text:
    """Draft a press release. It goes out, to every section, only after the Incident Commander has
    approved it. To release a resource, see demob."""
    if clerk.actor not in clerk.staff.seated("writer"):
        clerk.require("pio", "draft a press release")
    release = clerk.store.add(PressRelease(**numbered(clerk, PressRelease), text=text_))
    clerk.log(f"Drafted {release.ref}: {text_}", release)
    return _APPROVAL.seek(clerk, release, "ic")


def _granted(clerk: Clerk, release: PressRelease) -> Text:
    approvals.end(clerk, release, PressStatus.RELEASED)
    heading = facts(bold("For release"), item_id(release.ref), f"approved by {speaker(clerk)}")
    alert = clerk.others([release.author, *clerk.staff.alerted("pio")])
    for section in Section:
        here = alert if section is Section.COMMAND else []
        clerk.tell.post(
            section, lines(text("📰 ", heading), release.text), "press-release", alert=here
        )
    return text(item_id(release.ref), " is approved, and has gone to every section.")


_APPROVAL = approvals.Approval(_granted, PressStatus.DENIED)


@command("release approve", "release approve PR-1", who=_COMMANDER)
def approve(clerk: Clerk, release: APressRelease) -> Text:
    """Approve a press release, word for word."""
    return _APPROVAL.approve(clerk, release)


@command("release deny", "release deny PR-1 Leave out the address", who=_COMMANDER)
def deny(clerk: Clerk, release: APressRelease, why: Prose) -> Text:
    """Turn a press release down."""
    return _APPROVAL.deny(clerk, release, why)


@command(
    "release cancel",
    "release cancel PR-1 The figures have changed",
    who="Its author, or the Public Information Officer",
)
def cancel(clerk: Clerk, release: APressRelease, why: Prose) -> Text:
    """Withdraw a draft."""
    if clerk.actor is not release.author:
        clerk.require("pio", f"withdraw {release.ref}", or_else=release.author.name)
    approvals.cancel(clerk, release, PressStatus.CANCELLED, why)
    return text(item_id(release.ref), " is cancelled.")


@command("release list", "release list")
def list_releases(clerk: Clerk) -> Text:
    """List the press releases."""
    rows = [
        facts(named(each), each.status, clerk.when(each.finished_at or each.created_at))
        for each in clerk.file.items(PressRelease)
    ]
    return listing("Press releases", rows) or text("There is none yet: ", hint("release TEXT"))


@draw.register
def _draw(release: PressRelease, clerk: Clerk, whole: bool = False) -> Text:
    pen = CardPen(clerk, release, whole)
    return lines(
        pen.banner(*_STATES.get(release.status, (GREY, release.status.upper())), "press release"),
        pen.excerpt(release.text, 2000),
        f"Drafted by {release.author.name}, {pen.created()}",
        approvals.signature_lines(release, pen),
        release.remark and text("Reason: ", pen.excerpt(release.remark, 300)),
        pen.latest_note(),
        next_step(release),
    )


@next_step.register
def _next_step(release: PressRelease) -> Text:
    return approvals.approval_step(release)


@buttons.register
def _buttons(release: PressRelease) -> Text:
    return approvals.approval_buttons(release, "release")
