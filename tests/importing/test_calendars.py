"""Calendars in the manner of Outlook and Google."""

import pytest

from tests.documents.reading import exported
from tests.importing.posting import imported, rejected

NEW_YORK = "TZID=America/New_York"


def calendar(*events):
    body = "".join(f"BEGIN:VEVENT\n{each.replace(' | ', chr(10))}\nEND:VEVENT\n" for each in events)
    return f"BEGIN:VCALENDAR\nVERSION:2.0\n{body}END:VCALENDAR\n".replace("\n", "\r\n").encode()


def meetings(stage):
    return [(x["title"], x["at"][5:16], x["status"]) for x in stage.record()["meetings"]]


def test_recurrence_with_exceptions_in_another_zone(flood):
    zone = "TZID=Pacific Standard Time"
    answer = imported(
        flood,
        calendar(
            f"UID:a | SUMMARY:Brief | DTSTART;{zone}:20270412T070000 | RRULE:FREQ=DAILY;COUNT=4"
            " | EXDATE:20270413T140000Z | LOCATION:Room 2\\, east",
            f"UID:a | SUMMARY:Late brief | RECURRENCE-ID;{zone}:20270414T070000"
            f" | DTSTART;{zone}:20270414T090000",
            f"UID:a | RECURRENCE-ID;{zone}:20270415T070000 | DTSTART;{zone}:20270415T070000"
            " | STATUS:CANCELLED",
            "UID:b | SUMMARY:Holiday | DTSTART;VALUE=DATE:20270413",
            "UID:c | SUMMARY:Last year | DTSTART:20260413T100000Z",
        ),
    )
    assert "3 events, 1 recurring: 2 added" in answer
    assert "all-day: 1" in answer and "before the incident: 1" in answer
    assert meetings(flood) == [
        ("Brief", "04-12T10:00", "scheduled"),
        ("Late brief", "04-14T12:00", "scheduled"),
    ]
    flood.until("10:00")
    assert "Room 2, east" in flood.posts("reminder")[0].text


def test_series_without_an_end(flood):
    answer = imported(
        flood,
        calendar(
            f"UID:a | SUMMARY:Daily | DTSTART;{NEW_YORK}:20270101T080000 | RRULE:FREQ=DAILY",
            "UID:b | SUMMARY:Weekly | DTSTART:20270101T130000 | RRULE:FREQ=WEEKLY;BYDAY=TU",
        ),
    )
    assert "entered for 30 days" in answer
    days = [
        "04-12T08:00",
        "04-13T13:00",
        "04-20T13:00",
        "04-27T13:00",
        "05-04T13:00",
        "05-11T13:00",
    ]
    assert [at for _, at, _ in meetings(flood)] == days
    assert flood.item("MTG-1")["repeat_hours"] == 24


def test_a_second_import_changes_only_what_has_changed(flood):
    series = f"UID:a | SUMMARY:Brief | DTSTART;{NEW_YORK}:20270412T090000 | RRULE:FREQ=DAILY;COUNT="
    single = "UID:b | SUMMARY:Tactics | DTSTART:20270412T"
    imported(flood, calendar(series + "2", single + "140000"))
    answer = imported(flood, calendar(series + "1", single + "150000"))
    assert "1 already on the 230, 1 changed, 1 cancelled" in answer
    assert meetings(flood)[1:] == [
        ("Tactics", "04-12T15:00", "scheduled"),
        ("Brief", "04-13T09:00", "cancelled"),
    ]
    assert len(flood.posts("meeting-moved")) == 1


def test_its_own_calendar_adds_nothing(flood):
    flood.do("pat #planning /230 add 1400 Tactics repeat:daily")
    assert "added" not in imported(flood, exported(flood, "calendar"))


def test_a_calendar_of_only_the_past_is_entered_as_past_and_alarms_nobody(flood):
    imported(flood, calendar("UID:a | SUMMARY:Call | DTSTART:20270401T120000Z"))
    flood.until("08:00")
    assert meetings(flood) == [("Call", "04-01T08:00", "past")]
    assert not [each for each in flood.posts() if each.mentions]


@pytest.mark.parametrize(
    ("event", "cause"),
    [
        ("DTSTART:tomorrow", "event 2, “Bad”, has a DTSTART that cannot be read"),
        ("DTSTART;TZID=Mars/Olympus:20270412T090000", "unknown time zone “Mars/Olympus”"),
        ("DTSTART:20270412T090000 | RRULE:FREQ=SECONDLY", "a rule that no meeting follows"),
        ("DTSTART:20270412T090000 | RRULE:FREQ=HOURLY", "more than 500 meetings"),
        ("LOCATION:Here", "needs one DTSTART"),
    ],
)
def test_a_fault_is_named_and_nothing_is_imported(flood, event, cause):
    good = "UID:a | SUMMARY:Good | DTSTART:20270412T150000Z"
    assert cause in rejected(flood, calendar(good, f"UID:b | SUMMARY:Bad | {event}"))
