"""Closing an incident: the close-out list, and the end-of-mission report."""

from bot.chat.refusal import Refusal
from bot.chat.text import Text, bold, hint, lines, text
from bot.clerk.clerk import Clerk
from bot.clerk.letters import Document
from bot.clerk.registry import command
from bot.commands.checkins.contact import teams_out
from bot.commands.checkins.signing import on_duty_lines
from bot.commands.phrases import listing, named
from bot.commands.plans.objectives import require_staff
from bot.commands.references import every_open_item
from bot.commands.resources import stock
from bot.commands.situation import keep_figure
from bot.commands.staffing.checklists import Numbers, chosen, step_line
from bot.commands.values import Prose
from bot.ics import logged
from bot.ics.checklists import CLOSE_OUT, Checklist
from bot.ics.positions import Section
from bot.ics.resources import ResourceStatus
from bot.ics.safety import safety_first
from bot.ics.situation import OUTCOME


def _close_out(clerk: Clerk, *, left_only: bool = False) -> list[Text]:
    ticks = clerk.file.one(Checklist, position=CLOSE_OUT)
    return [
        step_line(clerk, number, step, ticks)
        for number, step in enumerate(clerk.policy.playbook.close_out, start=1)
        if not (left_only and ticks and step in ticks.done)
    ]


@command("close", "close", who="The Incident Commander")
def review_closing(clerk: Clerk) -> Text:
    """Show what is still open, who is still signed in and the close-out list, before closing the
    incident."""
    _require_commander(clerk)
    steps = _close_out(clerk)
    return lines(
        f"Before you close {clerk.incident.name}:",
        _loose_ends(clerk) or "Nothing is open, and nobody is signed in.",
        lines(text(bold("Close-out"), " · ", hint("close done N")), *steps) if steps else None,
        text("Closing stops every reminder and alarm. To go ahead: ", hint("close confirm")),
    )


@command("close done", "close done 1", who="Command and general staff")
def tick(clerk: Clerk, n: Numbers) -> Text:
    """Tick steps off the close-out list."""
    require_staff(clerk, "docl", "tick the close-out list")
    ticks = clerk.file.one(Checklist, position=CLOSE_OUT) or clerk.store.add(
        Checklist(incident_id=clerk.incident.id, position=CLOSE_OUT, person=None)
    )
    for step in chosen(clerk.policy.playbook.close_out, n):
        ticks.tick(step, clerk.now)
        clerk.log(f"Close-out, done: {step}")
    left = _close_out(clerk, left_only=True)
    return lines("Still to do:", *left) if left else text("The close-out list is done.")


@command(
    "close confirm",
    "close confirm",
    "close confirm The creek is back in its banks",
    who="The Incident Commander",
)
def close_incident(clerk: Clerk, outcome: Prose | None = None) -> Text:
    """Close the incident: sign everyone out, stop its timers, and post the end-of-mission report,
    which begins with the outcome if you give one. The record stays."""
    _require_commander(clerk)
    incident, loose_ends = clerk.incident, _loose_ends(clerk)
    undone, operations = _close_out(clerk, left_only=True), clerk.others(clerk.staff.alerted("osc"))
    for person in clerk.file.people():
        if person.on_duty:
            person.sign_out(clerk.now)
            clerk.log(logged.SIGNED_OUT_ON_CLOSING(name=person.name))
    if outcome:
        keep_figure(clerk, OUTCOME, outcome)
    clerk.log(f"Closed {incident.name}{f': {outcome}' if outcome else ''}")
    incident.closed_at = clerk.now
    for timer in clerk.file.timers():
        clerk.store.remove(timer)
    news = text(
        bold(incident.name), f" was closed by {clerk.actor.name} at {clerk.when(clerk.now)}."
    )
    for section in Section:
        if section is not clerk.caller.section:
            clerk.tell.post(section, text(news, " Nothing more is recorded here."), "closed")
    to_do = lines(bold("Close-out still to do"), *undone) if undone else None
    if to_do and operations:
        clerk.tell.post(Section.COMMAND, to_do, "close-out", alert=operations)
    report = Document("end-of-mission.pdf", "mission")
    clerk.tell.upload(Section.COMMAND, report, text(f"End-of-mission report · {incident.name}"))
    shown = operations and clerk.caller.section is Section.COMMAND
    return lines(news, loose_ends and lines("At closing:", loose_ends), None if shown else to_do)


def _require_commander(clerk: Clerk) -> None:
    if clerk.incident.closed_at:
        raise Refusal(f"{clerk.incident.name} is already closed.")
    clerk.require("ic", "close the incident")


def _loose_ends(clerk: Clerk) -> Text:
    items = safety_first(every_open_item(clerk))
    issued = [x for x in stock.rack(clerk, ResourceStatus.ASSIGNED) if x.team or x.person]
    return lines(
        listing("Still open", [text(named(item), f" ({item.status})") for item in items]),
        listing("Still in the field", [each.label for each in teams_out(clerk) if each.out_since]),
        listing("Still signed in", on_duty_lines(clerk)),
        listing("Not given back", [f"{lot.label}: {lot.user}" for lot in issued]),
    )
