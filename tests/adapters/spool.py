"""The smallest platform: a folder. Each file in `in/` is a message, and each post one in `out/`."""

import asyncio
from collections.abc import Mapping
from pathlib import Path

from bot.chat.adapter import Finding, Host, channel_names
from bot.chat.events import Address, Event, MadeChannel, NewChannel, Post, Standing, User
from bot.chat.spelling import with_bang
from bot.chat.text import Text, plain, spelled


class SpoolAdapter:
    platform = "spool"

    def __init__(self, folder: Path) -> None:
        self._in, self._out = folder / "in", folder / "out"

    async def check(self, remembered: Mapping[str, str]) -> list[Finding]:
        missing = [str(each) for each in (self._in, self._out) if not each.is_dir()]
        remedy = f"Make {' and '.join(missing)}." if missing else None
        return [Finding("Spool", f"It is in {self._in.parent}.", remedy)]

    async def ping(self) -> None:
        if not self._out.is_dir():
            raise ConnectionError("the folder is gone")

    async def serve(self, host: Host) -> None:
        host.connected(self.platform)
        while True:
            for path in sorted(self._in.glob("*.txt")):
                await host.receive(self._event(path))
                path.unlink()
            host.caught_up(self.platform)
            await asyncio.sleep(0.1)

    def _event(self, path: Path) -> Event:
        """It holds a person, a channel and what they say."""
        name, channel, typed = path.read_text().split(" ", 2)
        user, address = User(name, name), Address(channel)
        return Event(platform=self.platform, key=path.name, user=user, address=address, text=typed)

    def split(self, content: Text) -> list[Text]:
        return [content]

    async def post(self, post: Post) -> str:
        """Under its key, so that a second try leaves one file."""
        await self.edit(post.key, post)
        return post.key

    async def edit(self, message: str, post: Post) -> None:
        to = post.to.id if isinstance(post.to, User) else post.to.channel
        (self._out / message).write_text(f"{to} {plain(spelled(post.text, with_bang))}")

    async def make_channel(self, wanted: NewChannel) -> MadeChannel:
        name = next(channel_names(wanted))
        return MadeChannel(name, name)

    async def invite(self, channel: str, user: User) -> None:
        """Whoever has the folder reads everything."""

    async def pin(self, channel: str, message: str) -> None:
        """A folder has no top."""

    async def set_standing(self, channel: str, standing: Mapping[str, Standing]) -> None:
        """Nor has it ranks."""
