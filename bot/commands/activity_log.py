"""The ICS 214: each person's own lines of the journal."""

from bot.chat.refusal import Refusal
from bot.chat.text import Text, bold, hint, lines, text
from bot.clerk.clerk import Clerk
from bot.clerk.registry import command
from bot.commands.checkins.contact import heard_from_actor
from bot.commands.journal import entry_lines
from bot.commands.lateness import When
from bot.commands.phrases import discreetly, signed
from bot.commands.values import Prose, YesOrNo

_MOST_SHOWN = 50


@command("214", "214 Briefed the county by phone", "214")
def activity_log(
    clerk: Clerk, text_: Prose | None = None, *, when: When | None = None, all: YesOrNo = False
) -> Text:
    """Add to your activity log, or show this period's. All that you do through the bot is already
    in it."""
    if text_:
        clerk.log(text_)
        heard_from_actor(clerk, "added to their log" if when else text_)
        return text(f"Added to your activity log at {clerk.when(clerk.happened)}.")
    if when:
        raise Refusal("Say what happened then.")
    entries = sorted(clerk.file.entries_by(clerk.actor), key=lambda entry: entry.at)
    start, _ = clerk.incident.period_at(clerk.incident.closed_at or clerk.now)
    shown = entries if all else [x for x in entries if x.recorded_at >= start][-_MOST_SHOWN:]
    earlier = len(entries) - len(shown)
    log = lines(
        bold(f"Activity log (ICS 214) · {signed(clerk.actor.name, clerk.actor_position)}"),
        text(f"{earlier} earlier: ", hint("214 all:yes")) if earlier else None,
        *entry_lines(clerk, shown, signing=False),
        None if entries else text("Nothing yet. Add a line with ", hint("214 TEXT")),
    )
    return discreetly(clerk, log)
