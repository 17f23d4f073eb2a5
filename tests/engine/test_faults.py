"""The database is locked, full or restarted, and the clock jumps."""

import sqlite3
from contextlib import closing, contextmanager
from datetime import timedelta

import psycopg
import pytest

from bot.adapters.local import console
from bot.engine import discretion
from bot.engine.core import Engine
from storage import postgres as postgres_backend
from storage import sqlite as sqlite_backend
from storage.backend import Unavailable
from tests.platform_double import TwoPlatforms
from tests.postgres import Postgres


@pytest.fixture
def on_disk(new_stage, location, monkeypatch):
    monkeypatch.setattr(sqlite_backend, "LOCK_WAIT_SECONDS", 0.01)
    monkeypatch.setitem(postgres_backend._WRITING, "lock_timeout", "10ms")
    return new_stage(kind=TwoPlatforms, db=location).staffed()


@contextmanager
def locked(database):
    """By another program. It can still be read."""
    if database.path:
        with closing(sqlite3.connect(database.path)) as other:
            other.execute("BEGIN IMMEDIATE")
            yield
    else:
        with psycopg.connect(database.location) as other:
            other.execute("LOCK inbox, incidents, outbox IN EXCLUSIVE MODE")
            yield


def subjects(stage):
    return [(each["id"], each["subject"]) for each in stage.record()["messages"]]


def test_while_locked_the_sender_hears_that_nothing_was_recorded_and_that_stays_true(on_disk):
    with locked(on_disk.database):
        on_disk.queue(on_disk.one, "omar operations /213 logistics Cots", key="lost")
    (apology,) = on_disk.one.sent
    assert "nothing was recorded" in apology.text and "/213 logistics Cots" in apology.text

    on_disk.queue(on_disk.one, "omar operations /213 logistics Cots again")
    on_disk.down_until("06:05")
    on_disk.queue(on_disk.one, "omar operations /213 logistics Cots", key="lost")

    assert subjects(on_disk) == [("M-1", "Cots again")]


def test_that_stays_true_if_the_bot_is_stopped_straight_afterwards(on_disk):
    with locked(on_disk.database):
        on_disk.queue(on_disk.one, "omar operations /213 logistics Cots", key="lost")
    on_disk.run(on_disk.engine.finish(["one"]))
    on_disk.down_until("06:05")
    on_disk.queue(on_disk.one, "omar operations /213 logistics Cots", key="lost")
    assert subjects(on_disk) == []


def test_a_second_delivery_of_what_was_recorded_gets_no_apology(on_disk):
    on_disk.say(on_disk.one, "omar operations /213 logistics Cots", key="kept")
    on_disk.one.sent.clear()
    with locked(on_disk.database):
        on_disk.queue(on_disk.one, "omar operations /213 logistics Cots", key="kept")
    assert on_disk.one.sent == []


def test_if_the_apology_fails_too_the_event_can_be_offered_again(on_disk):
    def down(*_):
        raise ConnectionError

    on_disk.one.fault = down
    with locked(on_disk.database), pytest.raises(ConnectionError):
        on_disk.queue(on_disk.one, "omar operations /213 logistics Cots", key="again")
    on_disk.queue(on_disk.one, "omar operations /213 logistics Cots", key="again")
    assert subjects(on_disk) == [("M-1", "Cots")]


def test_a_note_waits_for_the_database_and_a_form_says_why_it_cannot(on_disk):
    on_disk.say(on_disk.one, "omar operations /213 logistics Cots")
    card = on_disk.one.card("M-1", "logistics")
    form = on_disk.event(on_disk.one, "omar operations /task", fields={"text": "Pump"})
    with locked(on_disk.database):
        on_disk.queue(on_disk.one, "lee logistics Truck is loading", thread=card.id)
        assert "nothing was recorded" in on_disk.run(on_disk.engine.submit(form))["text"]
    on_disk.flush()
    assert "Truck is loading" in on_disk.record()["journal"][-1]["text"]


def test_command_hears_that_timers_have_stopped_and_they_fire_afterwards(on_disk):
    on_disk.say(on_disk.one, "omar operations /213 logistics Cots due:0601")
    with locked(on_disk.database):
        for _ in range(4):
            on_disk.clock.time += timedelta(minutes=1)
            with pytest.raises(Unavailable):
                on_disk.flush()
    on_disk.flush()

    stopped, running = on_disk.one.of("bot-trouble")
    assert (stopped.post.to.channel, stopped.alerted) == ("command", {"dana", "pat"})
    assert "have stopped" in stopped.text and "works again" in running.text
    assert len(on_disk.one.of("overdue")) == 1


def test_a_post_that_cannot_be_ticked_off_is_not_sent_twice(on_disk):
    on_disk.queue(on_disk.one, "omar operations /213 logistics Cots")
    with locked(on_disk.database):
        for _ in range(3):
            on_disk.clock.time += timedelta(minutes=1)
            with pytest.raises(Unavailable):
                on_disk.run(on_disk.engine.couriers["one"].drain())
    on_disk.flush()
    assert len(on_disk.one.sent) == len({each.post.key for each in on_disk.one.sent}) == 3


def test_a_full_sqlite_file_keeps_nothing_half_done(tmp_path):
    def allow(pages):
        with stage.database.connection() as connection:
            connection.exec_driver_sql(f"PRAGMA max_page_count = {pages}")

    with closing(TwoPlatforms(db=tmp_path / "icsbot.db").staffed()) as stage:
        before = stage.record()
        allow(1)
        stage.queue(stage.one, "omar operations /213 logistics Cots | " + "many " * 1900)
        assert "nothing was recorded" in stage.one.sent[0].text
        assert stage.record() == before
        allow(1_000_000)
        assert stage.say(stage.one, "omar operations /213 logistics Cots").text.startswith("M-1 ")


def test_postgresql_is_stopped_and_restarted():
    with Postgres() as server, closing(TwoPlatforms(db=server.new_database()).staffed()) as stage:
        server.stop()
        server.start()
        assert stage.say(stage.one, "omar operations /213 logistics Cots").post.answer.ok
        server.stop()
        stage.queue(stage.one, "omar operations /213 logistics Fuel")
        assert "nothing was recorded" in stage.one.sent[-1].text
        server.start()
        stage.say(stage.one, "omar operations /213 logistics Water")
        assert subjects(stage) == [("M-1", "Cots"), ("M-2", "Water")]


@pytest.mark.parametrize("restarted", [False, True])
def test_a_clock_that_ran_a_year_ahead_silences_nothing_once_it_is_put_right(flood, restarted):
    flood.do("omar #operations /213 logistics Cots due:0800")
    flood.do("lee #logistics /checkin every:1h")
    true_time = flood.clock.time
    flood.clock.time += timedelta(days=365)
    flood.run(flood.engine.settle())
    assert len(flood.posts("overdue")) == len(flood.posts("summary")) == 1

    flood.clock.time = true_time
    if restarted:
        flood.down_until("06:01")
    flood.heard.clear()
    flood.until("17:00")

    assert flood.alerts("checkin-due")[0] == ("07:00", {"lee"})
    assert flood.alerts("overdue")[0] == ("08:00", {"pat"})
    assert [each.clock for each in flood.posts("summary")] == ["17:00"]


def test_a_clock_set_back_holds_up_no_retry(wired):
    def down(*_):
        raise ConnectionError

    wired.one.fault = down
    wired.queue(wired.one, "omar operations /213 logistics Cots")
    wired.flush()
    wired.one.fault = lambda *_: None
    wired.clock.time -= timedelta(hours=3)
    wired.flush()
    assert wired.one.card("M-1", "logistics").alerted == {"lee"}


def test_a_fault_in_explaining_a_refusal_still_answers_and_quotes_nothing(flood, monkeypatch):
    monkeypatch.setattr(discretion, "may_be_restricted", lambda store, event: 1 / 0)
    answer = flood.refused("omar #operations /213 nobody Sam has a seizure")
    assert answer.startswith("⚠️") and "seizure" not in answer


def test_the_chat_in_the_terminal_outlives_a_locked_database(on_disk, monkeypatch, capsys):
    async def typing():
        with locked(on_disk.database):
            yield "/ics open Lost"
            yield "/ics open Lost Too"
        yield "/ics open Ridge Fire"

    monkeypatch.setattr(console, "_standard_input", typing)
    chat = console.ConsoleChat(on_disk.clock, kept_in="here")
    with closing(Engine(on_disk.database, on_disk.policy, on_disk.clock, [chat])) as engine:
        on_disk.run(chat.serve(engine))

    shown = capsys.readouterr().out
    assert shown.count("nothing was recorded") == 2 and shown.count("Timers and posts wait") == 1
    assert [each["incident"]["name"] for each in on_disk.records()] == ["Mill Creek", "Ridge Fire"]
