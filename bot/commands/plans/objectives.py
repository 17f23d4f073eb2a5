"""The incident's objectives, which make the ICS 202."""

from collections.abc import Sequence
from typing import Annotated, Any, TypeVar

from bot.chat.declaration import Kind
from bot.chat.refusal import BadValue, Refusal
from bot.chat.text import Text, hint, lines, sentences, text
from bot.clerk.clerk import Clerk
from bot.clerk.registry import command
from bot.commands.phrases import listing
from bot.commands.plans.drafts import record_changed
from bot.commands.values import Prose
from bot.ics.plans import Objective
from bot.ics.safety import Hazard
from storage.kinds.plans import standing_objectives

_SETTERS = "Command and general staff, or the Resources Unit Leader"
Numbered = TypeVar("Numbered", Objective, Hazard)


def _is_number(word: str) -> bool:
    return word.isascii() and word.rstrip(".").isdecimal() and len(word) < 9


def _read_number(typed: str, context: Any) -> int:
    if not _is_number(typed):
        raise BadValue(f"“{typed}” is not a number on the list.")
    return int(typed.rstrip("."))


Number = Annotated[int, Kind("N", _read_number, take=lambda words, _: int(_is_number(words[0])))]


def numbered_one(standing: Sequence[Numbered], number: int, noun: str) -> Numbered:
    if found := next((each for each in standing if each.number == number), None):
        return found
    raise Refusal(f"No {noun} {number} stands.", text("See ", hint(f"{noun} list"), "."))


def require_staff(clerk: Clerk, position: str, act: str) -> None:
    if not clerk.staff.in_command_or_general_staff(clerk.actor):
        clerk.require(position, act, or_else="command and general staff")


@command(
    "objective add",
    "objective Shelter everyone from the east bank by dark",
    also=["objective"],
    title="New objective",
    who=_SETTERS,
)
def add(clerk: Clerk, text_: Prose) -> Text:
    """Set an objective. It is in every plan until it is met or dropped."""
    require_staff(clerk, "resl", "set an objective")
    if same := next(
        (x for x in standing_objectives(clerk.file) if x.text.casefold() == text_.casefold()), None
    ):
        raise Refusal(f"That is already objective {same.number}.")
    last = clerk.file.one(Objective)
    number = last.number + 1 if last else 1
    clerk.store.add(
        Objective(incident_id=clerk.incident.id, number=number, text=text_, set_at=clerk.now)
    )
    clerk.log(f"Set objective {number}: {text_}")
    return sentences(f"Objective {number} is set.", record_changed(clerk))


def _end(clerk: Clerk, number: int, how: str) -> Text:
    require_staff(clerk, "resl", "end an objective")
    objective = numbered_one(standing_objectives(clerk.file), number, "objective")
    objective.ended_at, objective.end = clerk.now, how
    news = f"Objective {number} is {how}: {objective.text}"
    clerk.log(news)
    # Meeting an objective carries a plan out, and does not change it.
    return lines(news, record_changed(clerk, revises=how != "met"))


@command("objective met", "objective met 1", who=_SETTERS)
def met(clerk: Clerk, n: Number) -> Text:
    """Mark an objective as met."""
    return _end(clerk, n, "met")


@command("objective drop", "objective drop 1", who=_SETTERS)
def drop(clerk: Clerk, n: Number) -> Text:
    """Give an objective up."""
    return _end(clerk, n, "dropped")


@command("objective list", "objective list", also=["objectives", "202"])
def list_objectives(clerk: Clerk) -> Text:
    """List the objectives that stand."""
    rows = [f"{each.number}. {each.text}" for each in standing_objectives(clerk.file)]
    return listing("Objectives", rows) or text("None is set. Set one: ", hint("objective TEXT"))
