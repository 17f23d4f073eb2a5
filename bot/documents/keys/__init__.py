"""The keys of `export json` beyond the core, a module for each family. Importing one adds them."""

from collections.abc import Callable
from datetime import datetime
from functools import cache
from importlib import import_module
from pkgutil import iter_modules
from typing import Any

from bot.ics.incident import Incident
from bot.ics.items import Item
from storage.incident_file import IncidentFile

Json = dict[str, Any]
Writer = Callable[[Incident, IncidentFile, datetime], Any]

_WRITERS: dict[str, Writer] = {}


def key(name: str) -> Callable[[Writer], Writer]:
    return lambda writer: _WRITERS.setdefault(name, writer)


@cache
def all_keys() -> dict[str, Writer]:
    for module in iter_modules(__path__, f"{__name__}."):
        import_module(module.name)
    return dict(sorted(_WRITERS.items()))


def item_keys(item: Item) -> Json:
    return {
        "id": item.ref,
        "status": item.status,
        "entered_by": item.author.name,
        "created": item.created_at,
        "finished": item.finished_at,
    }
