import codecs
import json
from pathlib import Path

import pytest

DRILL = Path(__file__).parents[2] / "drills/first-shift.drill"
SHORT = """\
zone America/Denver
2027-04-12T06:00 dana #lobby /ics open Río Flood
06:10 josé #operations /213 logistics Cots | For the “gym”\\nNorth door due:0700
"""


@pytest.fixture
def play(cli, tmp_path):
    def run(script, *options):
        (tmp_path / "x.drill").write_bytes(script if isinstance(script, bytes) else script.encode())
        return cli("replay", "x.drill", *options)

    return run


def said(ran):
    assert ran.status == 0, ran.err
    return [json.loads(line) for line in ran.out.splitlines()]


def test_the_projects_drill_tells_its_story(cli, tmp_path):
    lines = said(cli("replay", DRILL, "--json"))

    def alerts(event):
        return [(x["at"][11:], x["items"], x["mentions"]) for x in lines if x["event"] == event]

    typed = [line for line in DRILL.read_text().splitlines() if line[:1].isdigit() and " " in line]
    assert [each["ok"] for each in lines if each["kind"] == "answer"] == [True] * len(typed)
    assert alerts("overdue") == [("07:30:00-08:00", ["M-2"], ["paul"])]
    assert alerts("preempted") == [("07:52:00-08:00", ["T-1", "T-2"], ["abe"])]
    assert alerts("reminder") == [("08:40:00-08:00", ["MTG-1"], ["oona", "luis", "paul"])]
    assert alerts("missed-checkin") == [("09:30:00-08:00", ["T-1"], ["oona"])]
    assert [each["to"] for each in lines if each["event"] == "summary"] == ["#command"]
    assert list(tmp_path.iterdir()) == []


def test_a_second_replay_goes_on_after_a_time_in_which_the_bot_was_down(play, cli):
    said(play(SHORT, "--json", "--db", "kept.db"))
    lines = said(
        play(
            "zone America/Denver\n09:00 lee #logistics !reply M-1 Yes", "--json", "--db", "kept.db"
        )
    )
    assert [each["at"] for each in lines if each["event"] == "overdue"] == [
        "2027-04-12T09:00:00-06:00"
    ]

    record = json.loads(cli("export", "json", "--db", "kept.db").out)
    assert (record["incident"]["name"], record["incident"]["tz"]) == ("Río Flood", "America/Denver")
    (message,) = record["messages"]
    assert (message["body"], message["status"]) == ("For the “gym”\nNorth door", "replied")
    assert (message["from"], message["due"]) == ("josé", "2027-04-12T07:00:00-06:00")
    assert record["tasks"] == record["requests"] == record["sectors"] == []


@pytest.mark.parametrize(
    "saved",
    [
        codecs.BOM_UTF8 + SHORT.replace("\n", "\r\n").encode(),
        SHORT.encode("utf-16"),
        SHORT.encode("cp1252"),
        SHORT.replace("\n", "  \r").replace("06:10 ", "\t6:10\t").encode(),
    ],
    ids=["notepad", "utf-16", "cp1252", "loose"],
)
def test_a_drill_as_people_save_it_plays_like_a_clean_one(play, saved):
    assert said(play(saved, "--json")) == said(play(SHORT, "--json"))


@pytest.mark.parametrize(
    ("script", "cause"),
    [
        ("", "has no lines to play"),
        ("zone Mars/Olympus", "line 1"),
        (SHORT + "25:00", "line 4: “25:00” is not a time"),
        (SHORT + "06:20 lee /ics status", "line 4: expected a time, a person, a place"),
        (SHORT + "2027-04-11T06:00", "line 4: 2027-04-11T06:00 is earlier"),
        (SHORT + "2031-04-11T06:00", "a year at most"),
        (b"PK\x03\x04\0\0\xff", "not a text file"),
    ],
)
def test_a_bad_drill_plays_nothing_and_names_the_cause(play, script, cause):
    ran = play(script)
    assert ran.failed_with("x.drill", cause) and ran.out == ""


def test_the_transcript_shows_escapes_and_markup_as_text(play):
    ran = play(SHORT + "06:20 lee #logistics /report \x1b[2J[bold red]Fire[/] :fire: \u202eab")
    assert "\\x1b[2J[bold red]Fire[/] :fire: \\u202eab" in ran.out
    assert "\x1b" not in ran.out and "\u202e" not in ran.out


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        (["replay", "missing.drill"], "Cannot read missing.drill"),
        (["export", "json"], "There is no database at icsbot.db"),
        (["export", "json", "--db", "kept.db", "--incident", "Other"], "The incidents are: Río"),
        (["verify", "--db", "kept.db", "--head", "nonsense"], "is not a journal head"),
        (["verify", "--db", "x.drill"], "not a database"),
        (["verify", "--db", "mysql://u:hunter22@127.0.0.1/x"], "SQLite or PostgreSQL"),
        (["verify", "--db", "postgresql://u:hunter22@127.0.0.1:9/x"], "u:[hidden]@127.0.0.1:9"),
        (["backup", "kept.db", "--db", "kept.db"], "is the database itself"),
        (["backup", "no/such/folder", "--db", "kept.db"], "Cannot write no/such/folder"),
        (["restore", "missing"], "Cannot read missing"),
        (["run", "--listen", "127.0.0.1"], "--listen is for --local-matrix"),
    ],
)
def test_bad_input_gets_one_clear_message(play, cli, arguments, cause):
    if "kept.db" in arguments or "x.drill" in arguments:
        play(SHORT, "--db", "kept.db")
    ran = cli(*arguments)
    assert ran.failed_with(cause) and "hunter22" not in ran.err
