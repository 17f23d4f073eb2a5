"""Where command modules declare their commands and timer handlers."""

from collections.abc import Callable, Sequence
from typing import TypeVar

from bot.chat.declaration import Catalog, Command, read_signature
from bot.chat.text import Text
from bot.clerk.clerk import Clerk
from bot.clerk.restriction import sealing
from storage.bookkeeping import Timer

Handler = TypeVar("Handler", bound=Callable[..., Text])
TimerHandler = Callable[[Clerk, Timer], None]

CATALOG = Catalog()
TIMER_HANDLERS: dict[str, TimerHandler] = {}


def command(
    name: str,
    *examples: str,
    also: Sequence[str] = (),
    who: str = "Anyone",
    title: str | None = None,
    needs_incident: bool = True,
) -> Callable[[Handler], Handler]:
    """The handler's docstring is the command's help, and its signature the command's grammar.

    It is given a `Clerk`, or a `Visit` if it needs no incident, and returns the answer.
    """

    def declare(handler: Handler) -> Handler:
        summary = " ".join((handler.__doc__ or "").split())
        arguments, options = read_signature(handler)
        declared = Command(
            name=name,
            spellings=tuple(also),
            title=title or name.capitalize(),
            summary=summary,
            who=who,
            examples=examples,
            handler=sealing(handler, arguments, options),
            arguments=arguments,
            options=options,
            needs_incident=needs_incident,
        )
        CATALOG.add(declared)
        return handler

    return declare


def on_timer(kind: str) -> Callable[[TimerHandler], TimerHandler]:
    """The timer is spent unless its handler sets `fire_at` again."""

    def declare(handler: TimerHandler) -> TimerHandler:
        TIMER_HANDLERS[kind] = handler
        return handler

    return declare
