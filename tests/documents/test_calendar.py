"""The 230 as iCalendar."""

from datetime import timedelta

from icalendar import Calendar

from tests.documents.reading import exported


def events(stage):
    return Calendar.from_ical(exported(stage, "calendar")).events


def starts(stage):
    return [f"{each.start.astimezone(stage.zone):%d %H%M}" for each in events(stage)]


def test_a_meeting_has_its_place_its_reminder_and_text_that_stays_text(flood):
    title = "Café; tactics, \\ more\nEND:VEVENT\nBEGIN:VEVENT"
    flood.do(f'pat #planning /230 add 1400 {title} at:"Room 2" remind:30m with:osc')
    (event,) = events(flood)
    assert starts(flood) == ["12 1400"]
    assert (event["summary"], event["location"]) == ("Café; tactics, \\ more", "Room 2")
    assert event["description"] == f"{title}\nMill Creek, MTG-1\nOperations Section Chief"
    assert event.walk("VALARM")[0].decoded("trigger") == -timedelta(minutes=30)


def test_a_moved_or_cancelled_meeting_replaces_the_one_a_calendar_has(flood):
    versions = []
    for line in ("add 1400 Tactics", "move MTG-1 1500", "cancel MTG-1"):
        flood.do(f"pat #planning /230 {line}")
        versions += events(flood)
    assert len({each["uid"] for each in versions}) == 1
    assert [each["sequence"] for each in versions] == [1, 2, 3]
    assert [each["status"] for each in versions] == ["CONFIRMED", "CONFIRMED", "CANCELLED"]


def test_a_series_follows_the_wall_clock_and_has_its_exceptions(new_stage):
    stage = new_stage("2026-10-30T05:00", "America/Los_Angeles").open()
    stage.do("dana #planning /230 add 0600 Briefing repeat:period")
    stage.until("07:00")
    stage.do("dana #planning /230 cancel MTG-1")
    stage.do('dana #planning /230 move MTG-1 "tomorrow 0630"')
    assert starts(stage)[:5] == ["30 0600", "31 0630", "31 1800", "01 0600", "01 1800"]
    assert len({each["uid"] for each in events(stage)}) == len(events(stage)) > 55


def test_closing_the_incident_calls_off_what_was_to_come(flood):
    flood.do("pat #planning /230 add 1400 Tactics")
    flood.do("dana #command /ics close confirm")
    assert [each["status"] for each in events(flood)] == ["CANCELLED"]
