"""Starting, pausing, skipping through and ending an exercise."""

from typing import Annotated

from bot.chat.declaration import Kind
from bot.chat.refusal import BadValue, Refusal
from bot.chat.text import Text, bold, facts, hint, lines, sentences, text
from bot.chat.times import counted
from bot.clerk.clerk import Clerk
from bot.clerk.confiding import confide
from bot.clerk.letters import Document
from bot.clerk.registry import command
from bot.commands.exercises.controllers import (
    CONTROLLER,
    controllers,
    exercise_of,
    in_play,
    require_controller,
    tell_players,
)
from bot.commands.exercises.injects import inject_line, to_come
from bot.commands.exercises.real import ongoing
from bot.commands.phrases import listing, names
from bot.commands.values import YesOrNo
from bot.ics.exercises import Exercise, Inject, InjectStatus, Phase, show_offset
from bot.ics.positions import Section

_MOST_SHOWN = 5
_IF_REAL = "For a real emergency, add real:yes to any command."


@command(
    "exercise show",
    "exercise",
    "exercise all:yes",
    also=["exercise", "exercise status", "exercise list"],
)
def show(clerk: Clerk, *, all: YesOrNo = False) -> Text:
    """Show where the exercise stands. A controller also gets the injects to come, in private."""
    exercise = exercise_of(clerk)
    people, coming = controllers(clerk, exercise), to_come(clerk)
    now = clerk.incident.closed_at or clerk.now
    state = facts(
        bold((Phase.ENDED if clerk.incident.closed_at else exercise.phase).capitalize()),
        "stopped by a real emergency"
        if exercise.phase is Phase.PAUSED and ongoing(clerk)
        else None,
        None if exercise.phase is Phase.READY else show_offset(exercise.reading(now)),
        f"controlled by {names(people)}" if people else "no controller",
    )
    is_empty = exercise.phase is Phase.READY and not coming
    if is_empty or clerk.actor not in people:
        return lines(state, _how_to_load() if is_empty else _IF_REAL)
    rows = [inject_line(clerk, exercise, each) for each in coming]
    ahead = listing("To come", rows, None if all else _MOST_SHOWN, "exercise all:yes")
    if clerk.caller.event.direct:
        return lines(state, ahead or "No inject is left.")
    confide(clerk, clerk.actor, ahead or text("No inject is left."))
    return lines(state, "🔒 I have sent you the rest directly.")


def _how_to_load() -> Text:
    return text(
        "Send me a list of injects (CSV or XLSX) in a direct message, or take the ready one: ",
        hint("exercise load"),
    )


def _announce(clerk: Clerk, exercise: Exercise, entry: str, news: Text) -> Text:
    clerk.log(entry)
    clerk.touch(exercise)
    tell_players(clerk, news, "exercise")
    return news


@command("exercise start", "exercise start", also=["exercise resume"], who=CONTROLLER)
def start(clerk: Clerk) -> Text:
    """Start the exercise's clock, or go on after a pause or a real emergency."""
    exercise = in_play(clerk)
    require_controller(clerk, exercise, "start the exercise")
    if exercise.phase is Phase.RUNNING:
        raise Refusal("The exercise is already running.")
    coming, real, first = to_come(clerk), ongoing(clerk), exercise.phase is Phase.READY
    if first and not coming and not real:
        raise Refusal("There are no injects yet.", _how_to_load())
    for each in real:
        each.over_at = clerk.now
    kept = exercise.set_clock_times(coming, clerk.now, clerk.incident.zone)
    exercise.run(clerk.now)
    exercise.voice_id = clerk.actor.id
    news = sentences(
        "The exercise has begun." if first else "The exercise goes on.",
        "What is marked REAL stays real." if real else None,
        _IF_REAL if first else None,
    )
    _announce(clerk, exercise, f"{'Started' if first else 'Resumed'} the exercise", news)
    slid = "The list's times of day do not fit, so it begins now and keeps its gaps."
    return lines(news, None if kept else slid)


@command(
    "exercise pause",
    "exercise pause",
    also=["exercise stop"],
    who="A controller, the Incident Commander or Safety",
)
def pause(clerk: Clerk) -> Text:
    """Stop the exercise's clock, and so its injects. Due times and check-ins run on."""
    exercise = in_play(clerk)
    if not clerk.staff.has_rights(clerk.actor, "sofr"):
        require_controller(clerk, exercise, "pause the exercise")
    _require_running(exercise)
    exercise.stop(clerk.now, Phase.PAUSED)
    news = text(f"{clerk.actor.name} has paused the exercise. Due times and check-ins run on.")
    return _announce(clerk, exercise, "Paused the exercise", news)


def _require_running(exercise: Exercise) -> None:
    if exercise.phase is Phase.PAUSED:
        raise Refusal(text("The exercise is paused. To go on: ", hint("exercise resume")))
    if exercise.phase is not Phase.RUNNING:
        raise Refusal(text("The exercise is not running. To start it: ", hint("exercise start")))


def _coming(clerk: Clerk) -> list[Inject]:
    if coming := to_come(clerk):
        return coming
    raise Refusal(text("No inject is left. When play is over: ", hint("exercise end")))


@command("exercise next", "exercise next", who=CONTROLLER)
def send_next(clerk: Clerk) -> Text:
    """Skip ahead to the next inject: it goes now, and the rest keep their gaps."""
    exercise = in_play(clerk)
    require_controller(clerk, exercise, "skip ahead")
    _require_running(exercise)
    inject = _coming(clerk)[0]
    exercise.run(clerk.now, inject.after)
    clerk.log(f"Skipped ahead to inject {inject.number}")
    clerk.touch(exercise)
    return text(f"Inject {inject.number} goes now.")


def _read_number(typed: str, clerk: Clerk) -> int:
    digits = typed.removeprefix("#")
    if not (digits.isascii() and digits.isdecimal() and len(digits) < 7):
        raise BadValue(f"“{typed}” is not an inject's number, such as 4.")
    return int(digits)


@command("exercise skip", "exercise skip", "exercise skip 4", who=CONTROLLER)
def skip(clerk: Clerk, n: Annotated[int, Kind("N", _read_number)] | None = None) -> Text:
    """Leave out the next inject, or the one with this number. The rest keep their times."""
    exercise = in_play(clerk)
    require_controller(clerk, exercise, "skip an inject")
    inject = _coming(clerk)[0] if n is None else clerk.file.one(Inject, number=n)
    if inject is None:
        raise Refusal(text(f"There is no inject {n}. For their numbers: ", hint("exercise")))
    if inject.status is not InjectStatus.WAITING:
        raise Refusal(f"Inject {n} was already {inject.status}.")
    inject.status = InjectStatus.SKIPPED
    clerk.log(f"Skipped inject {inject.number}")
    clerk.touch(exercise)
    return text(f"Inject {inject.number} will not be sent.")


@command("exercise end", "exercise end", who=CONTROLLER)
def end(clerk: Clerk) -> Text:
    """End play for good, and post the after-action report, in which everyone can read the
    expected actions."""
    exercise = in_play(clerk)
    require_controller(clerk, exercise, "end the exercise")
    unsent = len(to_come(clerk))
    exercise.stop(clerk.now, Phase.ENDED)
    news = text("The exercise is over. The after-action report is in Command.")
    _announce(clerk, exercise, "Ended the exercise", news)
    caption = text(f"After-action report · {clerk.incident.name}")
    clerk.tell.upload(Section.COMMAND, Document("after-action-report.pdf", "aar"), caption)
    return lines(
        news,
        f"Not sent: {counted(unsent, 'inject')}." if unsent else None,
        text("Reminders run on until the Incident Commander types ", hint("close")),
    )
