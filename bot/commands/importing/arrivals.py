"""`/ics import`, and a file that is posted to the bot: each is told apart by its content."""

import re

from bot.chat.events import File
from bot.chat.refusal import Refusal
from bot.chat.text import Text, hint, lines, text
from bot.clerk.clerk import Clerk
from bot.clerk.importing import IMPORTERS, Arrival
from bot.clerk.registry import command
from bot.commands.values import Restricted
from bot.files import BadFile
from bot.ics.attachments import show_size
from bot.ics.items import shorten

_NOTHING = "Nothing was imported."


@command("import", "import", title="Import a file")
def import_files(clerk: Clerk, *, restricted: Restricted | None = None) -> Text:
    """Read the file that is attached: a Winlink or flmsg 213, a roster or a calendar. In a direct
    message the file alone is enough."""
    files = clerk.caller.event.attachments
    if not files:
        return text(
            f"Send me {_kinds()} in a direct message, or post it with the caption ",
            hint("!import"),
        )
    clerk.took_files = True
    return lines(*(_import(clerk, file, bool(restricted)) for file in files))


def _kinds() -> str:
    kinds = list(dict.fromkeys(each.kind for each in IMPORTERS))
    return f"{', '.join(kinds[:-1])} or {kinds[-1]}"


def _import(clerk: Clerk, file: File, restricted: bool) -> Text:
    name = shorten(file.name)
    try:
        arrival = _arrival(clerk, file, restricted)
        found = next((each for each in IMPORTERS if each.fits(arrival)), None)
        if found is None:
            raise BadFile(f"it is not {_kinds()}. To keep it, post it in an item's thread.")
        if len(arrival.data) > found.most_bytes:
            sizes = f"{show_size(len(arrival.data))}, and the limit for {found.kind}"
            raise BadFile(f"it is {sizes} is {show_size(found.most_bytes)}.")
        if restricted and not found.can_restrict:
            raise BadFile(f"{found.kind} cannot be restricted.")
        answer = found.enter(clerk, arrival)
    except BadFile as bad:
        raise Refusal(f"Cannot import “{name}”: {_storable(str(bad))}", _NOTHING) from None
    guess = arrival.guessed and (
        f"It is not UTF-8, so I read it as {arrival.guessed}. Check its accented letters."
    )
    return lines(answer, guess)


def _arrival(clerk: Clerk, file: File, restricted: bool) -> Arrival:
    most = clerk.policy.most_file_bytes
    if file.data is None or len(file.data) > most:
        raise BadFile(f"{file.trouble or f'it is over the limit of {show_size(most)}'}.")
    if not file.data.strip():
        raise BadFile("it is empty.")
    return Arrival(file.name, file.data, restricted)


def _storable(words: str) -> str:
    return re.sub("[\0\ud800-\udfff]", "\ufffd", words)
