"""A command is declared once. The parser, help, completion and the reference all read this."""

import inspect
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass
from typing import Annotated, Any, get_args, get_origin, get_type_hints

from bot.chat.ids import FULL_ID
from bot.chat.text import Text
from bot.chat.times import LENGTH_PHRASE, TIME_PHRASE

_PHRASES = {"TIME": TIME_PHRASE, "HHMM": TIME_PHRASE, "LENGTH": LENGTH_PHRASE, "ID": FULL_ID}


def _one_word(words: Sequence[str], context: Any) -> int:
    return 1


@dataclass(frozen=True)
class Kind:
    """How to read one sort of value. `context` is whatever the handler is given."""

    # What stands for it after an option's key in help.
    label: str
    # Raises BadValue.
    read: Callable[[str, Any], Any]
    # How many of the next words it takes; 0 when they do not look like this kind.
    take: Callable[[Sequence[str], Any], int] = _one_word
    # Whether the words can be nothing else, so that the word before them is a verb.
    unmistakable: Callable[[str, Any], bool] = lambda words, context: False
    # What could be meant, likeliest first.
    choices: Callable[[Any], Iterable[str]] = lambda context: ()
    # What stands for it as an argument in help, where the parameter's name would say too little.
    shape: str = ""
    # Takes the rest of the line as it was typed.
    free_text: bool = False
    # Like free text, it is sealed where its command is restricted.
    personal: bool = False
    # Takes several values with commas between.
    is_list: bool = False
    # A pattern for values that need no quotes as an option, though they hold spaces.
    spans: str | None = None
    # As an option, it may be typed with any of these keys too.
    keys: tuple[str, ...] = ()
    # A value of this kind after its key is hardly chance, even where the colon is amiss.
    telling: bool = False
    # For an item's id: the prefix, or "" for any item.
    id_prefix: str | None = None
    # In a form: each value that can be picked, with its label.
    menu: Callable[[Any], Iterable[tuple[str, str]]] | None = None
    # In a form: the field's label if not the parameter's name, and a line of help under it.
    caption: str | None = None
    hint: str | None = None
    # In a form: the label of a field of its own for the value's first line.
    heading: str | None = None

    @property
    def phrases(self) -> str | None:
        """`spans`, or those of every kind whose label says that it is a time, a length or an id."""
        return self.spans or next(filter(None, map(_PHRASES.get, self.label.split("|"))), None)


@dataclass(frozen=True)
class Parameter:
    # The handler's name for it; `from_` is typed `from`.
    name: str
    kind: Kind
    required: bool
    # Its default, where that is a number.
    initial: str | None = None

    @property
    def key(self) -> str:
        return self.name.rstrip("_")

    @property
    def is_name(self) -> bool:
        """What something will be called, which unlike text cannot be mended afterwards."""
        return self.name == "name"

    @property
    def keys(self) -> tuple[str, ...]:
        return tuple(dict.fromkeys([self.key, *self.kind.keys]))

    @property
    def placeholder(self) -> str:
        return "ID" if self.kind.id_prefix is not None else self.key.upper()


@dataclass(frozen=True)
class Command:
    name: str
    # Other ways to type it. A spelling of one word is what its family does without a verb.
    spellings: tuple[str, ...]
    # Heads its form.
    title: str
    summary: str
    who: str
    examples: tuple[str, ...]
    handler: Callable[..., Text]
    arguments: tuple[Parameter, ...]
    options: tuple[Parameter, ...]
    needs_incident: bool

    @property
    def family(self) -> str:
        return self.name.split()[0]

    @property
    def id_prefix(self) -> str | None:
        """The kind of item that it acts on, if it does."""
        return self.arguments[0].kind.id_prefix if self.arguments else None

    @property
    def shortest_name(self) -> str:
        return self.family if self.family in self.spellings else self.name

    def usage(self, *, options: bool = True) -> str:
        words = [self.shortest_name]
        for each in self.arguments:
            shown = each.kind.shape or each.placeholder
            words.append(shown if each.required else f"[{shown}]")
        if options:
            words += [f"[{each.key}:{each.kind.label}]" for each in self.options]
        return " ".join(words)


def read_signature(
    handler: Callable[..., Text],
) -> tuple[tuple[Parameter, ...], tuple[Parameter, ...]]:
    """After the context, positional parameters are arguments and keyword-only ones options."""
    hints = get_type_hints(handler, include_extras=True)
    arguments: list[Parameter] = []
    options: list[Parameter] = []
    for each in list(inspect.signature(handler).parameters.values())[1:]:
        initial = str(each.default) if type(each.default) is int else None
        required = each.default is each.empty
        parameter = Parameter(each.name, _kind_in(hints[each.name]), required, initial)
        (options if each.kind is each.KEYWORD_ONLY else arguments).append(parameter)
    return tuple(arguments), tuple(options)


def _kind_in(hint: Any) -> Kind:
    for member in (hint, *get_args(hint)):
        if get_origin(member) is Annotated and isinstance(kind := get_args(member)[1], Kind):
            return kind
    raise TypeError(f"{hint} is not annotated with a Kind")


class Catalog:
    """Every command, by each of its spellings."""

    def __init__(self) -> None:
        self.commands: list[Command] = []
        # Family, then verb. The verb "" is what the family does without one.
        self.families: dict[str, dict[str, Command]] = {}
        # The commands on an item, by the verb that is enough in its thread.
        self.item_verbs: dict[str, list[Command]] = {}

    def add(self, command: Command) -> None:
        self.commands.append(command)
        for spelling in (command.name, *command.spellings):
            family, _, verb = spelling.partition(" ")
            if self.families.setdefault(family, {}).setdefault(verb, command) is not command:
                raise ValueError(f"two commands are spelt {spelling!r}")
            if verb and command.id_prefix:
                self.item_verbs.setdefault(verb, []).append(command)

    @property
    def first_words(self) -> list[str]:
        return list(dict.fromkeys([*self.families, *self.item_verbs]))

    def in_family(self, family: str) -> list[Command]:
        return list({each.name: each for each in self.families.get(family, {}).values()}.values())
