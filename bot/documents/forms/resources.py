"""The ICS 210, 213RR, 218, 219 and 221."""

from collections import defaultdict
from collections.abc import Callable
from datetime import datetime
from typing import TypeVar

from bot.documents.binder import Binder, Period
from bot.documents.forms.form import ALL, Choice, form, history_rows, period_block
from bot.documents.pdf import Sheet
from bot.ics import logged
from bot.ics.approvals import Signature
from bot.ics.items import Item
from bot.ics.rack import TCard
from bot.ics.releases import Release, ReleaseStatus
from bot.ics.requests import Request
from bot.ics.resources import Resource, ResourceKind, StatusChange, money, singular
from storage.kinds.resources import whole_rack

AnItem = TypeVar("AnItem", bound=Item)

_PRIORITIES = {1: "Urgent", 2: "Urgent", 3: "Routine", 4: "Low"}


def each_or_all(
    binder: Binder, kind: type[AnItem], choice: Choice, sheet: Callable[[Binder, AnItem], Sheet]
) -> list[Sheet]:
    everyone = (choice.subject or "").lower() == ALL
    items = binder.file.items(kind) if everyone else [binder.item(kind, choice.subject)]
    return [sheet(binder, each) for each in items]


def _signed(binder: Binder, signature: Signature | None) -> str:
    if signature is None:
        return ""
    return f"{signature['by']}, {binder.stamp(datetime.fromisoformat(signature['at']))}"


@form("213rr", "RR-1", archived_as=("Resource Requests", ALL))
def resource_request(binder: Binder, choice: Choice) -> list[Sheet]:
    return each_or_all(binder, Request, choice, _request_sheet)


def _request_sheet(binder: Binder, request: Request) -> Sheet:
    cost = "" if request.cost is None else money(request.cost)
    times = binder.stamp(request.due), binder.stamp(request.eta)
    commander = _signed(binder, request.signature_of("ic"))
    notes = [
        f"Status: {request.status}.",
        f"From stock: {request.from_stock}. Delivered: {request.delivered}.",
        commander and f"Approved for the Incident Commander by {commander}.",
        request.remark,
    ]
    return {
        "ref": request.ref,
        "created": binder.stamp(request.created_at),
        "order": [[str(request.quantity), request.kind or "", request.item, *times, cost]],
        "place": request.place or "",
        "detail": request.detail or "",
        "by": binder.signed(request.author.name, request.from_position),
        "priority": _PRIORITIES[request.priority],
        "chief": _signed(binder, request.signature_of(request.chief)),
        "supplier": request.supplier or "",
        "notes": [each for each in notes if each],
        "placed": binder.stamp(request.placed_at),
        "placed_by": request.placed_by or "",
        "history": history_rows(
            binder,
            [x for x in binder.history(request)[1:] if not logged.AWAITS_APPROVAL.fits(x.text)],
        ),
    }


@form("221", "DM-1", archived_as=("Demobilization Check-Outs", ALL))
def check_out(binder: Binder, choice: Choice) -> list[Sheet]:
    return each_or_all(binder, Release, choice, _release_sheet)


def _release_sheet(binder: Binder, release: Release) -> Sheet:
    lots = [x for x in binder.file.all(Resource) if singular(x.name) == singular(release.name)]
    left = binder.stamp(release.finished_at) if release.status is ReleaseStatus.RELEASED else ""
    travel = [
        release.destination and f"Destination: {release.destination}",
        left and f"Left: {left}",
    ]
    return {
        "ref": release.ref,
        "planned": binder.stamp(release.planned_at),
        "what": release.what,
        "request": ", ".join(dict.fromkeys(lot.request for lot in lots if lot.request)),
        "approved": _signed(binder, release.signature_of("ic")),
        "cleared": left and f"{release.checked_out_by}, {left}",
        "remarks": ": ".join(filter(None, [release.status.capitalize(), release.remark])),
        "travel": [each for each in travel if each],
        "history": history_rows(binder, binder.history(release)),
    }


@form("210", by_period=True, archived_as=("Resource Status Changes", ALL))
def status_changes(binder: Binder, choice: Choice) -> list[Sheet]:
    rows: dict[Period, list[list[str]]] = defaultdict(list)
    for each in binder.file.all(StatusChange):
        before = ", ".join(filter(None, [each.before and each.before.label, each.came_from]))
        comments = "; ".join(filter(None, [each.remark, f"by {each.by}"]))
        places = before or "new", each.went_to or ""
        row = [each.what, each.after.label, *places, binder.stamp(each.at), comments]
        rows[binder.period_at(each.at)].append(row)
    empty = [] if choice.subject else [binder.period_at(binder.now)]
    periods = [choice.period] if choice.period else sorted(rows) or empty
    return [period_block(binder, period) | {"rows": rows[period]} for period in periods]


@form("218", archived_as=("Support Vehicle Inventory", ALL))
def vehicle_inventory(binder: Binder, choice: Choice) -> list[Sheet]:
    rows = [
        [
            *(
                lot.request or "",
                lot.label,
                lot.identifier or "",
                lot.agency or "",
                lot.status.label,
            ),
            ", ".join(filter(None, [lot.user, lot.place, lot.remark])),
            *(binder.stamp(lot.checked_in_at), binder.stamp(lot.ended_at)),
        ]
        for lot in binder.file.all(Resource, kind=ResourceKind.VEHICLE)
    ]
    return [{"category": "Vehicles", "rows": rows}] if rows or not choice.subject else []


@form("219", archived_as=("Resource Status Cards", ALL))
def t_cards(binder: Binder, choice: Choice) -> list[Sheet]:
    if choice.subject and not binder.file.one(Resource):
        return []
    sheet: Sheet = defaultdict(list)
    for card in whole_rack(binder.file, binder.staff):
        sheet[card.status.value].append([card.kind, card_name(card), _facts(binder, card)])
    return [dict(sheet)]


def card_name(card: TCard) -> str:
    return card.name if card.quantity == 1 else f"{card.quantity} {card.name}"


def _facts(binder: Binder, card: TCard) -> list[list[str]]:
    facts = {
        "Agency": card.agency,
        "ID": card.identifier,
        "Skills": ", ".join(card.skills),
        "Assignment": card.assignment,
        "Location": card.place,
        "Since": binder.stamp(card.since),
        "Expected": binder.stamp(card.expected_at),
        "Remarks": card.remark,
    }
    return [[title, value] for title, value in facts.items() if value]
