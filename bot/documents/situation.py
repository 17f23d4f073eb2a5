"""How the incident stands, for the 201, the 209 and the end-of-mission report."""

from collections import Counter
from functools import cached_property

from bot.documents.binder import Binder
from bot.documents.wording import wording_of
from bot.ics.items import Item
from bot.ics.rack import TCard
from bot.ics.reports import Report
from bot.ics.requests import UNFILLED, Request
from bot.ics.resources import ON_HAND, ResourceKind
from bot.ics.safety import Emergency, Hazard, Stop
from bot.ics.situation import PressRelease, PressStatus
from bot.ics.staffing import Capacity
from bot.ics.tasks import UNFINISHED, Task, TaskStatus, in_queue_order
from storage.kinds.plans import latest_figures, standing_objectives
from storage.kinds.resources import whole_rack
from storage.kinds.safety import standing_hazards

_MOST_EVENTS = 15


def hazard_words(hazard: Hazard) -> str:
    where = f", at {hazard.place}" if hazard.place else ""
    return hazard.text + where + (f". Precaution: {hazard.mitigation}" if hazard.mitigation else "")


class Situation:
    def __init__(self, binder: Binder) -> None:
        self._binder, self._file = binder, binder.file
        self.figures = latest_figures(self._file)
        self.objectives = [f"{x.number}. {x.text}" for x in standing_objectives(self._file)]
        self.hazards = [hazard_words(each) for each in standing_hazards(self._file)]
        self.commanders = ", ".join(
            each.name + (f" ({each.agency})" if each.agency else "")
            for each in binder.staff.seated("ic", Capacity.HOLDER)
        )

    def figure(self, name: str) -> str:
        return self.figures[name].value if name in self.figures else ""

    @cached_property
    def rack(self) -> list[TCard]:
        return whole_rack(self._file, self._binder.staff)

    @cached_property
    def open_tasks(self) -> list[Task]:
        return in_queue_order(self._file.items(Task, *UNFINISHED))

    @cached_property
    def requests(self) -> list[Request]:
        return self._file.items(Request, *UNFILLED)

    @property
    def needs(self) -> list[str]:
        return [
            f"{x.ref}: {x.outstanding} {x.item}, "
            + (f"due to arrive {self._binder.stamp(x.eta)}" if x.eta else x.status.value)
            for x in self.requests
        ]

    @property
    def on_hand(self) -> Counter[ResourceKind]:
        counts = Counter[ResourceKind]()
        for card in self.rack:
            counts[card.kind] += card.quantity if card.status in ON_HAND else 0
        return +counts

    def events(self) -> list[list[str]]:
        """The latest notable ones, each with its time. Emergencies are never cut."""
        file, since = self._file, self._binder.now - self._binder.incident.period
        finished = [x for x in file.finished_since(Task, since) if x.status is TaskStatus.DONE]
        routine = [
            *((x.created_at, x, "Reported") for x in file.all(Report, last=_MOST_EVENTS)),
            *((x.finished_at or since, x, "Done") for x in finished),
            *(
                (x.finished_at or since, x, "Press release")
                for x in file.items(PressRelease, PressStatus.RELEASED)
            ),
        ]
        grave: list[Item] = [*file.items(Emergency), *file.items(Stop)]
        rows = sorted(routine, key=lambda row: row[0])[-_MOST_EVENTS:]
        rows += [(x.created_at, x, x.NOUN.capitalize()) for x in grave]
        return [
            [self._binder.stamp(at), self._event(item, what)]
            for at, item, what in sorted(rows, key=lambda row: row[0])
            if at >= since or (item in grave and not item.finished_at)
        ]

    def _event(self, item: Item, what: str) -> str:
        words = wording_of(item)
        end = (
            item.outcome
            if isinstance(item, Emergency)
            else words.outcome
            if what == "Done"
            else None
        )
        end = end or (item.status.value if isinstance(item, Emergency | Stop) else None)
        return f"{what}, {item.ref}: {words.headline}" + (f" ({end})" if end else "")
