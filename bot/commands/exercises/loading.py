"""A list of injects comes from a file, or is one of those that ship with the bot."""

from importlib.resources import files
from typing import Annotated

from bot.chat.refusal import Refusal
from bot.chat.text import Text, hint, lines, text
from bot.chat.times import counted, show_length
from bot.clerk.clerk import Clerk
from bot.clerk.importing import Arrival, importer
from bot.clerk.registry import command
from bot.commands.exercises.controllers import controllers, in_play, require_controller
from bot.commands.exercises.injects import to_come
from bot.commands.values import one_of
from bot.documents.incoming.injects import MOST_BYTES, is_inject_list, read_injects
from bot.ics.exercises import Inject, InjectStatus, Phase, in_order
from bot.ics.items import shorten

_SHELF = files("bot.data") / "exercises"
READY = sorted(x.name.removesuffix(".csv") for x in _SHELF.iterdir() if x.name.endswith(".csv"))


@importer("a list of injects", fits=lambda x: is_inject_list(x.data), most_bytes=MOST_BYTES)
def _enter(clerk: Clerk, file: Arrival) -> Text:
    answer, event = _load(clerk, file), clerk.caller.event
    in_the_open = bool(event.platform) and not event.direct
    warning = "⚠️ Players can open the file that you posted here, so delete it."
    return lines(answer, warning if in_the_open else None)


@command(
    "exercise load",
    "exercise load windstorm",
    who="A controller; while there is none, anyone, who then becomes one",
)
def load(clerk: Clerk, name: Annotated[str, one_of({x: x for x in READY})] = READY[0]) -> Text:
    """Load a ready exercise. For your own, send me its injects as CSV or XLSX in a direct
    message."""
    return _load(clerk, Arrival(f"{name}.csv", (_SHELF / f"{name}.csv").read_bytes()))


def _load(clerk: Clerk, file: Arrival) -> Text:
    exercise = in_play(clerk)
    takes_control = not controllers(clerk, exercise) and clerk.actor.has_chat
    if takes_control:
        exercise.controllers = [clerk.actor.id]
    require_controller(clerk, exercise, "load injects")
    replaced = to_come(clerk)
    if exercise.phase is Phase.RUNNING and replaced:
        raise Refusal(text("The exercise is running. First: ", hint("exercise pause")))
    source = file.data if file.data.startswith(b"PK") else file.text
    listed = read_injects(source, clerk.chart, clerk.incident.id)
    past = clerk.file.all(Inject, status=(InjectStatus.SENT, InjectStatus.SKIPPED))
    new = in_order(listed.injects)
    for each in past:
        if again := next((x for x in new if (x.sender, x.text) == (each.sender, each.text)), None):
            new.remove(again)
    if not new:
        raise Refusal("Every inject in that list has already been sent or skipped.")
    for each in replaced:
        clerk.store.remove(each)
    for number, each in enumerate(new, start=max((x.number for x in past), default=0) + 1):
        each.number = number
        clerk.store.add(each)
    if exercise.phase is Phase.RUNNING:
        exercise.stop(clerk.now, Phase.PAUSED)
    exercise.first_day = str(listed.first_day) if listed.first_day else None
    # Not the file's name, which may give the plot away.
    clerk.log(f"Loaded {counted(len(new), 'inject')}{', as controller' if takes_control else ''}")
    had = len(listed.injects) - len(new)
    behind = sum(not x.by_clock and x.after < exercise.elapsed for x in new)
    return lines(
        f"Loaded {counted(len(new), 'inject')}, {_timing(new)}.",
        f"They replace the {len(replaced)} that had not gone." if replaced else None,
        f"Left out, as already sent or skipped: {had}." if had else None,
        f"⚠️ Already due, so sent as soon as play goes on: {behind}." if behind else None,
        f"Columns not read: {shorten(', '.join(listed.unread), 300)}." if listed.unread else None,
        "You are the controller." if takes_control else None,
        text("To look them over: ", hint("exercise"), ". To begin: ", hint("exercise start")),
    )


def _timing(injects: list[Inject]) -> str:
    clocked = [each.after for each in injects if each.by_clock]
    if not clocked:
        return f"over {show_length(injects[-1].after)} counted from the start"
    if len(clocked) == len(injects):
        return f"over {show_length(clocked[-1] - clocked[0])}, at their times of day"
    return f"{len(clocked)} at their times of day and the rest counted from the start"
