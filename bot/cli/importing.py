"""`icsbot import`."""

from contextlib import closing
from datetime import datetime
from pathlib import Path
from typing import Annotated

import typer

from bot.chat.events import File
from bot.chat.refusal import Refusal
from bot.chat.spelling import with_slash
from bot.chat.text import plain, spelled
from bot.cli.options import Db, Failure, IncidentName, chosen_incident, configured
from bot.clock import SystemClock
from storage.database import Database
from storage.store import Store

cli = typer.Typer()


@cli.command("import")
def import_(
    file: Path,
    db: Db = None,
    incident: IncidentName = None,
    restricted: Annotated[
        bool, typer.Option("--restricted", help="Send a 213's text only by direct message.")
    ] = False,
) -> None:
    """Read in a radio 213, a roster, a calendar, a map or injects.

    The kind is told from the content. The bot may be running.
    """
    from bot.commands import catalog
    from bot.engine.operator import import_file

    # The kinds of file declare themselves. That is slow, so not while the database is locked.
    catalog()
    settings = configured()
    policy = settings.policy()
    try:
        with file.open("rb") as opened:
            arrived = File(file.name, opened.read(policy.most_file_bytes + 1))
    except OSError as error:
        raise Failure(f"Cannot read {file}: {error.strerror}.") from None
    try:
        with (
            closing(Database(db or settings.icsbot_db, create=False)) as database,
            database.transaction() as store,
        ):
            chosen = chosen_incident(store, incident)
            answer = import_file(store, policy, chosen, _now(store), arrived, restricted)
    except Refusal as refusal:
        raise Failure(str(refusal)) from None
    print(plain(spelled(answer, with_slash)))


def _now(store: Store) -> datetime:
    """Between two replays, a drill's own clock stands where the first left it."""
    from bot.adapters.local.chat import PLATFORM
    from bot.adapters.local.replay import ENDED_AT

    remembered, latest = store.recall(PLATFORM, ENDED_AT), store.last_recorded()
    ended = datetime.fromisoformat(remembered) if remembered else None
    return ended if ended and latest and latest <= ended else SystemClock().now()
