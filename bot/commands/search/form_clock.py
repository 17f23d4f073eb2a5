"""Keeps "for 10 minutes" true on a form's card, and moves the form on from an empty desk."""

from datetime import timedelta

from bot.chat.text import text
from bot.clerk.clerk import Clerk
from bot.clerk.registry import on_timer
from bot.clerk.tracking import Watch, watches
from bot.commands.phrases import named, verb
from bot.commands.references import find_item
from bot.commands.search.passage import move_on, tell_desk
from bot.ics.items import Item
from bot.ics.task_forms import DESKS, Stop
from bot.ics.tasks import Task
from storage.bookkeeping import Timer

_CLOCK = "form-clock"
_TICK = timedelta(minutes=5)
_SLOWER_AFTER, _SLOW_TICK = timedelta(hours=1), timedelta(minutes=30)


@watches.register
def _watches(task: Task, clerk: Clerk) -> list[Watch]:
    wanted = watches.dispatch(Item)(task, clerk)
    if task.form and (since := task.form.stop_since):
        wanted.append(Watch(_CLOCK, since, since + _TICK))
    return wanted


@on_timer(_CLOCK)
def _tick(clerk: Clerk, timer: Timer) -> None:
    task = find_item(clerk, timer.subject)
    assert isinstance(task, Task) and task.form and task.form.stop
    form, stop = task.form, task.form.stop
    clerk.touch(task)
    timer.fire_at = clerk.now + (_TICK if clerk.now < timer.anchor + _SLOWER_AFTER else _SLOW_TICK)
    if stop not in DESKS or clerk.staff.at_desk(stop.desk):
        return
    form.move(None, clerk.now)
    why = f"Nobody is at {stop.label} now. "
    if form.team:
        move_on(clerk, task, why)
    else:
        clerk.log(f"{why}{task.ref} is back in the queue", task)
        news = text(why, named(task), " needs a team: ", verb("assign", task, "TEAM"))
        tell_desk(clerk, task, Stop.BRIEFING, news)
