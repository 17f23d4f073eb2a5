"""`/checkin`."""

import re
from datetime import datetime, timedelta
from typing import Annotated, Any, Literal

from bot.chat.declaration import Kind
from bot.chat.line import list_members
from bot.chat.refusal import BadValue, Refusal, quoted
from bot.chat.text import Text, bold, button, facts, hint, lines, sentences, text
from bot.chat.times import show_length
from bot.clerk.clerk import Clerk
from bot.clerk.registry import command
from bot.commands.checkins.contact import contact_of, heard_from, heard_from_person, set_schedule
from bot.commands.holders import in_hand
from bot.commands.lateness import When
from bot.commands.phrases import names
from bot.commands.references import ATeam, find_team, people_called, read_person
from bot.commands.values import Name, Place, Prose, length_or_off, read_name
from bot.ics import logged
from bot.ics.checkins import Contact
from bot.ics.people import Person, Team

_MOST_SKILLS = 30
_SAME_CLICK = timedelta(seconds=30)
_LEAVING = re.compile(
    r"(?i)(?:(?:(?:sign|check)(?:ing|ed)?[ -]?)?(?:out|off)|off (?:duty|shift)|going home)[.!]?"
)


def _read_skills(typed: str, context: Any) -> list[str]:
    skills = list(dict.fromkeys(read_name(each).lower() for each in list_members(typed)))
    if len(skills) > _MOST_SKILLS:
        raise BadValue(f"That is {len(skills)} skills, and the limit is {_MOST_SKILLS}.")
    return skills


def _read_newcomer(typed: str, clerk: Clerk) -> Person:
    """Someone on the incident, or else a new person without chat."""
    name = read_name(typed)
    if name.startswith("@") or people_called(clerk, name):
        return read_person(name, clerk)
    return clerk.store.add(Person(incident_id=clerk.incident.id, name=name))


@command(
    "checkin",
    "checkin agency:CERT skills:emt,ham",
    'checkin name:"José Núñez" agency:"Red Cross"',
    'checkin team:Alpha Oak Street is clear at:"Oak and 5th"',
    "checkin team:Alpha every:30m",
    also=["check-in", "signin"],
    title="Check in",
    who="Anyone; to lengthen or end a schedule, Recon or that person's supervisor",
)
def checkin(
    clerk: Clerk,
    text_: Prose | None = None,
    *,
    name: Annotated[
        Person, Kind("NAME", _read_newcomer, hint="Only for someone who is not on chat")
    ]
    | None = None,
    agency: Name | None = None,
    skills: Annotated[list[str], Kind("A,B", _read_skills, is_list=True, hint="Such as emt, ham")]
    | None = None,
    team: ATeam | None = None,
    every: Annotated[timedelta | Literal[False], length_or_off(timedelta(minutes=1))] | None = None,
    at: Place | None = None,
    when: When | None = None,
) -> Text:
    """Sign in (ICS 211); with text, or when already in, give a status check-in. name: and team:
    speak for others, and every: sets a schedule of check-ins."""
    relaying_team = team and clerk.actor.team is not team and not (agency or skills)
    person = name or (None if relaying_team else clerk.actor)
    party = team or person
    assert party
    if when:
        _require_late_arrival(clerk, person, when, says_more=bool(text_ or at or team))
    contact = contact_of(clerk, party)
    supervises = _supervises(clerk, party)
    if every is not None and contact.would_relax(every or None) and not supervises:
        raise Refusal(
            f"Only a supervisor may lengthen or end the check-in schedule of {contact.label}.",
            f"Ask {names(in_hand(clerk, party).supervisor.people)}.",
        )
    arriving = person is not None and not person.on_duty
    details = _record_arrival(clerk, person, agency, skills) if person else None
    own = clerk.actor is party or clerk.actor.team is party
    status = None
    if text_ or at or (every is None and not details) or (team and every is None and own):
        status = _record_status(clerk, party, person, text_, at)
    elif person and (own or arriving):
        heard_from_person(clerk, person, "signed in" if arriving else "checked in")
    if every is not None:
        set_schedule(clerk, contact, every or None, by_supervisor=supervises)
        clerk.log(f"Set the check-ins of {contact.label} to {_schedule(contact.every)}")
    schedule = every is not None and f"Check-ins for {contact.label}: {_schedule(contact.every)}."
    answer = lines(details, status, sentences(schedule or None, _next_due(clerk, contact)))
    if text_ and not (team or name):
        answer = lines(answer, _warn_if_about_a_team(clerk, text_), _warn_if_leaving(text_))
    undescribed = arriving and person is clerk.actor and not (person.agency or person.skills)
    return text(answer, button("Add details", "checkin", form=True) if undescribed else None)


def _warn_if_about_a_team(clerk: Clerk, words: str) -> Text:
    """Whoever relays `/checkin Alpha all well` believes that Alpha's clock has been reset."""
    first = words.split()[:3]
    named = (find_team(clerk, " ".join(first[:count])) for count in range(len(first), 0, -1))
    team = next(filter(None, named), None)
    if team is None or team is clerk.actor.team:
        return ()
    theirs = hint(f"checkin team:{quoted(team.name)} TEXT")
    return text(f"⚠️ That was your own check-in. For {team.label}'s: ", theirs)


def _warn_if_leaving(words: str) -> Text:
    if not _LEAVING.fullmatch(words):
        return ()
    return text("⚠️ You are still signed in. To sign out: ", hint("checkout"))


@command("here", "here")
def here(clerk: Clerk) -> Text:
    """Answer a check-in prompt, for yourself or your team, with nothing to report."""
    actor = clerk.actor
    contacts = [clerk.file.contact(party) for party in (actor.team, actor) if party]
    expected = [each for each in contacts if each and each.due]
    if not expected:
        raise Refusal(text("No check-in is expected from you. To give one: ", hint("checkin TEXT")))
    again = all(each.heard_at and clerk.now - each.heard_at < _SAME_CLICK for each in expected)
    if again and not any(each.on_roll for each in expected):
        return text("I have just heard from you.")
    status = _record_status(clerk, expected[0].party, actor, None, None)
    return lines(status, _next_due(clerk, expected[0]))


def _require_late_arrival(
    clerk: Clerk, person: Person | None, when: datetime, *, says_more: bool
) -> None:
    """An old status must not pass for contact with somebody who has since gone silent."""
    if says_more or person is None:
        raise Refusal(text("when: is for signing in. Enter an old status with ", hint("214 TEXT")))
    if person.on_duty:
        since = clerk.when(person.shifts[-1].start)
        raise Refusal(f"{person.name} is already signed in, since {since}.")
    if (
        person.shifts
        and (end := person.shifts[-1].end)
        and when < end.replace(second=0, microsecond=0)
    ):
        raise Refusal(
            f"{clerk.when(when)} is before {person.name} signed out, at {clerk.when(end)}."
        )


def _next_due(clerk: Clerk, contact: Contact) -> str | None:
    return f"Next check-in {clerk.when(contact.due)}." if contact.due else None


def _schedule(every: timedelta | None) -> str:
    return f"every {show_length(every)}" if every else "off"


def _supervises(clerk: Clerk, party: Person | Team) -> bool:
    if isinstance(party, Team):
        above = clerk.chart.desk_over(party.id)
    else:
        above = clerk.staff.reports_to(party)
    return any(clerk.staff.has_rights(clerk.actor, desk) for desk in ("recon", above))


def _record_arrival(
    clerk: Clerk, person: Person, agency: str | None, skills: list[str] | None
) -> str | None:
    arriving = not person.on_duty
    if not (arriving or agency or skills):
        return None
    person.agency, person.skills = agency or person.agency, skills or person.skills
    details = "; ".join(filter(None, [person.agency, ", ".join(person.skills)]))
    about = details and f" ({details})"
    if not arriving:
        clerk.log(logged.DETAILS_UPDATED(name=person.name, details=details))
        return f"{person.name}{about} is updated."
    clerk.desks_changed |= person.signed_out and bool(clerk.staff.positions_of(person))
    person.sign_in(clerk.happened)
    person.section = clerk.caller.section or person.section
    clerk.log(logged.SIGNED_IN() + ("" if person is clerk.actor else f" {person.name}") + about)
    clerk.channels.invite(person, clerk.staff.home(person, None))
    return f"{person.name}{about} signed in at {clerk.when(clerk.happened)}."


def _record_status(
    clerk: Clerk, party: Person | Team, person: Person | None, words: str | None, place: str | None
) -> Text:
    if person:
        heard_from_person(clerk, person, words or "checked in", place)
        if person is clerk.actor:
            person.section = clerk.caller.section or person.section
    if isinstance(party, Team):
        heard_from(clerk, party, words or "checked in", place)
    for each in filter(None, [party, person and person.team] if words else []):
        contact_of(clerk, each).status = words
    reach = in_hand(clerk, party)
    said = (f", at {place}" if place else "") + (f": {words}" if words else ".")
    clerk.log(logged.CHECK_IN(who=reach.label, said=said))
    status = text(bold(reach.label), f" checked in at {clerk.when(clerk.now)}{said}")
    if (words or place) and reach.section is not clerk.caller.section:
        clerk.tell.post(reach.section, status, "checkin")
    return status


def on_duty_lines(clerk: Clerk) -> list[Text]:
    return [
        facts(
            person.name,
            "/".join(each.code.upper() for each in clerk.staff.positions_of(person)),
            person.team.label if person.team else None,
            person.agency,
            show_length(clerk.now - person.shifts[-1].start),
        )
        for person in clerk.file.people()
        if person.on_duty
    ]
