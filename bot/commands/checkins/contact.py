"""Keeping each team's and person's last contact, and their schedule."""

from datetime import datetime, timedelta

from bot.chat.text import text
from bot.clerk.clerk import Clerk
from bot.commands.holders import in_hand
from bot.ics.checkins import Contact
from bot.ics.people import Person, Team
from bot.ics.positions import Section
from bot.ics.tasks import Task, TaskStatus


def contact_of(clerk: Clerk, party: Person | Team) -> Contact:
    if contact := clerk.file.contact(party):
        return contact
    if isinstance(party, Team):
        return clerk.store.add(Contact(incident_id=clerk.incident.id, team=party))
    return clerk.store.add(Contact(incident_id=clerk.incident.id, person=party))


def heard_from(
    clerk: Clerk,
    party: Person | Team,
    words: str,
    place: str | None = None,
    at: datetime | None = None,
) -> None:
    """`at` is for word that is entered later."""
    contact = contact_of(clerk, party)
    was_on_roll = contact.on_roll
    contact.hear(at or clerk.now, words, place)
    _settle(clerk, contact, f"{contact.label} is back in contact: {words}")
    if was_on_roll and not contact.on_roll:
        _close_roll(clerk, contact)


def latest_roll(clerk: Clerk) -> list[Contact]:
    contacts = clerk.file.contacts()
    called = max((each.called_at for each in contacts if each.called_at), default=None)
    return [each for each in contacts if called and each.called_at == called]


def _close_roll(clerk: Clerk, answering: Contact) -> None:
    roll = latest_roll(clerk)
    if answering.called_at and answering in roll and not any(each.on_roll for each in roll):
        news = f"Every team has answered the roll call of {clerk.when(answering.called_at)}."
        clerk.log(news, by_bot=True)
        alert = clerk.others(clerk.staff.alerted("recon"))
        clerk.tell.post(Section.OPERATIONS, text("✅ ", news), "roll-answered", alert=alert)


def teams_out(clerk: Clerk) -> list[Contact]:
    """Those with a task, those walking back from one, and those that have gone silent."""
    busy = [task.team for task in clerk.file.items(Task, TaskStatus.ASSIGNED)]
    contacts = (each for each in clerk.file.contacts() if each.team)
    return [x for x in contacts if x.team in busy or x.out_since or x.is_late(clerk.now)]


def heard_from_person(
    clerk: Clerk, person: Person, words: str, place: str | None = None, at: datetime | None = None
) -> None:
    """A member's word is also their team's."""
    if clerk.file.contact(person):
        heard_from(clerk, person, words, place, at)
    if person.team:
        heard_from(clerk, person.team, words, place, at)


def heard_from_actor(clerk: Clerk, words: str, place: str | None = None) -> None:
    heard_from_person(clerk, clerk.actor, words, place)


def set_schedule(
    clerk: Clerk, contact: Contact, every: timedelta | None, *, by_supervisor: bool
) -> None:
    contact.ask(every, by_supervisor=by_supervisor)
    _settle(clerk, contact, f"{clerk.actor.name} changed the check-in schedule of {contact.label}.")


def follow_work(clerk: Clerk, team: Team) -> None:
    """The team has been given a task, or has come off one."""
    contact = contact_of(clerk, team)
    if not (contact.out_since or clerk.file.active_task(team)):
        if contact.asked is None:
            # "Off" was for the work just ended; the next task is on the usual schedule again.
            contact.ask(None, by_supervisor=False)
        if contact.is_late(clerk.now):
            # Ending a silent team's task does not find the team.
            return
    _settle(clerk, contact, f"{contact.label} is no longer due to check in.")


def _settle(clerk: Clerk, contact: Contact, all_clear: str) -> None:
    working = contact.team and (contact.out_since or clerk.file.active_task(contact.team))
    contact.settle(clerk.now, clerk.timing.checkin_every if working else None)
    clerk.touch(contact)
    if contact.alerted and not contact.is_late(clerk.now):
        # They may be out looking, so they must hear that they can stop.
        alert = clerk.others(clerk.file.people(contact.alerted))
        section = in_hand(clerk, contact.party).section
        clerk.tell.post(section, text("✅ ", all_clear), "contact", alert=alert)
        contact.alerted = []
