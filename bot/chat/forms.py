"""A command as a form to fill in, for those who would rather not learn its syntax."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

from bot.chat.binding import with_options_of
from bot.chat.declaration import Catalog, Command, Parameter
from bot.chat.events import Field
from bot.chat.ids import read_full_id
from bot.chat.line import Line
from bot.chat.refusal import BadValue, Refusal

# The field for the first line of a value that has a heading.
_HEADING = "_heading"


class FieldErrors(Refusal):
    def __init__(self, errors: dict[str, str]) -> None:
        super().__init__(*errors.values())
        self.errors = errors


@dataclass(frozen=True)
class Blank:
    """A command of which at most an item's id and some options have been given."""

    command: Command
    line: Line
    item: str | None

    @property
    def is_bare(self) -> bool:
        """Whether it was typed alone, and cannot run that way."""
        keys = {option.key for option in self.command.options}
        given = self.item or any(option.key in keys for option in self.line.options)
        return not given and self.needs_more

    @property
    def needs_more(self) -> bool:
        return any(each.required for each in self._asked)

    @property
    def _asked(self) -> tuple[Parameter, ...]:
        return (*self.command.arguments[1 if self.item else 0 :], *self.command.options)

    def fields(self, context: Any) -> tuple[Field, ...]:
        return tuple(field for each in self._asked for field in self._fields(each, context))

    def _fields(self, parameter: Parameter, context: Any) -> list[Field]:
        kind, option = parameter.kind, self.line.option(parameter.key)
        initial = option.value.text if option else parameter.initial
        menu = dict(kind.menu(context)) if kind.menu else {}
        if kind.menu and not (menu or initial or parameter.required):
            return []
        if menu and initial:
            menu.setdefault(initial, initial)
        main = Field(
            name=parameter.key,
            label=kind.caption or parameter.key.capitalize(),
            required=parameter.required and not kind.heading,
            long=kind.free_text,
            choices=tuple(menu.items()),
            initial=initial,
            hint=kind.hint,
        )
        if kind.heading:
            return [Field(name=parameter.key + _HEADING, label=kind.heading, required=True), main]
        return [main]

    def values(self, filled: Mapping[str, str], context: Any) -> dict[str, Any]:
        """Each field is read whole, so nothing in it can be taken for an option."""
        values, errors = {}, {}
        if self.item:
            first = self.command.arguments[0]
            values[first.name] = first.kind.read(self.item, context)
        for each in self._asked:
            parts = (filled.get(each.key + _HEADING, ""), filled.get(each.key, ""))
            typed = "\n".join(part.strip() for part in parts).strip()
            try:
                if typed.strip("| \n"):
                    values[each.name] = each.kind.read(typed, context)
                elif each.required:
                    errors[each.key + (_HEADING if each.kind.heading else "")] = "This is needed."
            except BadValue as bad:
                errors[each.key] = bad.with_advice()
        if errors:
            raise FieldErrors(errors)
        return values


def blank_of(line: Line, catalog: Catalog) -> Blank | None:
    """None if the line says more than a form can start from."""
    verbs = catalog.families.get(line.head.text, {})
    candidates = [*verbs.values(), *catalog.item_verbs.get(line.head.text, [])]
    words = [word.text for word in with_options_of(line, *candidates).words()]
    item = read_full_id(words[-1]) if words else None
    verb = " ".join(words[:-1] if item else words).lower()
    if item and not verb:
        on_items = catalog.item_verbs.get(line.head.text, [])
        command = next((each for each in on_items if each.id_prefix == item.prefix), None)
    else:
        command = verbs.get(verb)
    if command is None or (item and command.id_prefix != item.prefix):
        return None
    return Blank(command, with_options_of(line, command), str(item) if item else None)
