"""Help in chat, drawn from the commands' declarations. Each answer fits one phone screen."""

from collections.abc import Sequence
from typing import Annotated, Any

from bot.chat.declaration import Command, Kind
from bot.chat.refusal import BadValue, Refusal, nearest
from bot.chat.spelling import with_slash
from bot.chat.text import Part, Text, bold, hint, joined, lines, plain, spelled, text
from bot.clerk.clerk import Clerk
from bot.clerk.letters import Document
from bot.clerk.makers import maker
from bot.clerk.registry import CATALOG, command
from bot.clerk.visit import Visit
from bot.commands.paperwork import APaper
from bot.data import standard_chart
from bot.documents import essentials
from bot.documents.paper import Paper
from bot.ics.exercises import Exercise, is_exercise
from bot.ics.incident import Incident
from bot.ics.items import shorten
from bot.ics.positions import Section

SCREEN = 1200
_POSITIONS, _ALL = "positions", "all"
_MOST_OWN = 6

Topic = list[Command] | str


def _read_topic(typed: str, context: Any) -> Topic:
    words = [word for word in typed.lower().lstrip("/!").split() if word != "ics"] or ["help"]
    family, verb = words[0], "".join(words[1:2])
    if verb and verb in CATALOG.families.get(family, {}):
        return [CATALOG.families[family][verb]]
    if (
        found := CATALOG.in_family(family + verb)
        or CATALOG.in_family(family)
        or CATALOG.item_verbs.get(family)
    ):
        return found
    if family in (_ALL, "commands", _POSITIONS, "sections"):
        return _ALL if family in (_ALL, "commands") else _POSITIONS
    if addressee := context.policy.chart.find(" ".join(words)):
        return str(addressee)
    meant = nearest(family, [*CATALOG.first_words, _POSITIONS])
    why = f"There is no command “{family[:40]}”."
    if len(words) > 2 or family == "me":
        raise Refusal(why, text("If someone is hurt or in danger: ", hint("emergency TEXT")))
    raise BadValue(why, meant or _ALL)


@command(
    "help",
    "help",
    "help 213",
    "help task assign",
    "help all",
    "help positions",
    "help psc",
    needs_incident=False,
)
def show_help(
    visit: Visit, command: Annotated[Topic, Kind("TEXT", _read_topic, free_text=True)] | None = None
) -> Text:
    """Show the commands for your position, or explain one."""
    if command is None:
        return _first_steps(visit)
    if isinstance(command, list):
        return _explained(command)
    if command == _ALL:
        more = text("\nFor one of them: ", hint("help task"))
        return _filled(text(bold("Commands"), ": "), essentials.families(CATALOG), more, ", ")
    return _positions(visit, command)


def _length(content: Text) -> int:
    return len(plain(spelled(content, with_slash)))


def _filled(head: Part, rows: Sequence[Part], foot: Part, separator: str = "\n") -> Text:
    """As many of the rows as fit."""
    room, kept = SCREEN - _length(text(head, foot)) - len(separator) - 1, []
    for row in rows:
        room -= _length(text(row)) + len(separator)
        if room < 0:
            break
        kept.append(row)
    cut = "…" if len(kept) < len(rows) and separator != "\n" else None
    return text(head, joined(separator, [*kept, cut]), foot)


def _row(command: Command) -> Text:
    usage = essentials.shortest_usage(CATALOG, command)
    return text(hint(usage), f" {essentials.purpose(command)}")


def _desk_of(visit: Visit) -> Clerk | None:
    """This channel's incident, or else the newest open one that knows the asker."""
    store, event = visit.store, visit.event
    channels = store.channels(event.platform, event.address.channel)
    here = [x for each in channels if not (x := store.get(Incident, each.incident_id)).closed_at]
    incidents = here or store.incidents(open_only=True, platform=event.platform)
    known = [x for x in incidents if store.file(x).person(event.platform, event.user.id)]
    return Clerk(store, visit.policy, (known or incidents)[-1], visit.now) if incidents else None


def _standing(clerk: Clerk, visit: Visit) -> tuple[str, list[Command]]:
    """Who the asker is here, and the commands that go with that."""
    person = clerk.file.person(visit.event.platform, visit.event.user.id)
    roles: dict[str, list[Command]] = {}
    exercise = clerk.file.one(Exercise) if is_exercise(clerk.incident) else None
    if person and exercise and person.id in exercise.controllers:
        roles["a controller"] = essentials.called(CATALOG, essentials.CONTROLLER)
    for position in clerk.staff.positions_of(person) if person else ():
        roles[position.title] = essentials.of_position(CATALOG, clerk.chart, position)
    if person and person.team:
        roles[f"on {person.team.label}"] = essentials.called(CATALOG, essentials.FIELD_TEAM)
    name = shorten(clerk.incident.name, 40)
    if not roles:
        first = essentials.called(CATALOG, ["mine" if person and person.on_duty else "checkin"])
        return f"You have no position in {name}.", first
    share = max(_MOST_OWN // len(roles), 2)
    own = [each for commands in roles.values() for each in commands[:share]]
    return f"You are {shorten(' and '.join(roles), 100)} in {name}.", own[:_MOST_OWN]


def _first_steps(visit: Visit) -> Text:
    clerk = _desk_of(visit)
    opening = "No incident is open.", essentials.called(CATALOG, ["open"])
    who, own = _standing(clerk, visit) if clerk else opening
    common = essentials.called(CATALOG, [*essentials.EVERYONE, "task", "checkout"])
    in_play = clerk and is_exercise(clerk.incident)
    foot = lines(
        "This is an exercise. For a real emergency, add real:yes." if in_play else None,
        "In a card's thread, leave out the id.",
        text("More: ", joined(", ", map(hint, ("help task", "help all", "cheatsheet")))),
    )
    rows = [_row(each) for each in {x.name: x for x in (*own, *common)}.values()]
    return _filled(text(bold(who), "\n"), rows, text("\n", foot))


def _explained(commands: list[Command]) -> Text:
    """The main one in full, and as much of the others as there is room for."""
    main = next((each for each in commands if each.shortest_name == each.family), None)
    main = main or (commands[0] if len(commands) == 1 else None)
    others = [each for each in commands if each is not main]
    if main and not others:
        return _in_full(main, len(main.examples))
    head = _in_full(main, 2) if main else ()
    usages = [hint(each.usage(options=False)) for each in others]
    more = text("For one of them: ", hint(f"help {others[0].name}"))
    for rows in (
        [text(usage, f" {x.summary}") for usage, x in zip(usages, others, strict=True)],
        [text(usage, f" {essentials.purpose(x)}") for usage, x in zip(usages, others, strict=True)],
        [*usages, more],
    ):
        if _length(lines(head, *rows)) <= SCREEN:
            return lines(head, *rows)
    verbs = [each.name.partition(" ")[2] if main else each.name for each in others]
    return _filled(lines(head, "Also: "), verbs, text("\n", more), ", ")


def _in_full(command: Command, examples: int) -> Text:
    head = lines(hint(command.usage()), command.summary, f"Who: {command.who}.")
    rows = [text("Example: ", hint(each)) for each in command.examples[:examples]]
    return _filled(text(head, "\n"), rows, None)


def _positions(visit: Visit, topic: str) -> Text:
    chart = visit.policy.chart
    staff = {x: [each for each in chart.positions.values() if each.section is x] for x in Section}
    if topic == _POSITIONS:
        rows = [text(bold(x.value), f": {', '.join(p.code for p in staff[x])}") for x in Section]
        return _filled(None, rows, text("\nFor their titles: ", hint("help logistics")))
    if position := chart.positions.get(topic):
        own = essentials.of_position(CATALOG, chart, position)
        own = own or essentials.called(CATALOG, ["mine"])
        head = lines(bold(position.title), *map(_row, own[:_MOST_OWN]))
        others = [each.shortest_name for each in own[_MOST_OWN:]]
        return _filled(text(head, "\nAlso: "), others, None, ", ") if others else head
    titles = [f"{each.code} ({each.title})" for each in staff[Section(topic)]]
    return _filled(text(bold(topic), ": "), titles, None, ", ")


@command("cheatsheet", "cheatsheet", "cheatsheet paper:a4", title="Cheat sheet")
def send_cheat_sheet(clerk: Clerk, *, paper: APaper = Paper.LETTER) -> Text:
    """Upload one page of commands, to print."""
    clerk.upload(Document("cheat-sheet.pdf", maker="cheat sheet", data=paper), text("Cheat sheet"))
    return text("cheat-sheet.pdf is on its way.")


@maker("cheat sheet")
def _cheat_sheet(paper: str) -> bytes:
    from bot.documents.cheat_sheet import cheat_sheet

    return cheat_sheet(CATALOG, standard_chart(), Paper(paper))
