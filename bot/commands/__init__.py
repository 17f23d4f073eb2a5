"""A module or package for each family of commands. Importing one declares what it holds.

These modules declare no command and import no family. They are what the families share:

- kinds of parameter: `values` (text, numbers, times), `references` (items, positions, people,
  teams) and `lateness` (`when:`, for paper traffic that is entered afterwards);
- `phrases`, the wording of lists and cards; `holders`, who has something and how to reach them;
- mechanisms: `overdue` (due times), `handing` (who is told), `approvals` and `notes`.
"""

from functools import cache
from importlib import import_module
from pkgutil import walk_packages

from bot.chat.declaration import Catalog
from bot.clerk.registry import CATALOG, TIMER_HANDLERS, TimerHandler


@cache
def catalog() -> Catalog:
    for module in walk_packages(__path__, f"{__name__}."):
        import_module(module.name)
    return CATALOG


def timer_handlers() -> dict[str, TimerHandler]:
    catalog()
    return TIMER_HANDLERS
