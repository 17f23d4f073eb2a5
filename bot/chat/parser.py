"""Decides which command a line is. A word is a verb only where the rest fits it."""

import re
from contextlib import suppress
from dataclasses import replace
from typing import Any

from bot.chat.binding import Binding, LeftOver, Misfit, bind, with_options_of
from bot.chat.declaration import Catalog, Command
from bot.chat.ids import FULL_ID, Id, read_full_id, read_id
from bot.chat.line import Line, Word
from bot.chat.refusal import Refusal, nearest_verb
from bot.chat.text import hint, text

_AN_ID = re.compile(rf"(?<!\S){FULL_ID}(?![^\s.,:;!|])")


def parse(line: Line, catalog: Catalog, context: Any, thread: str | None = None) -> Binding:
    """`thread` is the id of the item in whose thread the line was typed."""
    return _Parser(line, catalog, context, read_full_id(thread or "")).parse()


class _Parser:
    def __init__(self, line: Line, catalog: Catalog, context: Any, thread: Id | None) -> None:
        self.line, self.catalog, self.context, self.thread = line, catalog, context, thread
        self.head = line.head.text
        self.verbs = catalog.families.get(self.head, {})
        self.on_items = catalog.item_verbs.get(self.head, [])
        self.words = self._words()
        if spaced := self._spaced_ids():
            self.line = replace(line, unbroken=(*line.unbroken, *spaced))
            self.words = self._words()

    def _words(self) -> list[Word]:
        # Options may stand before the verb, so look past those of every command it could be.
        return with_options_of(self.line, *self.verbs.values(), *self.on_items).words()

    def _spaced_ids(self) -> list[str]:
        """`M 1` is an id only where one is expected: `!note C 130 is landing` is about a plane."""
        verb = self.verbs.get(self.words[0].text.lower()) if self.words else None
        commands = [verb] if verb else [*self.on_items, *filter(None, [self.verbs.get("")])]
        following = self.words[1:] if verb else self.words
        found = _AN_ID.match(self.line.typed, following[0].start) if following else None
        item = read_full_id(found[0]) if found else None
        if not (found and item and any(x.id_prefix in ("", item.prefix) for x in commands)):
            return []
        may_be_text = self.thread and any(map(self._takes_prose, commands))
        if may_be_text and self.thread and self.thread.prefix != item.prefix:
            return []
        return _AN_ID.findall(self.line.typed, found.start())[:2]

    def parse(self) -> Binding:
        # `close` is both: the item's in its thread or with its id, and otherwise the incident's.
        about_an_item = self._named(0) or (self.thread and not self.line.via_ics)
        if self.on_items and (about_an_item or not self.verbs):
            return self._bare_verb()
        return self._family()

    def _named(self, place: int) -> Id | None:
        return read_full_id(self.words[place].text) if place < len(self.words) else None

    def _bare_verb(self) -> Binding:
        """`!reply …`: the id, or else the thread, says which family is meant."""
        named, thread = self._named(0), self.thread
        fitting = {command.id_prefix: command for command in self.on_items}
        ours = fitting.get(thread.prefix) if thread else None
        if named and ours and named != thread:
            with suppress(Misfit):
                return self._in_another_thread(ours, named, fitting.get(named.prefix))
        if item := named or thread:
            if item.prefix not in fitting:
                raise self._wrong_verb(self.head, item)
            return self._bind(fitting[item.prefix], verbs=0)
        # `reply` is also a way to add a note to a task, but it is a message's own verb.
        owners = [x for x in self.on_items if x.name.endswith(f" {self.head}")] or self.on_items
        if len(owners) == 1:
            return self._bind(owners[0], verbs=0)
        at = self.line.head.end
        raise Misfit(
            "Which one? Outside its thread, give the whole id, such as M-1 or T-1.",
            corrections=[self.line.replacing(at, at, " ID")],
        )

    def _in_another_thread(self, ours: Command, named: Id, theirs: Command | None) -> Binding:
        """`!note T-2 is next door` in T-1's thread could be about either."""
        binding = bind(ours, self.line, self.context, implied=str(self.thread))
        if theirs is None:
            return binding
        bind(theirs, self.line, self.context)
        head = self.line.head
        raise Refusal(
            f"This is the thread of {self.thread}. Is that for {self.thread} or for {named}?",
            corrections=[
                self.line.replacing(head.end, head.end, f" {self.thread}"),
                self.line.replacing(head.start, head.start, f"{theirs.family} "),
            ],
        )

    def _family(self) -> Binding:
        first = self.words[0] if self.words and not self.words[0].quoted else None
        default = self.verbs.get("")
        verb = first.text.lower().rstrip(".!" if len(self.words) == 1 else "") if first else ""
        if verb and (command := self.verbs.get(verb)):
            try:
                return self._bind(command, verbs=1)
            except Misfit:
                if self._can_only_be(command) or not self._takes_prose(default):
                    raise
        elif first:
            self._refuse_id_first(first, default)
            self._refuse_near_verb(first, default)
        if default is None:
            raise Refusal(f"“{self.head}” needs one of: {', '.join(self.verbs)}.")
        try:
            return self._bind(default, verbs=0)
        except Misfit as misfit:
            self._refuse_missing_add()
            if isinstance(misfit, LeftOver) and not default.arguments:
                misfit.why = text(misfit.why, self._other_verbs(default))
            raise

    def _other_verbs(self, default: Command) -> str | None:
        others = (x.name.split()[-1] for x in self.catalog.in_family(self.head) if x is not default)
        return f"\nIts verbs: {listed}." if (listed := ", ".join(others)) else None

    @staticmethod
    def _takes_prose(command: Command | None) -> bool:
        return command is not None and any(each.kind.free_text for each in command.arguments)

    def _can_only_be(self, command: Command) -> bool:
        """Whether a verb that the rest does not fit is a verb all the same."""
        only_a_number = len(self.words) == 2 and read_id(self.words[1].text)
        if len(self.words) == 1 or self._named(1) or only_a_number:
            return True
        # `/task assign Alpha T-2`.
        last = self._named(len(self.words) - 1)
        is_short = len(self.words) <= 2 * len(command.arguments)
        fits = last is not None and last.prefix == command.id_prefix
        return fits and is_short and not self._takes_prose(command)

    def _refuse_id_first(self, first: Word, default: Command | None) -> None:
        """`/task T-2 done` must not become a new task."""
        item = self._named(0)
        if not (item and self._acts_on(item)):
            return
        if len(self.words) == 1:
            mended = self.line.replacing(1, first.end, f"ics show {item}")
        elif (verb := self.words[1]).text.lower().rstrip(".,:") in self.verbs:
            mended = self.line.replacing(first.start, verb.end, f"{verb.text.rstrip('.,:')} {item}")
        else:
            return
        corrections = [mended, *self._as_text(first, default)]
        raise Refusal("The verb comes before the id.", corrections=corrections)

    def _as_text(self, first: Word, default: Command | None) -> list[str]:
        """The line with the explicit verb, for whoever did mean it as something new."""
        if not (default and self._takes_prose(default) and " " in default.name):
            return []
        return [self.line.replacing(first.start, first.start, f"{default.name.split()[1]} ")]

    def _refuse_near_verb(self, first: Word, default: Command | None) -> None:
        """`/task asign T-4 Alpha` must not become a new task."""
        typed, named = first.text.lower(), self._named(1)
        meant = nearest_verb(typed, [verb for verb in self.verbs if verb])
        why = f"“{self.head}” has no verb “{first.text}”."
        if meant and (not self._takes_prose(default) or self._clearly(self.verbs[meant])):
            corrections = [self.line.replacing(first.start, first.end, meant)]
        elif named and typed in self.catalog.first_words and self._acts_on(named):
            if typed not in self.catalog.item_verbs:
                bare = self.line.replacing(1, first.start, "ics ")
                raise Refusal(f"“{typed}” is a command of its own.", corrections=[bare])
            raise self._wrong_verb(typed, named)
        elif typed in ("list", "show") and len(self.words) == 1 and self._takes_prose(default):
            # `/ics emergency list` must call nobody out.
            raise Refusal(why, text("See ", hint(f"help {self.head}"), "."))
        else:
            return
        raise Refusal(why, corrections=[*corrections, *self._as_text(first, default)])

    def _clearly(self, command: Command) -> bool:
        """Whether what follows a misspelt verb can hardly be the text of something new."""
        try:
            binding = bind(command, self.line, self.context, verbs=1)
        except Misfit:
            return bool(command.id_prefix and self._named(1))
        # `/ics hazard cleared 1`. Not so `/ics emergency Rack 2`, where the number could be an id.
        by_number = [each.kind.label for each in command.arguments] == ["N"]
        return by_number or not command.arguments or binding.unmistakable(self.context)

    def _acts_on(self, item: Id) -> bool:
        return any(command.id_prefix == item.prefix for command in self.verbs.values())

    def _refuse_missing_add(self) -> None:
        """`/230 1400 Briefing`."""
        if not self.words or "add" not in self.verbs:
            return
        with suppress(Misfit):
            bind(self.verbs["add"], self.line, self.context)
            at = self.line.head.end
            raise Refusal("“add” is missing.", corrections=[self.line.replacing(at, at, " add")])

    def _wrong_verb(self, verb: str, item: Id) -> Refusal:
        commands = (each for each in self.catalog.commands if each.id_prefix == item.prefix)
        verbs = ", ".join(command.name.split()[-1] for command in commands)
        return Refusal(f"{item} cannot take “{verb}”.", verbs and f"It takes: {verbs}.")

    def _bind(self, command: Command, verbs: int) -> Binding:
        """In an item's thread its id is implied, so a number there begins the text."""
        thread = self.thread
        readings: list[str | None] = [None]
        if thread and command.id_prefix in ("", thread.prefix):
            readings.insert(1 if self._named(verbs) else 0, str(thread))
            if self._named(verbs) and command.arguments[-1].kind.free_text:
                readings.pop()
        misfits = []
        for implied in readings:
            try:
                return bind(command, self.line, self.context, verbs=verbs, implied=implied)
            except Misfit as misfit:
                misfits.append(misfit)
        raise misfits[0]
