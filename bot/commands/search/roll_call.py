"""A personnel accountability report: every team that is out must answer now.

It brings each team's check-in forward, so silence is chased as any missed check-in is.
"""

from datetime import timedelta

from bot.chat.refusal import Refusal
from bot.chat.spelling import BANG
from bot.chat.text import Text, bold, button, facts, hint, lines, text
from bot.clerk.clerk import Clerk
from bot.clerk.registry import command
from bot.commands.checkins.contact import latest_roll, teams_out
from bot.commands.holders import in_hand
from bot.commands.phrases import listing
from bot.ics.checkins import Contact
from bot.ics.positions import Section

_WHO = "Recon, Safety or Communications"
# For this long, `par` again asks how the roll stands and does not call another.
_FRESH = timedelta(minutes=15)


@command("par", "par", who=f"{_WHO} calls it; anyone may look", title="Roll call")
def par(clerk: Clerk) -> Text:
    """Call a roll of every team that is out. While it is running, show who has not answered."""
    roll = latest_roll(clerk)
    running = any(x.on_roll and x.called_at and clerk.now < x.called_at + _FRESH for x in roll)
    return _standing(clerk, roll) if running else call(clerk)


@command("par new", "par new", who=_WHO)
def call(clerk: Clerk) -> Text:
    """Call a new roll, even if one is running."""
    if not any(clerk.staff.has_rights(clerk.actor, desk) for desk in ("sofr", "rado")):
        clerk.require("recon", "call a roll", or_else="Safety, Communications")
    out = teams_out(clerk)
    if not out:
        return text("No team is out.")
    for contact in out:
        contact.call_roll(clerk.now)
        clerk.touch(contact)
    labels = ", ".join(contact.label for contact in out)
    clerk.log(f"Called the roll: {labels}")
    reach = [in_hand(clerk, contact.party) for contact in out]
    on_radio = ", ".join(each.label for each in reach if each.by_radio)
    radio = on_radio and text(f"Call by radio: {on_radio}. ", hint("radio TEAM Base ANSWER"))
    content = lines(
        text("📣 ", bold("Roll call"), f" for {labels}. Count your people and answer now."),
        text(
            hint(f"{BANG}here"), " or ", hint(f"{BANG}checkin STATUS"), button("All here", "here")
        ),
        radio,
    )
    alert = clerk.others([person for each in reach for person in each.people])
    clerk.tell.post(Section.OPERATIONS, content, "roll-call", alert=alert, urgent=True)
    return _standing(clerk, out)


@command("par status", "par status", also=["par list"])
def status(clerk: Clerk) -> Text:
    """Show who has answered the latest roll call."""
    roll = latest_roll(clerk)
    if not roll:
        raise Refusal(text("No roll has been called. Call one with ", hint("par")))
    return _standing(clerk, roll)


def _standing(clerk: Clerk, roll: list[Contact]) -> Text:
    called = roll[0].called_at
    assert called
    silent = [_silent(clerk, each) for each in roll if each.on_roll]
    answered = [f"{x.label} {clerk.when(x.answered_at)}" for x in roll if x.answered_at]
    return lines(
        text(bold(f"Roll call of {clerk.when(called)}"), f": {len(answered)} of {len(roll)} in."),
        listing("Not answered", silent),
        f"Answered: {', '.join(answered)}" if answered else None,
    )


def _silent(clerk: Clerk, contact: Contact) -> Text:
    task = clerk.file.active_task(contact.team) if contact.team else None
    return facts(
        contact.label,
        task.ref if task else None,
        f"last heard {clerk.when(contact.heard_at)}" if contact.heard_at else "not heard yet",
        contact.place,
    )
