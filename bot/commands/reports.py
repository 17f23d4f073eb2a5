"""Incident reports from the field or the public."""

from bot.chat.refusal import Refusal
from bot.chat.text import Text, button, facts, hint, item_id, joined, lines, text
from bot.clerk.clerk import Clerk
from bot.clerk.registry import command
from bot.clerk.tracking import buttons, draw, show_card
from bot.commands.checkins.contact import heard_from_actor
from bot.commands.holders import in_hand
from bot.commands.lateness import When
from bot.commands.notes import add_note
from bot.commands.overdue import next_step
from bot.commands.phrases import BLUE, RED, CardPen, listing, named, speaker, verb
from bot.commands.references import AReport
from bot.commands.values import Place, Prose, RelayedFor, Restricted
from bot.ics.reports import Report, ReportStatus

_STATES = {
    ReportStatus.OPEN: (RED, "PENDING"),
    ReportStatus.TASKED: (BLUE, "TASKED"),
    ReportStatus.CLOSED: (BLUE, "CLOSED"),
}


@command(
    "report add",
    'report A tree is down across both lanes at:"Oak and 5th"',
    also=["report"],
    title="Incident report",
)
def add(
    clerk: Clerk,
    text_: Prose,
    *,
    at: Place | None = None,
    from_: RelayedFor | None = None,
    when: When | None = None,
    restricted: Restricted | None = None,
) -> Text:
    """Report something seen or called in. It waits on Operations until a task is linked to it or
    it is closed."""
    report = Report(
        incident_id=clerk.incident.id,
        number=clerk.file.next_number(Report),
        author=clerk.actor,
        created_at=clerk.happened,
        text=text_,
        place=at,
        relayed_for=from_,
    )
    clerk.store.add(report)
    origin = (f" from {from_}" if from_ else "") + (f" at {at}" if at else "")
    clerk.log(f"Reported {report.ref}{origin}: {text_}", report)
    holder = in_hand(clerk, report.holder)
    show_card(clerk, report, holder.section, "report", alert=clerk.others(holder.people))
    heard_from_actor(clerk, f"reported {report.ref}", None if from_ or report.restricted else at)
    return text(item_id(report.ref), f" sent to {holder.label}.")


@command("report close", "report close R-1 Already cleared", who="Its author, or Recon")
def close(clerk: Clerk, report: AReport, why: Prose) -> Text:
    """Close a report that needs no task."""
    if clerk.actor is not report.author:
        clerk.require("recon", f"close {report.ref}", or_else=f"its author, {report.author.name},")
    if report.status is ReportStatus.CLOSED:
        raise Refusal(f"{report.ref} is already closed.")
    report.status, report.outcome, report.finished_at = ReportStatus.CLOSED, why, clerk.now
    clerk.log(f"Closed {report.ref}: {why}", report)
    home = clerk.staff.home(report.author, None)
    # Its author has nothing to do, but should not think that help is coming.
    if clerk.actor is not report.author and home not in clerk.tell.sections_with_card(report):
        news = text(named(report), f" is closed by {speaker(clerk)}: {why}")
        clerk.tell.post(home, news, "report-closed")
    return text(named(report), " is closed.")


@command("report note", "report note R-1 A second caller says the same")
def note(
    clerk: Clerk,
    report: AReport,
    text_: Prose,
    *,
    from_: RelayedFor | None = None,
    when: When | None = None,
    restricted: Restricted | None = None,
) -> Text:
    """Add a note to a report."""
    return add_note(clerk, report, text_, from_)


@command("report list", "report list")
def list_reports(clerk: Clerk) -> Text:
    """List the reports that wait on Operations."""
    return waiting_reports(clerk) or text("No report is waiting.")


def waiting_reports(clerk: Clerk, most: int | None = None) -> Text:
    waiting = clerk.file.open.reports(most)
    rows = [
        facts(named(x), None if x.restricted else x.place, f"since {clerk.when(x.created_at)}")
        for x in waiting.first
    ]
    return listing("Reports waiting on Operations", rows, most, "report list", total=waiting.total)


def link_task(clerk: Clerk, report: Report, task_ref: str) -> None:
    earlier = report.outcome if report.status is ReportStatus.TASKED else None
    report.outcome = f"{earlier}, {task_ref}" if earlier else task_ref
    report.status, report.finished_at = ReportStatus.TASKED, clerk.now
    clerk.log(f"Linked {report.ref} to {task_ref}", report)


@draw.register
def _draw(report: Report, clerk: Clerk, whole: bool = False) -> Text:
    pen = CardPen(clerk, report, whole)
    via = f"{report.relayed_for} via " if report.relayed_for else ""
    outcome = "Task: " if report.status is ReportStatus.TASKED else "Reason: "
    return lines(
        pen.banner(*_STATES[report.status], "report"),
        pen.excerpt(report.text),
        report.place and f"At {report.place}",
        f"From {via}{report.author.name}, {pen.created()}",
        report.outcome and text(outcome, pen.excerpt(report.outcome, 400)),
        pen.latest_note(),
        next_step(report),
    )


@next_step.register
def _next_step(report: Report) -> Text:
    if report.status is not ReportStatus.OPEN:
        return ()
    return joined(" or ", [hint(f"task TEXT report:{report.ref}"), verb("close", report, "WHY")])


@buttons.register
def _buttons(report: Report) -> Text:
    if report.status is not ReportStatus.OPEN:
        return ()
    return text(
        button("Raise a task", f"task add report:{report.ref}", form=True),
        button("Close", f"report close {report.ref}", form=True),
    )
