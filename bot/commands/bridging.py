"""One incident on two platforms, and one person with an account on each."""

import secrets
from datetime import timedelta
from typing import Annotated, Any

from bot.chat.declaration import Kind
from bot.chat.refusal import BadValue, Refusal
from bot.chat.text import Text, bold, hint, lines, text, verbatim
from bot.chat.times import show_length
from bot.clerk.clerk import Clerk
from bot.clerk.registry import command
from bot.clerk.visit import Visit
from bot.commands.channels import open_sections, sections_of
from bot.commands.checkins.contact import heard_from
from bot.commands.values import ALayout
from bot.ics.incident import Incident, Layout
from bot.ics.people import Person
from bot.ics.positions import Section
from storage.bookkeeping import Code, Purpose

# No letter or digit that can be taken for another when it is read out or copied by eye.
_ALPHABET = "ACDEFHJKMNPRTWXY3479"
_LENGTH = 10
_LIFETIME = timedelta(minutes=15)


def _give_code(clerk: Clerk, purpose: Purpose, where: str) -> Text:
    """By direct message, since whoever reads it can use it."""
    secret = "".join(secrets.choice(_ALPHABET) for _ in range(_LENGTH))
    clerk.store.add(
        Code(
            incident_id=clerk.incident.id,
            secret=secret,
            purpose=purpose,
            person=clerk.actor,
            expires_at=clerk.now + _LIFETIME,
        )
    )
    clerk.log(f"Asked for a code to {purpose} with")
    message = lines(
        f"Type this {where}. It works once, within {show_length(_LIFETIME)}.",
        verbatim(f"!ics code {secret[:5]}-{secret[5:]}"),
    )
    if clerk.caller.event.direct:
        return message
    clerk.tell.direct(clerk.actor, message, "code")
    return text("I have sent you the code in a direct message.")


@command("bridge", "bridge", who="The Incident Commander")
def bridge(clerk: Clerk) -> Text:
    """Get a one-time code that joins the other platform, Slack or Matrix, to this incident."""
    clerk.require("ic", "join another platform to the incident")
    return _give_code(clerk, Purpose.BRIDGE, "on the other platform, in a channel that I am in")


@command("link", "link")
def link(clerk: Clerk) -> Text:
    """Get a one-time code that makes your Slack and Matrix accounts one person on this incident.
    You are then alerted on whichever you last used."""
    if len({channel.platform for channel in clerk.channels.of(Section.COMMAND)}) < 2:
        advice = text("The Incident Commander joins the other with ", hint("bridge"))
        raise Refusal(f"{clerk.incident.name} is on one platform only.", advice)
    return _give_code(
        clerk, Purpose.LINK, "yourself, from your other account, and show it to nobody"
    )


def _read_code(typed: str, visit: Any) -> Code:
    code: Code | None = visit.store.code(typed.upper().replace("-", ""))
    if code is None or code.expires_at < visit.now:
        raise BadValue("That code is mistyped, used or expired. Ask for a new one.")
    return code


@command("code", "code ACDEF-HJKMN", needs_incident=False)
def use_code(
    visit: Visit, code: Annotated[Code, Kind("CODE", _read_code)], *, layout: ALayout | None = None
) -> Text:
    """Use a code from bridge or link, on the other platform. layout: is for a bridge, and is the
    incident's own unless said."""
    clerk = visit.enter(visit.store.get(Incident, code.incident_id))
    visit.store.remove(code)
    if code.purpose is Purpose.BRIDGE:
        return _join_platform(clerk, code.person, layout or clerk.incident.layout)
    return _link_accounts(clerk, code.person)


def _join_platform(clerk: Clerk, commander: Person, layout: Layout) -> Text:
    platform, name = clerk.caller.event.platform, clerk.incident.name
    if clerk.channels.of(Section.COMMAND, platform=platform):
        raise Refusal(f"{name} is here already. Type the code on the other platform.")
    news = f"{platform.capitalize()} is now part of {name}, by the code of {commander.name}."
    clerk.log(news)
    clerk.tell.post(Section.COMMAND, text(news), "bridged", alert=[commander])
    open_sections(clerk, threaded=layout is Layout.THREADS)
    return lines(
        text(bold(name), " is now here too, with its open cards."),
        text("Anyone with an account on both sides can make them one: ", hint("link")),
    )


def _link_accounts(clerk: Clerk, person: Person) -> Text:
    event, newcomer = clerk.caller.event, clerk.actor
    if {each.platform for each in person.accounts} & {each.platform for each in newcomer.accounts}:
        raise Refusal("Type the code from your account on the other platform.")
    clerk.log(f"Linked this account to {person.name}")
    # Its schedule would otherwise go on chasing someone who can no longer answer to it.
    if contact := clerk.file.contact(newcomer):
        contact.ask(None, by_supervisor=False)
        heard_from(clerk, newcomer, "linked their accounts")
    for seat in [seat for seat in clerk.staff.seats if seat.person is newcomer]:
        if person in clerk.staff.seated(seat.position):
            clerk.staff.seats.remove(seat)
            clerk.store.remove(seat)
        else:
            seat.person = person
    clerk.file.merge(newcomer, into=person)
    person.platform, person.user_id = event.platform, event.user.id
    clerk.channels.invite(person, *sections_of(clerk, person))
    clerk.channels.set_standing(clerk.staff, *Section)
    return text(f"You are {person.name} on both sides now, and are alerted where you last typed.")
