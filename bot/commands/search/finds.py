"""The find. The IC and Operations hear at once, and everyone else when the IC says so."""

from typing import Annotated

from bot.chat.refusal import Refusal
from bot.chat.text import Text, bold, button, facts, hint, item_id, lines, text
from bot.clerk.clerk import Clerk
from bot.clerk.registry import command
from bot.clerk.restriction import ALWAYS_RESTRICTED
from bot.clerk.tracking import buttons, draw
from bot.commands.checkins.contact import heard_from, heard_from_actor, teams_out
from bot.commands.holders import in_hand
from bot.commands.notes import add_note
from bot.commands.overdue import next_step
from bot.commands.phrases import BLUE, GREY, RED, CardPen, listing, named, names, verb
from bot.commands.references import item_kind, numbered
from bot.commands.search.operations_log import log_operation
from bot.commands.search.radio import station
from bot.commands.values import Place, Prose, RelayedFor, one_of
from bot.ics.places import as_understood
from bot.ics.positions import Section
from bot.ics.subjects import EvacuationPlan, Find, FindStatus
from bot.ics.task_forms import TaskType
from bot.ics.tasks import UNFINISHED, Task
from storage.kinds.plans import entry_in_force
from storage.kinds.task_forms import HAS_FORM

ALWAYS_RESTRICTED.add("find")

AFind = Annotated[Find, item_kind(Find, FindStatus.REPORTED)]
_AUDIENCES = ("teams", "family", "press")
_Audience = Annotated[
    str, one_of({x: x for x in _AUDIENCES} | {"media": "press"}, "|".join(_AUDIENCES))
]
_STATES = {
    FindStatus.REPORTED: (RED, "REPORTED"),
    FindStatus.ANNOUNCED: (BLUE, "ANNOUNCED"),
    FindStatus.WITHDRAWN: (GREY, "WITHDRAWN"),
}
_IC = "The Incident Commander"


@command(
    "find report",
    "find Alive, cold, cannot walk at:38.5801,-78.3702",
    also=["find"],
    title="Find",
)
def report(
    clerk: Clerk, text_: Prose, *, at: Place | None = None, from_: RelayedFor | None = None
) -> Text:
    """The subject is found. It is restricted: only the IC and Operations are told, with the
    evacuation plan, and the IC decides when anyone else hears."""
    team = clerk.actor.team
    find = Find(
        **numbered(clerk, Find),
        text=clerk.seal(text_),
        place=clerk.seal(as_understood(at)) if at else None,
        found_by=from_ or (team.label if team else clerk.actor.name),
    )
    clerk.store.add(find)
    if clerk.staff.has_rights(clerk.actor, "ic"):
        find.acknowledged_at = clerk.now
    # Until the IC speaks, not even the log says that it is a find.
    words = " ".join(filter(None, [f"{find.ref} to the IC and Operations:", find.text, find.place]))
    log_operation(clerk, "Report", words, find)
    if from_ and (finder := station(clerk, from_)):
        heard_from(clerk, finder, "called in")
    heard_from_actor(clerk, "called in")
    # The channel may see this answer.
    told = names(clerk.staff.alerted("ic", "osc"))
    return text(f"🔒 That has gone to {told} alone.")


@command("find ack", "find ack F-1", who="The IC or the Operations Section Chief")
def acknowledge(clerk: Clerk, find: AFind, *, from_: RelayedFor | None = None) -> Text:
    """Say that the IC has the report."""
    clerk.require("osc", f"acknowledge {find.ref}")
    if find.acknowledged_at:
        return text(item_id(find.ref), f" was acknowledged at {clerk.when(find.acknowledged_at)}.")
    find.acknowledged_at = clerk.now
    clerk.log(f"Acknowledged {find.ref}{f' for {from_}' if from_ else ''}", find)
    return text(item_id(find.ref), " acknowledged.")


@command("find note", "find note F-1 The pulse is 60")
def note(clerk: Clerk, find: AFind, text_: Prose, *, from_: RelayedFor | None = None) -> Text:
    """Add to a find. It is restricted in the same way."""
    return add_note(clerk, find, text_, from_)


@command("find tell", "find tell teams Return to base", "find tell family", who=_IC)
def tell(clerk: Clerk, whom: _Audience, text_: Prose | None = None) -> Text:
    """Let the teams, the family liaison or the Information Officer hear of the latest find. Teams
    get only your words; the other two get the report, by direct message."""
    clerk.require("ic", "say who hears of this")
    find = clerk.file.one(Find, status=(FindStatus.REPORTED, FindStatus.ANNOUNCED))
    if find is None:
        raise Refusal("No find has been reported.")
    find.acknowledged_at = find.acknowledged_at or clerk.now
    find.told = list(dict.fromkeys([*find.told, whom]))
    if whom == "teams":
        find.status = FindStatus.ANNOUNCED
        words = text_ or "Stand by for instructions."
        log_operation(clerk, "Find", f"Told the teams that the subject is found: {words}", find)
        return _tell_teams(clerk, text(bold("The subject has been found."), f" {words}"))
    desk = "family" if whom == "family" else "pio"
    title, cover = clerk.chart.label(desk), clerk.staff.cover(desk)
    clerk.log(f"Passed {find.ref} to the {title}{f': {clerk.seal(text_)}' if text_ else ''}", find)
    for secret in clerk.sealed:
        # Its other readers may look it up, but the finder has a patient and needs no alert.
        secret.told = [x.id for x in clerk.safe.readers(find) if x not in cover.people]
    if cover.position.code != desk:
        return text(f"There is no {title}, so that falls to you. It is logged as yours to do.")
    if silent := [person for person in cover.people if not person.has_chat]:
        return text(f"{names(silent)} is not on chat: tell them yourself.")
    return text(item_id(find.ref), f" has gone to {names(cover.people)}.")


def _tell_teams(clerk: Clerk, news: Text) -> Text:
    reach = [in_hand(clerk, contact.party) for contact in teams_out(clerk)]
    on_radio = ", ".join(each.label for each in reach if each.by_radio)
    radio = on_radio and f"Pass this on by radio to {on_radio}."
    people = [*(x for each in reach for x in each.people), *clerk.staff.alerted("recon")]
    content = lines(text("📣 ", news), radio)
    clerk.tell.post(Section.OPERATIONS, content, "found", alert=clerk.others(people), urgent=True)
    return lines("The teams have been told.", radio)


@command(
    "find withdraw",
    "find withdraw F-1 It was a hiker",
    who="The IC or the Operations Section Chief",
)
def withdraw(clerk: Clerk, find: AFind, why: Prose) -> Text:
    """It was not the subject. Whoever had heard is told."""
    clerk.require("osc", f"withdraw {find.ref}")
    if find.finished_at:
        raise Refusal(f"{find.ref} is already withdrawn.")
    find.status, find.finished_at = FindStatus.WITHDRAWN, clerk.now
    log_operation(clerk, "Report", f"Withdrew {find.ref}: {why}", find)
    news = text(bold("The find was a mistake."), " The search goes on.")
    return lines(
        text(item_id(find.ref), " is withdrawn."),
        _tell_teams(clerk, news) if "teams" in find.told else None,
    )


@command(
    "evacuation",
    "evacuation",
    "evacuation Litter team from base; ambulance at the gate; LZ at Big Meadow",
    also=["evac"],
    title="Evacuation plan",
    who="Anyone may read it; Planning, Operations, Safety or the Medical Unit Leader writes it",
)
def evacuation(clerk: Clerk, text_: Prose | None = None) -> Text:
    """Show the evacuation plan, or write a new one. A find brings it up."""
    if text_ is None:
        return _evacuation_plan(clerk)
    if not any(clerk.staff.has_rights(clerk.actor, desk) for desk in ("osc", "sofr", "medl")):
        clerk.require("psc", "write the evacuation plan", or_else="Operations, Safety, Medical")
    plan = EvacuationPlan(
        incident_id=clerk.incident.id, text=text_, by=clerk.actor.name, at=clerk.now
    )
    clerk.store.add(plan)
    clerk.log(f"Wrote the evacuation plan: {text_}")
    if safety := clerk.others(clerk.staff.at_desk("sofr")):
        clerk.tell.post(Section.COMMAND, _evacuation_plan(clerk), "evacuation-plan", alert=safety)
    return text("The evacuation plan is kept, and a find will bring it up.")


def _evacuation_plan(clerk: Clerk) -> Text:
    plan = clerk.file.one(EvacuationPlan)
    tasks = clerk.file.all(Task, HAS_FORM, status=UNFINISHED)
    ready = [x for x in tasks if x.form and x.form.type is TaskType.EVACUATION]
    rows = [facts(named(x), x.team.label if x.team else verb("assign", x, "TEAM")) for x in ready]
    written = None
    if plan:
        written = lines(bold(f"Evacuation plan ({plan.by}, {clerk.when(plan.at)})"), plan.text)
    parts = (entry_in_force(clerk.file, key, clerk.now) for key in ("evacuation", "evac", "206"))
    planned = (lines(bold(x.label), x.text or hint(f"iap part {x.key}")) for x in parts if x)
    none = text("There is no evacuation plan. Write one with ", hint("evacuation TEXT"))
    return lines(
        lines(written, *planned) or none,
        listing("Evacuation tasks", rows)
        or text("To send a team: ", hint("task TEXT type:evacuation priority:1 team:NAME")),
    )


@draw.register
def _draw(find: Find, clerk: Clerk, whole: bool = False) -> Text:
    pen = CardPen(clerk, find, whole)
    return lines(
        # This line alone may be seen in a channel.
        pen.banner(*_STATES[find.status]),
        text(bold("FIND"), ": ", find.text),
        find.place and f"At {find.place}",
        f"From {find.found_by}, {pen.created()}",
        f"The IC has told: {', '.join(find.told) or 'nobody yet'}",
        None if find.finished_at or find.told else _evacuation_plan(clerk),
        next_step(find),
    )


@next_step.register
def _next_step(find: Find) -> Text:
    untold = "|".join(each for each in _AUDIENCES if each not in find.told)
    if find.finished_at or not untold:
        return ()
    return lines(
        text("The IC: ", verb("ack", find)) if find.unacknowledged_since else None,
        text("When the IC chooses: ", hint(f"find tell {untold} TEXT")),
    )


@buttons.register
def _buttons(find: Find) -> Text:
    return button("Acknowledge", f"find ack {find.ref}") if find.unacknowledged_since else ()
