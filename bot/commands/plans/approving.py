"""Approving a plan, which freezes that version and sends it out."""

from bot.chat.refusal import Refusal
from bot.chat.text import Text, bold, hint, item_id, lines, sentences, text
from bot.clerk.clerk import Clerk
from bot.clerk.confiding import confide, first_telling
from bot.clerk.letters import Document
from bot.clerk.registry import command
from bot.commands import approvals
from bot.commands.handing import hand_to
from bot.commands.meetings.booking import call_off
from bot.commands.phrases import named, speaker
from bot.commands.plans import drafts
from bot.commands.plans.drafts import APeriod, APlan
from bot.commands.values import Prose
from bot.ics.attachments import Attachment
from bot.ics.meetings import Meeting, MeetingStatus
from bot.ics.people import Person
from bot.ics.plans import Plan, PlanStatus, Version
from bot.ics.positions import COMMAND_AND_GENERAL_STAFF, Section, unit_label

_COMMANDER = "The Incident Commander"
# Those who put a plan to work. The rest of the staff find it in their sections.
_CARRY_IT_OUT = ("osc", "psc", "lsc", "sofr")


def _meant(clerk: Clerk, plan: Plan | None, period: APeriod | None) -> Plan:
    plan = plan or drafts.plan_for(clerk, period or drafts.period_in_hand(clerk, deciding=True))
    drafts.require_current(clerk, plan)
    return plan


@command("iap submit", "iap submit", who="The Planning Section Chief")
def submit(clerk: Clerk, plan: APlan | None = None, *, period: APeriod | None = None) -> Text:
    """Put the plan to the Incident Commander, with a draft to read."""
    clerk.require("psc", "submit the plan")
    plan = _meant(clerk, plan, period)
    if plan.awaiting:
        raise Refusal(f"{plan.ref} already waits for approval.")
    plan.status, plan.finished_at, plan.remark = PlanStatus.DRAFT, None, None
    answer = _APPROVAL.seek(clerk, plan, "ic")
    if plan.awaiting:
        draft = Document(f"{plan.ref}-draft.pdf", "iap", f"{plan.ref}-draft")
        clerk.tell.upload(Section.COMMAND, draft, text("Draft of ", named(plan)))
    return answer


@command("iap approve", "iap approve", who=_COMMANDER)
def approve(clerk: Clerk, plan: APlan | None = None, *, period: APeriod | None = None) -> Text:
    """Approve the plan as it stands. That version is frozen as one PDF and sent out; a later change
    makes a new version."""
    clerk.require("ic", "approve the plan")
    return _APPROVAL.grant(clerk, _meant(clerk, plan, period), "ic")


def _granted(clerk: Clerk, plan: Plan) -> Text:
    from bot.documents.forms.action_plan import digest_of, plan_sheets

    sheets = plan_sheets(drafts.binder_for(clerk), plan, approved_by=clerk.actor.name)
    digest, last = digest_of(plan, sheets), clerk.file.one(Version, plan=plan.ref)
    if last and last.digest == digest and plan.status is PlanStatus.APPROVED:
        raise Refusal(
            f"Version {last.number} of {plan.ref} is approved, and nothing has changed since."
        )
    plan.version += 1
    version = Version(
        incident_id=clerk.incident.id,
        plan=plan.ref,
        number=plan.version,
        by=clerk.actor.name,
        at=clerk.now,
        sheets=sheets,
        digest=digest,
    )
    clerk.store.add(version)
    approvals.end(clerk, plan, PlanStatus.APPROVED)
    clerk.log(f"Froze version {plan.version} of {plan.ref} (SHA-256 {digest})", plan, by_bot=True)
    missing = ", ".join(part.label for part in plan.parts if part.missing)
    news = sentences(
        text("📋 ", named(plan), f", version {plan.version}, is approved by {speaker(clerk)}."),
        f"It replaces version {last.number}." if last else None,
    )
    _distribute(clerk, plan, news)
    return lines(news, "It is in Planning and Operations.", missing and f"⚠️ It has no {missing}.")


def _distribute(clerk: Clerk, plan: Plan, news: Text) -> None:
    edition = f"{plan.ref}-v{plan.version}"
    staff = clerk.staff.alerted(*_CARRY_IT_OUT)
    for section in Section:
        alert = clerk.others(staff) if section is Section.PLANNING else []
        if section in (Section.PLANNING, Section.OPERATIONS):
            clerk.tell.post(section, news, "iap-approved", alert=alert)
            clerk.tell.upload(section, Document(f"{edition}.pdf", "iap", edition), named(plan))
        elif section is not clerk.caller.section:
            clerk.tell.post(section, sentences(news, hint(f"form iap {plan.ref}")), "iap-approved")
    for unit in clerk.incident.units:
        sheet = Document(f"204-{unit['code']}.pdf", "iap", f"{edition}:{unit['code']}")
        caption = text(f"The assignment list (204) of {unit_label(unit)}, from ", named(plan))
        for person in clerk.staff.at_desk(unit["code"]):
            clerk.tell.upload(person, sheet, caption)
    for person in dict.fromkeys(
        x for y in COMMAND_AND_GENERAL_STAFF for x in clerk.staff.seated(y)
    ):
        _send_restricted(clerk, plan, person)


def _send_restricted(clerk: Clerk, plan: Plan, person: Person) -> None:
    """Words that they were sent on entry, or with an earlier plan, are not sent again."""
    restricted = (each for each in plan.parts if each.restricted and each.entered)
    parts = [x for x in restricted if first_telling(clerk, person, x.text or "") or x.files]
    if not parts:
        return
    heading = text("With ", item_id(plan.ref), ", for command and general staff only:")
    confide(clerk, person, lines(heading, *(text(bold(x.label), f": {x.text}") for x in parts)))
    for part in parts:
        for kept in filter(None, (clerk.file.one(Attachment, sha256=x) for x in part.files)):
            clerk.tell.upload(
                person, Document("restricted file", attachment=kept.id), bold(part.label)
            )


_APPROVAL = approvals.Approval(_granted, PlanStatus.RETURNED)


@command("iap deny", "iap deny IAP-1 Add a second night team", who=_COMMANDER)
def send_back(clerk: Clerk, plan: APlan, why: Prose) -> Text:
    """Send a plan back to Planning for changes."""
    clerk.require("ic", "send the plan back")
    approvals.require_open(plan)
    approvals.end(clerk, plan, PlanStatus.RETURNED, why)
    plan.reopen(PlanStatus.RETURNED, clerk.now + clerk.timing.approve_within)
    clerk.log(f"Sent {plan.ref} back: {why}", plan)
    news = text(named(plan), f" is sent back by {speaker(clerk)}: {why}")
    hand_to(clerk, plan, news, "denied")
    return text(item_id(plan.ref), " is back with Planning.")


@command("iap cancel", "iap cancel IAP-1 We close before dark", who="The Planning Section Chief")
def cancel(clerk: Clerk, plan: APlan, why: Prose) -> Text:
    """Give up a plan, with its deadlines and its cycle's meetings. Of one that has been approved,
    give up only the new version."""
    clerk.require("psc", "give up a plan")
    approvals.require_open(plan)
    if plan.version:
        approvals.end(clerk, plan, PlanStatus.APPROVED)
        clerk.log(f"Gave up version {plan.version + 1} of {plan.ref}: {why}", plan)
        return text(
            item_id(plan.ref),
            f" stays at version {plan.version}. A later one will have the changes.",
        )
    approvals.end(clerk, plan, PlanStatus.LAPSED, why)
    plan.deadline = plan.approve_by = plan.cycle = None
    clerk.log(f"Gave up {plan.ref}: {why}", plan)
    for meeting in clerk.file.all(Meeting, plans_for=plan.start, status=MeetingStatus.SCHEDULED):
        call_off(clerk, meeting)
    news = text(named(plan), f" and its meetings are called off: {why}")
    alert = clerk.others(clerk.staff.alerted(*COMMAND_AND_GENERAL_STAFF))
    clerk.tell.post(Section.PLANNING, news, "meeting-cancelled", alert=alert)
    return news
