"""The ICS 201, 209 and 231, and the end-of-mission report."""

from collections import Counter, defaultdict
from itertools import groupby

from bot.chat.times import counted, show_length
from bot.documents.actions import action_of, open_actions
from bot.documents.binder import Binder
from bot.documents.forms.form import ALL, Choice, form, period_block
from bot.documents.forms.plan_parts import entry, paragraphs
from bot.documents.forms.resources import card_name
from bot.documents.pdf import Sheet
from bot.documents.situation import Situation, hazard_words
from bot.documents.wording import wording_of
from bot.ics.checklists import CLOSE_OUT, Checklist
from bot.ics.items import Item
from bot.ics.journal import Entry
from bot.ics.meetings import Meeting
from bot.ics.messages import Message
from bot.ics.plans import Minutes, Objective, Version
from bot.ics.releases import Release, ReleaseStatus
from bot.ics.reports import Report
from bot.ics.requests import Request
from bot.ics.resources import ON_HAND, ResourceKind, money
from bot.ics.safety import Emergency, Hazard, Stop
from bot.ics.situation import FIGURES, HEAD_COUNTS, OUTCOME, Figure, PressRelease, PressStatus
from bot.ics.staffing import Capacity
from bot.ics.tasks import Task
from storage.kinds.resources import costs_to_date

_MOST_PLANNED = 12
_LASTING = {name: label for name, label in FIGURES.items() if name not in ("weather", "outlook")}


def _figures(situation: Situation, names: dict[str, str]) -> list[str]:
    return [f"{label}: {situation.figure(x)}" for x, label in names.items() if situation.figure(x)]


def _planned(situation: Situation) -> list[str]:
    tasks = situation.open_tasks
    rows = [
        f"{x.ref}, {x.team.label if x.team else 'queued'}: {wording_of(x).headline}" for x in tasks
    ]
    more = len(rows) - _MOST_PLANNED
    return rows[:_MOST_PLANNED] + [f"And {more} more, on the 233."] * (more > 0)


@form("201", archived_as=("Incident Briefing", None))
def incident_briefing(binder: Binder, choice: Choice) -> list[Sheet]:
    situation, stamp = Situation(binder), binder.stamp
    resources = [
        [
            *(card_name(x), x.identifier, stamp(x.expected_at), stamp(x.since)),
            ", ".join(filter(None, [x.place, x.assignment, x.status.label])),
        ]
        for x in situation.rack
        if x.kind is not ResourceKind.PERSON or x.status not in ON_HAND
    ]
    if people := situation.on_hand[ResourceKind.PERSON]:
        resources.append([f"Personnel: {people}", "", "", "", "On the 211"])
    resources += [
        [f"{x.outstanding} {x.item}", x.ref, stamp(x.eta), "", x.status] for x in situation.requests
    ]
    sheet = {
        "opened": stamp(binder.incident.opened_at),
        "location": situation.figure("location"),
        "situation": _figures(situation, FIGURES) + [f"Hazard: {x}" for x in situation.hazards],
        "objectives": situation.objectives,
        "actions": situation.events() + [["Open", each] for each in _planned(situation)],
        "organization": [
            ["Deputy " * (x.capacity is Capacity.DEPUTY) + binder.title(x.position), x.person.name]
            for x in sorted(binder.staff.seats, key=lambda x: len(binder.chart.chain(x.position)))
        ],
        "resources": resources,
    }
    return [sheet]


@form(
    "209",
    archived_as=("Incident Status Summary", None),
    archived_if=lambda binder: bool(binder.file.one(Figure)),
)
def status_summary(binder: Binder, choice: Choice) -> list[Sheet]:
    situation, incident = Situation(binder), binder.incident
    present, emergencies = binder.period_at(binder.now), binder.file.items(Emergency)
    agencies: dict[str, tuple[Counter[str], list[int]]] = defaultdict(lambda: (Counter(), []))
    for card in (each for each in situation.rack if each.status in ON_HAND):
        things, people = agencies[card.agency or "Not stated"]
        if card.kind is ResourceKind.PERSON:
            people.append(card.quantity)
        else:
            things[card.kind] += card.quantity
    is_shared = len(binder.staff.seated("ic", Capacity.HOLDER)) > 1
    grave: list[Item] = [*emergencies, *binder.file.items(Stop)]
    leaving = binder.file.items(Release, ReleaseStatus.APPROVED, ReleaseStatus.RELEASED)
    departures = filter(None, (x.finished_at or x.planned_at for x in leaving))
    represented = filter(None, (each.agency for each in binder.staff.seated("arep")))
    all_things = sum((things for things, _ in agencies.values()), Counter[str]())
    first = "Initial" if present.holds(incident.opened_at) else "Update"
    sheet = {
        **{
            x: situation.figure(x) for x in ("area", "location", "facilities", "weather", "outlook")
        },
        "version": "Final" if incident.closed_at else first,
        "commanders": situation.commanders,
        "command": "Unified Command" if is_shared else "Single Incident Commander",
        "opened": binder.stamp(incident.opened_at),
        "events": [
            *filter(None, [situation.figure("summary")]),
            *map(" ".join, situation.events()),
        ],
        "hazards": "\n".join(situation.hazards),
        "public": "\n".join(_figures(situation, HEAD_COUNTS)),
        "responders": f"Signed in: {sum(x.on_duty for x in binder.people)}\n"
        f"Emergencies: {len(emergencies)} ({sum(not x.finished_at for x in emergencies)} open)",
        "threats": [
            f"{x.NOUN.capitalize()} {x.ref}: {x.headline}" for x in grave if not x.finished_at
        ],
        "objectives": situation.objectives,
        "needs": situation.needs,
        "planned": _planned(situation),
        "demobilization": binder.stamp(min(departures, default=None)),
        "cost": money(costs_to_date(binder.file, binder.now).total),
        "remarks": "\n".join(paragraphs(entry(binder, choice.period or present, "209"))),
        "commitment": [
            [name, _counts(things), str(sum(people))]
            for name, (things, people) in sorted(agencies.items())
        ],
        "total": [_counts(all_things), str(sum(sum(people) for _, people in agencies.values()))],
        "cooperating": ", ".join(sorted(set(represented) - set(agencies))),
    }
    return [period_block(binder, present) | sheet]


def _counts(things: Counter[str]) -> str:
    return ", ".join(f"{kind} {count}" for kind, count in things.items())


@form("231", "MTG-1", archived_as=("Meeting Summaries", ALL))
def meeting_summaries(binder: Binder, choice: Choice) -> list[Sheet]:
    """A sheet for each sitting that has minutes; one with just the agenda, if none has."""
    if (choice.subject or "").lower() == ALL:
        refs = dict.fromkeys(each.meeting for each in binder.file.all(Minutes))
        return [x for ref in refs for x in meeting_summaries(binder, Choice(ref))]
    meeting = binder.item(Meeting, choice.subject)
    words = wording_of(meeting)
    heading = {
        "ref": meeting.ref,
        "title": words.text,
        "place": words.place,
        "agenda": "\n".join(f"{n}) {each}" for n, each in enumerate(meeting.agenda, start=1)),
    }
    sittings = groupby(binder.file.all(Minutes, meeting=meeting.ref), key=lambda each: each.held_at)
    sheets = [heading | _sitting(binder, list(minutes)) for _, minutes in sittings]
    return sheets or [heading | {"held": binder.stamp(meeting.at)}]


def _sitting(binder: Binder, minutes: list[Minutes]) -> Sheet:
    last = minutes[-1]
    actions = (action_of(binder, binder.item(Message, x)) for each in minutes for x in each.actions)
    return {
        "held": binder.stamp(last.held_at),
        "attendees": last.attendees,
        "notes": [x.strip() for each in minutes for x in each.text.split("|") if x.strip()],
        "actions": [
            [x.item.ref, x.words.text, x.holder, binder.stamp(x.due), x.state] for x in actions
        ],
        "prepared": {
            "name": last.by,
            "position": binder.title(last.position),
            "at": binder.stamp(last.at),
        },
    }


def _tally(binder: Binder, kind: type[Item]) -> str:
    counts = Counter(each.status for each in binder.file.items(kind))
    states = ", ".join(f"{count} {status}" for status, count in counts.most_common())
    return states and f"{counted(counts.total(), kind.NOUN)}: {states}."


@form("mission", archived_as=("End-of-Mission Report", None))
def end_of_mission(binder: Binder, choice: Choice) -> list[Sheet]:
    incident, file, stamp = binder.incident, binder.file, binder.stamp
    situation, spent = Situation(binder), costs_to_date(file, binder.now)
    commanders = dict.fromkeys(x.by for x in file.all(Entry, position="ic"))
    ticks = file.one(Checklist, position=CLOSE_OUT)
    totals = (
        f"{show_length(binder.now - incident.opened_at)} in all. "
        f"{counted(len(spent.hours), 'responder')} worked {spent.total_hours:.1f} hours, "
        f"in {counted(len(file.teams()), 'team')}. Cost: {money(spent.total)}."
    )
    papers = [(x.at, f"{x.plan} version {x.number}, approved by {x.by}") for x in file.all(Version)]
    papers += [
        (x.finished_at or x.created_at, f"{x.ref}: {x.text}")
        for x in file.items(PressRelease, PressStatus.RELEASED)
    ]
    safety = [(x.at, f"Hazard: {hazard_words(x)}") for x in file.all(Hazard)]
    safety += [
        (x.created_at, f"{x.ref}: {x.text} ({x.outcome or x.status})")
        for x in file.items(Emergency)
    ]
    safety += [
        (x.created_at, f"{x.ref}: {x.wording} ({x.status} {stamp(x.finished_at or x.created_at)})")
        for x in file.items(Stop)
    ]
    sheet = {
        "opened": stamp(incident.opened_at),
        "closed": stamp(incident.closed_at) or "Still open",
        "commanders": ", ".join(commanders),
        "outcome": [*filter(None, [situation.figure(OUTCOME)]), *_figures(situation, _LASTING)],
        "objectives": [
            [x.text, f"{x.end or 'standing'} {stamp(x.ended_at)}".capitalize()]
            for x in file.all(Objective)
        ],
        "figures": [
            totals,
            *filter(None, (_tally(binder, x) for x in (Task, Report, Message, Request, Release))),
        ],
        "agencies": [
            [name, str(people), f"{hours:.1f}"] for name, people, hours in spent.by_agency
        ],
        "costs": [
            [f"{x.ref}: {x.wording}", x.supplier or "", money(cost)] for x, cost in spent.orders
        ]
        + [[x.label, x.agency or "", money(cost)] for x, cost in spent.hired],
        "papers": [[stamp(at), words] for at, words in sorted(papers)],
        "safety": [[stamp(at), words] for at, words in sorted(safety)],
        "open": [[x.item.ref, x.words.headline, x.holder] for x in open_actions(binder)],
        "close_out": [
            [step, stamp(ticks.done_at(step) if ticks else None) or "Not ticked"]
            for step in binder.playbook.close_out
        ],
    }
    return [sheet]
