"""`/ics iap`: what a plan has and lacks, and entering its parts."""

import hashlib
import re
from collections.abc import Sequence
from typing import Annotated

from bot.chat.declaration import Kind
from bot.chat.refusal import BadValue, Refusal, nearest
from bot.chat.text import Text, bold, hint, item_id, lines, sentences, text
from bot.clerk.clerk import Clerk
from bot.clerk.registry import command
from bot.clerk.restriction import SOMETIMES_RESTRICTED
from bot.clerk.tracking import draw
from bot.commands.holders import in_hand
from bot.commands.phrases import discreetly, listing
from bot.commands.plans import drafts
from bot.commands.plans.card import missing_line, ready_lines
from bot.commands.plans.drafts import APeriod, period_in_hand, plan_for, plan_from
from bot.commands.plans.objectives import require_staff
from bot.commands.references import APosition
from bot.commands.values import FutureTime, Prose, Restricted
from bot.ics.approvals import APPROVAL
from bot.ics.plans import Part, Plan
from bot.ics.playbook import PartKind
from bot.ics.positions import Section
from storage.kinds.plans import entry_in_force

_PLANNING = "The Planning Section Chief"
_MOST_PARTS = 40
# These print whole in the plan, or are sent to the field in an emergency.
_NEVER_RESTRICTED = ("202", "203", "204", "205", "206", "207", "209", "215", "215a", "230")
SOMETIMES_RESTRICTED["iap"] = "part"


def _spellings(clerk: Clerk) -> dict[str, PartKind]:
    kinds = clerk.policy.playbook.parts.values()
    return {x: kind for kind in kinds for x in (*kind.spellings, kind.title.lower(), kind.key)}


def _bare(typed: str) -> str:
    return re.sub(r"^ics[- ]?(?=\d)|-cg$", "", " ".join(typed.lower().split()).rstrip(":"))


def _take_part(words: Sequence[str], clerk: Clerk) -> int:
    known = _spellings(clerk)
    return next((n for n in (4, 3, 2) if words[n - 1 :] and _bare(" ".join(words[:n])) in known), 1)


def _read_part(typed: str, clerk: Clerk) -> PartKind:
    """Any other name makes a part of that name."""
    name, known = _bare(typed), _spellings(clerk)
    if name in known:
        return known[name]
    # A slip of the thumb must not publish what is restricted. Other forms' numbers are no slips.
    meant = None if name[:1].isdigit() else nearest(name, known)
    hidden = next((x.key for x in known.values() if x.restricted and x.key in name), None)
    if meant or hidden or name == APPROVAL or not re.fullmatch(r"\w[\w -]{1,39}", name):
        keys = ", ".join(clerk.policy.playbook.parts)
        raise BadValue(f"“{typed[:40]}” is not a part. They are {keys}.", hidden or meant)
    return PartKind(name, "Form" if name[0].isdigit() else name.capitalize(), "psc")


APart = Annotated[
    PartKind,
    Kind(
        "FORM",
        _read_part,
        take=_take_part,
        choices=lambda clerk: clerk.policy.playbook.parts,
        menu=lambda clerk: [(x.key, x.label) for x in clerk.policy.playbook.parts.values()],
    ),
]


@command("iap show", "iap", "iap period:now", also=["iap"])
def show(clerk: Clerk, *, period: APeriod | None = None) -> Text:
    """Show the next period's Incident Action Plan: its parts, what is missing and who owes it."""
    start = period or period_in_hand(clerk, deciding=True)
    present = plan_from(clerk, clerk.incident.period_at(clerk.now)[0])
    in_force = None
    if present and present.version and present.start != start:
        words = f" version {present.version} is in force: "
        in_force = text(item_id(present.ref), words, hint(f"form iap {present.ref}"))
    if plan := plan_from(clerk, start):
        reading = hint(f"form iap {plan.ref if plan.finished_at else f'{plan.ref}-draft'}")
        return lines(draw(plan, clerk, True), text("To read it: ", reading), in_force)
    parts = drafts.first_parts(clerk, start)
    return lines(
        bold(f"Action plan for {drafts.period_words(clerk, start)}, not yet started"),
        ready_lines(parts),
        listing("Missing", [missing_line(clerk, each, None) for each in parts if each.missing]),
        text("To set deadlines and meetings: ", hint("230 cycle")),
        in_force,
    )


def _part_of(plan: Plan, kind: PartKind) -> Part:
    if part := plan.part(kind.key):
        return part
    if len(plan.parts) >= _MOST_PARTS:
        raise Refusal(f"{plan.ref} has {_MOST_PARTS} parts, which is the limit.")
    plan.parts.append(drafts.new_part(kind))
    return plan.parts[-1]


@command(
    "iap part",
    "iap part 206 Aid station: Gym, east door | Hospital: Mercy, 555-0100 | Call base on Tac 1",
    "iap part safety Stay out of moving water",
    "iap part profile Has early dementia, and may hide from searchers",
    "iap part 206",
    title="Part of the plan",
    who="The part's owner, or command and general staff",
)
def enter(
    clerk: Clerk,
    form: APart,
    text_: Prose | None = None,
    *,
    period: APeriod | None = None,
    restricted: Restricted | None = None,
) -> Text:
    """Enter a part of the plan, as text or as files sent with the command; with neither, read it.
    It replaces the last entry. Text for a form that the record fills in is added to that form. A
    restricted part (profile, media) goes only to command and general staff, by direct message."""
    files, start = clerk.caller.event.attachments, period or period_in_hand(clerk)
    if not (text_ or files):
        part = entry_in_force(clerk.file, form.key, start)
        if part is None:
            raise Refusal(
                f"Nothing is entered for the {form.label}.",
                corrections=[f"{clerk.caller.event.text} TEXT"],
            )
        entry = lines(
            bold(f"{part.label}, from {part.by}"), part.text, "It has files." * bool(part.files)
        )
        return discreetly(clerk, entry)
    if restricted and form.key in _NEVER_RESTRICTED:
        raise Refusal(
            f"The {form.label} is for everyone. Put restricted words in a part of their own."
        )
    if lost := [x for x in files if x.data is None or len(x.data) > clerk.policy.most_file_bytes]:
        raise Refusal(f"I could not keep the file, as {lost[0].trouble or 'it is too large'}.")
    plan = plan_for(clerk, start)
    part = _part_of(plan, form)
    require_staff(clerk, part.owner, f"enter the {part.label}")
    part.restricted = form.restricted or (part.restricted if restricted is None else restricted)
    if part.restricted and not clerk.sealed:
        # Once anything is sealed, the files that came with the command are too.
        text_ = clerk.seal(text_ or "See the files.")
    part.text, part.files = text_, [hashlib.sha256(each.data or b"").hexdigest() for each in files]
    part.by, part.at, part.carried = clerk.actor.name, clerk.now, False
    clerk.log(f"Entered the {part.label} of {plan.ref}{f': {text_}' if text_ else ''}", plan)
    return _changed(clerk, plan, f"has its {part.label}")


def _changed(clerk: Clerk, plan: Plan, what: str) -> Text:
    revised = drafts.revise(clerk, plan)
    missing = ", ".join(
        x.key.upper() if x.key[0].isdigit() else x.key for x in plan.parts if x.missing
    )
    return sentences(
        text(item_id(plan.ref), f" ({drafts.period_words(clerk, plan.start)}) {what}."),
        f"Still missing: {missing}." if missing else "Nothing is missing.",
        revised,
    )


@command("iap due", "iap due traffic 1500", "iap due 220 1530 owner:osc", who=_PLANNING)
def set_due(
    clerk: Clerk,
    form: APart,
    time: FutureTime,
    *,
    owner: APosition | None = None,
    period: APeriod | None = None,
) -> Text:
    """Ask for a part by a time of its own. Its owner is told, and a late part is flagged."""
    clerk.require("psc", "set a part's deadline")
    plan = plan_for(clerk, period or period_in_hand(clerk))
    part = _part_of(plan, form)
    part.expected, part.due, part.owner = True, time, owner.code if owner else part.owner
    desk = in_hand(clerk, part.owner)
    clerk.log(
        f"The {part.label} of {plan.ref} is due from {desk.label} at {clerk.when(time)}", plan
    )
    if part.missing and (alert := clerk.others(desk.people)):
        news = text(item_id(plan.ref), " needs: ", missing_line(clerk, part, time))
        clerk.tell.post(Section.PLANNING, news, "iap-part", alert=alert, thread=plan.ref)
    return _changed(clerk, plan, f"wants the {part.label} from {desk.label} by {clerk.when(time)}")


@command("iap skip", "iap skip 215", who=_PLANNING)
def skip(clerk: Clerk, form: APart, *, period: APeriod | None = None) -> Text:
    """Do without a part in this plan. Whatever was entered for it is taken out."""
    clerk.require("psc", "leave a part out")
    plan = plan_for(clerk, period or period_in_hand(clerk))
    part = plan.part(form.key)
    if not (part and (part.missing or part.entered)):
        raise Refusal(f"{plan.ref} neither has an entry for the {form.label} nor waits for one.")
    part.expected, part.due, part.text, part.files = False, None, None, []
    clerk.log(f"Left the {part.label} out of {plan.ref}", plan)
    return _changed(clerk, plan, f"does without the {part.label}")
