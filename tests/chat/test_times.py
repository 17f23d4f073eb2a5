from datetime import UTC, datetime, timedelta
from zoneinfo import ZoneInfo

import pytest
from hypothesis import given
from hypothesis import strategies as st

from bot.chat.refusal import BadValue
from bot.chat.times import read_length, read_time, show_length, show_time

LOS_ANGELES = ZoneInfo("America/Los_Angeles")
NOW = datetime.fromisoformat("2026-10-31T10:00:20-07:00").astimezone(UTC)


def local(typed, now=NOW, **options):
    return read_time(typed, now, LOS_ANGELES, **options).astimezone(LOS_ANGELES).isoformat()[5:]


@pytest.mark.parametrize(
    ("typed", "expected"),
    [
        *(
            (each, "10-31T14:00:00-07:00")
            for each in ("1400", "14:00", "2pm", "2 P.M.", "2100Z", "1400L", "today 1400")
        ),
        *(
            (each, "11-01T06:00:00-08:00")
            for each in (
                "0600",
                "600",
                "6am",
                "tomorrow 0600",
                "6am tomorrow",
                "2026-11-01T06:00",
                "2026-11-01T14:00Z",
                "2026-11-01T09:00-05:00",
            )
        ),
        ("+45m", "10-31T10:45:20-07:00"),
        ("+1h30m", "10-31T11:30:20-07:00"),
        ("+24h", "11-01T09:00:20-08:00"),
        ("1000", "10-31T10:00:00-07:00"),
        ("12pm", "10-31T12:00:00-07:00"),
        ("12am", "11-01T00:00:00-07:00"),
        ("2400", "11-01T00:00:00-07:00"),
    ],
)
def test_the_forms_of_a_time(typed, expected):
    assert local(typed) == expected


def test_a_bare_time_in_the_past_is_its_last_occurrence():
    assert local("1400", future=False) == "10-30T14:00:00-07:00"


def test_the_repeated_hour_is_read_as_its_next_showing_and_shown_with_its_zone():
    now = datetime.fromisoformat("2026-11-01T01:45-07:00")
    moment = read_time("0130", now, LOS_ANGELES)
    assert moment - now == timedelta(minutes=45)
    assert show_time(moment, now, LOS_ANGELES) == "0130 PST"


@pytest.mark.parametrize(
    "typed",
    [
        "2500",
        "1460",
        "13pm",
        "14",
        "soon",
        "+",
        "+0x",
        "today 0900",
        "2026-02-30T06:00",
        "2026-10-30T06:00",
        "9999-12-31T23:59",
        "0001-01-01T00:00",
        "+9999d",
        "",
    ],
)
def test_what_is_not_a_future_time(typed):
    with pytest.raises(BadValue):
        local(typed)


zones = st.sampled_from(
    ["America/Los_Angeles", "Europe/London", "Asia/Kathmandu", "Australia/Lord_Howe"]
).map(ZoneInfo)
changes = [
    datetime(*day, tzinfo=UTC)
    for day in ((2026, 11, 1), (2027, 3, 14), (2027, 3, 28), (2026, 10, 4), (2027, 4, 4))
]
moments = st.builds(
    lambda day, seconds: day + timedelta(seconds=seconds),
    st.sampled_from(changes),
    st.integers(-170_000, 170_000),
)


@given(moments, zones, st.integers(0, 23), st.integers(0, 59))
def test_a_bare_time_is_the_first_minute_at_which_the_clock_shows_it(now, zone, hour, minute):
    start = now.replace(second=0)
    minutes = (start + timedelta(minutes=step) for step in range(50 * 60))
    shown = next(x for x in minutes if x.astimezone(zone).timetuple()[3:5] == (hour, minute))

    moment = read_time(f"{hour:02}{minute:02}", now, zone)

    if moment != shown:
        # Only where the clock skipped it, in the hour before.
        assert start <= moment < shown
        assert (moment - timedelta(hours=1)).astimezone(zone).utcoffset() != moment.astimezone(
            zone
        ).utcoffset()
    assert read_time(f"{hour % 12 or 12}:{minute:02}{'ap'[hour // 12]}m", now, zone) == moment


@given(moments, zones, st.integers(1, 100_000))
def test_relative_and_iso_times_agree_and_lengths_read_back(now, zone, minutes):
    later = now + timedelta(minutes=minutes)
    assert read_time(f"+{minutes // 60}h{minutes % 60}m", now, zone) == later
    assert read_time(later.astimezone(zone).isoformat(), now, zone) == later
    assert read_length(show_length(later - now)) == later - now


@given(st.text("0123456789:+-.TZhmap tomorw²٣", max_size=22) | st.text(), moments, zones)
def test_anything_is_a_future_time_or_is_refused(typed, now, zone):
    try:
        moment = read_time(typed, now, zone)
    except BadValue as bad:
        assert str(bad)
    else:
        assert now - timedelta(minutes=1) < moment <= now + timedelta(days=366)
