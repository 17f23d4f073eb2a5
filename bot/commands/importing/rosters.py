"""The people of a roster become known, with their agency and skills. None is signed in."""

from collections import defaultdict

from bot.chat.text import Text, hint, lines, text
from bot.chat.times import counted
from bot.clerk.clerk import ROSTER, Clerk
from bot.clerk.importing import Arrival, importer
from bot.decoding import decoded
from bot.documents.incoming.rosters import read_csv, read_xlsx, separator_of
from bot.files import BadFile
from bot.ics.items import shorten
from bot.ics.people import Person

_IN_AN_ENTRY = 50
_ZIP, _OLD_EXCEL = b"PK\3\4", b"\xd0\xcf\x11\xe0"


def _fits(file: Arrival) -> bool:
    """A file that is named as a table is told what it lacks."""
    if file.name.lower().endswith((".csv", ".tsv", ".xlsx", ".xls", ".ods")):
        return True
    if file.data.startswith(_ZIP):
        return b"xl/workbook" in file.data
    return b"\0" not in file.head and separator_of(decoded(file.head).text) is not None


@importer("a roster", fits=_fits, most_bytes=2 * 2**20, last_resort=True)
def _enter(clerk: Clerk, file: Arrival) -> Text:
    if file.data.startswith(_OLD_EXCEL):
        raise BadFile("it is an old or password-protected workbook. Save it as XLSX or CSV.")
    roster = read_xlsx(file.data) if file.data.startswith(_ZIP) else read_csv(file.text)
    known = defaultdict(list)
    for person in clerk.file.people():
        known[person.name.casefold()].append(person)
    added, updated = [], []
    for key, listed in roster.people.items():
        if len(known[key]) > 1:
            raise BadFile(f"{listed.where}: more than one person here is called {listed.name}.")
        (person,) = known[key] or [Person(incident_id=clerk.incident.id, name=listed.name)]
        details = (
            listed.agency or person.agency,
            list(dict.fromkeys([*person.skills, *listed.skills])),
        )
        changed = details != (person.agency, person.skills)
        person.agency, person.skills = details
        if not known[key]:
            added.append(person)
        elif changed:
            updated.append(person)
    clerk.store.add_all(added)
    for verb, people in (("Added", added), ("Updated", updated)):
        for start in range(0, len(people), _IN_AN_ENTRY):
            some = "; ".join(map(_about, people[start : start + _IN_AN_ENTRY]))
            clerk.log(f"{verb} from the roster {shorten(file.name)}: {some}")
            clerk.incident.take_up(ROSTER)
    total, unread = len(roster.people), ", ".join(dict.fromkeys(roster.unread_columns))
    same = total - len(added) - len(updated)
    return lines(
        f"Read a roster of {counted(total, 'name')}: "
        f"{len(added)} new, {len(updated)} updated, {same} already known.",
        unread and f"Columns not read: {shorten(unread, 300)}.",
        text("To sign one in: ", hint('checkin name:"NAME"')),
    )


def _about(person: Person) -> str:
    details = ", ".join(filter(None, [person.agency, *person.skills]))
    return f"{person.name} ({details})" if details else person.name
