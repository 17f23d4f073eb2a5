"""The kinds of value that resources take: counts, money, kinds and names."""

import re
from collections.abc import Sequence
from decimal import Decimal
from typing import Annotated, Any

from bot.chat.declaration import Kind
from bot.chat.refusal import BadValue
from bot.commands.values import one_of, read_name
from bot.ics.resources import ResourceKind

_MOST = 1_000_000
_COUNT = re.compile(r"x?([0-9]{1,3}(?:,[0-9]{3})+|[0-9]{1,12})x?", re.IGNORECASE)
_MONEY = re.compile(r"[$€£]?((?:[0-9]{1,3}(?:,[0-9]{3}){1,3}|[0-9]{1,12})(?:\.[0-9]{1,2})?)")


def read_count(typed: str, context: Any = None, least: int = 1) -> int:
    found = _COUNT.fullmatch("1" if typed.lower() in ("a", "an", "one") else typed)
    count = int(found[1].replace(",", "")) if found else None
    if count is None or not least <= count <= _MOST:
        raise BadValue(f"A quantity is a whole number from {least} to {_MOST:,}, not “{typed}”.")
    return count


def take_count(words: Sequence[str], context: Any) -> int:
    return int(words[0].lower() in ("a", "an", "one") or bool(re.match(r"[-x]?\d", words[0])))


def _read_money(typed: str, context: Any) -> int:
    if found := _MONEY.fullmatch(typed):
        return int(Decimal(found[1].replace(",", "")) * 100)
    raise BadValue(f"“{typed}” is not an amount such as 1200 or 1,249.50.")


def read_thing(typed: str, context: Any = None) -> str:
    return read_name(re.sub(r'^["“](.*)["”]$', r"\1", typed.strip()))


_KINDS = {each.value: each for each in ResourceKind} | {
    **dict.fromkeys(("people", "personnel", "staff"), ResourceKind.PERSON),
    **dict.fromkeys(("crews", "team"), ResourceKind.CREW),
    **dict.fromkeys(("vehicles", "boat", "aircraft"), ResourceKind.VEHICLE),
    "supply": ResourceKind.SUPPLIES,
}

Count = Annotated[int, Kind("N", read_count, take=take_count, caption="Quantity", telling=True)]
Money = Annotated[int, Kind("N", _read_money, telling=True)]
AKind = Annotated[ResourceKind, one_of(_KINDS, "|".join(ResourceKind))]
Thing = Annotated[str, Kind("TEXT", read_thing, free_text=True)]
