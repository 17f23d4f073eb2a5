"""The clue log: clues and dog alerts, each of which waits for a follow-up."""

import re
from typing import Annotated

from bot.chat.refusal import Refusal
from bot.chat.text import Text, button, facts, hint, item_id, joined, lines, text
from bot.clerk.clerk import Clerk
from bot.clerk.registry import command
from bot.clerk.tracking import buttons, draw, show_card
from bot.commands.checkins.contact import heard_from, heard_from_actor
from bot.commands.lateness import When
from bot.commands.notes import add_note
from bot.commands.overdue import next_step
from bot.commands.phrases import BLUE, RED, CardPen, listing, named, verb
from bot.commands.references import ATask, find_item, item_kind, numbered
from bot.commands.search.operations_log import log_operation
from bot.commands.search.radio import station
from bot.commands.search.values import Direction, Earlier, misread
from bot.commands.values import Place, Prose, RelayedFor, Restricted, one_of
from bot.ics.clues import Clue, ClueStatus
from bot.ics.people import Team
from bot.ics.places import as_understood
from bot.ics.positions import Section
from bot.ics.tasks import Task

AClue = Annotated[Clue, item_kind(Clue, ClueStatus.OPEN)]
_IsAlert = Annotated[bool, one_of({"clue": False, "alert": True, "dog": True}, "clue|alert")]
_MOST_LISTED = 30


@command(
    "clue add",
    'clue Blue wool hat at:"17S QC 2827 7331" task:T-1',
    "clue Dog alert on the creek bank wind:NW when:0555",
    also=["clue"],
    title="Clue or dog alert",
)
def add(
    clerk: Clerk,
    text_: Prose,
    *,
    at: Place | None = None,
    task: ATask | None = None,
    wind: Direction | None = None,
    when: Earlier | None = None,
    kind: _IsAlert | None = None,
    from_: RelayedFor | None = None,
    restricted: Restricted | None = None,
) -> Text:
    """Log a clue or a dog alert; attach its photo. wind: is where the wind came from. Operations
    and Planning are told, and it waits for a follow-up."""
    finder = station(clerk, from_) if from_ else clerk.actor.team
    team = finder if isinstance(finder, Team) else None
    in_thread = find_item(clerk, clerk.caller.thread or "")
    task = task or (in_thread if isinstance(in_thread, Task) else None)
    task = task or (clerk.file.active_task(team) if team else None)
    team = team or (task.team if task and not from_ else None)
    says_alert = re.search(r"(?i)\balert(s|ed|ing)?\b", text_) and (
        wind or re.search(r"(?i)\b(dog|k-?9)", text_)
    )
    clue = Clue(
        **numbered(clerk, Clue),
        text=text_,
        is_alert=bool(says_alert) if kind is None else kind,
        found_at=clerk.happened,
        found_by=team.label if team else from_ or clerk.actor.name,
        place=at,
        task=task,
        wind=wind,
    )
    clerk.store.add(clue)
    words = f"Logged {clue.kind} {clue.ref} ({_particulars(clerk, clue)}): {text_}"
    log_operation(clerk, clue.kind.capitalize(), words, clue, team)
    operations = clerk.others(clerk.staff.alerted("osc"))
    planning = [x for x in clerk.others(clerk.staff.alerted("psc")) if x not in operations]
    show_card(clerk, clue, Section.OPERATIONS, "clue", alert=operations)
    show_card(clerk, clue, Section.PLANNING, "clue", alert=planning)
    # An earlier find says nothing of where they are now, nor, if it is relayed, of how.
    words, here = f"reported {clue.ref}", None if when or clue.restricted else at
    if from_ and finder and not when:
        heard_from(clerk, finder, words, here)
    heard_from_actor(clerk, words, None if from_ else here)
    return lines(
        text(item_id(clue.ref), f" is logged: {clue.kind}, {_particulars(clerk, clue)}."),
        misread(at),
        _lacking(clue),
    )


def _particulars(clerk: Clerk, clue: Clue) -> str:
    parts = [
        clerk.when(clue.found_at),
        clue.found_by + (f" on {clue.task.ref}" if clue.task else ""),
        clue.place and f"at {as_understood(clue.place)}",
        clue.wind_words,
    ]
    return ", ".join(filter(None, parts))


def _lacking(clue: Clue) -> Text:
    wanted = [not clue.place and "at:PLACE", clue.is_alert and not clue.wind and "wind:DIRECTION"]
    options = " ".join(each for each in wanted if each)
    return text("For the map: ", hint(f"clue edit {clue.ref} {options}")) if options else ()


@command("clue edit", "clue edit C-1 at:38.5712,-78.3791 wind:250", title="Correct a clue")
def edit(
    clerk: Clerk,
    clue: AClue,
    *,
    at: Place | None = None,
    task: ATask | None = None,
    wind: Direction | None = None,
    time: Earlier | None = None,
    kind: _IsAlert | None = None,
) -> Text:
    """Fill in or correct a clue's particulars. The journal keeps what it said before."""
    if not (at or task or wind or time or kind is not None):
        raise Refusal("Say what to change.", corrections=[f"{clerk.caller.event.text} at:PLACE"])
    clue.place, clue.task, clue.wind = at or clue.place, task or clue.task, wind or clue.wind
    clue.found_at, clue.is_alert = time or clue.found_at, clue.is_alert if kind is None else kind
    now = f"{clue.kind}, {_particulars(clerk, clue)}"
    clerk.log(f"Corrected {clue.ref}: {now}", clue)
    return lines(text(item_id(clue.ref), f" is now: {now}."), misread(at))


@command(
    "clue followup",
    "clue followup C-1 The family says that it is not his",
    also=["clue follow-up", "clue close", "clue done"],
    title="Follow-up",
    who="Recon, the Situation Unit Leader or the Investigation Unit Leader",
)
def followup(clerk: Clerk, clue: AClue, text_: Prose, *, when: When | None = None) -> Text:
    """Say what was done about a clue, or why nothing will be. A task raised with clue: is a
    follow-up too."""
    if not any(clerk.staff.has_rights(clerk.actor, desk) for desk in ("sitl", "investigator")):
        clerk.require("recon", "follow up a clue", or_else="Planning")
    follow_up(clerk, clue, text_)
    return text(named(clue), " is followed up.")


def follow_up(clerk: Clerk, clue: Clue, words: str) -> None:
    clue.follow_up = f"{clue.follow_up}\n{words}" if clue.follow_up else words
    clue.status, clue.finished_at = ClueStatus.FOLLOWED_UP, clue.finished_at or clerk.happened
    clerk.log(f"Followed up {clue.ref}: {words}", clue)


@command("clue note", "clue note C-1 It is dry underneath")
def note(
    clerk: Clerk,
    clue: AClue,
    text_: Prose,
    *,
    from_: RelayedFor | None = None,
    when: When | None = None,
) -> Text:
    """Add a note to a clue. It still waits for its follow-up."""
    return add_note(clerk, clue, text_, from_)


@command("clue list", "clue list", also=["clues"])
def list_clues(clerk: Clerk) -> Text:
    """List the clues that wait for a follow-up, and the latest of the others."""

    def rows(clues: list[Clue]) -> list[Text]:
        return [facts(named(x), x.kind, clerk.when(x.found_at), x.place) for x in clues]

    waiting = clerk.file.items(Clue, ClueStatus.OPEN)
    followed = clerk.file.items(Clue, ClueStatus.FOLLOWED_UP, last=_MOST_LISTED)
    title = "Followed up" if len(followed) < _MOST_LISTED else "Latest followed up"
    listed = lines(listing("No follow-up yet", rows(waiting)), listing(title, rows(followed)))
    return listed or text("No clue is logged. Log one with ", hint("clue TEXT at:PLACE"))


@draw.register
def _draw(clue: Clue, clerk: Clerk, whole: bool = False) -> Text:
    pen = CardPen(clerk, clue, whole)
    state = (RED, "NO FOLLOW-UP") if clue.status is ClueStatus.OPEN else (BLUE, "FOLLOWED UP")
    return lines(
        pen.banner(*state, clue.kind),
        pen.excerpt(clue.text),
        facts(clue.place and f"At {as_understood(clue.place)}", clue.wind_words),
        facts(
            f"From {clue.found_by}, {pen.time(clue.found_at)}", clue.task.ref if clue.task else None
        ),
        clue.follow_up and text("Follow-up: ", pen.excerpt(clue.follow_up, 600)),
        pen.latest_note(),
        next_step(clue),
    )


@next_step.register
def _next_step(clue: Clue) -> Text:
    if clue.status is not ClueStatus.OPEN:
        return ()
    return joined(" or ", [hint(f"task TEXT clue:{clue.ref}"), verb("followup", clue, "TEXT")])


@buttons.register
def _buttons(clue: Clue) -> Text:
    if clue.status is not ClueStatus.OPEN:
        return ()
    return text(
        button("Raise a task", f"task add clue:{clue.ref}", form=True),
        button("Follow-up", f"clue followup {clue.ref}", form=True),
    )
