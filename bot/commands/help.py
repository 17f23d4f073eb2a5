"""Help in chat, drawn from the commands' declarations."""

from typing import Annotated, Any

from bot.chat.declaration import Command, Kind
from bot.chat.refusal import BadValue, nearest
from bot.chat.spelling import BANG
from bot.chat.text import Text, bold, hint, joined, lines, text
from bot.clerk.registry import CATALOG, command
from bot.clerk.visit import Visit
from bot.ics.positions import Section

_POSITIONS = "positions"
_FIRST_STEPS = (
    ("checkin", "sign in"),
    ("mine", "what waits on you"),
    ("213 TO SUBJECT | BODY", "send a message"),
    (f"{BANG}reply M-1 TEXT", "answer one"),
    ("report TEXT", "report what you see"),
    ("task TEXT priority:2", "raise a task"),
    (f"{BANG}done T-1 RESULT", "finish one"),
    ("230 add TIME TITLE", "add a meeting"),
    ("status", "where things stand"),
    ("open NAME", "open an incident"),
)


def _read_topic(typed: str, context: Any) -> list[Command]:
    """No commands stands for the list of positions."""
    words = [word for word in typed.lower().lstrip("/!").split() if word != "ics"] or ["help"]
    family, verb = words[0], "".join(words[1:2])
    if family in (_POSITIONS, "sections"):
        return []
    if verb and verb in CATALOG.families.get(family, {}):
        return [CATALOG.families[family][verb]]
    if found := CATALOG.in_family(family) or CATALOG.item_verbs.get(family):
        return found
    meant = nearest(family, [*CATALOG.first_words, _POSITIONS])
    raise BadValue(f"There is no command “{family[:40]}”. Help covers: {_topics()}.", meant)


def _topics() -> str:
    return ", ".join([*sorted({each.family for each in CATALOG.commands} - {"help"}), _POSITIONS])


@command("help", "help", "help 213", "help task assign", "help positions", needs_incident=False)
def show_help(
    visit: Visit,
    command: Annotated[list[Command], Kind("TEXT", _read_topic, free_text=True)] | None = None,
) -> Text:
    """Show the commonest commands, or explain one."""
    if command is None:
        return lines(
            *(text(hint(usage), f" {purpose}") for usage, purpose in _FIRST_STEPS),
            "In a card's thread, leave out the id.",
            text(hint("help COMMAND"), f" explains: {_topics()}."),
        )
    if not command:
        return _positions(visit)
    main = next((each for each in command if each.shortest_name == each.family), None)
    if main is None and len(command) == 1:
        main = command[0]
    others = (text(hint(x.usage(options=False)), f" {x.summary}") for x in command if x is not main)
    return lines(_in_full(main) if main else None, *others)


def _in_full(command: Command) -> Text:
    return lines(
        hint(command.usage()),
        command.summary,
        f"Who: {command.who}.",
        text("Example: ", joined("\nExample: ", map(hint, command.examples))),
    )


def _positions(visit: Visit) -> Text:
    def staff(section: Section) -> str:
        positions = visit.policy.chart.positions.values()
        return ", ".join(
            f"{each.code} ({each.title})" for each in positions if each.section is section
        )

    return lines(*(text(bold(section.value), f": {staff(section)}") for section in Section))
