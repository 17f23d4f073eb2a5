"""Task Assignment Forms, the minors on a search, and the operations log."""

from sqlalchemy import JSON, Boolean, Column, Float, ForeignKey, Index, Integer, Text
from sqlalchemy.orm import relationship

from bot.ics.crews import Minor
from bot.ics.journal import Entry
from bot.ics.operations_log import Happening
from bot.ics.people import Person, Team
from bot.ics.task_forms import Mode, Stop, TaskForm, TaskType
from storage.columns import Instant, Seconds, one_of
from storage.schema import map_record, of_incident, required
from storage.tables import tasks

_WORDS = "feature map_name place snag transport call_sign channel relay briefed_by accounting"
_DEBRIEF = "debriefed_by debrief gaps hazards afterwards"
_TIMES = "stop_since briefed_at dispatched_at in_place_at returned_at accounted_at debriefed_at"

task_forms = of_incident(
    "task_forms",
    Column("type", one_of(TaskType)),
    Column("stop", one_of(Stop)),
    Column("mode", one_of(Mode)),
    Column("team_id", ForeignKey("teams.id"), index=True),
    *(Column(name, Text) for name in f"{_WORDS} {_DEBRIEF}".split()),
    *(Column(name, Instant) for name in _TIMES.split()),
    *(Column(name, Integer) for name in ("difficulty", "held_for", "consensus")),
    *(required(name, JSON) for name in ("sectors", "passed", "roles", "crew", "equipment")),
    Column("every", Seconds),
    Column("pod", Float),
    Column("covered", Float),
    Column("ruled", Boolean),
    Index(None, "incident_id", "stop"),
)
minors = of_incident(
    "minors",
    required("person_id", ForeignKey("people.id"), unique=True),
    Column("authorised_by", Text),
    Column("authorised_at", Instant),
)
happenings = of_incident(
    "happenings",
    required("at", Instant),
    required("event", Text),
    Column("team", Text),
    required("entry_id", ForeignKey("journal.id")),
    Index(None, "incident_id", "at"),
)

map_record(TaskForm, task_forms, team=relationship(Team))
map_record(Minor, minors, person=relationship(Person))
map_record(Happening, happenings, entry=relationship(Entry, lazy="joined"))

# A condition on tasks.
HAS_FORM = tasks.c.form_id.is_not(None)


def between(start: object, end: object) -> object:
    """A condition on happenings."""
    return (happenings.c.at >= start) & (happenings.c.at < end)
