"""Where command modules declare their commands and timer handlers."""

from collections.abc import Callable, Sequence
from datetime import datetime
from functools import wraps
from typing import Any, TypeVar

from bot.chat.declaration import Catalog, Command, read_signature
from bot.chat.text import Text, lines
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
            handler=sealing(_backdating(handler), arguments, options),
            arguments=arguments,
            options=options,
            needs_incident=needs_incident,
        )
        CATALOG.add(declared)
        return handler

    return declare


def _backdating(handler: Callable[..., Text]) -> Callable[..., Text]:
    @wraps(handler)
    def timed(clerk: Any, **values: Any) -> Text:
        if not isinstance(when := values.get("when"), datetime):
            return handler(clerk, **values)
        clerk.happened = when
        times = f"Timed {clerk.when(when)}, and entered at {clerk.when(clerk.now)}."
        return lines(handler(clerk, **values), times)

    return timed


def on_timer(kind: str) -> Callable[[TimerHandler], TimerHandler]:
    """The timer is spent unless its handler sets `fire_at` again."""

    def declare(handler: TimerHandler) -> TimerHandler:
        TIMER_HANDLERS[kind] = handler
        return handler

    return declare
