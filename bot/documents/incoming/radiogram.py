"""A 213 as it arrives by radio, whose date and time are whatever its sender typed."""

import re
from contextlib import suppress
from dataclasses import dataclass
from datetime import UTC, date, datetime, timedelta
from zoneinfo import ZoneInfo

from bot.chat.refusal import BadValue
from bot.chat.times import read_time_of_day
from bot.documents.radio.blocks import Party

_CLOCK = re.compile(
    r"(?<![\d/.-])(\d{1,2}:\d\d(?::\d\d)?|\d{4})\s*([ap]\.?m\.?)?\s*(z|utc|gmt|l|local|hrs|[a-z]{2,3}t)?$"
)
_DATES = (
    *("%Y-%m-%d", "%m-%d-%Y", "%d-%m-%Y", "%m-%d-%y", "%d-%m-%y", "%Y%m%d"),
    *("%d-%b-%Y", "%d-%B-%Y", "%b-%d-%Y", "%B-%d-%Y", "%d-%b-%y"),
)
_SLACK = timedelta(minutes=10)
_LATELY = timedelta(days=7)


@dataclass(frozen=True, kw_only=True)
class Radiogram:
    program: str
    to: Party
    sender: Party
    subject: str
    message: str
    # Its date and time, as written.
    written: str
    approver: Party
    reply: str = ""
    replier: Party = Party()  # noqa: RUF009
    reply_written: str = ""
    # When the program sent or saved it.
    stamp: datetime | None = None
    guessed: str | None = None
    # Whether its sender ticked the form's box for that.
    is_exercise: bool = False

    def moment(self, written: str, now: datetime, zone: ZoneInfo) -> datetime | None:
        """None where it cannot be read, or could be either of two days."""
        words = " ".join(written.lower().replace(",", " ").split())
        words = re.sub(r"(?<=\d)t(?=\d)", " ", words)
        clock = _CLOCK.search(words)
        if clock is None:
            return None
        try:
            time = read_time_of_day(f"{clock[1]}{clock[2] or ''}")
        except BadValue:
            return None
        reckoned_in = UTC if clock[3] in ("z", "utc", "gmt") else zone
        days = _days(words[: clock.start()].strip())
        moments = [datetime.combine(day, time, reckoned_in).astimezone(UTC) for day in days]
        if len(moments) > 1:
            moments = [each for each in moments if abs((self.stamp or now) - each) < _LATELY]
        if len(moments) != 1:
            return None
        # Nothing is written after it was sent, so its sender's clock is in another zone.
        return self.stamp if self.stamp and moments[0] > self.stamp + _SLACK else moments[0]


def _days(words: str) -> set[date]:
    dashed, days = re.sub(r"[\s./-]+", "-", words), set()
    for shape in _DATES:
        with suppress(ValueError):
            days.add(datetime.strptime(dashed, shape).date())  # noqa: DTZ007
    if re.fullmatch(r"\d{4}-(1[3-9]|[23]\d)-\d\d", dashed):
        # One of flmsg's own formats.
        with suppress(ValueError):
            days.add(datetime.strptime(dashed, "%Y-%d-%m").date())  # noqa: DTZ007
    return {day for day in days if 1990 < day.year < 2200}


def stamp_of(digits: str, shape: str) -> datetime | None:
    with suppress(ValueError):
        stamp = datetime.strptime(digits.strip(), shape).replace(tzinfo=UTC)
        return stamp if 1990 < stamp.year < 2200 else None
    return None
