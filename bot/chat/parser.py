"""Decides which command a line is. A word is a verb only where the rest fits it."""

from contextlib import suppress
from typing import Any

from bot.chat.binding import Binding, Misfit, bind, with_options_of
from bot.chat.declaration import Catalog, Command
from bot.chat.ids import Id, read_full_id
from bot.chat.line import Line, Word
from bot.chat.refusal import Refusal, nearest


def parse(line: Line, catalog: Catalog, context: Any, thread: str | None = None) -> Binding:
    """`thread` is the id of the item in whose thread the line was typed."""
    return _Parser(line, catalog, context, read_full_id(thread or "")).parse()


class _Parser:
    def __init__(self, line: Line, catalog: Catalog, context: Any, thread: Id | None) -> None:
        self.line, self.catalog, self.context, self.thread = line, catalog, context, thread
        self.head = line.head.text
        self.verbs = catalog.families.get(self.head, {})
        self.on_items = catalog.item_verbs.get(self.head, [])
        # Options may stand before the verb, so look past those of every command it could be.
        self.words = with_options_of(line, *self.verbs.values(), *self.on_items).words()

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
        raise Refusal(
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
        if first and (command := self.verbs.get(first.text.lower())):
            try:
                return self._bind(command, verbs=1)
            except Misfit:
                if len(self.words) == 1 or self._named(1) or not self._takes_prose(default):
                    raise
        elif first:
            self._refuse_near_verb(first, default)
        if default is None:
            raise Refusal(f"“{self.head}” needs one of: {', '.join(self.verbs)}.")
        try:
            return self._bind(default, verbs=0)
        except Misfit:
            self._refuse_missing_add()
            raise

    @staticmethod
    def _takes_prose(command: Command | None) -> bool:
        return command is not None and any(each.kind.free_text for each in command.arguments)

    def _refuse_near_verb(self, first: Word, default: Command | None) -> None:
        """`/task asign T-4 Alpha` must not become a new task."""
        typed, named = first.text.lower(), self._named(1)
        meant = nearest(typed, [verb for verb in self.verbs if verb])
        if meant and (not self._takes_prose(default) or self._clearly(self.verbs[meant])):
            corrections = [self.line.replacing(first.start, first.end, meant)]
        elif named and typed in self.catalog.first_words and self._acts_on(named):
            if typed not in self.catalog.item_verbs:
                bare = self.line.replacing(1, first.start, "ics ")
                raise Refusal(f"“{typed}” is a command of its own.", corrections=[bare])
            raise self._wrong_verb(typed, named)
        else:
            return
        if default and self._takes_prose(default) and " " in default.name:
            explicit = default.name.split()[1]
            corrections.append(self.line.replacing(first.start, first.start, f"{explicit} "))
        raise Refusal(f"“{self.head}” has no verb “{first.text}”.", corrections=corrections)

    def _clearly(self, command: Command) -> bool:
        """Whether what follows a misspelt verb can hardly be the text of something new."""
        try:
            binding = bind(command, self.line, self.context, verbs=1)
        except Misfit:
            return bool(command.id_prefix and self._named(1))
        return not command.arguments or binding.unmistakable(self.context)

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
