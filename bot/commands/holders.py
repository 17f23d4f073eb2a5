"""Who has something in hand, how to reach them, and who supervises them."""

from dataclasses import dataclass

from bot.clerk.clerk import Clerk
from bot.commands.phrases import names
from bot.ics.items import Holder
from bot.ics.people import Person, Team
from bot.ics.positions import Section
from bot.ics.staffing import Cover


@dataclass(frozen=True)
class InHand:
    label: str
    section: Section
    # Those to alert. For a team or person without chat, the supervisor, who has the radio.
    people: list[Person]
    supervisor: Cover
    by_radio: bool = False


def in_hand(clerk: Clerk, holder: Holder) -> InHand:
    staff = clerk.staff
    if isinstance(holder, str):
        cover = staff.cover(holder)
        label = f"{clerk.chart.label(holder)} ({names(cover.people)})"
        return InHand(label, clerk.chart.desk(holder).section, cover.people, staff.above(cover))
    if isinstance(holder, Team):
        everyone, label, section = clerk.file.members(holder), holder.label, Section.OPERATIONS
        supervisor = staff.cover(clerk.chart.desk_over(holder.id), passing_over=everyone)
    else:
        everyone, label, section = [holder], holder.name, staff.home(holder, None)
        supervisor = staff.cover(staff.reports_to(holder), passing_over=everyone)
    reachable = [person for person in everyone if person.has_chat and not person.signed_out]
    return InHand(
        label, section, reachable or supervisor.people, supervisor, by_radio=not reachable
    )
