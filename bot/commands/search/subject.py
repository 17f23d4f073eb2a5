"""The lost person report, and the searchers' briefing and restricted profile that it yields."""

from typing import Annotated

from bot.chat.declaration import Kind
from bot.chat.refusal import Refusal, nearest
from bot.chat.text import Text, bold, hint, lines, text
from bot.chat.times import show_time
from bot.clerk.clerk import Clerk
from bot.clerk.registry import command
from bot.clerk.restriction import ALWAYS_RESTRICTED
from bot.commands.phrases import discreetly
from bot.commands.search.maps import put_mark
from bot.commands.search.values import Direction, PastTime, misread
from bot.commands.values import Name, Phrase, Place, read_name
from bot.ics.places import as_understood, read_point
from bot.ics.positions import Section
from bot.ics.subjects import BRIEFING, PROFILE, LostPersonReport, briefings

ALWAYS_RESTRICTED.update(("subject", "lost"))

_Private = Annotated[
    str,
    Kind(
        "TEXT",
        lambda typed, clerk: read_name(typed, most=2000),
        hint="Restricted: for the command and general staff",
    ),
]


@command(
    "subject report",
    'subject report Walter Reyes age:74 clothing:"Red jacket" at:38.5712,-78.3791 medical:Dementia',
    also=["lost"],
    title="Lost person report",
)
def report(
    clerk: Clerk,
    name: Annotated[str, Kind("NAME", read_name, take=lambda words, clerk: len(words))],
    *,
    age: Name | None = None,
    looks: Phrase | None = None,
    clothing: Phrase | None = None,
    footwear: Phrase | None = None,
    carrying: Phrase | None = None,
    call: Name | None = None,
    seen: PastTime | None = None,
    at: Place | None = None,
    heading: Direction | None = None,
    plans: Phrase | None = None,
    advice: Phrase | None = None,
    from_: _Private | None = None,
    medical: _Private | None = None,
    mind: _Private | None = None,
    history: _Private | None = None,
    contact: _Private | None = None,
) -> Text:
    """Take a lost person report, one for each person interviewed. from:, medical:, mind:, history:
    and contact: are restricted and make the profile; the rest makes the searchers' briefing."""
    _require_a_name(clerk, name)
    known = list(dict.fromkeys(each.name for each in clerk.file.all(LostPersonReport)))
    same = (x for x in known if set(name.casefold().split()) <= set(x.casefold().split()))
    name = next(same, None) or name
    when = show_time(seen, None, clerk.incident.zone) if seen else None
    told = age, looks, clothing, footwear, carrying, call, when, at, heading, plans, advice
    facts = {key: value for key, value in zip(BRIEFING, told, strict=True) if value}
    private = zip(PROFILE.values(), (from_, medical, mind, history, contact), strict=True)
    profile = "\n".join(f"{label}: {value}" for label, value in private if value)
    if name in known and not (facts or profile):
        raise Refusal(text(f"That adds nothing on {name}. See ", hint("subject")))
    taken = LostPersonReport(
        incident_id=clerk.incident.id,
        name=name,
        at=clerk.now,
        taken_by=clerk.actor.name,
        facts=facts,
        profile=clerk.seal(profile) if profile else None,
    )
    clerk.store.add(taken)
    news = "; ".join(f"{BRIEFING[key]}: {value}" for key, value in facts.items())
    clerk.log("\n".join(filter(None, [f"Lost person report on {name}. {news}", taken.profile])))
    if at and read_point(at):
        put_mark(clerk, "LKP" if name in [*known, name][:1] else f"LKP {name}", at, heading)
    if facts:
        update = text(bold(f"Briefing on {name}"), f", new: {news}")
        clerk.tell.post(
            Section.OPERATIONS, update if name in known else _briefing(clerk, name), "briefing"
        )
    twin = name not in known and nearest(name, known)
    return lines(
        f"The report on {name} is taken." + " Searchers' briefing: in Operations." * bool(facts),
        "The profile went to the command and general staff." if profile else None,
        f"⚠️ {name} is a second subject, besides {twin}." if twin else None,
        misread(at),
    )


def _require_a_name(clerk: Clerk, name: str) -> None:
    """Words that slipped out of `medical:has dementia` must not be posted as part of the name."""
    event = clerk.caller.event
    in_one_piece = event.fields is not None or name in " ".join(event.text.split())
    if ":" in name or not in_one_piece:
        raise Refusal(
            "Give the name alone, and put quotes round each option of several words:",
            hint('lost NAME clothing:"red jacket"'),
        )


def _briefing(clerk: Clerk, only: str | None = None) -> Text:
    def shown(label: str, value: str) -> str:
        return f"{label}: {as_understood(value) if label == BRIEFING['at'] else value}"

    return lines(
        *(
            lines(bold(f"Briefing for searchers: {name}"), *(shown(*each) for each in facts))
            for name, facts in briefings(clerk.file.all(LostPersonReport)).items()
            if only in (None, name)
        )
    )


_NONE = text("There is no lost person report. Take one with ", hint("lost NAME age:N at:PLACE"))


@command("subject briefing", "subject", also=["subject"])
def briefing(clerk: Clerk) -> Text:
    """Show what searchers are told of the lost person."""
    return _briefing(clerk) or _NONE


@command("subject profile", "subject profile", who="The command and general staff")
def profile(clerk: Clerk) -> Text:
    """Get the restricted profile by direct message, interview by interview."""
    reports = [each for each in clerk.file.all(LostPersonReport) if each.profile]
    parts = (
        lines(bold(f"Profile of {x.name}, taken by {x.taken_by} at {clerk.when(x.at)}"), x.profile)
        for x in reports
    )
    if not reports:
        return text("No report has medical:, mind:, history: or contact:, so there is no profile.")
    return discreetly(clerk, lines(*parts), text("The profile is restricted."))
