"""Whether a team is fit for its task."""

from collections.abc import Collection, Sequence
from dataclasses import dataclass, field
from datetime import datetime

from bot.ics.people import Person
from bot.ics.task_forms import DIFFICULTIES, TaskForm, TaskType

# What people type for each skill that is looked for.
_SPELLINGS = {
    "emt": ("paramedic", "medic", "aemt", "wemt", "wfr", "nurse", "rn", "doctor", "md"),
    "ham": ("radio", "amateur radio", "ham radio"),
    "climber": ("climbing", "rope", "ropes", "rope rescue", "vertical", "mountaineer"),
    "vehicle": ("4wd", "4x4", "truck", "car", "driver"),
    "dog": ("k9", "k-9", "handler", "dog handler"),
    "tracker": ("tracking", "mantracker", "sign cutter"),
}
_NEEDED_BY_TYPE = {TaskType.EVACUATION: "emt", TaskType.DOG: "dog"}
_ROPED, _ALL_ROPED = 4, 5


@dataclass(eq=False, kw_only=True)
class Minor:
    id: int = field(init=False)
    incident_id: int
    person: Person
    authorised_by: str | None = None
    authorised_at: datetime | None = None


def has_skill(person: Person, skill: str) -> bool:
    return any(each == skill or each in _SPELLINGS.get(skill, ()) for each in person.skills)


def missing_skills(form: TaskForm, members: Sequence[Person]) -> list[str]:
    found, grade = [], form.difficulty or 0
    unroped = [each.name for each in members if not has_skill(each, "climber")]
    if grade >= _ROPED and (len(unroped) == len(members) or (unroped and grade >= _ALL_ROPED)):
        who = "nobody is a climber" if len(unroped) == len(members) else None
        who = who or f"these are not climbers: {', '.join(unroped)}"
        found.append(f"Difficulty {grade} ({DIFFICULTIES[grade]}), and {who}.")
    skill = _NEEDED_BY_TYPE.get(form.type) if form.type else None
    # A team that is only a name on the radio has listed no skills at all.
    if skill and members and not any(has_skill(each, skill) for each in members):
        found.append(f"The type is {form.type}, and nobody has the skill {skill}.")
    for medic in (each for each in members if each.id == form.roles.get("medic")):
        if not has_skill(medic, "emt"):
            found.append(f"The medic, {medic.name}, has no medical skill such as emt.")
    return found


def unauthorised(members: Sequence[Person], minors: Collection[Minor]) -> list[Person]:
    """Someone may also say that they are a minor among their skills, as they sign in."""
    cleared = {each.person.merged_into or each.person.id: each.authorised_at for each in minors}
    under_age = (each for each in members if each.id in cleared or "minor" in each.skills)
    return [each for each in under_age if not cleared.get(each.id)]
