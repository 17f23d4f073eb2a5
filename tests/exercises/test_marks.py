"""Nothing of an exercise passes for real, and nothing real passes for exercise."""

from dataclasses import replace

import pytest

from bot.board.panels import Panels
from bot.commands import timer_handlers
from tests.documents.reading import binder_of, exported, pages, printed
from tests.exercises.play import arrivals
from tests.importing.posting import imported

REAL = "REAL, NOT AN EXERCISE"


def wall(stage):
    with binder_of(stage) as binder:
        return Panels(binder).view().content


def test_every_card_alarm_and_answer_is_marked(running):
    for each in ("board", "230 add 0700 Tactics with:psc", "task Look priority:1", "show T-1"):
        running.do(f"omar #operations /ics {each}")
    for each in ("taks Look", "213 nobody Hello", "213 nobody Hello restricted:yes", "form json"):
        running.type(f"omar #operations /ics {each}")
    running.type("omar dm /ics form json")
    running.until("07:00")
    running.do("cora dm /ics exercise end")
    said, events = running.heard, {each.event for each in running.heard}
    assert {"card", "overdue", "reminder", "message", "answer", "refusal", "file"} <= events
    assert [each.text for each in said if not each.text.startswith("EXERCISE · ")] == []
    assert wall(running)["exercise"] == "EXERCISE"


def test_forms_and_radio_exports_are_marked_and_a_reply_still_finds_its_213(drill):
    drill.do("omar #operations /213 logistics Need cots | " + "Forty of them. " * 600)
    assert len(form := pages(exported(drill, "213 M-1"))) > 1
    assert all("EXERCISE" in page for page in [*form, printed(drill, "207"), printed(drill, "211")])
    for each in ("winlink", "flmsg"):
        data = exported(drill, f"{each} M-1")
        assert b"EXERCISE: Need cots" in data and b"EXERCISE: Forty" in data
        assert "already M-1" in imported(drill, data)
    assert b"<isexercise>" in exported(drill, "winlink M-1")


def test_a_real_incident_has_no_mark_and_takes_real_yes_quietly(flood):
    flood.do("omar #operations /213 logistics Need cots real:yes")
    assert flood.item("M-1")["subject"] == "Need cots"
    everything = [printed(flood, "213 M-1"), str(wall(flood)), *(x.text for x in flood.heard)]
    assert not any("EXERCISE" in each for each in everything)
    assert b"exercise" not in exported(flood, "winlink M-1").lower()


def test_a_real_emergency_stops_play_and_reaches_everyone_once(running):
    running.do("zed #lobby /report Sam has collapsed real:yes")
    posts = running.posts("real")
    assert len({each.to for each in posts}) == 5
    assert sorted(x for each in posts for x in each.mentions) == [
        *("cora", "dana", "lee", "omar", "pat", "rita")
    ]
    assert all(REAL in each.text and "Sam has collapsed" in each.text for each in posts)
    assert running.posts("report")[0].text.startswith(f"🚨 {REAL}")
    assert "Sam has collapsed" in wall(running)["real"]
    assert REAL in printed(running, "report R-1")
    running.until("06:30")
    assert arrivals(running) == []
    assert running.posts("overdue")[0].text.startswith(f"🚨 {REAL}")
    running.do("omar #operations /task Take him to hospital report:R-1")
    running.do("cora dm /ics exercise start")
    running.until("06:36")
    assert arrivals(running) == [("06:35", "R-2")]
    assert REAL in running.card("T-1", "#operations")
    assert running.card("R-2", "#operations").startswith("EXERCISE · ")
    assert wall(running)["real"] == ""


@pytest.mark.parametrize(
    "typed",
    [
        "#operations /ics emergency Chest pain real:yes",
        "#operations /checkin Chest pain REAL:YES",
        "#operations /213 sofr Chest pain real: yes",
        "#operations /task Chest pain real=yes",
        "#logistics/M-1 !note Chest pain real:yes",
        "#logistics/M-1 Chest pain real:yes",
    ],
)
def test_it_works_on_any_command_however_it_is_typed(drill, typed):
    drill.prepare("omar #operations /213 logistics Need cots")
    drill.type(f"zed {typed}")
    assert ["Chest pain" in each.text for each in drill.posts("real")] == [True] * 5


@pytest.mark.parametrize(
    "typed",
    [
        "#operations /ics emergncy Chest pain real:yes",
        "#operations /213 sfety! Chest pain real:yes",
        "#operations /task Chest pain priority:9 real:yes",
        "#operations /task Chest pain real:yes real:yes",
        "#operations /ics safety resume Chest pain real:yes",
        "#operations !help Chest pain real:yes",
        "#operations !Chest pain real:yes",
        "dm /report Chest pain incident:Nowhere real:yes",
    ],
)
def test_a_refused_command_still_stops_play_and_reaches_everyone(running, typed):
    (answer,) = [each for each in running.type(f"zed {typed}", key="k") if each.kind == "answer"]
    assert answer.ok is False and answer.text.startswith(f"🚨 {REAL}")
    assert "did not run, but everyone is being told" in answer.text
    assert running.type(f"zed {typed}", key="k") == []
    posts = running.posts("real")
    assert ["Chest pain" in each.text for each in posts] == [True] * 5
    assert sum(len(each.mentions) for each in posts) == 6
    assert "Chest pain" in wall(running)["real"]
    assert "Chest pain" in running.record()["journal"][-1]["text"]
    assert "stopped by a real emergency" in running.do("omar #operations /ics exercise")
    running.until("06:30")
    assert arrivals(running) == []


def test_typing_it_again_correctly_rings_no_phone_twice_but_a_later_call_does(running):
    running.type("zed #operations /ics reprot Chest pain real:yes")
    running.do("zed #operations /ics report Chest pain real:yes")
    assert [each.mentions for each in running.posts("real", item="R-1")] == [set()] * 5
    assert REAL in running.card("R-1", "#operations")
    running.do("zed #operations /ics report The kitchen is on fire real:yes")
    assert sum(len(each.mentions) for each in running.posts("real", item="R-2")) == 6


@pytest.mark.parametrize("place", ["dm", "#operations"])
def test_a_refused_real_call_keeps_its_restricted_words_to_itself(drill, place):
    drill.type(f"zed {place} /213 sfety! Sam has a seizure real:yes restricted:yes")
    assert ["Ask zed" in each.text for each in drill.posts("real")] == [True] * 5
    assert {each.to for each in drill.heard if "seizure" in each.text} == {"@zed"}
    assert "seizure" not in str(drill.record())


def test_a_refused_form_sounds_once_and_can_still_be_corrected(drill):
    event = drill.run(drill.chat.event("zed", "#operations", "/task"))

    def submit(priority):
        fields = {"text": "Chest pain real:yes", "priority": priority}
        errors = drill.run(drill.engine.submit(replace(event, fields=fields)))
        drill.run(drill.engine.settle())
        return errors

    assert all("everyone is being told" in submit(each)["priority"] for each in ("9", "8"))
    assert ["Chest pain" in each.text for each in drill.posts("real")] == [True] * 5
    assert submit("1") == {} and drill.item("T-1")["priority"] == 1


def test_a_refusal_about_a_real_incident_is_not_marked_and_stops_no_exercise(running):
    assert "EXERCISE" not in running.refused("zoe #lobby /ics open Ridge Fire tz:Mars")
    running.do("zoe #elsewhere /ics open Ridge Fire")
    for each in ("#operations /ics reprot Smoke real:yes", "dm /task priority:9 incident:Ridge"):
        assert "EXERCISE" not in running.refused(f"zoe {each}")
    running.refused("zoe dm /ics reprot Smoke real:yes incident:Ridge")


def test_a_fault_of_the_bots_own_is_not_taken_for_an_inject(running, monkeypatch):
    monkeypatch.setitem(timer_handlers(), "inject", lambda clerk, timer: 1 / 0)
    running.until("06:05")
    (notice,) = running.posts("bot-trouble")
    assert "This is no inject. A fault in the bot" in notice.text


def test_real_no_and_a_mere_question_alarm_nobody(drill):
    drill.do("zed #operations /report A real mess real:no")
    assert "Nobody was alerted" in drill.do("zed #operations /ics status real:yes")
    assert drill.posts("real") == []


def test_a_real_213_goes_out_by_radio_as_real_and_restricted_words_stay_so(drill):
    drill.do("omar dm /213 sofr Sam has a seizure real:yes restricted:yes")
    assert len(drill.posts("real")) == 5
    assert not any("seizure" in each.text for each in drill.heard if each.to.startswith("#"))
    data = exported(drill, "winlink M-1")
    assert REAL.encode() in data and b"isexercise" not in data
