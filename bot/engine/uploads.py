"""Makes the files that the outbox uploads, where that holds up no command."""

import asyncio
import logging
from contextlib import ExitStack, closing
from dataclasses import replace
from io import BytesIO
from pathlib import PurePath

from bot.chat.events import File, Post, User
from bot.chat.text import text
from bot.clerk.letters import Document
from bot.clerk.makers import MAKERS
from bot.clerk.policy import Policy
from bot.clock import Clock
from bot.documents.paper import Paper
from bot.engine.worker import Worker
from bot.ics.attachments import Attachment, show_size
from bot.ics.incident import Incident
from bot.ics.restricted import WITHHELD
from storage.backend import Unavailable
from storage.database import Database
from storage.kinds.attachments import content_of
from storage.store import Store

log = logging.getLogger(__name__)


class Uploads:
    def __init__(self, database: Database, worker: Worker, policy: Policy, clock: Clock) -> None:
        self._policy, self._clock = policy, clock
        # A second connection to a database in memory would be to another database.
        self._worker = None if database.path or database.is_shared else worker
        self._location, self._own = database.location, ExitStack()
        self._opening = asyncio.Lock()

    def close(self) -> None:
        self._own.close()

    async def _reader(self) -> Worker:
        async with self._opening:
            if self._worker is None:
                database = await asyncio.to_thread(Database, self._location)
                self._own.callback(database.close)
                self._worker = self._own.enter_context(closing(Worker(database)))
            return self._worker

    async def fill(self, platform: str, incident_id: int, document: Document, post: Post) -> Post:
        """The post with its file, or else with the reason that there is none."""
        from bot.documents.binder import CannotExport

        try:
            file = await (await self._reader()).read(
                lambda store: self._make(store, platform, incident_id, document, post)
            )
        except Unavailable:
            raise
        except CannotExport as error:
            why = str(error)
        except Exception:
            log.exception("Cannot make %s", document.name)
            why = "Something went wrong in the bot."
        else:
            size, most = len(file.data or b""), self._policy.most_file_bytes
            if size <= most or document.attachment:
                return replace(post, file=file, alerts=())
            why = (
                f"It is {show_size(size)}, and the limit is {show_size(most)}. "
                f"Whoever runs the bot can write it with: icsbot export {document.export}"
            )
        return replace(post, text=text(f"⚠️ I could not send {document.name}. {why}"))

    def _make(
        self, store: Store, platform: str, incident_id: int, document: Document, post: Post
    ) -> File:
        from bot.documents.binder import Binder, CannotExport
        from bot.documents.exports import Order, export_named
        from bot.documents.forms.form import Choice

        binder = Binder(store, self._policy, store.get(Incident, incident_id), self._clock.now())
        if isinstance(post.to, User) and (reader := binder.file.person(platform, post.to.id)):
            binder.open_to(reader)
        if document.attachment and (kept := store.find(Attachment, document.attachment)):
            name = binder.read(kept.name)
            if kept.restricted and name == WITHHELD:
                raise CannotExport("It is restricted.")
            return File(name, content_of(store, kept))
        if document.maker:
            return File(document.name, MAKERS[document.maker](binder.read_all(document.data)))
        out, paper, suffix = BytesIO(), Paper(document.paper), PurePath(document.name).suffix
        period = binder.period_named(document.period) if document.period else None
        order = Order(Choice(document.subject, period), paper, suffix, blank=document.blank)
        export_named(document.export).write(binder, order, out)
        return File(document.name, out.getvalue())
