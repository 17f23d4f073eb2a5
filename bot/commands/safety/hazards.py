"""The log of hazards, which makes the ICS 215A."""

from bot.chat.text import Text, bold, facts, hint, text
from bot.clerk.clerk import Clerk
from bot.clerk.registry import command
from bot.commands.lateness import When
from bot.commands.phrases import listing
from bot.commands.plans.drafts import record_changed
from bot.commands.plans.objectives import Number, numbered_one
from bot.commands.values import Phrase, Place, Prose
from bot.ics.positions import Section
from bot.ics.safety import Hazard
from storage.kinds.safety import standing_hazards

_SAFETY = "The Safety Officer"


def _line(hazard: Hazard) -> Text:
    return facts(
        f"{hazard.number}. {hazard.text}",
        hazard.place and f"at {hazard.place}",
        hazard.mitigation and f"Precaution: {hazard.mitigation}",
    )


def hazard_lines(clerk: Clerk) -> Text:
    rows = [_line(each) for each in standing_hazards(clerk.file)]
    return listing("Hazards", rows) or text("No hazard is logged. Log one: ", hint("hazard TEXT"))


@command(
    "hazard add",
    'hazard Downed power line at:"Pine Street" fix:"Keep 30 feet away"',
    also=["hazard", "safety hazard"],
    title="Log a hazard",
)
def add(
    clerk: Clerk,
    text_: Prose,
    *,
    at: Place | None = None,
    fix: Phrase | None = None,
    when: When | None = None,
) -> Text:
    """Log a hazard, with the precaution to take. Operations sees it, Safety is told, and it is in
    the 215A and on each 204 until it is cleared."""
    last = clerk.file.one(Hazard)
    hazard = Hazard(
        incident_id=clerk.incident.id,
        number=last.number + 1 if last else 1,
        text=text_,
        place=at,
        mitigation=fix,
        by=clerk.actor.name,
        at=clerk.happened,
    )
    clerk.store.add(hazard)
    about = "; ".join(filter(None, [text_, at, fix]))
    clerk.log(f"Logged hazard {hazard.number}: {about}")
    news = text("⚠️ ", bold("Hazard"), " ", _line(hazard))
    alert = clerk.others(clerk.staff.alerted("sofr", "osc"))
    clerk.tell.post(Section.OPERATIONS, news, "hazard", alert=alert)
    return facts(f"Hazard {hazard.number} is logged.", record_changed(clerk))


@command("hazard fix", "hazard fix 1 Wear life jackets", who=_SAFETY)
def mitigate(clerk: Clerk, n: Number, precaution: Prose) -> Text:
    """Say what to do about a hazard."""
    clerk.require("sofr", "set a precaution")
    hazard = numbered_one(standing_hazards(clerk.file), n, "hazard")
    hazard.mitigation = precaution
    clerk.log(f"Precaution for hazard {n}: {precaution}")
    clerk.tell.post(Section.OPERATIONS, text("⚠️ ", bold("Hazard"), " ", _line(hazard)), "hazard")
    return facts(f"Hazard {n} has its precaution.", record_changed(clerk))


@command("hazard clear", "hazard clear 1", who=_SAFETY)
def clear(clerk: Clerk, n: Number) -> Text:
    """Say that a hazard is gone."""
    clerk.require("sofr", "clear a hazard")
    hazard = numbered_one(standing_hazards(clerk.file), n, "hazard")
    hazard.cleared_at = clerk.now
    clerk.log(f"Cleared hazard {n}")
    clerk.tell.post(Section.OPERATIONS, text(f"Hazard {n} is cleared: {hazard.text}"), "hazard")
    return facts(f"Hazard {n} is cleared.", record_changed(clerk))


@command("hazard list", "hazard list")
def list_hazards(clerk: Clerk) -> Text:
    """List the hazards."""
    return hazard_lines(clerk)
