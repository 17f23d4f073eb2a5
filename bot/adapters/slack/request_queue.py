"""Takes slash commands and clicks: keeps each, lets it be acknowledged, and runs it in its turn."""

import asyncio
import re
from collections.abc import Awaitable
from html import unescape

from bot.adapters.slack.forms import NOT_RECORDED, Forms
from bot.adapters.slack.inbox import Batch, Inbox
from bot.adapters.slack.intake import Intake
from bot.adapters.slack.outlet import SlackOutlet
from bot.adapters.slack.reading import Reader
from bot.adapters.slack.request import Request
from bot.chat.text import lines, text, verbatim

# Only these are worth asking the engine for a form: "/213", "/ics team add", "/task incident:…".
_MAY_BE_BARE = re.compile(r"/\w+(\s+/?\w+){0,2}(\s+incident:.*)?", re.IGNORECASE)


class RequestQueue:
    def __init__(
        self, inbox: Inbox, intake: Intake, reader: Reader, forms: Forms, outlet: SlackOutlet
    ) -> None:
        self._inbox, self._intake, self._reader = inbox, intake, reader
        self._forms, self._outlet = forms, outlet
        # So that a crowd's questions to the engine do not stand before the inbox's next commit.
        self._asking = asyncio.Lock()

    async def resume(self) -> None:
        for request, batch in await self._inbox.left_over():
            self._intake.begin(self._run(request, batch, None))

    def take(self, request: Request) -> Awaitable[bool]:
        """It may be acknowledged once this has been awaited. False if it could not be kept."""
        batch, has_form = self._inbox.add(request), None
        if _MAY_BE_BARE.fullmatch(request.text):
            has_form = asyncio.Future[bool]()
            self._intake.begin(self._offer_form(request, batch, has_form))
        self._intake.begin(self._run(request, batch, has_form))
        self._intake.begin(self._own_up(request, batch))
        return asyncio.shield(batch.kept)

    async def _own_up(self, request: Request, batch: Batch) -> None:
        if not await asyncio.shield(batch.kept):
            typed = text("You typed: ", verbatim(unescape(request.text)))
            await self._outlet.whisper(request, lines(text("⚠️ ", NOT_RECORDED), typed))

    async def _run(
        self, request: Request, batch: Batch, has_form: asyncio.Future[bool] | None
    ) -> None:
        async with self._intake.turn_of(request.user):
            if await asyncio.shield(batch.kept) and not (has_form and await has_form):
                await self._inbox.lull()
                await self._intake.record(await self._reader.request(request))
        self._inbox.finish_one(batch)

    async def _offer_form(
        self, request: Request, batch: Batch, has_form: asyncio.Future[bool]
    ) -> None:
        """Out of turn, since Slack opens a form only within three seconds."""
        form = None
        try:
            if await asyncio.shield(batch.kept):
                async with self._asking:
                    form = await self._forms.if_bare(request)
        finally:
            if not has_form.done():
                has_form.set_result(form is not None)
        if form:
            await self._forms.show(request, form)
