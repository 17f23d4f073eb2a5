"""A module for each family of forms. Importing one declares what it holds."""

from functools import cache
from importlib import import_module
from pkgutil import iter_modules

from bot.documents.forms.form import FORMS, Form


@cache
def all_forms() -> dict[str, Form]:
    for module in iter_modules(__path__, f"{__name__}."):
        import_module(module.name)
    return dict(sorted(FORMS.items()))
