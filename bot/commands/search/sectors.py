"""Sectors, the Mattson consensus, and the table of where to search next."""

import re
from typing import Annotated, Any

from bot.chat.declaration import Kind
from bot.chat.line import list_members
from bot.chat.refusal import BadValue, Refusal
from bot.chat.text import Text, bold, facts, hint, lines, sentences, text
from bot.chat.times import counted
from bot.clerk.clerk import Clerk
from bot.clerk.registry import command
from bot.commands.phrases import names
from bot.commands.references import APerson
from bot.commands.search.values import Sectors, known_sector, sector_names
from bot.commands.values import Prose
from bot.ics.geometry import square_km
from bot.ics.positions import Section
from bot.ics.probabilities import ROW, scaled
from bot.ics.sectors import (
    MOST_SECTORS,
    Consensus,
    Coverage,
    Odds,
    Outlook,
    Sector,
    Vote,
    is_sector_name,
    percent,
)
from bot.ics.shapes import Shape, ShapeKind
from bot.ics.task_forms import TaskForm
from storage.kinds.sectors import outlook_of

PLANNERS = "The Situation Unit Leader or Recon"
_SHARE = re.compile(r"([^\s:=,;]+) ?[:=] ?([^\s,;]*)[\s,;]*")


def open_consensus(clerk: Clerk) -> int:
    latest = clerk.file.one(Consensus)
    return latest.number if latest else 1


def require_planner(clerk: Clerk, act: str) -> None:
    if not clerk.staff.has_rights(clerk.actor, "recon"):
        clerk.require("sitl", act, or_else="Recon")


def _read_names(typed: str, context: Any) -> list[str]:
    wanted = [name for each in list_members(typed) for name in each.split()]
    for name in wanted or [typed]:
        if not is_sector_name(name):
            raise BadValue(f"“{name[:40]}” cannot name a sector. Use one short word, such as A2.")
    return wanted


def add_sectors(clerk: Clerk, wanted: list[str]) -> list[str]:
    """Returns those that are new."""
    known = {name.casefold() for name in [*sector_names(clerk), ROW]}
    new = []
    for name in wanted:
        if name.casefold() not in known:
            known.add(name.casefold())
            new.append(name)
    if len(known) - 1 > MOST_SECTORS:
        raise Refusal(f"That makes {len(known) - 1} sectors, and the limit is {MOST_SECTORS}.")
    for name in new:
        clerk.store.add(Sector(incident_id=clerk.incident.id, name=name))
    # A task may have named it before it was added, and in another case.
    spelling = {name.casefold(): name for name in new}
    for form in clerk.file.all(TaskForm) if new else ():
        form.sectors = [spelling.get(name.casefold(), name) for name in form.sectors]
    for searched in clerk.file.all(Coverage) if new else ():
        searched.sector = spelling.get(searched.sector.casefold(), searched.sector)
    return new


def _ballot(clerk: Clerk) -> Text:
    return hint("sector vote " + " ".join(f"{name}:N" for name in [*sector_names(clerk), ROW]))


@command("sector add", "sector add D E", title="Add sectors", who=PLANNERS)
def add(
    clerk: Clerk, names_: Annotated[list[str], Kind("NAMES", _read_names, free_text=True)]
) -> Text:
    """Divide the search area into sectors. The rest of the world, row, is always there."""
    require_planner(clerk, "add a sector")
    new = add_sectors(clerk, names_)
    if not new:
        raise Refusal(f"Already there: {', '.join([*sector_names(clerk), ROW])}.")
    clerk.log(f"Added {counted(len(new), 'sector')}: {', '.join(new)}")
    stale = clerk.file.one(Vote) and "The votes so far give nothing to a new sector."
    return lines(
        sentences(f"The sectors are {', '.join(sector_names(clerk))}.", stale or None),
        text("Each voter: ", _ballot(clerk)),
    )


@command("sector remove", "sector remove C", who=PLANNERS)
def remove(clerk: Clerk, sectors: Sectors) -> Text:
    """Remove sectors that nobody has searched. Their share of each vote goes to row."""
    require_planner(clerk, "remove a sector")
    for sector in clerk.file.all(Sector, name=tuple(sectors)):
        if searched := clerk.file.one(Coverage, sector=sector.name):
            raise Refusal(f"T-{searched.task_number} has searched {sector.name}, so it stays.")
        if any(sector.name in form.sectors for form in clerk.file.all(TaskForm)):
            raise Refusal(f"A task is for {sector.name}. First amend its sector:.")
        for gone in [sector, *clerk.file.all(Shape, kind=ShapeKind.SECTOR, name=sector.name)]:
            clerk.store.remove(gone)
    for each in clerk.file.all(Vote):
        kept = {name: share for name, share in each.shares.items() if name not in sectors}
        moved = sum(share for name, share in each.shares.items() if name in sectors)
        each.shares = kept | {ROW: kept[ROW] + moved}
    clerk.log(f"Removed {counted(len(sectors), 'sector')}: {', '.join(sectors)}")
    return text(f"Removed {', '.join(sectors)}.")


def _read_vote(typed: str, clerk: Clerk) -> dict[str, float]:
    known, shares, at = sector_names(clerk), dict[str, float](), 0
    if not known:
        raise Refusal(text("There are no sectors yet. Add them: ", hint("sector add A B C")))
    while at < len(typed):
        found = _SHARE.match(typed, at)
        if not found:
            why = f"“{typed[at:].split()[0][:40]}” is not a sector and its number."
            raise Refusal(why, text("A vote is ", _ballot(clerk)))
        name, at = ROW if found[1].casefold() == ROW else found[1], found.end()
        try:
            name = name if name == ROW else known_sector(name, known)
        except BadValue as bad:
            raise Refusal(bad.with_advice()) from None
        if name in shares:
            raise Refusal(f"{name} is in the vote twice.")
        if not re.fullmatch(r"([0-9]{1,6}(\.[0-9]{0,6})?|\.[0-9]{1,6})%?", found[2]):
            raise Refusal(f"{name} needs a number that is 0 or more, not “{found[2][:40]}”.")
        shares[name] = float(found[2].rstrip("%"))
    if missing := [name for name in [*known, ROW] if name not in shares]:
        rest = " (row is the rest of the world)" if ROW in missing else ""
        whole = clerk.caller.event.text + "".join(f" {name}:N" for name in missing)
        raise Refusal(
            f"The vote leaves out {', '.join(missing)}{rest}. Give each a number, if only 0.",
            corrections=[whole],
        )
    if not any(shares.values()):
        raise Refusal("Every number is 0, but the subject is somewhere.")
    return shares


@command("sector vote", "sector vote A:50 B:30 C:10 row:10", title="Mattson vote")
def vote(
    clerk: Clerk,
    shares: Annotated[
        dict[str, float],
        Kind("VOTE", _read_vote, free_text=True, shape="SECTOR:N…", hint="A:50 B:30 row:20"),
    ],
    *,
    from_: APerson | None = None,
) -> Text:
    """Say how likely the subject is to be in each sector, and in row, the rest of the world. Any
    scale will do: each vote is scaled to 100. A new vote replaces your old one."""
    voter, number = from_ or clerk.actor, open_consensus(clerk)
    if voter is not clerk.actor:
        require_planner(clerk, "enter another's vote")
    if earlier := clerk.file.one(Vote, consensus=number, voter_id=voter.id):
        earlier.shares = shares
    else:
        cast = Vote(incident_id=clerk.incident.id, consensus=number, voter=voter, shares=shares)
        clerk.store.add(cast)
    own = scaled(shares, [*sector_names(clerk), ROW])
    shown = ", ".join(f"{name} {percent(share)}" for name, share in own.items())
    clerk.log(f"Vote of {voter.name} in consensus {number}: {shown}")
    votes = counted(len(clerk.file.all(Vote, consensus=number)), "vote")
    # The average is left out, so that it does not sway those who have yet to vote.
    return text(
        f"{voter.name}'s vote {'replaces the last' if earlier else 'is in'}: {shown}. ",
        f"Consensus {number} has {votes}; see ",
        hint("sector"),
    )


@command(
    "sector consensus",
    "sector consensus The pack was found in B",
    also=["sector new", "sector reset"],
    title="New consensus",
    who="The Situation Unit Leader",
)
def new_consensus(clerk: Clerk, why: Prose | None = None) -> Text:
    """Start a new Mattson consensus, as after a major clue. The old one stands until the first new
    vote."""
    clerk.require("sitl", "start a new consensus")
    number = open_consensus(clerk)
    voters = [each.voter for each in clerk.file.all(Vote, consensus=number)]
    if not voters:
        raise Refusal(text(f"Consensus {number} is open and has no vote yet: ", _ballot(clerk)))
    number, reason = number + 1, f": {why}" if why else "."
    clerk.store.add(
        Consensus(incident_id=clerk.incident.id, number=number, started_at=clerk.now, why=why or "")
    )
    clerk.log(f"Started consensus {number}{reason}")
    call = lines(
        text(bold(f"Consensus {number}"), f" is open{reason}"),
        text("Allow for what has been searched, and vote: ", _ballot(clerk)),
    )
    asked = clerk.others([each for each in voters if each.has_chat and not each.signed_out])
    if not asked:
        return call
    clerk.tell.post(Section.PLANNING, call, "consensus", alert=asked)
    return text(f"Consensus {number} is open, and I have asked {names(asked)} to vote.")


@command("sector list", "sector", also=["sector", "sectors"])
def table(clerk: Clerk) -> Text:
    """Rank the sectors by probability of area (POA), with cumulative probability of detection
    (POD) and of success (POS)."""
    now = outlook_of(clerk.file)
    if not now.areas:
        return text("There are no sectors. Add them: ", hint("sector add A B C"))
    ranked = (text(f"{place}. ", _row(each)) for place, each in enumerate(now.ranked, start=1))
    if now.consensus is None:
        rows = (text("• ", _row(each)) for each in now.areas[:-1])
        return lines(bold("Sectors"), *rows, text("Nobody has voted: ", _ballot(clerk)))
    newer = open_consensus(clerk)
    return lines(
        facts(bold("Where to search next"), f"consensus {now.consensus} ({names(now.voters)})"),
        *ranked,
        f"Rest of the world (row): POA {percent(now.areas[-1].poa or 0)}",
        f"Cumulative probability of success (POS): {percent(now.pos)}",
        _densest(clerk, now),
        text(f"Consensus {newer} awaits votes: ", _ballot(clerk))
        if newer > now.consensus
        else None,
    )


def _densest(clerk: Clerk, now: Outlook) -> str | None:
    """A small sector is searched sooner, so it may be the better bet for its size."""
    outlines = {each.name: each.lines for each in clerk.file.all(Shape, kind=ShapeKind.SECTOR)}
    sizes = {x.name: square_km(outlines[x.name]) for x in now.ranked if x.name in outlines}
    if len(sizes) < len(now.ranked) or not all(sizes.values()):
        return None
    best = max(now.ranked, key=lambda each: (each.poa or 0) / sizes[each.name])
    return f"Likeliest for its size: {best.name}, {sizes[best.name]:.2f} km²"


def _row(odds: Odds) -> Text:
    searches = "1 search" if odds.searches == 1 else f"{odds.searches} searches"
    return facts(
        bold(odds.name),
        None if odds.poa is None else f"POA {percent(odds.poa)}",
        f"POD {percent(odds.pod)} from {searches}" if odds.searches else "not searched",
    )


def likeliest(clerk: Clerk) -> str | None:
    """The head of the table, in a line."""
    now = outlook_of(clerk.file)
    if now.consensus is None:
        return None
    head = ", ".join(f"{x.name} {percent(x.poa or 0)}" for x in [*now.ranked[:3], now.areas[-1]])
    return f"POA is now {head}. POS so far: {percent(now.pos)}."
