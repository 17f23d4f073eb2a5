"""The Incident Action Plan as one PDF. An approved version prints from its frozen sheets."""

import hashlib
import json
import re

from bot.documents.binder import Binder, CannotExport, Period
from bot.documents.forms import all_forms
from bot.documents.forms.form import Choice, form, period_block
from bot.documents.forms.plan_parts import paragraphs, prepared
from bot.documents.pdf import Sheet
from bot.ics.attachments import Attachment
from bot.ics.plans import Part, Plan, Version

_FORMS = ("202", "203", "204", "205", "206", "207", "209", "215", "215a", "230")
# These have no block for an entry, which then gets a page of its own.
_NO_ROOM = ("203", "207", "230")
# These change by the minute, without the plan's changing.
_FLEETING = ("Cover", "ICS 209", "ICS 230")
_STAMPS = ("as_of", "made", "edition", "approved")
_EDITION = re.compile(
    r"(?P<plan>[^:]*?)(?:-?v(?P<version>\d{1,6})|-?(?P<draft>draft))?(?::(?P<unit>.+))?", re.DOTALL
)


@form("iap", "[IAP-1[-v2|-draft]]", by_period=True)
def action_plan(binder: Binder, choice: Choice) -> list[Sheet]:
    """With nothing said, the version approved last, or else the draft."""
    asked = _EDITION.fullmatch((choice.subject or "").lower())
    assert asked
    plan = _plan(binder, asked["plan"], choice.period, draft=bool(asked["draft"]))
    number = int(asked["version"] or plan.version)
    if asked["draft"] or not (number or asked["version"]):
        sheets = plan_sheets(binder, plan)
    elif version := binder.file.one(Version, plan=plan.ref, number=number):
        sheets = version.sheets
    else:
        raise CannotExport(f"{plan.ref} has no version {number}.")
    if asked["unit"]:
        sheets = [each for each in sheets if each.get("unit") == asked["unit"]]
        if not sheets:
            raise CannotExport(f"{plan.ref} has no 204 for “{asked['unit']}”.")
    return sheets


def _plan(binder: Binder, typed: str, period: Period | None, *, draft: bool) -> Plan:
    if typed:
        return binder.item(Plan, typed)
    plans = sorted(binder.file.all(Plan), key=lambda each: each.start)
    plans = [each for each in plans if period is None or each.start == period.start]
    approved = [each for each in plans if each.version and not draft]
    if plans:
        return (approved or plans)[-1]
    # None has been started: this is what the record would make of one.
    period = period or binder.period_at(binder.period_at(binder.now).end)
    return Plan(
        incident_id=binder.incident.id,
        number=0,
        author=binder.people[0],
        created_at=binder.now,
        start=period.start,
        end=period.end,
        title="",
        parts=[],
    )


def plan_sheets(binder: Binder, plan: Plan, approved_by: str | None = None) -> list[Sheet]:
    """As the record now stands. A restricted part is named on the cover, and is not in it."""
    period, forms, now = Period(plan.start, plan.end), all_forms(), binder.stamp(binder.now)
    entered = [each for each in plan.parts if each.entered and not each.restricted]
    sheets: list[Sheet] = []
    contents = []
    for key in _FORMS:
        part = plan.part(key)
        if part and not (part.entered or part.filled):
            contents += [[part.label, "MISSING"]] * part.expected
        elif part or not plan.parts:
            made = forms[key].fill(binder, Choice(period=period))
            if key == "230" and plan.start > binder.now:
                made[0]["rows"] = _leading_up(binder) + made[0]["rows"]
            sheets += [each | {"form": f"ICS {key.upper()}"} for each in made]
            contents.append([part.label if part else key.upper(), _source(binder, part)])
    others = [
        each for each in plan.parts if each.key not in _FORMS and (each.entered or each.missing)
    ]
    contents += [[each.label, _source(binder, each)] for each in others]
    sheets += [
        {
            "form": "Part",
            "name": each.label,
            "text": paragraphs(each),
            "prepared": prepared(binder, each),
        }
        for each in entered
        if each.key not in _FORMS or each.key in _NO_ROOM
    ]
    name = f"{plan.ref} " if plan.number else ""
    edition = f"{name}version {plan.version + 1}" if approved_by else f"{name}DRAFT"
    approved = (
        {"name": approved_by, "position": "Incident Commander", "at": now} if approved_by else {}
    )
    for sheet in sheets:
        if sheet["form"] == "ICS 202":
            sheet["parts"] = [each["form"].removeprefix("ICS ").lower() for each in sheets]
            sheet["others"] = [each.label for each in others if each in entered]
            sheet["approved"] = approved
    cover = {
        "form": "Cover",
        "standing": edition if approved_by else f"{edition}, not approved",
        "contents": contents,
        "approved": approved,
        "enclosures": [digest for each in entered for digest in each.files],
    }
    stamps = {"as_of": now, "made": binder.now.isoformat(), "edition": edition}
    return [period_block(binder, period) | each | stamps for each in [cover, *sheets]]


def _leading_up(binder: Binder) -> list[list[str]]:
    """The meetings still to come in this period, such as the briefing for the next."""
    (sheet,) = all_forms()["230"].fill(binder, Choice(period=binder.period_at(binder.now)))
    return [row for row in sheet["rows"] if row[0] >= binder.stamp(binder.now)]


def _source(binder: Binder, part: Part | None) -> str:
    if part is None or not part.entered:
        return "MISSING" if part and part.missing else "From the record"
    if part.restricted:
        return "Restricted: sent separately to command and general staff"
    kept = (binder.file.one(Attachment, sha256=each) for each in part.files)
    files = ", ".join(each.name for each in kept if each)
    return "; ".join(
        filter(None, [f"{part.by}, {binder.stamp(part.at)}", "carried over" * part.carried, files])
    )


def digest_of(plan: Plan, sheets: list[Sheet]) -> str:
    lasting = [
        {key: value for key, value in sheet.items() if key not in _STAMPS}
        for sheet in sheets
        if sheet["form"] not in _FLEETING
    ]
    entries = [[part.key, part.text, part.files] for part in plan.parts]
    return hashlib.sha256(json.dumps([lasting, entries], sort_keys=True).encode()).hexdigest()
