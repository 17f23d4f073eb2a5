"""Where restricted words are kept, and who may read them."""

from collections.abc import Callable

from bot.chat.ids import read_full_id
from bot.chat.text import Style, Text
from bot.ics.items import Holder, Item
from bot.ics.people import Person, Team
from bot.ics.positions import COMMAND_AND_GENERAL_STAFF
from bot.ics.restricted import Secret, unsealed, veiled
from bot.ics.staffing import Staff
from storage.incident_file import IncidentFile


def item_called(file: IncidentFile, ref: str | None) -> Item | None:
    found = read_full_id(ref or "")
    kind = next((x for x in Item.__subclasses__() if found and found.prefix == x.PREFIX), None)
    return file.item(kind, found.number) if found and kind else None


def veil(content: Text) -> Text:
    return tuple(span._replace(text=veiled(span.text)) for span in content)


class Safe:
    def __init__(self, file: IncidentFile, staff: Callable[[], Staff]) -> None:
        self._file, self._staff = file, staff

    def readers(self, item: Item | None) -> list[Person]:
        """Its sender, its addressees, and the command and general staff."""
        parties = item.confidants if item else []
        codes = item.STAFF_WHO_READ if item else COMMAND_AND_GENERAL_STAFF
        staff = (x for code in codes for x in self._staff().seated(code))
        return list(dict.fromkeys([*(x for each in parties for x in self._people(each)), *staff]))

    def _people(self, holder: Holder) -> list[Person]:
        if isinstance(holder, str):
            staff = self._staff()
            return [*staff.cover(holder).people, *staff.seated(staff.chart.desk(holder).code)]
        return self._file.members(holder) if isinstance(holder, Team) else [holder]

    def may_read(self, person: Person, secret: Secret) -> bool:
        item = item_called(self._file, secret.item)
        return secret.author_id == person.id or person in self.readers(item)

    def read(self, words: str, reader: Person | None) -> str:
        """With the seals opened that are theirs to open. With no reader, all of them."""

        def open_seal(seal: str) -> str | None:
            secret = self._file.one(Secret, seal=seal)
            allowed = secret and (reader is None or self.may_read(reader, secret))
            return secret.words if secret and allowed else None

        return unsealed(words, open_seal)

    def opened(self, content: Text, reader: Person | None) -> Text:
        return tuple(
            span if span.style is Style.ITEM else span._replace(text=self.read(span.text, reader))
            for span in content
        )
