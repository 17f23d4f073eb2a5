"""Plays drills/river-flood.drill: two days, four shifts and a full staff."""

import re
import zipfile
from collections import Counter, defaultdict
from contextlib import closing
from io import BytesIO
from pathlib import Path

import pytest

from tests.documents.reading import exported, pages, printed, words
from tests.stage import Stage

DRILL = Path(__file__).parents[1] / "drills/river-flood.drill"
MANUAL = Path(__file__).parents[1] / "docs/using.md"

# Each event that may alert anybody, and the positions that it may. The comment says what they must
# then do: an alert with nothing to put there is noise.
STAFF = "ic pio sofr lofr osc psc lsc fsc"
UNITS = "resl sitl dmob spul coml medl cost"
SUPERVISORS = "div-a levee-group"
MAY_ALERT = {
    "job-sheet": f"{STAFF} {UNITS} {SUPERVISORS}",  # take up the position
    "handover": "ic osc psc lsc",  # accept it
    "role": "ic osc psc lsc levee-group",  # stand down
    "reminder": f"{STAFF} resl sitl spul coml medl {SUPERVISORS}",  # attend
    "meeting-moved": "ic pio sofr lofr osc lsc fsc resl sitl",  # come at another time
    "iap": "osc sofr medl",  # write a part
    "iap-approved": "osc psc lsc sofr",  # put it to work
    "iap-changed": "psc",  # have it approved again
    "file": SUPERVISORS,  # brief their teams from the 204
    "restricted": STAFF,  # read what no channel has
    "message": "lofr",  # answer
    "reply": "sitl",  # act on the answer, and file it
    "approval": "ic osc",  # approve or deny
    "request": "resl spul",  # fill or order
    "approved": f"osc dmob team {SUPERVISORS}",  # count on it; for a release, give equipment back
    "filled": "div-a",  # plan round what is coming, as with the next two
    "ordered": "osc div-a",
    "denied": "levee-group",
    "arrived": "osc div-a cost fsc",  # take delivery; book the cost and the time
    "press-release": "pio",  # send it to the press
    "assigned": "team",  # go
    "result": SUPERVISORS,  # find the team its next work
    "nudge": "spul sofr lsc",  # deliver in time
    "overdue": "psc lsc",  # chase it
    "hazard": "osc",  # warn the teams
    "emergency": "ic sofr osc medl",  # answer
    "emergency-answered": "ic sofr osc team",  # stop looking for help; follow the outcome up
    "stop-work": f"ic osc team {SUPERVISORS}",  # stop, and see that all have
    "stopped": "sofr",  # stop calling the teams
    "resume-work": f"ic osc team {SUPERVISORS}",  # start again
}


@pytest.fixture(scope="module")
def played(tmp_path_factory):
    database = tmp_path_factory.mktemp("drill") / "icsbot.db"
    with closing(Stage("2027-05-03T06:00", "America/Chicago", db=database)) as stage:
        for line in DRILL.read_text().splitlines():
            if line[:1].isdigit():
                when, typed = line.split(" ", 1)
                stage.until(when)
                stage.do(typed)
        yield stage


def states(stage, key):
    return [each["status"] for each in stage.record()[key]]


def test_only_what_was_late_is_flagged(played):
    flags = [(each.clock, each.items) for each in played.posts("overdue")]
    assert flags == [("15:00", ("RR-2",)), ("16:00", ("IAP-1",)), ("17:55", ("HO-4",))]
    assert not played.posts("missed-checkin")


def alerts(stage):
    """Each mention or direct message, with the position of the one alerted."""
    script = DRILL.read_text()
    held = {name: code for code, name in re.findall(r"(?:role|handover) (\w+) @(\w+)", script)}
    held |= {"ada": "div-a", "gus": "levee-group"}
    return [(x, name, held.get(name, "team")) for x in stage.posts() for name in x.mentions]


def test_only_those_who_must_act_are_alerted(played):
    alerted = defaultdict(set)
    for post, _, position in alerts(played):
        alerted[post.event].add(position)
    assert alerted == {event: set(codes.split()) for event, codes in MAY_ALERT.items()}


def test_nobody_is_alerted_twice_at_once_but_to_two_things(played):
    at_once = defaultdict(list)
    for post, name, _ in alerts(played):
        at_once[post.at, name].append(post.event)
    assert {tuple(events) for events in at_once.values() if events[1:]} == {
        # The first approved plan of the night shift brings it the restricted part.
        ("iap-approved", "restricted"),
        # The emergency comes just as a meeting is announced.
        ("reminder", "emergency"),
    }


def test_the_manual_has_the_count_of_mentions(played):
    rows = re.findall(r"^\|.*`([\w-]+)`.*\| (\d+) \| (\d+) \|$", MANUAL.read_text(), re.M)
    everything = Counter(position for _, _, position in alerts(played))
    meetings = Counter(position for x, _, position in alerts(played) if x.event == "reminder")
    assert {code: (int(total), int(reminders)) for code, total, reminders in rows} == {
        code: (everything[code], meetings[code]) for code in everything
    }


def test_it_runs_two_cycles_and_ends_with_everything_settled(played):
    assert states(played, "meetings") == ["past"] * 12
    assert states(played, "requests") == ["filled", "filled", "denied"]
    assert states(played, "releases") == ["released"] * 2
    assert states(played, "handovers") == ["accepted"] * 11
    assert [(x["status"], x["version"]) for x in played.record()["plans"]] == [
        ("approved", 1),
        ("approved", 2),
    ]


def test_each_version_of_a_plan_holds_what_was_approved(played):
    sent = [each.file.data for each in played.posts("file", to="#planning")]
    night, day, revised = map(words, sent)
    assert "Get everyone off the east bank" in night and "Get everyone off" not in day
    assert "146.520" in day and "146.580" in revised and "146.520" not in revised
    assert "Hospital: Mercy" in revised and "MISSING" not in night + day
    assert sum("Assignment List (ICS 204)".upper() in page for page in pages(sent[0])) == 2


def test_the_profile_reached_only_command_and_general_staff(played):
    day = {"@dana", "@pat", "@omar", "@lee", "@fay", "@sal", "@pia", "@leo"}
    night = {"@ian", "@pam", "@olga", "@lou"}
    sent = Counter(each.to for each in played.heard if "dementia" in each.text)
    # Once each, and not to pat, who typed it.
    assert sent == Counter((day | night) - {"@pat"})
    assert not any("dementia" in words(each.file.data) for each in played.posts("file"))


def test_the_end_of_mission_report_adds_up(played):
    report = printed(played, "mission")
    # Cots, pumps, and the truck at 45 an hour from 0621 on Monday to 1700 on Tuesday.
    assert f"Cost: {640 + 1850 + 45 * (34 + 39 / 60):,.2f}" in report
    assert "48 hours in all" in report and "Not ticked" not in report


def test_the_archive_has_every_planning_form_and_each_version(played):
    names = zipfile.ZipFile(BytesIO(exported(played, "archive"))).namelist()
    stems = {Path(each).stem for each in names}
    forms = [
        "201",
        "202",
        "204",
        "205",
        "206",
        "209",
        "210",
        "213rr",
        "215",
        "215a",
        "218",
        "219",
        "221",
        "231",
    ]
    assert {*forms, "mission", "IAP-1-v1", "IAP-2-v1", "IAP-2-v2"} <= stems
