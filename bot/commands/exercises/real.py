"""`real:yes`, which any command takes: play stops, and everyone is told."""

import re
from collections import defaultdict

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


def without_real(line: Line) -> Line:
    return line.taking_options([REAL]) if _OPTION.search(line.typed) else line


def notice_real(clerk: Clerk) -> None:
    """Before the handler runs, so that nothing it posts is marked as play."""
    if is_exercise(clerk.incident):
        event = clerk.caller.event
        typed = [event.text, *(event.fields or {}).values()]
        clerk.tell.mark.all_real = any(map(_ANY_ATTEMPT.search, typed))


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
    ongoing = [each for each in real_events_of(clerk.incident, clerk.file) if not each.over_at]
    if about and any(each.item == about for each in ongoing):
        return text(item_id(about), " is already marked real, and everyone has been told.")
    said = " · ".join(each.text for each in clerk.logged if each.item == about)
    if isinstance(item, Item) and item.wording not in said:
        said = f"{item.headline} · {said}"
    words = shorten(veiled(said), 600)
    clerk.incident.take_up(REAL)
    clerk.store.add(
        RealEvent(
            incident_id=clerk.incident.id, item=about, text=words, by=clerk.actor.name, at=clerk.now
        )
    )
    exercise = exercise_of(clerk)
    if exercise.phase is Phase.RUNNING:
        exercise.stop(clerk.now, Phase.PAUSED)
        clerk.touch(exercise)
    clerk.log(
        f"Declared a real emergency{f', {about}' if about else ''}, and stopped play",
        item if isinstance(item, Item) else None,
    )
    news = lines(
        facts(bold(REAL_BANNER), item_id(about) if about else None, speaker(clerk)),
        words,
        "Stop play until a controller says that it goes on.",
    )
    _tell_everyone(clerk, news, controllers(clerk, exercise))
    return text("Everyone is being told, and play has stopped.")


def _tell_everyone(clerk: Clerk, news: Text, controlling: list[Person]) -> None:
    """In every channel, with one mention each."""
    present = [each for each in clerk.file.people() if each.has_chat and not each.signed_out]
    by_section = defaultdict(list)
    for person in clerk.others(list(dict.fromkeys([*present, *controlling]))):
        by_section[clerk.staff.home(person, None)].append(person)
    clerk.tell.urgent_rank = Rank.EMERGENCY
    for section in Section:
        clerk.tell.post(section, news, REAL, alert=by_section[section], urgent=True)
