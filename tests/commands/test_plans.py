"""The planning cycle, minutes, the Incident Action Plan, and the turn of a period."""

from datetime import UTC, datetime, timedelta
from io import BytesIO
from pathlib import Path

import pytest
from hypothesis import given
from hypothesis import strategies as st
from pypdf import PdfReader

from bot.chat.events import File
from bot.data import standard_playbook
from bot.ics.cycle import fitted_times
from tests.documents.reading import exported, pages, printed, words
from tests.examples import examples_of

EXAMPLES_OF = ("iap", "objective", "205", "215")
PICTURE = (Path(__file__).parents[2] / "docs/images/form-213.png").read_bytes()


@pytest.fixture
def post(field):
    desks = ("sofr @sal", "medl @mo", "coml @cam", "sitl @sid", "investigator @ivy")
    return field.prepare(*(f"dana #command /ics role {each}" for each in desks))


@pytest.fixture
def cycle(post):
    """sid has scheduled MTG-1 to MTG-6, and IAP-1 is due at 1600."""
    return post.prepare("sid #planning /230 cycle")


def timetable(stage):
    return [x["at"][11:16] for x in stage.record()["meetings"] if x["status"] != "cancelled"]


@examples_of(*EXAMPLES_OF)
def test_example(cycle, example):
    cycle.prepare(
        "omar #operations /ics org add branch North",
        "dana #command /ics objective Stay dry",
        "cam #logistics /ics 205 add Tac 2",
        "mo #logistics /ics iap part 206 Call base",
    )
    cycle.do(f"dana #lobby /{example}")


def test_the_cycle_runs_backwards_from_the_deadline_and_makes_no_duplicates(cycle):
    times = ["10:00", "11:30", "13:00", "13:45", "16:00", "17:00"]
    assert timetable(cycle) == times
    assert "already scheduled" in cycle.do("pat #planning /230 cycle")
    assert "already scheduled" in cycle.do("pat #planning /230 cycle iap:1600")
    assert timetable(cycle) == times and not cycle.posts()
    cycle.refused("omar #operations /230 cycle iap:1500")


def test_moving_the_deadline_moves_what_is_still_to_come_but_not_the_briefing(cycle):
    cycle.do("pat #planning /230 cancel MTG-4")
    cycle.until("10:05")
    cycle.do("pat #planning /230 cycle iap:1500")
    assert timetable(cycle) == ["10:00", "10:30", "12:00", "15:00", "17:00"]
    assert len(cycle.posts("meeting-moved")) == 1


def test_a_changed_cycle_alerts_those_whose_own_times_have_changed(cycle):
    """All three attend the briefing, which stays. Only max owes a part of the plan."""
    for role in ("spul @sue", "medl @max", "coml @cam"):
        cycle.do(f"lee #logistics /ics role {role}")
    cycle.do("cam #logistics /ics 205 add Command freq:147.060")
    cycle.do("pat #planning /230 cycle iap:1500")
    cycle.do("pat #planning /230 cycle at:Annex")
    moved, rehoused = (each.mentions for each in cycle.posts("meeting-moved"))
    assert {"dana", "omar", "max"} <= moved and not {"sue", "cam"} & moved
    assert {"sue", "cam", "max"} <= rehoused


def test_a_cycle_that_no_longer_fits_says_so(post):
    post.until("13:00")
    assert "from 1505 to 1630" in post.refused("pat #planning /230 cycle iap:1400")
    assert "no longer fits" in post.refused("pat #planning /230 cycle iap:1730")
    assert "no longer fits" in post.refused("pat #planning /230 cycle iap:1830")
    assert "closed up" in post.do("pat #planning /230 cycle")
    assert timetable(post) == ["13:05", "13:35", "14:05", "14:50", "16:00", "17:00"]


def test_too_late_for_the_next_period_it_plans_the_one_after(post):
    post.until("17:30")
    assert "No cycle fits before 1800" in post.do("pat #planning /230 cycle")
    assert post.item("IAP-1")["start"].startswith("2027-04-13T06:00")
    assert "IAP-1" in post.do("mo #logistics /ics iap part 206 Call base")
    post.do("dana #command /ics iap approve")
    assert "version 1 stays in force" in post.do("mo #logistics /ics iap part 206 Call Mercy")
    post.do("mo #logistics " + post.do("mo #logistics /ics iap").partition("To read it: ")[2])
    assert "Call Mercy" in words(post.posts("file", to="#logistics")[0].file.data)


def test_the_shift_timetable_replaces_the_standard_one(cycle):
    cycle.do("pat #planning /230 cycle template:shift")
    assert sorted(timetable(cycle)) == ["10:00", "16:00", "17:00", "18:00"]


@given(st.integers(0, 720), st.sampled_from(["standard", "shift"]))
def test_meetings_that_fit_are_never_in_the_past_and_never_overlap(minutes, name):
    meetings, now = standard_playbook().cycles[name].meetings, datetime(2027, 1, 1, tzinfo=UTC)
    deadline = now + timedelta(minutes=minutes)
    times = fitted_times(meetings, deadline, deadline + timedelta(hours=2), now)
    assert times or minutes < 125
    for each in meetings if times else ():
        assert times[each.key] >= now
        now = times[each.key] + each.length


def test_a_reminder_has_the_agenda_and_what_each_owes(cycle):
    cycle.until("15:45")
    tactics, approval = (cycle.posts("reminder", item=x)[0] for x in ("MTG-2", "MTG-5"))
    assert (
        tactics.mentions == {"pat", "omar", "lee", "sal"}
        and "Agenda: 1. The objectives" in tactics.text
    )
    assert "omar owes: primary strategies" in tactics.text
    assert "pat owes: alternative strategies; a draft 215" in tactics.text
    assert "206 Medical Plan (mo)" in approval.text


@pytest.mark.parametrize(
    ("minutes", "actions"),
    [
        (
            "Open the gym. Action: lsc to order cots by 1500. All agreed",
            [("lsc", "order cots", "15:00")],
        ),
        (
            "ACTION: ops chief check the dam due:0700 | Action: Call the county",
            [("osc", "check the dam", "07:00"), ("psc", "Call the county", "10:00")],
        ),
        ("Fine\n- action @mo restock by the door", [("medl", "@mo restock by the door", "10:00")]),
        ("No action is needed.\nAction plan is on time", []),
    ],
)
def test_an_action_in_the_minutes_becomes_a_213(cycle, minutes, actions):
    cycle.do(f"sid #planning /230 minutes MTG-1 {minutes}")
    assert [(x["to"], x["subject"], x["due"][11:16]) for x in cycle.record()["messages"]] == actions


def test_minutes_make_the_231_and_their_actions_are_chased(cycle):
    cycle.do("sid #planning /230 minutes MTG-1 Open the gym | Action: logistics order cots by 0700")
    cycle.until("07:01")
    assert cycle.alerts("overdue", item="M-1") == [("07:00", {"pat"})]
    summary = printed(cycle, "231 MTG-1")
    assert "Open the gym" in summary and "M-1 order cots Logistics (lee)" in summary


def test_late_parts_are_flagged_together_and_only_those(cycle):
    cycle.do("dana #command /ics objective Stay dry")
    cycle.do("cam #logistics /ics 205 add Tac 1 freq:146.52")
    cycle.do("sal #command /ics hazard Deep water")
    cycle.do("pat #planning /ics iap skip 215")
    cycle.do("pat #planning /ics iap due traffic 1200")
    assert "206 Medical Plan" in cycle.do("mo #logistics /ics mine")
    cycle.until("12:05")
    cycle.do("lee #logistics /ics iap part traffic One way on Oak")
    cycle.until("16:05")
    traffic, rest = cycle.posts("overdue")
    assert (traffic.clock, rest.clock, rest.mentions) == ("12:00", "16:00", {"pat"})
    assert (
        rest.text.startswith("Overdue (2)")
        and "no 206 Medical Plan from Medical Unit Leader (mo)" in rest.text
    )
    assert cycle.alerts("nudge")[-2:] == [("15:50", {"mo"}), ("15:50", {"sal"})]


def test_the_215_shares_out_what_is_on_hand(post):
    post.do("lee #logistics /ics resource add Radios qty:10")
    post.do("lee #logistics /ics resource status Radios out qty:2")
    post.do("kim #operations /checkin skills:emt")
    for need in (
        "6 radios for:North",
        "9 radio for:South",
        "5 radios for:South",
        "3 EMTs",
        "2 crews",
    ):
        post.do(f"omar #operations /ics 215 add {need}")
    sheet = post.do("pat #planning /ics 215")
    assert "North: radios · required 6, on hand 6, needed 0" in sheet
    assert "South: radios · required 5, on hand 2, needed 3" in sheet
    assert "required 3, on hand 1, needed 2" in sheet and "required 2, on hand 2" in sheet
    assert "radios 11 8 3" in printed(post, "215")


def test_only_the_ic_approves_or_sends_back(cycle):
    assert "Medical Unit Leader" in cycle.refused("amir dm /ics iap part 206 Nothing")
    cycle.refused("amir #operations /ics objective Go home")
    cycle.do("pat #planning /ics iap submit")
    assert cycle.alerts("approval") == [("06:00", {"dana"})]
    for person in ("pat", "omar", "sal", "sid", "stranger"):
        assert "Incident Commander" in cycle.refused(f"{person} #lobby /ics iap approve")
        cycle.refused(f"{person} #lobby /ics iap deny IAP-1 No")
    cycle.do("dana #command !deny IAP-1 Add a night team")
    assert cycle.alerts("denied") == [("06:00", {"pat"})]


def test_approval_freezes_and_sends_a_version_and_a_change_makes_another(cycle):
    cycle.do("omar #operations /ics org add division A teams:Alpha supervisor:@sam")
    cycle.do("rita #operations /task Survey Oak Street team:Alpha")
    cycle.do("rita #operations /task Survey Pine Street team:Bravo")
    cycle.do("dana #command /ics objective Stay dry")
    assert "has no 205" in cycle.do("dana #command /ics iap approve")
    sent = {each.to: each.file.data for each in cycle.posts("file")}
    assert set(sent) == {"#planning", "#operations", "@sam"}
    assert "Oak Street" in words(sent["@sam"]) and "Pine" not in words(sent["@sam"])
    assert "nothing has changed" in cycle.refused("dana #command /ics iap approve")
    cycle.until("06:30")
    assert "version 1 stays in force" in cycle.do("dana #command /ics objective Feed everyone")
    cycle.do("dana #command /ics role lsc @lou")
    assert exported(cycle, "iap") == sent["#planning"]
    assert "replaces version 1" in cycle.do("dana #command /ics iap approve")
    assert "Feed everyone" in words(cycle.posts("file", to="#planning")[-1].file.data)
    assert exported(cycle, "iap IAP-1-v1") == sent["#planning"]


def test_a_plan_that_is_sent_back_waits_on_planning(post):
    post.do("pat #planning /ics iap submit")
    post.do("dana #command !deny IAP-1 Add a night team")
    post.until("06:31")
    assert post.alerts("nudge") == [("06:20", {"pat"})]
    assert "no new version from Planning Section Chief" in post.posts("overdue")[0].text
    post.do("pat #planning !submit IAP-1")
    post.until("07:00")
    assert post.alerts("nudge")[1:] == [("06:51", {"dana"})] and len(post.posts("overdue")) == 1


def test_a_change_to_an_approved_plan_is_chased_until_it_is_submitted_or_given_up(post):
    post.do("dana #command /ics iap approve")
    post.do("cam #logistics /ics 205 add Tac 1 freq:146.58")
    post.do("cam #logistics /ics 205 add Tac 2 freq:146.55")
    assert post.alerts("iap-changed") == [("06:00", {"pat"})]
    post.until("06:31")
    assert "stays at version 1" in post.do("pat #planning !cancel IAP-1 Told them by radio")
    post.until("08:00")
    assert post.alerts("overdue") == [("06:30", {"pat"})]
    assert post.item("IAP-1")["status"] == "approved"
    assert "replaces version 1" in post.do("dana #command /ics iap approve")


def test_pictures_and_pdfs_become_pages_and_other_files_are_attached(post):
    files = (
        File("map.png", PICTURE),
        File("tides.pdf", exported(post, "233")),
        File("broken.pdf", b"%PDF-1.7 and no more"),
    )
    post.do("sid #planning /ics iap part map", attachments=files)
    reader = PdfReader(BytesIO(pdf := exported(post, "iap")))
    assert "map.png, tides.pdf, broken.pdf" in pages(pdf)[0] and "ICS 233" in pages(pdf)[-1]
    assert len(reader.pages[-2].images) == 1 and list(reader.attachments) == ["broken.pdf"]


def test_a_period_turns_by_itself_with_its_work_and_its_standing_entries(cycle):
    cycle.do("dana #command /ics role fsc @fay")
    cycle.do("mo #logistics /ics iap part medical Hospital: Mercy")
    cycle.do("sal #command /ics iap part safety Mind the mud")
    cycle.do("rita #operations /task Survey")
    cycle.do("pat #planning /214 Day work")
    cycle.do("dana #command /ics objective Stay dry")
    cycle.do("dana #command /ics iap approve")
    cycle.do("dana #command /ics objective met 1")
    cycle.until("18:01")
    (turn,) = cycle.posts("period")
    assert "IAP-1 version 1 is in force. Carried over: 1 open item." in turn.text
    assert cycle.posts("costs")[0].to == "#finance" and not cycle.posts("overdue")
    assert "Day work" not in cycle.do("pat #planning /214")
    assert "2200 MTG-7" in cycle.do("pat #planning /230 cycle")
    parts = {each["key"]: each for each in cycle.item("IAP-2")["parts"]}
    assert parts["206"]["text"] == "Hospital: Mercy" and parts["safety"]["missing"]


def test_a_plan_that_is_called_off_chases_nobody(cycle):
    cycle.do("pat #planning /ics iap cancel IAP-1 We close at noon")
    cycle.until("17:30")
    assert not cycle.posts("overdue") and not cycle.posts("reminder")


def test_a_team_that_never_plans_hears_nothing_of_periods(flood):
    flood.until("2027-04-13T08:00")
    assert {each.event for each in flood.heard} == {"summary"}


SECRET = "dementia"


@pytest.mark.parametrize(
    "part",
    [f"subject profile Has {SECRET}", f"witness {SECRET} restricted:yes"],
)
def test_a_restricted_part_reaches_only_command_and_general_staff(cycle, part):
    """sid started the plan, which gives him no right to read it."""
    cycle.do("sid #planning /ics board")
    cycle.do("omar #operations /ics org add division A supervisor:@sam")
    cycle.do(f"pat #planning /ics iap part {part}", attachments=(File(f"{SECRET}.png", PICTURE),))
    cycle.do("dana #command /ics iap approve")
    key = "witness" if "witness" in part else "profile"
    views = (
        "iap",
        f"iap part {key}",
        "show IAP-1",
        "status",
        "summary",
        "board",
        "mine",
        "cards",
        "sitrep",
        "201",
    )
    for view in views:
        cycle.do(f"sid dm /ics {view}")
        cycle.do(f"pat #planning /ics {view}")
    cycle.do("pat #planning /214")
    cycle.do("pat #planning /ics handover psc @pam")
    assert {x.to for x in cycle.heard if SECRET in x.text} == {
        "@dana",
        "@pat",
        "@omar",
        "@lee",
        "@sal",
    }
    files = [each for each in cycle.posts("file") if each.file]
    assert {x.to for x in files if x.file.data == PICTURE} == {
        "@dana",
        "@pat",
        "@omar",
        "@lee",
        "@sal",
    }
    plans = [each.file.data for each in files if each.file.data != PICTURE]
    assert len(plans) == 3 and not any(SECRET in words(each) for each in plans)
    assert not any(page.images for page in PdfReader(BytesIO(plans[0])).pages)


@pytest.mark.parametrize(
    "line",
    [
        "amir #operations /ics iap part profile Has {}",
        "pat #planning /ics iap part proflie Has {}",
        "pat #planning /ics iap part profile Has {} period:never",
        "pat #planning /ics iap prat profile Has {}",
        "pat #planning /ics iap part 206 Has {} restricted:yes",
    ],
)
def test_a_refusal_does_not_repeat_a_restricted_part(cycle, line):
    answer, handed_back = cycle.type(line.format(SECRET))
    assert answer.ok is False and SECRET not in answer.text
    assert handed_back.to == f"@{line.split()[0]}" and SECRET in handed_back.text
