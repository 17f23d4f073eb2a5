"""`real:yes`, which any command takes: play stops, and everyone is told."""

import re
from collections import defaultdict
from datetime import timedelta

from bot.chat.events import Event
from bot.chat.line import Line
from bot.chat.text import Text, bold, facts, hint, item_id, lines, text
from bot.clerk.clerk import Clerk
from bot.clerk.marking import REAL_BANNER
from bot.commands.exercises.controllers import controllers, exercise_of
from bot.commands.phrases import speaker
from bot.ics.exercises import REAL, Phase, RealEvent, is_exercise
from bot.ics.items import Item, shorten
from bot.ics.people import Person
from bot.ics.positions import Section
from bot.ics.restricted import veiled
from storage.bookkeeping import Rank
from storage.kinds.exercises import real_events_of

_OPTION = re.compile(r"(?<!\S)real:[\"“]?(?:yes|y|true|no|n|false)\b", re.IGNORECASE)
# Nobody with a real emergency is sent back to type it better.
_ANY_ATTEMPT = re.compile(
    r"\b(?:real|rael|reel|rela) ?[:=] ?[\"“]?(?:y|ye|yes+|ys|yse|yea|yeah|true)\b|\breal yes\W*$",
    re.IGNORECASE,
)
# Someone who types it again, better, does not ring every phone again.
_SAME_CALL_WITHIN = timedelta(minutes=5)


def without_real(line: Line) -> Line:
    return line.taking_options([REAL]) if _OPTION.search(line.typed) else line


def says_real(event: Event) -> bool:
    return any(map(_ANY_ATTEMPT.search, [event.text, *(event.fields or {}).values()]))


def notice_real(clerk: Clerk) -> None:
    """Before the handler runs, so that nothing it posts is marked as play."""
    clerk.tell.mark.all_real = is_exercise(clerk.incident) and says_real(clerk.caller.event)


def sound_if_real(clerk: Clerk) -> Text:
    """After the handler. Returns what to add to its answer."""
    if not clerk.tell.mark.all_real:
        return ()
    if not clerk.logged:
        clerk.tell.mark.all_real = False
        return text(
            "⚠️ Nobody was alerted. Say what is happening: ", hint("emergency TEXT real:yes")
        )
    about = next((each.item for each in clerk.logged if each.item), None)
    item = clerk.changed.get(about or "")
    if about and any(each.item == about for each in ongoing(clerk)):
        return text(item_id(about), " is already marked real, and everyone has been told.")
    said = " · ".join(each.text for each in clerk.logged if each.item == about)
    if isinstance(item, Item) and item.wording not in said:
        said = f"{item.headline} · {said}"
    _stop_play(clerk, said, about)
    return text("Everyone is being told, and play has stopped.")


def sound_for_refused(clerk: Clerk, typed: str | None) -> None:
    """A slip in a call for help must not silence it. `typed` is None if it may be restricted."""
    clerk.tell.mark.all_real = True
    _stop_play(clerk, typed or f"The words may be restricted. Ask {clerk.actor.name}.", None)


def ongoing(clerk: Clerk) -> list[RealEvent]:
    return [each for each in real_events_of(clerk.incident, clerk.file) if not each.over_at]


def _stop_play(clerk: Clerk, said: str, about: str | None) -> None:
    words, by, exercise = shorten(veiled(said), 600), clerk.actor.name, exercise_of(clerk)
    is_retyped = any(
        each.by == by and not each.item and clerk.now - each.at < _SAME_CALL_WITHIN
        for each in ongoing(clerk)[-1:]
    )
    clerk.incident.take_up(REAL)
    clerk.store.add(
        RealEvent(incident_id=clerk.incident.id, item=about, text=words, by=by, at=clerk.now)
    )
    if exercise.phase is Phase.RUNNING:
        exercise.stop(clerk.now, Phase.PAUSED)
        clerk.touch(exercise)
    item = clerk.changed.get(about or "")
    what = f", {about}, and stopped play" if about else f", and stopped play: {words}"
    clerk.log(f"Declared a real emergency{what}", item if isinstance(item, Item) else None)
    is_over = exercise.phase is Phase.ENDED
    news = lines(
        facts(bold(REAL_BANNER), item_id(about) if about else None, speaker(clerk)),
        words,
        None if is_over else "Stop play until a controller says that it goes on.",
    )
    present = [each for each in clerk.file.people() if each.has_chat and not each.signed_out]
    _tell_everyone(clerk, news, [] if is_retyped else [*present, *controllers(clerk, exercise)])


def _tell_everyone(clerk: Clerk, news: Text, people: list[Person]) -> None:
    """In every channel, with one mention each."""
    by_section = defaultdict(list)
    for person in clerk.others(list(dict.fromkeys(people))):
        by_section[clerk.staff.home(person, None)].append(person)
    clerk.tell.urgent_rank = Rank.EMERGENCY
    for section in Section:
        clerk.tell.post(section, news, REAL, alert=by_section[section], urgent=True)
