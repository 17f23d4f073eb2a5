"""Open items beyond messages, tasks, reports and meetings. A kind never used costs no query."""

from bot.ics.incident import Incident
from bot.ics.items import Item
from bot.ics.subjects import Find
from bot.ics.task_forms import FORMS, TaskForm
from bot.ics.tasks import Task, TaskStatus
from storage.incident_file import IncidentFile
from storage.schema import TABLE_OF


def other_open_items(file: IncidentFile, incident: Incident) -> list[Item]:
    kinds = [kind for kind in Item.__subclasses__() if kind.PREFIX in incident.uses]
    # A find is for no board: who hears of it is for the IC to say.
    kinds = [kind for kind in kinds if kind is not Find]
    items = [x for kind in kinds for x in file.all(kind, TABLE_OF[kind].c.finished_at.is_(None))]
    items += _done_but_owing(file) if FORMS in incident.uses else []
    return sorted(items, key=lambda item: (item.created_at, item.ref))


def _done_but_owing(file: IncidentFile) -> list[Task]:
    """Search tasks that lack their debrief, or the count of their team."""
    columns = TABLE_OF[TaskForm].c
    forms = file.all(TaskForm, columns.debriefed_at.is_(None) | columns.accounted_at.is_(None))
    owing = tuple(each.id for each in forms if each.needs_debrief or each.needs_accounting)
    return file.all(Task, form_id=owing, status=TaskStatus.DONE) if owing else []
