"""The ICS 230: a sheet for each operational period that has a meeting."""

from collections import defaultdict

from bot.documents.binder import Binder, Period
from bot.documents.forms.form import Choice, form, period_block
from bot.documents.pdf import Sheet
from bot.documents.sittings import attendance, coming_sittings, past_sittings
from bot.documents.wording import wording_of


@form("230", by_period=True, archived_as=("Daily Meeting Schedule", None))
def meeting_schedule(binder: Binder, choice: Choice) -> list[Sheet]:
    present = binder.period_at(binder.now)
    sittings = past_sittings(binder)
    if not binder.incident.closed_at:
        sittings += coming_sittings(binder, (choice.period or binder.period_at(present.end)).end)
    rows: dict[Period, list[list[str]]] = defaultdict(list)
    for each in sittings:
        words = wording_of(each.meeting)
        # A title is parted from its purpose as a subject is from its body.
        name, _, purpose = words.text.replace("\n", "|", 1).partition("|")
        rows[binder.period_at(each.at)].append(
            [
                binder.stamp(each.at),
                f"{name.strip()} ({each.meeting.ref})",
                purpose.strip(),
                attendance(binder, each.meeting),
                words.place,
            ]
        )
    periods = [choice.period] if choice.period else sorted(rows) or [present]
    return [period_block(binder, period) | {"rows": rows[period]} for period in periods]
