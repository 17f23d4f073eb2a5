"""`/checkout`, and what it leaves to others."""

from typing import Annotated

from bot.chat.declaration import Kind
from bot.chat.refusal import BadValue, Refusal, nearest
from bot.chat.text import Text, hint, lines, sentences, text
from bot.chat.times import show_length
from bot.clerk.clerk import Clerk
from bot.clerk.registry import command
from bot.commands.checkins.contact import heard_from
from bot.commands.holders import in_hand
from bot.commands.lateness import When
from bot.commands.messages.review import release_if_unstaffed
from bot.commands.phrases import listing, named, names, verb
from bot.commands.references import people_called, read_person
from bot.commands.resources.stock import held_by
from bot.commands.staffing.desk_work import work_at, work_line
from bot.commands.values import read_name
from bot.ics import logged
from bot.ics.items import Item
from bot.ics.people import Person
from bot.ics.positions import Position, Section
from bot.ics.staffing import Capacity


def _read_known(typed: str, clerk: Clerk) -> Person:
    name = read_name(typed)
    if name.startswith("@") or people_called(clerk, name):
        return read_person(name, clerk)
    on_duty = [person.name for person in clerk.file.people() if person.on_duty]
    raise BadValue(f"Nobody called “{name}” is signed in.", nearest(name, on_duty))


@command(
    "checkout",
    "checkout",
    'checkout name:"Maria Ortiz"',
    also=["check-out", "signout"],
    who="Anyone; for someone else who is on chat, their supervisor",
)
def checkout(
    clerk: Clerk,
    *,
    name: Annotated[Person, Kind("NAME", _read_known)] | None = None,
    when: When | None = None,
) -> Text:
    """Sign out. Until you sign in again, your alerts go to your deputy or the position above."""
    person, staff = name or clerk.actor, clerk.staff
    if person.has_chat and person is not clerk.actor and not staff.has_rights(clerk.actor, "resl"):
        clerk.require(staff.reports_to(person), f"sign {person.name} out", or_else=person.name)
    desks = [each for each in staff.positions_of(person) if person in staff.at_desk(each.code)]
    if not (person.on_duty or desks or (person.team and not person.signed_out)):
        raise Refusal(f"{person.name} is not signed in.")
    if when and person.on_duty and when < (start := person.shifts[-1].start):
        raise Refusal(
            f"{clerk.when(when)} is before {person.name} signed in, at {clerk.when(start)}."
        )
    work = {each: work_at(clerk, each.code) for each in desks}
    signed_out, unreviewed = sign_out(clerk, person), release_if_unstaffed(clerk)
    return lines(
        sentences(signed_out, unreviewed),
        *(_leave_desk(clerk, person, position, items) for position, items in work.items()),
        _leave_team(clerk, person),
        listing("Still to give back", [each.label for each in held_by(clerk, person)]),
    )


def _leave_desk(clerk: Clerk, person: Person, position: Position, items: list[Item]) -> Text:
    cover = clerk.staff.cover(position.code)
    still = work_at(clerk, cover.position.code) if items else []
    left = listing("Left open", [work_line(clerk, x) for x in items if x in still], 12, "status")
    if left and (alert := clerk.others(cover.people)):
        news = f"{person.name} has signed out, so the {position.title}'s work is yours."
        clerk.tell.post(position.section, lines(news, left), "inherited", alert=alert)
    return lines(f"{position.title} alerts now go to {names(cover.people)}.", left)


def _leave_team(clerk: Clerk, person: Person) -> Text:
    team = person.team
    task = clerk.file.active_task(team) if team else None
    if not (team and task):
        return ()
    news = text(f"{team.label} still has ", named(task), ".")
    if staying := [each for each in clerk.file.members(team) if not each.signed_out]:
        return sentences(news, f"It is with {names(staying)}.")
    supervisors = in_hand(clerk, team).supervisor.people
    if alert := clerk.others(supervisors):
        words = sentences(news, "All its members have signed out:", verb("assign", task, "TEAM"))
        clerk.tell.post(Section.OPERATIONS, words, "inherited", alert=alert, thread=task.ref)
    return sentences(news, f"Nobody is left on it, so it falls to {names(supervisors)}.")


def sign_out(clerk: Clerk, person: Person) -> str:
    worked = person.on_duty
    person.sign_out(clerk.happened)
    clerk.desks_changed |= bool(clerk.staff.positions_of(person))
    if all(each.signed_out for each in clerk.staff.seated("ic", Capacity.HOLDER)):
        advice = text("Pass it on with ", hint("role ic @person"))
        raise Refusal("The Incident Commander cannot sign out while in command.", advice)
    hours = f", after {show_length(person.time_on_duty(clerk.now))} on duty" if worked else ""
    clerk.log(logged.SIGNED_OUT() + ("" if person is clerk.actor else f" {person.name}") + hours)
    if contact := clerk.file.contact(person):
        contact.ask(None, by_supervisor=False)
        heard_from(clerk, person, "signed out")
    return f"{person.name} signed out at {clerk.when(clerk.happened)}{hours}."
