"""Finding searchers, and what Personnel should know of a team before it goes."""

from typing import Annotated

from bot.chat.declaration import Kind
from bot.chat.refusal import Refusal, quoted
from bot.chat.text import Text, facts, hint, lines, text
from bot.chat.times import show_length
from bot.clerk.clerk import Clerk
from bot.clerk.registry import command
from bot.commands.phrases import listing, names
from bot.commands.references import People
from bot.commands.values import read_phrase
from bot.ics.crews import Minor, has_skill, missing_skills, unauthorised
from bot.ics.people import Person
from bot.ics.positions import Section
from bot.ics.task_forms import ROLES, TaskForm

_MOST_LISTED = 60


def _read_skills(typed: str, clerk: Clerk) -> list[str]:
    words = read_phrase(typed).lower().removeprefix("skills:")
    return [each.strip() for each in words.split("," if "," in words else None) if each.strip()]


@command("searchers", "searchers", "searchers emt, climber", also=["available"])
def searchers(
    clerk: Clerk,
    skills: Annotated[list[str], Kind("A,B", _read_skills, free_text=True)] | None = None,
) -> Text:
    """List the people who are signed in and on no team or desk, freshest first; with skills or gear
    such as emt, ham, climber or vehicle, those who have them all."""
    seated = {seat.person for seat in clerk.staff.seats}
    free = [x for x in clerk.file.people() if x.on_duty and not x.team and x not in seated]
    fit = [each for each in free if all(has_skill(each, skill) for skill in skills or [])]
    fit.sort(key=lambda each: each.shifts[-1].start, reverse=True)
    minors = unauthorised(fit, clerk.file.all(Minor))
    rows = [
        facts(
            person.name,
            ", ".join(person.skills),
            person.agency,
            "⚠️ " * _is_tired(clerk, person) + f"on duty {_on_duty(clerk, person)}",
            "⚠️ minor, not authorised" if person in minors else None,
        )
        for person in fit
    ]
    having = f" with {', '.join(skills)}" if skills else ""
    nobody = f"Nobody{having} is signed in and free." + (f" Free: {len(free)}." if free else "")
    return listing(f"Free{having}", rows, _MOST_LISTED, "searchers SKILL") or text(nobody)


def _on_duty(clerk: Clerk, person: Person) -> str:
    return show_length(clerk.now - person.shifts[-1].start)


def _is_tired(clerk: Clerk, person: Person) -> bool:
    return person.on_duty and clerk.now - person.shifts[-1].start >= clerk.timing.long_duty


def list_crew(clerk: Clerk, form: TaskForm) -> None:
    members = clerk.file.members(form.team) if form.team else []
    roles = form.roles | {"leader": next((x.id for x in members if x.leads_team), 0)}
    form.crew = [
        [person.name, *(label for role, label in ROLES.items() if roles.get(role) == person.id)]
        for person in members
    ]


def warnings(clerk: Clerk, form: TaskForm) -> Text:
    members = clerk.file.members(form.team) if form.team else []
    found: list[str | Text] = [*missing_skills(form, members)]
    for minor in unauthorised(members, clerk.file.all(Minor)):
        words = f"{minor.name} is a minor whom the IC has not authorised: "
        found.append(text(words, hint(f"minor authorise {quoted(minor.name)}")))
    for person in members:
        if person.signed_out:
            found.append(f"{person.name} has signed out.")
        elif _is_tired(clerk, person):
            found.append(f"{person.name} has been on duty for {_on_duty(clerk, person)}.")
    return lines(*(text("⚠️ ", each) for each in found))


def _minor(clerk: Clerk, person: Person) -> Minor:
    known = clerk.file.one(Minor, person_id=person.id)
    return known or clerk.store.add(Minor(incident_id=clerk.incident.id, person=person))


@command("minor add", "minor @ali", also=["minor"], title="Minors")
def add_minor(clerk: Clerk, people: People) -> Text:
    """Note that someone is under age. The IC is asked to authorise them for the field."""
    waiting = [person for person in people if not _minor(clerk, person).authorised_at]
    if not waiting:
        raise Refusal(f"Already authorised: {names(people)}.")
    clerk.log(f"Noted as under age: {names(waiting)}")
    step = hint(f"minor authorise {' '.join(quoted(each.name) for each in waiting)}")
    news = text(
        f"Under age, and not yet authorised for the field: {names(waiting)}. The IC: ", step
    )
    if commanders := clerk.others(clerk.staff.alerted("ic")):
        clerk.tell.post(Section.COMMAND, news, "minor", alert=commanders)
    return news


@command(
    "minor authorise",
    "minor authorise @ali",
    also=["minor authorize"],
    who="The Incident Commander",
)
def authorise(clerk: Clerk, people: People) -> Text:
    """Allow minors into the field."""
    clerk.require("ic", "authorise a minor")
    for person in people:
        minor = _minor(clerk, person)
        minor.authorised_by, minor.authorised_at = clerk.actor.name, clerk.now
    clerk.log(f"Authorised for the field, though under age: {names(people)}")
    news = text(f"The IC has authorised {names(people)} for the field.")
    if personnel := clerk.others(clerk.staff.at_desk("po")):
        clerk.tell.post(Section.PLANNING, news, "minor", alert=personnel)
    return news


@command("minor remove", "minor remove @amir", who="The Personnel Officer")
def remove_minor(clerk: Clerk, people: People) -> Text:
    """Take back a mistake: they are not under age."""
    clerk.require("po", "say that someone is no minor")
    for person in people:
        clerk.store.remove(_minor(clerk, person))
        person.skills = [skill for skill in person.skills if skill != "minor"]
    clerk.log(f"Not under age: {names(people)}")
    return text(f"Not under age: {names(people)}.")
