"""The ad hoc task form, its tracking sheet, and the report that gives rise to a task."""

from bot.documents.actions import state_of
from bot.documents.binder import Binder
from bot.documents.forms.form import Choice, form, history_rows
from bot.documents.forms.messages import standing_of
from bot.documents.forms.search import assignment_blocks
from bot.documents.pdf import Sheet
from bot.documents.wording import wording_of
from bot.ics.reports import Report
from bot.ics.tasks import Task


@form("taf", "T-1")
def task_form(binder: Binder, choice: Choice) -> list[Sheet]:
    return [task_sheet(binder, binder.item(Task, choice.subject))]


def task_sheet(binder: Binder, task: Task) -> Sheet:
    words, history = wording_of(task), binder.history(task)
    sheet = {
        "ref": task.ref,
        "standing": standing_of(task),
        "requested": binder.stamp(task.created_at),
        "by": binder.signed(task.author.name, history[0].position if history else None),
        "source": words.source,
        "priority": task.priority or "preplanned",
        "due": binder.stamp(task.due),
        "description": words.text,
        "team": task.team.label if task.team else "",
        "assigned": binder.stamp(task.assigned_at),
        "acknowledged": binder.stamp(task.acknowledged_at),
        "finished": binder.stamp(task.finished_at),
        "result": words.outcome and f"{state_of(task)}: {words.outcome}",
        "history": history_rows(binder, history[1:]),
    }
    if report := task.report:
        said = wording_of(report)
        origin = [report.ref, binder.stamp(report.created_at), f"from {reporter(report)}"]
        sheet["report"] = f"{', '.join(filter(None, [*origin, said.place]))}\n{said.text}"
    # The template takes a sheet with a crew for a Task Assignment Form.
    return sheet | assignment_blocks(binder, task) if task.is_search else sheet


@form("assignment", "T-1")
def assignment_form(binder: Binder, choice: Choice) -> list[Sheet]:
    task = binder.item(Task, choice.subject)
    return [task_sheet(binder, task) | assignment_blocks(binder, task)]


@form("tracking", by_period=True, archived_as=("Task Tracking Sheet", None))
def tracking_sheet(binder: Binder, choice: Choice) -> list[Sheet]:
    tasks = binder.file.items(Task)
    if period := choice.period:
        begun = (task for task in tasks if task.created_at < period.end)
        tasks = [x for x in begun if x.finished_at is None or x.finished_at >= period.start]
    return [{"rows": [_tracked(binder, task) for task in tasks]}]


def _tracked(binder: Binder, task: Task) -> list[str]:
    words = wording_of(task)
    return [
        task.ref,
        binder.stamp(task.created_at),
        str(task.priority or "Preplanned"),
        task.report.ref if task.report else "",
        words.text,
        task.team.label if task.team else "",
        binder.stamp(task.assigned_at),
        binder.stamp(task.finished_at),
        ": ".join(filter(None, [state_of(task), words.outcome])),
    ]


def reporter(report: Report) -> str:
    author = report.author.name
    return f"{report.relayed_for} (entered by {author})" if report.relayed_for else author


@form("report", "R-1")
def incident_report(binder: Binder, choice: Choice) -> list[Sheet]:
    return [report_sheet(binder, binder.item(Report, choice.subject))]


def report_sheet(binder: Binder, report: Report) -> Sheet:
    words = wording_of(report)
    return {
        "ref": report.ref,
        "standing": standing_of(report),
        "received": binder.stamp(report.created_at),
        "from": reporter(report),
        "place": words.place,
        "text": words.text,
        "outcome": words.outcome,
        "history": history_rows(binder, binder.history(report)[1:]),
    }
