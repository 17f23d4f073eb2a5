"""Which forms the archive holds, where each is filed, and how the index describes it."""

from collections import Counter, defaultdict
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from datetime import datetime
from functools import partial
from typing import Any

from bot.documents.actions import is_struck
from bot.documents.archive.naming import keywords_in, slug
from bot.documents.binder import Binder, Period
from bot.documents.forms import all_forms
from bot.documents.forms.activity import person_logs, position_logs
from bot.documents.forms.form import Choice
from bot.documents.forms.messages import message_sheet, standing_of
from bot.documents.forms.tasks import report_sheet, reporter, task_sheet
from bot.documents.journal import Line
from bot.documents.maps.drawing import heading, kinds_of, map_sheets, scenes_by_period
from bot.documents.pdf import Sheet
from bot.documents.wording import wording_of
from bot.ics.items import Item
from bot.ics.messages import ON_THE_CLOCK, Message
from bot.ics.plans import Version
from bot.ics.reports import Report
from bot.ics.tasks import Task

# Typesetting takes memory in proportion to a table's length, so a long one is cut into parts.
MOST_ROWS = 500


@dataclass(frozen=True)
class Document:
    # An item's own id, so that it is the same in every archive of the incident.
    number: str
    # Its place in the ZIP, less `.pdf`.
    path: str
    template: str
    sheets: Callable[[], list[Sheet]]
    at: datetime
    subject: str
    sender: str = "icsbot"
    to: str = ""
    keywords: str = ""
    notes: str = ""


def in_parts(number: str, path: str, template: str, sheet: Sheet, **facts: Any) -> list[Document]:
    rows = sheet.get("rows", [])
    parts = [rows[start : start + MOST_ROWS] for start in range(0, len(rows), MOST_ROWS)]
    if len(parts) < 2:
        return [Document(number, path, template, lambda: [sheet], **facts)]
    return [
        Document(
            number,
            f"{path}_part-{index:03}",
            template,
            partial(list, [sheet | {"rows": part, "ref": f"Part {index}"}]),
            notes=f"Part {index} of {len(parts)}",
            **facts,
        )
        for index, part in enumerate(parts, start=1)
    ]


class Contents:
    def __init__(self, binder: Binder) -> None:
        self._binder = binder
        self._in_folder: Counter[str] = Counter()
        # The number of the 214 that has each entry of the journal.
        self.log_of_entry: dict[int, str] = {}
        self.documents = [
            *self._logs(),
            *self._items(),
            *self._overviews(),
            *self._maps(),
            *self._plans(),
        ]

    def _items(self) -> Iterator[Document]:
        binder = self._binder
        items: list[Item] = [*binder.messages, *binder.file.items(Report), *binder.file.items(Task)]
        for item in sorted(items, key=lambda each: each.created_at):
            if binder.public and item.restricted:
                continue
            match item:
                case Message():
                    parties = item.sender, binder.chart.label(item.to)
                    yield self._filed(item, self._folder(item), "213", message_sheet, *parties)
                case Report():
                    parties = reporter(item), binder.chart.label(str(item.holder))
                    yield self._filed(item, "reports", "report", report_sheet, *parties)
                case Task():
                    parties = item.author.name, item.team.label if item.team else ""
                    yield self._filed(item, "tasks", "taf", task_sheet, *parties)

    def _folder(self, message: Message) -> str:
        if is_struck(message):
            return "213/struck"
        state = (
            "open"
            if message.status in ON_THE_CLOCK or message.unacknowledged_since
            else "completed"
        )
        return f"213/{state}/{self._binder.chart.desk(message.to).section}"

    def _filed(
        self,
        item: Item,
        folder: str,
        template: str,
        sheet_of: Callable[[Binder, Any], Sheet],
        sender: str,
        to: str,
    ) -> Document:
        binder, words = self._binder, wording_of(item)
        # Names sort by this count, since an hour on the clock can come twice.
        self._in_folder[folder] += 1
        name = f"{self._in_folder[folder]:05}_{slug(binder.stamp(item.created_at))}_{item.ref}"
        return Document(
            number=item.ref,
            path=f"{folder}/{name}",
            template=template,
            sheets=lambda: [sheet_of(binder, item)],
            at=item.created_at,
            subject=words.headline,
            sender=sender,
            to=to,
            keywords=keywords_in(
                binder.read(f"{item.NOUN} {words.text} {words.place} {words.body}")
            ),
            notes=": ".join(filter(None, [standing_of(item), words.result])),
        )

    def _logs(self) -> Iterator[Document]:
        binder = self._binder
        for person in binder.people:
            own = binder.lines_by(person)
            # Two people can share a name.
            name = f"{slug(binder.read(person.name)) or 'person'}-{person.id}"
            for period, sheet in person_logs(binder, person, own):
                parts = self._log(f"P{person.id}", f"people/{name}", person.name, period, sheet)
                self.log_of_entry |= {x.number: parts[0].number for x in own if period.holds(x.at)}
                yield from parts
        by_position: dict[str, list[Line]] = defaultdict(list)
        for line in binder.journal:
            if line.position:
                by_position[line.position].append(line)
        for code, lines in by_position.items():
            for period, sheet in position_logs(binder, code, lines):
                folder = f"positions/{slug(code)}"
                yield from self._log(code.upper(), folder, binder.title(code), period, sheet)

    def _log(
        self, key: str, folder: str, whose: str, period: Period, sheet: Sheet
    ) -> list[Document]:
        start = slug(self._binder.stamp(period.start))
        return in_parts(
            f"214-{key}-{start}",
            f"214/{folder}/{start}",
            "214",
            sheet,
            at=period.start,
            subject=f"Activity Log of {whose}",
            sender=sheet["name"],
            keywords="214, activity log",
        )

    def _plans(self) -> Iterator[Document]:
        for version in self._binder.file.all(Version):
            number = f"{version.plan}-v{version.number}"
            yield Document(
                number,
                f"plans/{number}",
                "iap",
                partial(list, version.sheets),
                at=version.at,
                subject=f"Incident Action Plan {version.plan}, version {version.number}",
                sender=version.by,
                keywords="iap, incident action plan",
            )

    def _maps(self) -> Iterator[Document]:
        binder = self._binder
        for period, kept, scene in scenes_by_period(binder):
            start = slug(binder.stamp(period.start))
            for which in kinds_of(scene):
                yield Document(
                    f"map-{which}-{start}",
                    f"maps/{start}_{which}",
                    "map",
                    partial(map_sheets, binder.read_all(scene), which, heading(binder, kept)),
                    at=kept.at if kept else binder.now,
                    subject=f"{which.capitalize()} map",
                    keywords=f"map, {which}",
                )

    def _overviews(self) -> Iterator[Document]:
        binder = self._binder
        for form in all_forms().values():
            if form.archived_as is None or not form.archived_if(binder):
                continue
            title, subject = form.archived_as
            sheets, path = form.fill(binder, Choice(subject)), f"forms/{form.name}"
            facts: dict[str, Any] = {"at": binder.now, "subject": title}
            facts["keywords"] = f"{form.name}, {title.lower()}"
            if len(sheets) == 1:
                yield from in_parts(form.name, path, form.name, sheets[0], **facts)
            elif sheets:
                yield Document(form.name, path, form.name, partial(list, sheets), **facts)
