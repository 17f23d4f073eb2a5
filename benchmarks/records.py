"""A long incident: a hundred records made by the real engine, then copied in SQL.

Copies have their cards, timers, replies and journal entries, but not a chain that verifies.
"""

import sqlite3
from contextlib import closing
from datetime import UTC, datetime, timedelta
from pathlib import Path

from benchmarks.bench import Bench, Sink
from bot.adapters.local.chat import PLATFORM
from bot.clock import SimulatedClock

SEED_RECORDS = 100
_ID_STEP = 1000
_COPIED = ("messages", "replies", "reports", "tasks", "journal", "cards", "timers", "inbox")
_REFERS_IN = {"journal": "item", "cards": "subject", "timers": "subject"}


def opened(path: Path) -> Bench:
    return Bench(str(path), SimulatedClock(datetime.now(UTC)), Sink(PLATFORM))


def seed(path: Path) -> None:
    """Sixty 213s, thirty tasks and ten reports. Five are open, and the report is overdue."""
    clock = SimulatedClock(datetime.now(UTC) - timedelta(minutes=16))
    with Bench(str(path), clock, Sink(PLATFORM)) as bench:
        bench.open().type("rita operations-1 /team add Alpha @amir")
        for number in range(1, 61):
            to = "planning" if number == 60 else "logistics"
            bench.type(f"omar operations-1 /213 {to} Need {number} cots | For the gym")
            if number < 58:
                bench.type(f"lee logistics-1 /213 reply M-{number} Coming")
                bench.type(f"omar operations-1 /213 close M-{number}")
        for number in range(1, 31):
            bench.type(f"rita operations-1 /task Check pump {number}")
            if number < 30:
                bench.type("rita operations-1 /task next Alpha")
                bench.type(f"amir operations-1 /task done T-{number} Running")
        for number in range(1, 11):
            bench.type(f"amir operations-1 /report Water on street {number}")
            if number < 10:
                bench.type(f"omar operations-1 /report close R-{number} Drained")
        clock.time += timedelta(minutes=16)
        bench.run(bench.engine.settle())


def grown(seeded: Path, path: Path, records: int) -> Path:
    with closing(sqlite3.connect(seeded)) as source, closing(sqlite3.connect(path)) as copy:
        source.backup(copy)
        with copy:
            copy.execute("CREATE TEMP TABLE copies (k INTEGER)")
            copy.executemany(
                "INSERT INTO copies VALUES (?)", zip(range(1, records // SEED_RECORDS))
            )
            for table in _COPIED:
                _multiply(copy, table)
            copy.execute("UPDATE incidents SET journal_length = (SELECT max(number) FROM journal)")
    return path


def _multiply(connection: sqlite3.Connection, table: str) -> None:
    columns = [f'"{row[1]}"' for row in connection.execute(f"PRAGMA table_info({table})")]
    changed = {
        '"id"': f"id + k * {_ID_STEP}",
        '"number"': f"number + k * {_ID_STEP if table == 'journal' else SEED_RECORDS}",
        '"message_id"': f"message_id + k * {_ID_STEP}" if table == "replies" else "message_id || k",
        '"key"': "key || k",
    }
    only = ""
    if ref := _REFERS_IN.get(table):
        changed[f'"{ref}"'] = f"substr({ref}, 1, 2) || (substr({ref}, 3) + k * {SEED_RECORDS})"
        only = f"WHERE {ref} GLOB '[MTR]-*'"
    values = ", ".join(changed.get(column, column) for column in columns)
    rows = f"SELECT {values} FROM copies CROSS JOIN {table} {only}"
    connection.execute(f"INSERT INTO {table} ({', '.join(columns)}) {rows}")
