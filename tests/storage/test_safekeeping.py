"""`icsbot verify`, `backup` and `restore`, on both databases."""

import re
import shutil
import threading
from contextlib import closing
from datetime import UTC, datetime, timedelta

import pytest
from sqlalchemy import select

from bot.backups import Backups
from bot.ics.journal import Entry
from storage import backup, migrations
from storage.database import Database, StorageError
from storage.schema import metadata
from tests.stage import STAFF


@pytest.fixture
def kept(new_stage, location):
    stage = new_stage(db=location).open("summary:0700", **STAFF)
    return stage.prepare(
        "omar #operations /213 logistics Cots | Für die Halle 🛏️ due:0800",
        "pat #planning /230 add 1400 Tactics with:@kim",
    )


def tamper(stage, *statements):
    with stage.database.connection() as connection:
        for statement in statements:
            connection.exec_driver_sql(statement)


def every_row(location):
    with closing(Database(str(location))) as database, database.connection() as connection:
        return {
            table.name: sorted(map(repr, connection.execute(select(table))))
            for table in metadata.sorted_tables
        }


SWAP = [
    f"UPDATE journal SET number = {new} WHERE number = {old}"
    for old, new in ((3, 99), (4, 3), (99, 4))
]


@pytest.mark.parametrize(
    ("tampering", "fault"),
    [
        (["UPDATE journal SET text = 'Nothing' WHERE number = 3"], "entry 3 has been altered"),
        (["UPDATE journal SET \"by\" = 'pat' WHERE number = 2"], "entry 2 has been altered"),
        (["DELETE FROM journal WHERE number = 3"], "entry 3 is missing"),
        (["DELETE FROM journal WHERE number > 5"], "entry 6 is missing, with all that followed"),
        (SWAP, "entry 3 has been altered or moved"),
    ],
)
def test_verify_names_the_first_bad_entry(kept, cli, location, tampering, fault):
    assert cli("verify", "--db", location).status == 0
    tamper(kept, *tampering)
    assert cli("verify", "--db", location).failed_with("Mill Creek", fault)


@pytest.mark.parametrize(("left", "fault"), [(5, "entry 6 is missing"), (99, "rewritten")])
def test_a_summarys_head_shows_a_chain_that_was_cut_or_rewritten_whole(
    kept, cli, location, left, fault
):
    kept.until("07:00")
    (head,) = re.findall(r"\d+-[0-9a-f]{20}", kept.posts("summary")[0].text)
    assert cli("verify", "--db", location, "--head", head).status == 0

    with kept.database.transaction() as store:
        (incident,) = store.incidents()
        entries = store.file(incident).all(Entry)
        for entry in entries[left:]:
            store.remove(entry)
        entries[2].text = "Nothing" if left > len(entries) else entries[2].text
        incident.journal_length, incident.journal_hash = 0, ""
        for entry in entries[:left]:
            entry.chain_to(incident)
            incident.journal_length, incident.journal_hash = entry.number, entry.hash

    assert cli("verify", "--db", location).status == 0
    assert cli("verify", "--db", location, "--head", head).failed_with(fault)


@pytest.mark.parametrize("into", ["sqlite", "postgresql"])
def test_a_backup_restores_row_for_row_and_carries_on(
    kept, cli, location, into, request, tmp_path, new_stage
):
    kept.run(kept.engine.remember("matrix", "keys", "secret"))
    target = (
        tmp_path / "new.db"
        if into == "sqlite"
        else request.getfixturevalue("postgres").new_database()
    )

    assert cli("backup", "saved", "--db", location).status == 0
    assert "Restored 1 incident" in cli("restore", "saved", "--db", target).out

    assert (tmp_path / "saved").stat().st_mode & 0o777 == 0o600
    assert every_row(target) == every_row(location)
    after = new_stage("2027-04-12T07:30", db=target)
    assert after.do("kai #operations /213 logistics Fuel").startswith("M-2 ")
    after.until("08:00")
    assert after.alerts("overdue") == [("08:00", {"pat"})]


def test_a_backup_made_while_commands_flow_is_of_one_moment(kept, cli, location, tmp_path):
    copies = [tmp_path / f"copy-{number}" for number in range(3)]

    def back_up():
        with closing(Database(location)) as database:
            for copy in copies:
                backup.back_up(database, copy)

    (backing_up := threading.Thread(target=back_up)).start()
    while backing_up.is_alive():
        kept.do("omar #operations /213 logistics More")
        kept.clock.time += timedelta(seconds=1)

    for copy in copies:
        assert cli("verify", "--db", copy).status == 0
        rows = every_row(copy)
        assert len(rows["messages"]) == sum("'Sent M-" in row for row in rows["journal"])


def test_restoring_over_incidents_must_be_asked_for_and_keeps_them(kept, cli, location, tmp_path):
    cli("backup", "saved", "--db", location)
    kept.do("omar #operations /213 logistics Fuel")
    before = every_row(location)

    assert cli("restore", "saved", "--db", location).failed_with("Mill Creek", "--replace")
    assert every_row(location) == before
    assert cli("restore", "saved", "--db", location, "--replace").status == 0

    assert every_row(location) == every_row(tmp_path / "saved")
    assert every_row(tmp_path / "icsbot-replaced-1.db") == before


def test_beside_a_running_bot_one_can_read_and_back_up_but_not_restore(kept, cli, location):
    claim = kept.database.claim("matrix")
    assert claim.hold()
    for command in (["export", "json"], ["verify"], ["backup", "saved"]):
        assert cli(*command, "--db", location).status == 0
    for command in (["restore", "saved", "--replace"], ["run"]):
        assert cli(*command, "--db", location).failed_with("Another icsbot is serving")
    claim.release()


@pytest.mark.parametrize(
    ("spoil", "cause"),
    [
        (lambda data: b"Dear diary", "is not a backup"),
        (lambda data: b"", "is not a backup"),
        (lambda data: data[: len(data) // 2], "Cannot restore saved"),
    ],
)
def test_a_spoilt_backup_is_refused_and_nothing_is_touched(
    kept, cli, location, tmp_path, spoil, cause
):
    cli("backup", "saved", "--db", location)
    (tmp_path / "saved").write_bytes(spoil((tmp_path / "saved").read_bytes()))
    before = every_row(location)
    assert cli("restore", "saved", "--db", location, "--replace").failed_with(cause)
    assert every_row(location) == before


def test_a_database_from_a_newer_version_is_refused_untouched(kept, cli, location):
    tamper(kept, "UPDATE alembic_version SET version_num = '9999'")
    before = kept.records()
    assert cli("run", "--db", location).failed_with("newer icsbot")
    assert kept.records() == before


def test_scheduled_backups_keep_the_newest(kept, location, tmp_path):
    schedule = Backups(tmp_path / "backups", every=timedelta(hours=1), keep=2)
    start = datetime(2027, 4, 12, 6, tzinfo=UTC)
    for minutes in (0, 30, 60, 90, 125):
        schedule.make_if_due(location, start + timedelta(minutes=minutes))

    names = sorted(path.name for path in schedule.folder.iterdir())
    assert names == ["icsbot-20270412T070000Z.db", "icsbot-20270412T080500Z.db"]
    assert every_row(schedule.folder / names[-1]) == every_row(location)


MIGRATION = """
from alembic import op
revision, down_revision = "0999", {last!r}
def upgrade():
    op.execute("UPDATE messages SET subject = 'Changed'")
    op.execute({then!r})
"""


@pytest.fixture
def add_migration(tmp_path, monkeypatch):
    def add(then):
        last, folder = migrations.revisions()[-1], tmp_path / "migrations"
        shutil.copytree(migrations._HERE, folder)
        (folder / "versions/0999_later.py").write_text(MIGRATION.format(last=last, then=then))
        monkeypatch.setattr(migrations, "_HERE", folder)
        return last

    return add


def test_a_migration_backs_sqlite_up_first(kept, location, add_migration, monkeypatch, backend):
    before, last = every_row(location), add_migration("SELECT 1")
    Database(location).close()
    monkeypatch.undo()
    assert kept.item("M-1")["subject"] == "Changed"
    if backend == "sqlite":
        assert every_row(f"{location}.schema-{last}") == before


def test_a_migration_that_fails_changes_nothing(kept, location, add_migration, monkeypatch):
    before = every_row(location)
    add_migration("SELECT nonsense FROM messages")
    with pytest.raises(StorageError, match="nonsense"):
        Database(location)
    monkeypatch.undo()
    assert every_row(location) == before
