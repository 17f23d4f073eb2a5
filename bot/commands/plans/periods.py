"""The turn of an operational period. It is announced only where there are plans, or a Finance."""

from dataclasses import dataclass

from bot.chat.text import bold, item_id, lines, sentences, text
from bot.chat.times import counted
from bot.clerk.clerk import Clerk
from bot.clerk.registry import on_timer
from bot.clerk.tracking import Watch, watches
from bot.commands.approvals import end
from bot.commands.resources.finance import account
from bot.ics.plans import Plan, PlanStatus
from bot.ics.positions import Section
from storage.bookkeeping import Timer
from storage.standing import Standing

_MOST_ROWS = 10


@dataclass(frozen=True)
class Periods:
    ref: str = "periods"


PERIODS = Periods()


@watches.register
def _watches(periods: Periods, clerk: Clerk) -> list[Watch]:
    _, turn = clerk.incident.period_at(clerk.now)
    return [Watch("period", turn, turn)]


@on_timer("period")
def _turn(clerk: Clerk, timer: Timer) -> None:
    start, finish = clerk.incident.period_at(clerk.now)
    plans = clerk.file.all(Plan)
    for plan in plans:
        if plan.end <= clerk.now and not plan.finished_at:
            end(clerk, plan, PlanStatus.APPROVED if plan.version else PlanStatus.LAPSED)
            clerk.log(f"The period of {plan.ref} ended with its draft not approved", plan)
    began = f"The operational period {clerk.when(start)} to {clerk.when(finish)} has begun."
    if any(plan.end >= timer.anchor and plan.start <= start for plan in plans):
        ours = next((plan for plan in plans if plan.start == start and plan.version), None)
        in_force = ours and text(item_id(ours.ref), f" version {ours.version} is in force.")
        carried = counted(Standing(clerk.store, clerk.incident).pending(1).total, "open item")
        clerk.log(began)
        news = sentences(
            bold(began), in_force or "It has no approved plan.", f"Carried over: {carried}."
        )
        clerk.tell.post(Section.PLANNING, news, "period")
    if any(clerk.staff.at_desk(code) for code in ("fsc", "cost", "time")):
        clerk.tell.post(Section.FINANCE, lines(began, account(clerk, _MOST_ROWS)), "costs")
    clerk.touch(PERIODS)
