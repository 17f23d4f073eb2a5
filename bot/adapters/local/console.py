"""A chat in the terminal, in which one person can play everyone."""

import asyncio
import getpass
import re
import sys
import threading
from collections.abc import AsyncGenerator, AsyncIterator, Iterable
from contextlib import suppress
from pathlib import Path

from prompt_toolkit import PromptSession
from prompt_toolkit.completion import CompleteEvent, Completer, Completion
from prompt_toolkit.document import Document
from prompt_toolkit.patch_stdout import patch_stdout

from bot.adapters.local.chat import DIRECT, LocalChat, Said, is_place
from bot.adapters.local.files import attached, saved
from bot.adapters.local.transcript import Transcript
from bot.chat.adapter import Host
from bot.chat.ids import read_full_id
from bot.chat.refusal import BadValue
from bot.clock import Clock

_TICK_SECONDS = 0.5
_OWN_COMMANDS = "/as NAME · /in CHANNEL, ID or dm · /attach FILE · Tab completes · /quit"
_WELCOME = """\
No Slack or Matrix is set up, so this is a chat in your terminal. Try:

  /ics open Mill Creek Flood       open an incident, as its commander
  /ics role lsc @lee               make lee the Logistics Chief
  /213 logistics Need 20 cots      send a numbered message
  /as lee                          become lee
  !reply M-1 Cots arrive at 0900   answer it
  /ics help                        see the rest
"""


class ConsoleChat(LocalChat):
    def __init__(self, clock: Clock, kept_in: str) -> None:
        super().__init__(clock, self._show)
        self._kept_in = kept_in
        self._transcript = Transcript()
        self._person, self._place = _login_name(), "#lobby"
        self._people = {self._person}
        self._answered = self._is_held_up = False
        self._settling = asyncio.Lock()

    async def serve(self, host: Host) -> None:
        self.attach(host)
        self._transcript.aside(_WELCOME, style="")
        self._transcript.aside(f"{_OWN_COMMANDS}\nThe record is kept in {self._kept_in}.\n")
        at_terminal = sys.stdin.isatty() and sys.stdout.isatty()
        await self._settle(host)
        async with asyncio.TaskGroup() as group:
            ticking = group.create_task(self._tick(host))
            lines = self._prompted(host) if at_terminal else self._piped()
            async for line in lines:
                if line.strip().lower() in ("/quit", "/exit"):
                    break
                await self._take(host, line.strip())
            await lines.aclose()
            async with self._settling:
                ticking.cancel()

    async def _tick(self, host: Host) -> None:
        while True:
            await asyncio.sleep(_TICK_SECONDS)
            await self._settle(host)

    async def _settle(self, host: Host) -> None:
        """A database that is locked or full for a while must not end the chat."""
        async with self._settling:
            try:
                await host.settle()
                self._is_held_up = False
            except Exception as error:
                if not self._is_held_up:
                    self._transcript.aside(f"⚠️ Timers and posts wait. {error}", style="bold")
                self._is_held_up = True

    def _show(self, said: Said) -> None:
        self._answered |= said.kind == "answer"
        self._people.update(said.mentions)
        self._transcript.said(said)
        if said.file:
            self._transcript.aside(saved(said.file, Path("icsbot-files")))

    async def _take(self, host: Host, line: str) -> None:
        word, _, rest = line.partition(" ")
        if word.lower() == "/as":
            self._become(rest.strip().removeprefix("@"))
        elif word.lower() == "/in":
            self._move(rest.strip())
        elif line:
            self._answered = False
            try:
                line, files = attached(line, Path(), host.most_file_bytes)
            except BadValue as bad:
                self._transcript.aside(str(bad))
                return
            event = await self.event(self._person, self._place, line.replace("\\n", "\n"), files)
            self._people.update(users[0].name for users in event.mentions.values())
            await host.receive(event)
            await self._settle(host)
            if not (self._answered or event.about):
                self._transcript.aside(
                    "That was talk, not a command. /ics help lists the commands."
                )

    def _become(self, name: str) -> None:
        if re.fullmatch(r"\w[\w.'’-]*", name):
            self._person = name
            self._people.add(name)
        else:
            self._transcript.aside("Give a name of one word: /as lee")

    def _move(self, where: str) -> None:
        if item := read_full_id(where):
            channel = self._place.partition("/")[0] if self._place != DIRECT else "#lobby"
            where = f"{channel}/{item}"
        place = DIRECT if where.lower() == DIRECT else "#" + where.removeprefix("#")
        if is_place(place):
            self._place = place
        else:
            self._transcript.aside("Give a channel, an id or dm: /in logistics, /in M-1, /in dm")

    @property
    def _prompt(self) -> str:
        return f"{self._person} {self._place}> "

    async def offers(self, host: Host, typed: str) -> list[str]:
        last = typed.rpartition(" ")[2]
        if typed.startswith("/as "):
            known = sorted(self._people)
        elif typed.startswith("/in "):
            known = ["lobby", *await self.newest_sections(), DIRECT]
        elif last.startswith("@"):
            known = [f"@{name}" for name in sorted(self._people)]
        else:
            known = await host.complete(await self.event(self._person, self._place, typed))
            known += ["/as", "/in", "/attach", "/quit"] if last == typed else []
        return [each for each in known if each.lower().startswith(last.lower())]

    async def _prompted(self, host: Host) -> AsyncGenerator[str, None]:
        session: PromptSession[str] = PromptSession(
            completer=_Completer(self, host), bottom_toolbar=_OWN_COMMANDS, reserve_space_for_menu=4
        )
        with patch_stdout(raw=True):
            while True:
                try:
                    yield await session.prompt_async([("bold ansigreen", self._prompt)])
                except (EOFError, KeyboardInterrupt):
                    return

    async def _piped(self) -> AsyncGenerator[str, None]:
        async for line in _standard_input():
            if line.strip():
                self._transcript.aside(self._prompt + line.strip(), style="bold green")
            yield line


class _Completer(Completer):
    def __init__(self, chat: ConsoleChat, host: Host) -> None:
        self._chat, self._host = chat, host

    def get_completions(self, document: Document, event: CompleteEvent) -> Iterable[Completion]:
        raise NotImplementedError("the prompt is asynchronous")

    async def get_completions_async(
        self, document: Document, complete_event: CompleteEvent
    ) -> AsyncGenerator[Completion, None]:
        typed = document.text_before_cursor
        for offer in await self._chat.offers(self._host, typed):
            yield Completion(offer, start_position=-len(typed.rpartition(" ")[2]))


async def _standard_input() -> AsyncIterator[str]:
    """Read by a daemon thread: timers run meanwhile, and an open pipe cannot hold up exit."""
    loop, lines = asyncio.get_running_loop(), asyncio.Queue[str | None]()

    def read() -> None:
        # Unbuffered, since Python cannot exit while a thread holds the lock on a buffered stdin.
        with suppress(RuntimeError), open(sys.stdin.fileno(), "rb", 0, closefd=False) as raw:
            for line in raw:
                loop.call_soon_threadsafe(lines.put_nowait, line.decode("utf-8-sig", "replace"))
            loop.call_soon_threadsafe(lines.put_nowait, None)

    threading.Thread(target=read, daemon=True).start()
    while (line := await lines.get()) is not None:
        yield line


def _login_name() -> str:
    with suppress(OSError, KeyError):
        return re.sub(r"\W+", "-", getpass.getuser()).strip("-") or "you"
    return "you"
