"""An incident on the real engine and a real database, with a clock that the test moves."""

import asyncio
import json
from copy import deepcopy
from dataclasses import dataclass, replace
from datetime import datetime, timedelta
from hashlib import sha256
from zoneinfo import ZoneInfo

from bot.adapters.local.chat import LocalChat
from bot.adapters.local.replay import Player
from bot.chat.text import plain
from bot.chat.times import next_showing
from bot.clerk.policy import Policy
from bot.clock import SimulatedClock
from bot.documents.record import incident_record
from bot.engine.core import Engine
from storage.database import Database
from tests.snapshots import database_in_memory, migrated, restored, snapshot

STAFF = {"psc": "pat", "osc": "omar", "lsc": "lee", "recon": "rita"}
_PREPARED = {}
# A test types much while its clock stands still.
_NO_FLOOD_LIMIT = {"commands_a_minute": None}


@dataclass(frozen=True)
class Heard:
    at: datetime
    to: str
    thread: str | None
    kind: str
    ok: bool | None
    event: str
    items: tuple
    mentions: set
    text: str
    file: object = None

    @property
    def clock(self):
        return f"{self.at:%H:%M}"


class Stage:
    def __init__(
        self, start="2027-04-12T06:00", zone="America/New_York", db=None, reused=None, **policy
    ):
        self.zone, self.policy = ZoneInfo(zone), Policy(tz=zone, **{**_NO_FLOOD_LIMIT, **policy})
        self.clock = SimulatedClock(datetime.fromisoformat(start).replace(tzinfo=self.zone))
        self.heard = []
        self._runner = asyncio.Runner()
        self.run = self._runner.run
        self.database = (
            Database(migrated(db)) if db else restored(reused or database_in_memory(), {})
        )
        self._owns_database = bool(db)
        self._start()

    def outlets(self):
        return [self.chat]

    def _start(self):
        self.chat = LocalChat(self.clock, self._hear)
        self.engine = Engine(self.database, self.policy, self.clock, self.outlets())
        self._player = Player(self.chat, self.engine, self.clock)

    def close(self):
        self.engine.close()
        if self._owns_database:
            self.database.close()
        self._runner.close()

    def _hear(self, said):
        facts = {**vars(said), "mentions": set(said.mentions), "text": plain(said.text)}
        self.heard.append(Heard(**facts))

    def open(self, options="", **staff):
        roles = (f"dana #command /ics role {code} @{person}" for code, person in staff.items())
        return self.prepare(f"dana #lobby /ics open Mill Creek {options}", *roles)

    def prepare(self, *lines):
        """Types them unheard. What they make of each kind of database is worked out only once."""
        self._once(lines, lambda: [self.do(line) for line in lines])
        return self

    def _once(self, name, play):
        state = sha256(repr(snapshot(self.database)).encode()).digest()
        key = (name, state, self.database.is_shared, self.clock.now(), self.policy)
        if key in _PREPARED:
            restored(self.database, _PREPARED[key][1])
        else:
            _PREPARED[key] = play(), snapshot(self.database)
        # Either way, so that no test depends on being the first.
        self.engine.close()
        self._start()
        self.run(self.engine.settle())
        self.heard.clear()
        return deepcopy(_PREPARED[key][0])

    def type(self, line, **changes):
        """`line` is a person, a place and what they type. Returns all that the bot then says."""
        before = len(self.heard)
        event = replace(self.run(self.chat.event(*line.split(" ", 2))), **changes)
        self.run(self.engine.receive(event))
        self.run(self.engine.settle())
        return self.heard[before:]

    def _answer(self, line, **changes):
        (answer,) = [each for each in self.type(line, **changes) if each.kind == "answer"]
        return answer

    def do(self, line, **changes):
        answer = self._answer(line, **changes)
        assert answer.ok, answer.text
        return answer.text

    def refused(self, line, **changes):
        """Also holds that nothing changed, and that nobody but the sender heard of it."""
        rows, before = self.rows(), len(self.heard)
        answer = self._answer(line, **changes)
        assert answer.ok is False, answer.text
        assert "went wrong" not in answer.text
        assert self.heard[before:] == [answer]
        assert self.rows() == rows
        return answer.text

    def _moment(self, when):
        if "T" in when:
            return datetime.fromisoformat(when).replace(tzinfo=self.zone)
        hours, minutes, *seconds = map(int, when.split(":"))
        since_midnight = timedelta(hours=hours, minutes=minutes, seconds=sum(seconds))
        return next_showing(since_midnight, self.clock.now(), self.zone)

    def until(self, when):
        self.run(self._player.run_until(self._moment(when)))

    def down_until(self, when):
        """A new process starts at that time, with only the database to go on."""
        self.engine.close()
        self.clock.time = self._moment(when)
        self._start()

    def posts(self, event=None, *, item=None, to=None):
        return [
            each
            for each in self.heard
            if each.kind == "post"
            and event in (None, each.event)
            and (item is None or item in each.items)
            and to in (None, each.to)
        ]

    def alerts(self, event, **only):
        """When each was sent, and whom it alerted."""
        return [(each.clock, each.mentions) for each in self.posts(event, **only)]

    def card(self, item, to):
        """As it now stands in a channel."""
        shown = [each for each in self.heard if each.to == to and each.kind != "answer"]
        return [each.text for each in shown if f" · {item} · " in each.text.split("\n")[0]][-1]

    def rows(self):
        """All but those of events seen and answers waiting, which even a refusal changes."""
        found = snapshot(self.database).items()
        return {table.name: rows for table, rows in found if table.name not in ("inbox", "outbox")}

    def records(self):
        with self.database.transaction(reads_only=True) as store:
            records = [
                incident_record(x, store.file(x), self.clock.now()) for x in store.incidents()
            ]
        return json.loads(json.dumps(records))

    def record(self):
        return self.records()[-1]

    def item(self, ref):
        record = self.record()
        lists = (each for each in record.values() if isinstance(each, list))
        return next(each for kind in lists for each in kind if each.get("id") == ref)

    def person(self, name):
        return next(each for each in self.record()["people"] if each["name"] == name)
