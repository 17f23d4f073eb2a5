"""A slash command, a click or a shortcut: what Slack sends once, and no history brings back."""

from dataclasses import dataclass
from html import escape
from typing import Self
from urllib.parse import unquote

from bot.adapters.slack import writing
from bot.adapters.slack.api import Json
from bot.adapters.slack.asker import Asker


@dataclass(frozen=True, kw_only=True)
class Request:
    # Slack's trigger id, which is new each time and opens one form.
    key: str
    user: str
    # Empty for a click in the Home tab.
    channel: str
    # Escaped, as Slack sends what is typed.
    text: str
    asker: Asker
    # Where the answer goes.
    thread: str | None = None
    # The item on whose card it was.
    about: str | None = None

    def to_json(self) -> Json:
        return {**vars(self), "asker": vars(self.asker)}

    @classmethod
    def from_json(cls, stored: Json) -> Self:
        return cls(**{**stored, "asker": Asker(**stored["asker"])})


def slash_command(body: Json, now: float) -> Request:
    return Request(
        key=body["trigger_id"],
        user=body["user_id"],
        channel=body["channel_id"],
        text=f"{body['command']} {body.get('text') or ''}".strip(),
        asker=Asker(now, None, body.get("response_url")),
    )


def click(body: Json, now: float) -> Request:
    return on_message(body, now, unquote(body["actions"][0]["value"]))


def on_message(body: Json, now: float, command: str) -> Request:
    """A command that is given by acting on a message. A card's answer goes in its thread."""
    # Slack does not send an ephemeral message back.
    message = body.get("message") or {}
    inside = thread_of(message) if message else body.get("container", {}).get("thread_ts")
    about = writing.item_of(message)
    return Request(
        key=body["trigger_id"],
        user=body["user"]["id"],
        channel=(body.get("channel") or {}).get("id", ""),
        text=escape(command, quote=False),
        asker=Asker(now, inside, body.get("response_url")),
        thread=inside or (message["ts"] if about else None),
        about=about,
    )


def thread_of(message: Json) -> str | None:
    """The thread that it is a reply in. The message that heads a thread is not in it."""
    thread: str | None = message.get("thread_ts")
    return None if thread == message.get("ts") else thread
