"""How a plan looks, and who owes each of its parts."""

from datetime import datetime

from bot.chat.text import Text, bold, facts, hint, joined, lines, text
from bot.clerk.clerk import Clerk
from bot.clerk.tracking import buttons, draw
from bot.commands.approvals import approval_buttons, approval_step
from bot.commands.holders import in_hand
from bot.commands.overdue import next_step, owed_by
from bot.commands.phrases import BLUE, GREY, RED, CardPen, listing, verb
from bot.commands.staffing.desk_work import due_words
from bot.ics.approvals import APPROVAL
from bot.ics.items import Holder, Wait
from bot.ics.plans import NEW_VERSION, Part, Plan, PlanStatus

_COLOURS = {PlanStatus.APPROVED: BLUE, PlanStatus.LAPSED: GREY}


def missing_line(clerk: Clerk, part: Part, due: datetime | None) -> Text:
    return facts(
        part.label,
        in_hand(clerk, part.owner).label,
        due_words(clerk, due),
        hint(_HOW.get(part.key, f"iap part {part.key} TEXT")),
    )


_HOW = {
    "202": "objective TEXT",
    "205": "205 add NAME freq:MHZ",
    "215": "215 add QTY ITEM",
    "215a": "hazard TEXT",
}


def ready_lines(parts: list[Part]) -> Text:
    def entry(part: Part) -> str:
        marks = [part.by, "carried over" * part.carried, "restricted" * part.restricted]
        return f"{part.label} ({', '.join(filter(None, marks))})"

    filled = [x.key.upper() for x in parts if x.filled and not (x.entered or x.missing)]
    entered = [entry(each) for each in parts if each.entered and not each.missing]
    return lines(
        f"From the record: {', '.join(['cover', *filled])}",
        f"Entered: {'; '.join(entered)}" if entered else None,
    )


@draw.register
def _draw(plan: Plan, clerk: Clerk, whole: bool = False) -> Text:
    pen, is_open = CardPen(clerk, plan, whole), not plan.finished_at
    state = "WAITING FOR APPROVAL" if plan.awaiting else plan.status.upper()
    missing = [each for each in plan.parts if each.missing]
    signed = plan.signature_of("ic")
    approved = signed and f"Version {plan.version} was approved by {signed['by']}, " + pen.time(
        datetime.fromisoformat(signed["at"])
    )
    without = ", ".join(each.label for each in missing)
    return lines(
        pen.banner(_COLOURS.get(plan.status, RED), state, f"version {plan.version + is_open or 1}"),
        bold(plan.title),
        _deadlines(plan, pen) if is_open else None,
        approved or None,
        ready_lines(plan.parts),
        listing("Missing", [missing_line(clerk, x, plan.due_of(x)) for x in missing], 12, "iap")
        if is_open
        else without and f"Without: {without}",
        plan.remark and text("Reason: ", pen.excerpt(plan.remark, 300)),
        approval_step(plan) or _resubmitting(plan),
    )


def _deadlines(plan: Plan, pen: CardPen) -> str | None:
    if plan.deadline and plan.approve_by and plan.keeps_to_cycle:
        return f"Parts are due {pen.time(plan.deadline)}, and approval {pen.time(plan.approve_by)}"
    return None


def _resubmitting(plan: Plan) -> Text:
    if plan.finished_at or not (plan.version or plan.remark):
        return ()
    return joined(" or ", [verb("submit", plan), verb("cancel", plan, "WHY")])


@next_step.register
def _next_step(plan: Plan) -> Text:
    return approval_step(plan) or _resubmitting(plan) or hint("iap")


@buttons.register
def _buttons(plan: Plan) -> Text:
    return approval_buttons(plan, "iap")


@owed_by.register
def _owed_by(plan: Plan, wait: Wait, clerk: Clerk) -> Holder:
    if wait.lacks == APPROVAL:
        return "ic"
    if wait.lacks == NEW_VERSION:
        return "psc"
    return next(part.owner for part in plan.parts if part.label == wait.lacks)
