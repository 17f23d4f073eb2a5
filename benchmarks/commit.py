"""A 213 through the engine, beside a bare transaction on the same disk."""

from pathlib import Path
from statistics import median
from tempfile import TemporaryDirectory
from time import perf_counter

from sqlalchemy import Column, Engine, Integer, MetaData, Table, Text, create_engine, event, select

from benchmarks.bench import Bench
from benchmarks.figures import Figure

_metadata = MetaData()
_TABLES = [
    Table(f"t{n}", _metadata, Column("id", Integer, primary_key=True), Column("words", Text))
    for n in range(6)
]


def _bare_database(path: Path) -> Engine:
    engine = create_engine(f"sqlite:///{path}")
    for pragma in ("journal_mode=WAL", "synchronous=FULL"):
        event.listen(engine, "connect", lambda raw, _, x=pragma: raw.execute(f"PRAGMA {x}"))
    _metadata.create_all(engine)
    return engine


def _twelve_statements(engine: Engine, number: int) -> float:
    """Six reads by key and six inserts, in SQLAlchemy Core."""
    began = perf_counter()
    with engine.begin() as connection:
        for table in _TABLES:
            connection.execute(select(table).where(table.c.id == number)).first()
            connection.execute(table.insert().values(words="Need 20 cots for the gym shelter"))
    return (perf_counter() - began) * 1000


def measure(quick: bool) -> list[Figure]:
    ours, bare = [], []
    with TemporaryDirectory(dir=".") as folder, Bench(f"{folder}/icsbot.db") as bench:
        engine = _bare_database(Path(folder, "bare.db"))
        bench.open()
        for number in range(100 if quick else 500):
            ours.append(bench.type(f"omar operations-1 /213 logistics Need {number} cots | Gym"))
            bare.append(_twelve_statements(engine, number))
        engine.dispose()
    what, against = "A 213, committed to disk, p50", "twelve bare statements"
    return [Figure(what, median(ours), "ms", median(bare), against, most_times=4)]
