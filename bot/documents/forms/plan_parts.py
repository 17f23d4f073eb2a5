"""The forms of a plan that the record fills in: the ICS 202, 204, 205, 206, 215 and 215A."""

import re
from collections import defaultdict
from collections.abc import Callable
from datetime import datetime
from itertools import islice

from bot.documents.binder import Binder, CannotExport, Period
from bot.documents.forms.form import ALL, Choice, form, period_block
from bot.documents.pdf import Sheet
from bot.documents.situation import hazard_words
from bot.documents.wording import wording_of
from bot.ics.people import Team
from bot.ics.plans import Objective, Part, Plan, PlanStatus, RadioChannel
from bot.ics.positions import Unit, unit_label
from bot.ics.rack import balances
from bot.ics.resources import Need, Resource, ResourceStatus, singular
from bot.ics.tasks import UNFINISHED, Task, TaskStatus, in_queue_order
from storage.kinds.plans import entry_in_force, standing_objectives
from storage.kinds.resources import whole_rack
from storage.kinds.safety import standing_hazards

_MEDICAL_BLOCKS = {
    "aid": r"(?:medical |first )?aid\b",
    "transport": r"transport|ambulance|helicopter",
    "hospitals": r"hospital|trauma",
}


def period_planned(binder: Binder, choice: Choice) -> Period:
    """The latest for which anything has been planned, and at least the present one."""
    return choice.period or binder.period_at(max([binder.now, *_starts(binder)]))


def _starts(binder: Binder) -> list[datetime]:
    plans = [x.start for x in binder.file.all(Plan) if x.status is not PlanStatus.LAPSED]
    return plans + [each.period_start for each in binder.file.all(Need, last=1)]


def entry(binder: Binder, period: Period, key: str) -> Part | None:
    plan = binder.file.one(Plan, start=period.start)
    return plan.part(key) if plan else None


def paragraphs(part: Part | None) -> list[str]:
    pieces = re.split(r"[|\n]", part.text or "") if part else []
    files = ["See the files at the end of the plan."] if part and part.files else []
    return [*filter(None, map(str.strip, pieces)), *files]


def prepared(binder: Binder, part: Part | None) -> Sheet:
    return {"name": part.by, "at": binder.stamp(part.at)} if part and part.entered else {}


def _of_plan(
    name: str, title: str, key: str
) -> Callable[[Callable[[Binder, Period], Sheet]], None]:
    """The archive has the latest that has something on it, under `key`."""

    def declare(fill: Callable[[Binder, Period], Sheet]) -> None:
        @form(name, by_period=True, archived_as=(title, ALL))
        def filled(binder: Binder, choice: Choice) -> list[Sheet]:
            periods = [period_planned(binder, choice)]
            if not choice.subject:
                return [period_block(binder, periods[0]) | fill(binder, periods[0])]
            periods += [binder.period_at(x) for x in sorted(_starts(binder), reverse=True)]
            sheets = (period_block(binder, each) | fill(binder, each) for each in periods)
            return list(islice((x for x in sheets if any(x[y] for y in key.split())), 1))

    return declare


@_of_plan("202", "Incident Objectives", "objectives")
def _objectives(binder: Binder, period: Period) -> Sheet:
    # Once a period is over, they are those that stood at some time in it.
    past = period.end <= binder.now or binder.incident.closed_at
    stood = [
        x
        for x in binder.file.all(Objective)
        if x.set_at < period.end and (x.ended_at or period.end) > period.start
    ]
    return {
        "objectives": [
            f"{x.number}. {x.text}" for x in (stood if past else standing_objectives(binder.file))
        ],
        "emphasis": paragraphs(entry(binder, period, "202")),
    }


@_of_plan("205", "Radio Communications Plan", "rows instructions")
def _radio_plan(binder: Binder, period: Period) -> Sheet:
    rows = [
        [
            each or ""
            for each in (
                *(None, str(number), x.function, x.name, x.assignment),
                *(x.rx, x.tone, x.tx or x.rx, x.tone, x.mode, x.remarks),
            )
        ]
        for number, x in enumerate(binder.file.all(RadioChannel), start=1)
    ]
    return {"rows": rows, "instructions": paragraphs(entry(binder, period, "205"))}


@form("206", by_period=True, archived_as=("Medical Plan", ALL))
def medical_plan(binder: Binder, choice: Choice) -> list[Sheet]:
    """With no period, the one that an emergency would be given."""
    period = choice.period or binder.period_at(binder.now)
    now = entry_in_force(binder.file, "206", binder.now)
    part = entry(binder, period, "206") if choice.period else now
    sheet: Sheet = defaultdict(list)
    for words in paragraphs(part):
        blocks = (x for x, y in _MEDICAL_BLOCKS.items() if re.match(y, words, re.IGNORECASE))
        sheet[next(blocks, "procedures")].append(words)
    if choice.subject and not sheet:
        return []
    files = [] if choice.period or not part else part.files
    return [
        period_block(binder, period)
        | sheet
        | {"prepared": prepared(binder, part), "enclosures": files}
    ]


@_of_plan("215a", "Safety Analysis", "rows")
def _safety_analysis(binder: Binder, period: Period) -> Sheet:
    rows = [[x.place or "All", x.text, x.mitigation or ""] for x in standing_hazards(binder.file)]
    for words in paragraphs(entry(binder, period, "215a")):
        risk, _, mitigation = words.partition(": ")
        rows.append(["All", risk, mitigation])
    return {"rows": rows}


@_of_plan("215", "Operational Planning Worksheet", "rows notes")
def _worksheet(binder: Binder, period: Period) -> Sheet:
    needs = binder.file.all(Need, period_start=period.start)
    units = {unit_label(unit): unit for unit in binder.incident.units}
    branches = {unit["code"]: label for label, unit in units.items()}
    rows: list[list[str]] = []
    totals: dict[str, tuple[str, int, int]] = {}
    for each in balances(needs, whole_rack(binder.file, binder.staff)):
        need, unit = each.need, units.get(each.need.work)
        work = _work(binder, _teams(binder, unit)) if unit else []
        head = ", ".join(x.name for x in binder.staff.seated(unit["code"])) if unit else ""
        first = not any(row[1] == need.work for row in rows)
        rows.append(
            [
                *(branches.get(unit["under"], "") if unit else "", need.work),
                "; ".join(f"{x.ref} {wording_of(x).headline}" for x in work if first),
                *(need.item, str(need.quantity), str(each.have), str(each.short)),
                *(head, "", need.place or "", binder.stamp(period.start)),
            ]
        )
        name, required, have = totals.get(singular(need.item), (need.item, 0, 0))
        totals[singular(need.item)] = name, required + need.quantity, have + each.have
    return {
        "rows": rows,
        "totals": [[name, str(x), str(y), str(x - y)] for name, x, y in totals.values()],
        "notes": paragraphs(entry(binder, period, "215")),
    }


def _teams(binder: Binder, unit: Unit | None) -> list[Team]:
    desk = unit["code"] if unit else "recon"
    return [team for team in binder.file.teams() if binder.chart.desk_over(team.id) == desk]


def _work(binder: Binder, teams: list[Team]) -> list[Task]:
    return in_queue_order(x for x in binder.file.items(Task, *UNFINISHED) if x.team in teams)


@form(
    "204",
    "[DIVISION]",
    by_period=True,
    archived_as=("Assignment Lists", None),
    archived_if=lambda binder: bool(binder.incident.units) or Plan.PREFIX in binder.incident.uses,
)
def assignment_lists(binder: Binder, choice: Choice) -> list[Sheet]:
    """One for each part of Operations, and one for the teams and the queue that are in none."""
    period, units = period_planned(binder, choice), binder.incident.units
    if choice.subject:
        chosen = [x for x in units if x["code"] == binder.chart.find(choice.subject)]
        if not chosen:
            known = ", ".join(each["code"] for each in units) or "none"
            raise CannotExport(f"“{choice.subject}” is no part of Operations. There are: {known}.")
        return [_assignment(binder, period, chosen[0])]
    rest = _assignment(binder, period, None)
    needed = not units or rest["resources"] or rest["work"]
    return [*([rest] if needed else []), *(_assignment(binder, period, unit) for unit in units)]


def _assignment(binder: Binder, period: Period, unit: Unit | None) -> Sheet:
    file, staff, desk = binder.file, binder.staff, unit["code"] if unit else "recon"
    teams, label = _teams(binder, unit), unit_label(unit) if unit else "Operations"
    issued = file.all(Resource, status=ResourceStatus.ASSIGNED)
    heads = [*binder.chart.chain(desk)[-2::-1]]
    heads += [binder.chart.desk(x["code"]) for x in binder.incident.units if x["under"] == desk]
    resources = []
    for team in teams:
        members = file.members(team)
        things = [x.label for x in issued if x.team is team or (x.person and x.person in members)]
        leader = next((each.name for each in members if each.leads_team), "")
        remarks = "; ".join(filter(None, [", ".join(x.name for x in members), ", ".join(things)]))
        resources.append([team.label, leader, str(len(members) or ""), remarks])
    own = (x for x in issued if unit and x.assignment and binder.chart.find(x.assignment) == desk)
    queue = [] if unit else in_queue_order(file.items(Task, TaskStatus.QUEUED))
    return period_block(binder, period) | {
        "unit": desk,
        "name": label,
        "personnel": [[x.title, ", ".join(y.name for y in staff.seated(x.code))] for x in heads],
        "resources": resources + [[lot.label, "", "", lot.place or ""] for lot in own],
        "work": [_task_words(binder, each) for each in [*_work(binder, teams), *queue]],
        "instructions": [
            *paragraphs(entry(binder, period, "204")),
            *(f"Hazard: {hazard_words(each)}" for each in standing_hazards(file)),
        ],
        "channels": [
            [
                x.name,
                ", ".join(filter(None, [x.function, x.assignment])),
                ", ".join(filter(None, [x.rx, x.tx and f"transmit {x.tx}", x.tone])),
            ]
            for x in file.all(RadioChannel)
            for user in [binder.chart.find(x.assignment or "")]
            if not (user and binder.chart.desk(user).like) or binder.chart.desk(user) in heads
        ],
    }


def _task_words(binder: Binder, task: Task) -> str:
    words, due = wording_of(task), f" Due {binder.stamp(task.due)}." if task.due else ""
    whose = task.team.label if task.team else "Not yet assigned"
    return f"{task.ref}, {whose}{', on hold' * (task.status is TaskStatus.HELD)}: {words.text}{due}"
