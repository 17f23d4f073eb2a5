"""The operations log, which writes itself."""

from datetime import datetime

from bot.chat.refusal import Refusal
from bot.chat.text import Text, text
from bot.clerk.clerk import Clerk
from bot.clerk.registry import command
from bot.commands.lateness import When
from bot.commands.phrases import listing
from bot.commands.search.kept_maps import keep_maps
from bot.commands.values import Prose
from bot.ics.items import Item, shorten
from bot.ics.operations_log import Happening
from bot.ics.people import Team
from storage.kinds.task_forms import between

_MOST_LISTED = 40


def log_operation(
    clerk: Clerk,
    event: str,
    words: str,
    item: Item | None = None,
    team: Team | None = None,
    at: datetime | None = None,
) -> None:
    """It is timed as the journal's entry is, unless `at` says."""
    clerk.log(words, item)
    happening = Happening(
        incident_id=clerk.incident.id,
        at=at or clerk.logged[-1].at,
        event=event,
        team=team.name if team else None,
        entry=clerk.logged[-1],
    )
    clerk.store.add(happening)
    keep_maps(clerk)


@command("oplog", "oplog", "oplog Holding the dogs until the wind drops", also=["opslog"])
def operations_log(clerk: Clerk, text_: Prose | None = None, *, when: When | None = None) -> Text:
    """Show this period's operations log, or add a decision to it. Dispatch, clues, redeployment and
    return enter it by themselves."""
    if text_:
        log_operation(clerk, "Decision", text_)
        return text("That is in the operations log.")
    if when:
        raise Refusal("Say what was decided then.")
    period = between(*clerk.incident.period_at(clerk.now))
    latest = clerk.file.all(Happening, period, last=_MOST_LISTED + 1)
    in_order = sorted(latest[-_MOST_LISTED:], key=lambda each: each.at)
    rows = [f"{clerk.when(x.at)} {shorten(x.entry.text, 200)}" for x in in_order]
    title = "Operations log, " + ("the latest" if len(latest) > _MOST_LISTED else "this period")
    return listing(title, rows) or text("Nothing is in the operations log for this period.")
