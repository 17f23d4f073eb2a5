"""Which part handles each thing that Slack sends. Slack has its acknowledgement on return."""

import asyncio
import logging
import re
from dataclasses import dataclass, replace
from functools import partial

from slack_bolt.async_app import AsyncAck, AsyncApp
from slack_bolt.authorization import AuthorizeResult

from bot.adapters.slack import modals, request, writing
from bot.adapters.slack.api import PLATFORM, Json, WebApi
from bot.adapters.slack.asker import Asker
from bot.adapters.slack.channels import Channels
from bot.adapters.slack.forms import Forms, opener
from bot.adapters.slack.hearing import Hearing
from bot.adapters.slack.intake import Intake
from bot.adapters.slack.presence import Presence
from bot.adapters.slack.reading import Reader
from bot.adapters.slack.request import Request
from bot.adapters.slack.request_queue import RequestQueue
from bot.adapters.slack.shortcuts import SHORTCUTS, started_from
from bot.chat.adapter import Host
from bot.chat.events import Button

log = logging.getLogger(__name__)

_ANY = re.compile(".*")
# After three seconds Slack says that a command failed, although it might yet be recorded.
_PATIENCE_SECONDS = 2
_SLOW = "⏳ My database is slow. If no answer follows within a minute, send this again."
# An acknowledgement needs no token, so it is the one way left to say this.
_MUTE = (
    "⚠️ Slack does not accept my SLACK_BOT_TOKEN, so I cannot post. I have kept this, but nobody "
    "has been told. Use the radio, and tell whoever runs the bot."
)
_HOME_BUTTONS = (
    Button("Check in", "/checkin", opens_form=True),
    *(Button(each.button, each.command, opens_form=True) for each in SHORTCUTS.values()),
)


@dataclass(frozen=True)
class Routes:
    api: WebApi
    host: Host
    channels: Channels
    reader: Reader
    intake: Intake
    hearing: Hearing
    requests: RequestQueue
    forms: Forms
    presence: Presence

    def app(self, identity: Json) -> AsyncApp:
        app = _bolt(self.api, identity)
        app.command(_ANY)(self._command)
        app.action(re.compile(f"^{writing.RUN}-"))(self._click)
        app.action(re.compile(f"^{writing.OPEN_FORM}-"))(self._click_for_form)
        app.message_shortcut(_ANY)(self._shortcut)
        app.view(modals.CALLBACK)(self._submission)
        app.event(_ANY)(self._event)
        return app

    async def _command(self, ack: AsyncAck, body: Json) -> None:
        try:
            async with asyncio.timeout(_PATIENCE_SECONDS):
                await self.requests.take(request.slash_command(body, self.api.now()))
        except TimeoutError:
            await ack({"text": _SLOW})
        else:
            await ack({"text": _MUTE} if self.presence.is_mute else "")

    async def _click(self, ack: AsyncAck, body: Json) -> None:
        await self.requests.take(request.click(body, self.api.now()))
        await ack()

    async def _click_for_form(self, ack: AsyncAck, body: Json) -> None:
        clicked = await self._placed(request.click(body, self.api.now()))
        if not await self.forms.open(clicked):
            await self.requests.take(clicked)
        await ack()

    async def _placed(self, clicked: Request) -> Request:
        """The Home tab has nowhere to show an answer, so it goes in a direct message."""
        if clicked.channel:
            return clicked
        direct = await self.channels.with_user(await self.reader.directory.user(clicked.user))
        return replace(clicked, channel=direct, asker=Asker(clicked.asker.at, in_home=True))

    async def _shortcut(self, ack: AsyncAck, body: Json) -> None:
        shortcut = SHORTCUTS[body["callback_id"]]
        asked = request.on_message(body, self.api.now(), shortcut.command)
        words, author = await self.reader.quotation(body["message"])
        source = author.name if author and author.id != asked.user else None
        if not await self.forms.open(asked, partial(started_from, shortcut, words, source)):
            await self.requests.take(asked)
        await ack()

    async def _submission(self, ack: AsyncAck, body: Json, view: Json) -> None:
        """The modal closes only once it is recorded. Until then, Slack keeps what was typed."""
        if errors := await self.forms.submit(view):
            await ack(response_action="errors", errors=errors)
            return
        await ack()
        if opener(view).asker.in_home:
            self.intake.begin(self._show_home(body["user"]["id"]))

    async def _event(self, event: Json) -> None:
        """Acknowledged at once: a message can be read back, and the rest is no loss."""
        match event:
            case {"type": "message", "user": self.reader.bot_user_id}:
                self.reader.heads.note(event["channel"], event["ts"], event)
            case {"type": "message"}:
                self.intake.begin(self.hearing.hear(event))
            case {"type": "app_home_opened", "tab": "home", "user": user}:
                self.intake.begin(self._show_home(user))
            case {"type": "channel_left"}:
                self.hearing.read_back()
            case {"type": "channel_id_changed", "old_channel_id": old, "new_channel_id": new}:
                self.intake.begin(self.host.moved(PLATFORM, old, new))

    async def _show_home(self, user_id: str) -> None:
        mine = await self.host.home(PLATFORM, await self.reader.directory.user(user_id))
        view = writing.home(mine, _HOME_BUTTONS)
        await self.api.try_to("views.publish", user_id=user_id, view=view)


def _bolt(api: WebApi, identity: Json) -> AsyncApp:
    async def authorize() -> AuthorizeResult:
        return AuthorizeResult(
            enterprise_id=identity.get("enterprise_id"),
            team_id=identity["team_id"],
            bot_user_id=identity["user_id"],
            bot_id=identity["bot_id"],
        )

    # Bolt finds SLACK_BOT_TOKEN in the environment, and would warn that it goes unused.
    errors_only = log.getChild("bolt")
    errors_only.setLevel(logging.ERROR)
    return AsyncApp(
        client=api.client,
        authorize=authorize,
        request_verification_enabled=False,
        ignoring_self_events_enabled=False,
        # Otherwise Bolt polls for the acknowledgement, and its tasks outlive the connection.
        process_before_response=True,
        logger=errors_only,
    )
