"""The situation report (ICS 209) and the incident briefing (ICS 201), drafted from the record."""

from typing import TYPE_CHECKING, Annotated

from bot.chat.declaration import Kind
from bot.chat.text import Text, bold, facts, hint, lines, text
from bot.chat.times import show_time
from bot.clerk.clerk import Clerk
from bot.clerk.letters import Document
from bot.clerk.registry import command
from bot.commands.overview.summary import open_work
from bot.commands.phrases import listing
from bot.commands.plans.drafts import binder_for
from bot.commands.resources.amounts import read_count
from bot.commands.staffing.organization import show as organization
from bot.commands.values import Phrase, Prose
from bot.ics.positions import Section
from bot.ics.resources import ResourceKind, money
from bot.ics.situation import FIGURES, Figure
from storage.kinds.resources import costs_to_date

if TYPE_CHECKING:
    from bot.documents.situation import Situation

_Heads = Annotated[str, Kind("N", lambda typed, _: f"{read_count(typed, least=0):,}", telling=True)]
_MOST_ROWS = 8
_KINDS = {
    ResourceKind.PERSON: "people",
    ResourceKind.CREW: "crews",
    ResourceKind.VEHICLE: "vehicles",
}


def keep_figure(clerk: Clerk, name: str, value: str) -> None:
    by = clerk.actor.name
    clerk.store.add(
        Figure(incident_id=clerk.incident.id, name=name, value=value, by=by, at=clerk.now)
    )


@command(
    "sitrep add",
    "sitrep",
    'sitrep affected:120 sheltered:45 weather:"Rain until midnight"',
    'sitrep The creek has crested facilities:"Clinic on generator, school closed"',
    also=["sitrep", "209"],
    title="Situation figures (209)",
)
def sitrep(
    clerk: Clerk,
    summary: Prose | None = None,
    *,
    affected: _Heads | None = None,
    injured: _Heads | None = None,
    dead: _Heads | None = None,
    missing: _Heads | None = None,
    evacuated: _Heads | None = None,
    sheltered: _Heads | None = None,
    facilities: Phrase | None = None,
    weather: Phrase | None = None,
    location: Phrase | None = None,
    area: Phrase | None = None,
    outlook: Phrase | None = None,
) -> Text:
    """Show the situation report (ICS 209), drafted from the record; or enter a summary or figures
    for it. Each figure is a total, and replaces the last."""
    given = {name: value for name, value in locals().items() if name in FIGURES and value}
    if not given:
        advice = text("Enter figures: ", hint("sitrep affected:N weather:TEXT"), " Issue it: ")
        return lines(_report(clerk, "Draft situation report"), text(advice, hint("sitrep post")))
    entered = []
    for name, value in given.items():
        last = clerk.file.one(Figure, name=name)
        was = f" (was {last.value}, from {last.by})" if last and name != "summary" else ""
        keep_figure(clerk, name, value)
        entered.append(f"{FIGURES[name]}: {value}{was}")
    clerk.log(f"For the situation report. {'; '.join(entered)}")
    return lines("In the situation report:", *entered)


def _situation(clerk: Clerk) -> "Situation":
    from bot.documents.situation import Situation

    return Situation(binder_for(clerk))


def _figures(clerk: Clerk, situation: "Situation") -> Text:
    given = (
        (FIGURES[name], situation.figures[name]) for name in FIGURES if name in situation.figures
    )
    return lines(*(f"{label}: {x.value} ({x.by}, {clerk.when(x.at)})" for label, x in given))


def _strength(situation: "Situation") -> str:
    counts = ", ".join(f"{_KINDS.get(kind, kind)} {n}" for kind, n in situation.on_hand.items())
    return f"On hand: {counts}." if counts else "Nothing is checked in."


def _heading(clerk: Clerk, title: str) -> Text:
    return facts(bold(title), clerk.incident.name, show_time(clerk.now, None, clerk.incident.zone))


def _report(clerk: Clerk, title: str) -> Text:
    situation, spent = _situation(clerk), costs_to_date(clerk.file, clerk.now)
    return lines(
        _heading(clerk, f"{title} (ICS 209)"),
        f"Commander: {situation.commanders}. Opened {clerk.when(clerk.incident.opened_at)}.",
        _figures(clerk, situation),
        listing("Events", [f"{at[11:]} {words}" for at, words in situation.events()]),
        listing("Objectives", situation.objectives),
        listing("Hazards", situation.hazards),
        listing("Resources needed", situation.needs, _MOST_ROWS, "order list"),
        f"{_strength(situation)} Open tasks: {len(situation.open_tasks)}.",
        f"Cost to date: {money(spent.total)}." if spent.total else None,
    )


@command(
    "sitrep post", "sitrep post", who="The Situation Unit Leader, or the medical area coordinator"
)
def post(clerk: Clerk) -> Text:
    """Issue the situation report in Command, as text and as a 209 to send on."""
    if clerk.actor not in clerk.staff.seated("mhoac"):
        clerk.require("sitl", "issue the situation report")
    clerk.log("Issued the situation report")
    clerk.tell.post(Section.COMMAND, _report(clerk, "Situation report"), "sitrep")
    clerk.tell.upload(
        Section.COMMAND, Document("209.pdf", "209"), text("Situation report (ICS 209)")
    )
    return text("The situation report is in Command.")


@command("201", "201", also=["briefing"])
def briefing(clerk: Clerk) -> Text:
    """Show the incident briefing (ICS 201): the situation, objectives, actions, organisation and
    resources. It needs nothing entered first."""
    situation = _situation(clerk)
    return lines(
        _heading(clerk, "Incident briefing (ICS 201)"),
        f"Opened {clerk.when(clerk.incident.opened_at)}.",
        _figures(clerk, situation) or text("Describe the situation: ", hint("sitrep TEXT")),
        listing("Hazards", situation.hazards),
        listing("Objectives", situation.objectives)
        or text("Set objectives: ", hint("objective TEXT")),
        listing("So far", [f"{at[11:]} {words}" for at, words in situation.events()]),
        open_work(clerk, _MOST_ROWS),
        organization(clerk),
        _strength(situation),
        listing("On order", situation.needs, _MOST_ROWS, "order list"),
        text("As a form: ", hint("form 201")),
    )
