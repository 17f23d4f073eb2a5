"""Finding and starting the plan for a period, and keeping it in step with the record."""

from datetime import datetime
from typing import TYPE_CHECKING, Annotated

from bot.chat.declaration import Kind
from bot.chat.refusal import BadValue, Refusal
from bot.chat.text import Text, item_id, text
from bot.chat.times import show_time
from bot.clerk.clerk import Clerk
from bot.commands.handing import hand_to
from bot.commands.phrases import speaker
from bot.commands.plans.periods import PERIODS
from bot.commands.references import item_kind, numbered
from bot.commands.values import read_future_time
from bot.ics.plans import FROM_THE_RECORD, Part, Plan, PlanStatus, RadioChannel
from bot.ics.playbook import PartKind
from bot.ics.resources import Need
from storage.kinds.plans import standing_objectives
from storage.kinds.safety import standing_hazards

if TYPE_CHECKING:
    from bot.documents.binder import Binder

APlan = Annotated[Plan, item_kind(Plan, PlanStatus.DRAFT, PlanStatus.RETURNED)]


def _read_period(typed: str, clerk: Clerk) -> datetime:
    start, end = clerk.incident.period_at(clerk.now)
    if word := {"now": start, "this": start, "current": start, "next": end}.get(typed.lower()):
        return word
    try:
        return clerk.incident.period_at(read_future_time(typed, clerk))[0]
    except BadValue:
        raise BadValue(f"“{typed}” should be now, next, or a time in the period.", "next") from None


# The start of an operational period.
APeriod = Annotated[
    datetime, Kind("now|next|TIME", _read_period, hint="The next, unless you say now or a time")
]


def binder_for(clerk: Clerk) -> "Binder":
    from bot.documents.binder import Binder

    return Binder(clerk.store, clerk.policy, clerk.incident, clerk.now)


def plan_from(clerk: Clerk, start: datetime) -> Plan | None:
    return clerk.file.one(Plan, start=start) if Plan.PREFIX in clerk.incident.uses else None


def period_in_hand(clerk: Clerk, *, deciding: bool = False) -> datetime:
    """The period being planned: the next, unless a plan that is under way is for another."""
    present, coming = clerk.incident.period_at(clerk.now)
    ours, next_ = plan_from(clerk, present), plan_from(clerk, coming)
    if ours and not ours.finished_at:
        late = not ours.version and next_ is None
        waits = deciding and (ours.awaiting or next_ is None or next_.finished_at)
        if late or waits:
            return present
    after = plan_from(clerk, clerk.incident.period_at(coming)[1])
    passed_over = after and (next_ is None or (next_.finished_at and not after.finished_at))
    return after.start if after and passed_over else coming


def period_words(clerk: Clerk, start: datetime) -> str:
    zone, (_, end) = clerk.incident.zone, clerk.incident.period_at(start)
    return f"{show_time(start, None, zone)} to {show_time(end, start, zone)}"


def new_part(kind: PartKind) -> Part:
    return Part(
        key=kind.key,
        label=kind.label,
        owner=kind.owner,
        expected=kind.expected,
        restricted=kind.restricted,
    )


def first_parts(clerk: Clerk, start: datetime) -> list[Part]:
    """Those that every plan should have, and the entries that still stand from the last plan."""
    kinds = clerk.policy.playbook.parts
    earlier = [each for each in clerk.file.all(Plan) if each.start < start]
    last = max(earlier, key=lambda each: each.start, default=None)
    parts = []
    for kind in kinds.values():
        part, old = new_part(kind), last.part(kind.key) if last and kind.carries else None
        if old and old.entered:
            part.text, part.files, part.by, part.at = old.text, old.files, old.by, old.at
            part.restricted, part.carried = old.restricted, True
        if part.expected or part.carried:
            parts.append(part)
    _fill(clerk, parts, start)
    return parts


def _fill(clerk: Clerk, parts: list[Part], start: datetime) -> None:
    file = clerk.file
    has = {
        "202": standing_objectives(file),
        "205": file.one(RadioChannel),
        "215": file.one(Need, period_start=start),
        "215a": standing_hazards(file),
    }
    for part in parts:
        part.filled = part.key in FROM_THE_RECORD or bool(has.get(part.key))


def plan_for(clerk: Clerk, start: datetime) -> Plan:
    """Started, if it has not been."""
    if plan := plan_from(clerk, start):
        return plan
    plan = Plan(
        **numbered(clerk, Plan),
        start=start,
        end=clerk.incident.period_at(start)[1],
        title=f"Action plan for {period_words(clerk, start)}",
        parts=first_parts(clerk, start),
    )
    clerk.store.add(plan)
    clerk.log(f"Started {plan.ref}: {plan.title}", plan)
    clerk.touch(PERIODS)
    return plan


def require_current(clerk: Clerk, plan: Plan) -> None:
    if plan.end <= clerk.now:
        raise Refusal(f"The period of {plan.ref} is over.")


def revise(clerk: Clerk, plan: Plan) -> Text:
    """It has been changed. If it was approved, the field lacks the change until it is again."""
    clerk.touch(plan)
    if plan.status is not PlanStatus.APPROVED:
        plan.status, plan.finished_at = PlanStatus.DRAFT, None
        return ()
    plan.reopen(PlanStatus.DRAFT, clerk.now + clerk.timing.approve_within)
    words = f" version {plan.version} stays in force until version {plan.version + 1} is approved."
    stays = text(item_id(plan.ref), words)
    hand_to(clerk, plan, text(f"{speaker(clerk)} has changed the plan. ", stays), "iap-changed")
    return stays


def record_changed(clerk: Clerk, only: datetime | None = None, *, revises: bool = True) -> Text:
    """Something that plans are made from has changed, for all to come or for one period's."""
    used = Plan.PREFIX in clerk.incident.uses
    news: Text = ()
    for plan in clerk.file.all(Plan) if used else ():
        if plan.end > clerk.now and only in (None, plan.start):
            _fill(clerk, plan.parts, plan.start)
            clerk.touch(plan)
            if revises and plan.status is PlanStatus.APPROVED and (only or plan.start > clerk.now):
                news = revise(clerk, plan)
    return news
