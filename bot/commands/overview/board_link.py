"""The link to the wall board, and its replacement."""

from bot.chat.text import Text, hint, lines, sentences, text, verbatim
from bot.clerk.clerk import Clerk
from bot.clerk.registry import command
from bot.ics import logged
from bot.ics.positions import Section
from storage.board_links import board_token, calendar_token, replace_token


@command("board link", "board link")
def board_link(clerk: Clerk) -> Text:
    """Get the link to the wall board, a live page for a big screen or a phone, and the link to
    the calendar of meetings."""
    if clerk.policy.web_url is None:
        why = "This icsbot serves no pages. Whoever runs it can set ICSBOT_LISTEN."
        return sentences(why, text("The same facts: ", hint("board")))
    _log(clerk, logged.BOARD_LINK_ASKED())
    return _hand_over(clerk, board_token(clerk.store, clerk.incident))


@command("board replace", "board replace", who="The Incident Commander")
def replace_link(clerk: Clerk) -> Text:
    """Replace the link to the wall board. Screens that have the old one go blank."""
    clerk.require("ic", "replace the link to the wall board")
    token = replace_token(clerk.store, clerk.incident)
    _log(clerk, "Replaced the link to the wall board")
    news = text("The link to the wall board is replaced. For the new one: ", hint("board link"))
    keepers = clerk.others(clerk.staff.at_desk("docl"))
    clerk.tell.post(Section.PLANNING, news, "board-link", alert=keepers)
    new = _hand_over(clerk, token) if clerk.policy.web_url else None
    return sentences("The old link no longer works.", new)


def _log(clerk: Clerk, words: str) -> None:
    """A closed incident's journal is shut, but its board can still be read, or locked."""
    if not clerk.incident.closed_at:
        clerk.log(words)


def _hand_over(clerk: Clerk, token: str) -> Text:
    """By direct message, since a channel's history outlasts its members."""
    message = lines(
        f"The wall board of {clerk.incident.name}. Anyone with this link can read it:",
        verbatim(f"{clerk.policy.web_url}/board/{token}"),
        "Its meetings alone, to subscribe to in a calendar:",
        verbatim(f"{clerk.policy.web_url}/calendar/{calendar_token(token)}.ics"),
    )
    if clerk.caller.event.direct:
        return message
    clerk.tell.direct(clerk.actor, message, "board-link")
    return text("I have sent you the link in a direct message.")
