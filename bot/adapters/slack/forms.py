"""Opens the engine's forms as modals, and hands back what is filled in."""

import json
import logging
from collections.abc import Callable
from dataclasses import replace
from html import escape, unescape

from bot.adapters.slack import modals
from bot.adapters.slack.api import Json, WebApi
from bot.adapters.slack.errors import Refused
from bot.adapters.slack.outlet import SlackOutlet
from bot.adapters.slack.reading import Reader
from bot.adapters.slack.request import Request
from bot.chat.adapter import Host, Throttled
from bot.chat.events import Form
from bot.chat.text import hint, text

log = logging.getLogger(__name__)

NOT_RECORDED = "I cannot write to my database, so nothing was recorded. Please try again."


def opener(view: Json) -> Request:
    """What opened the modal. Slack keeps it, so a modal outlives a restart."""
    return Request.from_json(json.loads(view["private_metadata"]))


class Forms:
    def __init__(self, api: WebApi, host: Host, reader: Reader, outlet: SlackOutlet) -> None:
        self._api, self._host, self._reader, self._outlet = api, host, reader, outlet

    async def if_bare(self, request: Request) -> Form | None:
        return await self._host.form(await self._reader.request(request))

    async def open(self, request: Request, fill: Callable[[Form], Form] = lambda x: x) -> bool:
        """False if there is no such form now. The command's own answer then says why."""
        form = await self._host.form(replace(await self._reader.request(request), fields={}))
        if form:
            await self.show(request, fill(form))
        return form is not None

    async def show(self, request: Request, form: Form) -> None:
        # A key of its own, since a restart can run the bare command while the form stands open.
        command = escape(form.command, quote=False)
        submission = replace(request, key=f"form:{request.key}", text=command)
        view = modals.view(form, json.dumps(submission.to_json()))
        try:
            await self._api.call("views.open", trigger_id=request.key, view=view)
        except (Refused, Throttled, ConnectionError) as error:
            log.warning("Cannot open a form: %s", error)
            family = unescape(request.text)[1:].removeprefix("ics ").split()[0]
            advice = text("Please try again, or type it all: see ", hint(f"help {family}"))
            await self._outlet.whisper(request, text("⚠️ Slack did not open the form. ", advice))

    async def submit(self, view: Json) -> dict[str, str]:
        """The errors, by block id. With none, it is recorded."""
        request = opener(view)
        request = replace(request, asker=replace(request.asker, at=self._api.now()))
        fields = modals.filled(view)
        mentions = await self._reader.directory.typed_mentions("\n".join(fields.values()))
        event = replace(await self._reader.request(request), fields=fields, mentions=mentions)
        try:
            errors = await self._host.submit(event)
        except Exception as error:
            log.error("Cannot record a form: %r", error)
            errors = {"": NOT_RECORDED}
        return modals.on_fields(view, errors)
