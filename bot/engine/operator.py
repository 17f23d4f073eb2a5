"""What whoever runs the bot does from the command line, beside a bot that may be running."""

from datetime import datetime

from bot.chat.events import Address, Event, File, User
from bot.chat.text import Text
from bot.clerk.clerk import Caller, Clerk
from bot.clerk.policy import Policy
from bot.clerk.safe import veil
from bot.clerk.tracking import bring_up_to_date
from bot.commands.importing.arrivals import import_files
from bot.engine.dispatch import tidied
from bot.ics.incident import Incident
from bot.ics.people import Person
from bot.ics.positions import Section
from storage.store import Store

_NAME = "the command line"


def import_file(
    store: Store, policy: Policy, incident: Incident, now: datetime, file: File, restricted: bool
) -> Text:
    """What it has to say in chat waits in the outbox, for the bot to send."""
    event = Event(
        platform="", key="", user=User("", _NAME), address=Address(""), text="", attachments=(file,)
    )
    clerk = Clerk(store, policy, incident, now, Caller(tidied(event), Section.PLANNING, None))
    clerk.actor, clerk.has_all_rights = _operator(clerk), True
    answer = import_files(clerk, restricted=restricted)
    bring_up_to_date(clerk)
    return veil(answer)


def _operator(clerk: Clerk) -> Person:
    """An author for what is imported. It is merged into itself, so no list of people has it."""
    for person in clerk.file.all(Person, name=_NAME):
        if person.merged_into == person.id:
            return person
    person = Person(incident_id=clerk.incident.id, name=_NAME, section=Section.PLANNING)
    person.merged_into = clerk.store.add(person).id
    return person
