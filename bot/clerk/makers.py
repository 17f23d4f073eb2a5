"""Files that are made from what a handler has prepared, once its transaction is over."""

from collections.abc import Callable
from typing import Any

Maker = Callable[[Any], bytes]

MAKERS: dict[str, Maker] = {}


def maker(name: str) -> Callable[[Maker], Maker]:
    """It is given the `data` of a `Document` that names it, on a thread of its own."""

    def declare(make: Maker) -> Maker:
        MAKERS[name] = make
        return make

    return declare
