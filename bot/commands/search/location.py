"""A position, as a phone shares it or as someone types it."""

from bot.chat.refusal import Refusal
from bot.chat.text import Text, hint, text
from bot.clerk.clerk import Clerk
from bot.clerk.registry import command
from bot.commands.checkins.contact import contact_of, heard_from_actor
from bot.commands.notes import add_note
from bot.commands.references import find_item
from bot.commands.search.clues import edit
from bot.commands.search.values import Coordinates
from bot.commands.values import YesOrNo
from bot.ics.clues import Clue
from bot.ics.places import as_understood, read_point
from bot.ics.tasks import Task


@command("location", "location 38.5712, -78.3791", title="Location")
def location(clerk: Clerk, coordinates: Coordinates, *, pin: YesOrNo = False) -> Text:
    """Say where you are; it is your check-in, and your team's. Sharing a location on Matrix does
    the same. In the thread of a clue that has no coordinates it places the clue, and in another
    item's it is a note. With pin:yes it is not where you are."""
    place = str(read_point(coordinates)) if coordinates.startswith("geo:") else coordinates
    item, me = find_item(clerk, clerk.caller.thread or ""), clerk.actor
    if item and item.restricted:
        return add_note(clerk, item, clerk.seal(f"Location: {as_understood(place)}"))
    if isinstance(item, Clue) and read_point(item.place or "") is None:
        if item.place:
            add_note(clerk, item, f"The place was given as: {item.place}")
        return edit(clerk, item, at=place)
    is_own_task = isinstance(item, Task) and me.team is not None and item.team is me.team
    if item and (pin or not is_own_task):
        return add_note(clerk, item, f"Location: {as_understood(place)}")
    if pin:
        raise Refusal(text("To put it on the map: ", hint(f"map mark NAME {place}")))
    whose = contact_of(clerk, me.team or me).label
    heard_from_actor(clerk, "sent a position", place)
    clerk.log(f"Position of {whose}: {place}", item)
    return text(f"{whose} is at {as_understood(place)}.")
