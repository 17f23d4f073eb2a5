"""A controller runs the injects, and players see only those that have come."""

import re
from io import BytesIO
from pathlib import Path
from zipfile import ZipFile

import pytest

from tests.documents.reading import words
from tests.examples import examples_of
from tests.exercises.play import INJECTS, arrivals, load

EXAMPLES_OF = ("exercise",)
SECRETS = ("zeppelin", "aeronaut", "pumper", "bedding")


@examples_of(*EXAMPLES_OF)
def test_example(drill, example):
    drill.prepare("cora dm /ics exercise load")
    if example.split()[1:] in (["pause"], ["next"]):
        drill.prepare("cora dm /ics exercise start")
    drill.do(f"cora #lobby /ics {example}")


def test_each_inject_arrives_at_its_time_as_ordinary_traffic(running):
    running.until("06:30")
    assert arrivals(running) == [("06:05", "R-1"), ("06:10", "M-1"), ("06:20", "M-2")]
    assert running.alerts("report") == [("06:05", {"omar"})]
    assert running.alerts("message") == [("06:10", {"lee"}), ("06:20", {"pat"})]
    assert running.alerts("overdue", item="R-1") == [("06:20", {"pat"})]
    message = running.item("M-1")
    assert [message[x] for x in ("from", "subject", "body")] == [
        "Shelter",
        "Need cots",
        "Forty of them",
    ]
    assert "Expected: Order bedding" in running.posts(item="M-1", to="@cora")[0].text
    running.do("lee #logistics/M-1 !reply On their way")
    assert running.alerts("reply") == [("06:30", {"cora"})]


def test_stop_is_a_pause_that_can_be_taken_back(running):
    assert "has paused" in running.do("cora dm /ics exercise stop")
    assert "To go on: /ics exercise resume" in running.refused("cora dm /ics exercise next")
    running.do("cora dm /ics exercise resume")


def test_a_pause_holds_back_what_is_left_by_its_length(running):
    running.until("06:07")
    running.do("cora dm /ics exercise pause")
    running.until("06:37")
    running.do("cora dm /ics exercise resume")
    running.until("07:00")
    assert arrivals(running) == [("06:05", "R-1"), ("06:40", "M-1"), ("06:50", "M-2")]


def test_skip_leaves_one_out_and_next_jumps_ahead(running):
    running.do("cora dm /ics exercise skip")
    running.until("06:02")
    running.do("cora dm /ics exercise next")
    running.until("06:30")
    assert arrivals(running) == [("06:02", "M-1"), ("06:12", "M-2")]
    assert "already sent" in running.refused("cora dm /ics exercise skip 2")
    assert "No inject is left" in running.refused("cora dm /ics exercise next")


def test_injects_that_fell_due_in_an_outage_come_once_and_in_order(running):
    running.down_until("06:15")
    running.until("06:30")
    assert arrivals(running) == [("06:15", "R-1"), ("06:15", "M-1"), ("06:20", "M-2")]


def test_a_corrected_list_replaces_only_what_has_not_gone(running):
    running.until("06:06")
    assert "exercise pause" in load(running, INJECTS, refused=True)
    running.do("cora dm /ics exercise pause")
    assert "as soon as play goes on: 1." in load(running, INJECTS.replace("+20m", "+2m"))
    assert "Loaded 2 injects" in load(running, INJECTS.replace("+20m", "+12m"))
    running.do("cora dm /ics exercise start")
    running.until("06:30")
    assert arrivals(running) == [("06:05", "R-1"), ("06:10", "M-1"), ("06:12", "M-2")]


@pytest.mark.parametrize("verb", ["start", "skip", "next", "end", "load"])
def test_not_even_the_commander_runs_it_once_it_has_a_controller(loaded, verb):
    assert "Ask cora" in loaded.refused(f"dana #command /ics exercise {verb}")


def test_the_commander_can_stop_play_and_replace_a_controller(running):
    running.refused("lee #logistics /ics exercise pause")
    running.refused("lee #logistics /ics exercise controller @lee")
    running.do("dana #command /ics exercise pause")
    running.do("dana #command /ics exercise controller @sam")
    assert "zeppelin" in running.do("sam dm /ics exercise")
    assert "zeppelin" not in running.do("cora dm /ics exercise")


def test_a_real_incident_takes_no_injects(flood):
    assert "exercise:yes" in load(flood, INJECTS, refused=True)
    assert flood.record()["exercise"] is None


def readable(file):
    if file.name.endswith(".pdf"):
        return words(file.data)
    if not file.data.startswith(b"PK"):
        return file.data.decode()
    with ZipFile(BytesIO(file.data)) as zipped:
        parts = {name: zipped.read(name) for name in zipped.namelist()}
    return " ".join(
        words(x) if name.endswith(".pdf") else x.decode(errors="replace")
        for name, x in parts.items()
    )


def test_no_player_finds_what_is_to_come_or_what_is_expected(running):
    running.until("06:12")
    asked = [
        "exercise all:yes",
        "status",
        "mine",
        "board",
        "summary",
        "show M-1",
        "214",
        "files M-1",
    ]
    asked += [f"search {x[:4]}" for x in SECRETS] + ["search inject", "cards logistics"]
    asked += [f"form {x}" for x in ("aar", "json", "xlsx", "archive")]
    for each in asked:
        running.do(f"dana dm /ics {each}")
    running.refused("dana dm /ics fetch 1")
    for each in ("exercise", "form aar", "exercise skip"):
        running.do(f"cora #command /ics {each}")
    seen = [each for each in running.heard if each.to != "@cora"]
    files = [readable(each.file) for each in seen if each.file]
    assert len(files) == 5 and all("barn is on fire" in each for each in files)
    everything = " ".join([*files, *(each.text for each in seen)])
    assert [each for each in SECRETS if each in everything] == []
    running.do("cora dm /ics form aar")
    assert all(each in readable(running.posts("file")[-1].file) for each in SECRETS)


def test_the_end_shows_everyone_what_was_expected_and_sends_no_more(running):
    running.until("06:12")
    running.do("cora dm /ics exercise end")
    running.until("06:30")
    (report,) = running.posts("file", to="#command")
    assert "Consult the aeronaut Not sent." in readable(report.file)
    assert len(arrivals(running)) == 2
    assert "has ended" in running.refused("cora dm /ics exercise start")


def test_the_manuals_examples_work(empty):
    manual = (Path(__file__).parents[2] / "docs/exercises.md").read_text()
    session, injects, emergency = re.findall(r"```\w*\n(.*?)```", manual, re.DOTALL)
    opening, *rest = session.splitlines()
    empty.do(opening)
    assert "Loaded 2 injects" in load(empty, injects)
    for line in (*rest, emergency.strip()):
        empty.do(line)
    assert empty.posts("real")


@pytest.mark.parametrize("backend", ["sqlite", "postgresql"])
def test_the_commander_runs_unseen_a_list_from_the_command_line(new_stage, location, cli, tmp_path):
    stage = new_stage(db=location).open("exercise:yes")
    (tmp_path / "plot.csv").write_text(INJECTS)
    assert "Loaded 3 injects" in cli("import", "plot.csv", "--db", location).out
    stage.do("dana dm /ics exercise start")
    stage.until("06:11")
    stage.do("dana dm /ics exercise")
    stage.do("zed #operations /report Sam has collapsed real:yes")
    stage.until("06:21")
    assert arrivals(stage) == [("06:05", "R-1"), ("06:10", "M-1")]
    assert not any(secret in each.text for each in stage.heard for secret in SECRETS)
