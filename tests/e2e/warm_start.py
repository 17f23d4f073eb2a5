"""Imported once by the process from which bots are forked: the work that every start repeats."""

import gc
from contextlib import closing
from importlib import import_module

from tests.stage import STAFF, Stage
from tests.statement_cache import share_compiled_statements

for name in (
    "bot.cli",
    "bot.web",
    "bot.board",
    "bot.engine.service",
    "bot.adapters.slack.adapter",
    "bot.adapters.matrix.adapter",
    "tests.e2e.forked_bot",
):
    import_module(name)

share_compiled_statements()
with closing(Stage().open(**STAFF)) as stage:
    for typed in ("/213 log Cots", "/213 reply M-1 Yes from:Lee", "/task Pump", "/ics status"):
        stage.do(f"omar #operations {typed}")
    stage.record()

# Or each fork's first collection would copy every page.
gc.freeze()
