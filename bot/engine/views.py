"""What an adapter can ask without anything being recorded."""

from bot.chat.completion import complete
from bot.chat.events import Form
from bot.chat.forms import blank_of
from bot.chat.recognition import recognise
from bot.chat.refusal import Refusal
from bot.chat.text import Text, bold, hint, joined, lines, plain, text
from bot.clerk.clerk import Clerk
from bot.clerk.visit import Visit
from bot.commands import catalog
from bot.commands.overview.status import mine
from bot.commands.phrases import named
from bot.commands.references import find_item
from bot.engine.whereabouts import candidates, context_for, incident_option
from bot.ics.exercises import marked_name


def completions(visit: Visit) -> list[str]:
    found = candidates(visit.store, visit.event)
    clerk = visit.enter(found[-1].incident) if found else None
    return complete(visit.event.text, catalog(), clerk)


def form(visit: Visit) -> Form | None:
    """For a command typed bare, or for any whose form was asked for with empty `fields`."""
    try:
        line = recognise(visit.event.text.strip(), catalog(), visit.event.mentions)
        if line is None:
            return None
        line, context = context_for(visit, line)
        blank = blank_of(line, catalog())
    except Refusal:
        return None
    if blank is None or not (blank.is_bare or visit.event.fields is not None):
        return None
    command, about = f"/{blank.command.name} {blank.item or ''}".strip(), None
    if isinstance(context, Clerk):
        item = find_item(context, blank.item or "")
        # The command's own answer says why it is too late.
        is_over = item is None or (item.finished_at and not item.waits(context.timing))
        if context.incident.closed_at or (blank.item and is_over):
            return None
        command += f" {incident_option(context.incident.id)}"
        about = plain(named(item)) if item else None
    fields = blank.fields(context)
    return Form(blank.command.title, command, fields, about) if fields else None


def home(visit: Visit) -> Text:
    event = visit.event
    incidents = visit.store.incidents(open_only=True, platform=event.platform)
    pages = [
        lines(bold(marked_name(incident)), mine(visit.enter(incident)))
        for incident in incidents
        if visit.store.file(incident).person(event.platform, event.user.id)
    ]
    if pages:
        return joined("\n\n", pages)
    if incidents:
        names = ", ".join(incident.name for incident in incidents)
        return text(f"Open now: {names}. To sign in: ", hint("checkin"))
    return text("No incident is open. To open one: ", hint("open NAME"))
