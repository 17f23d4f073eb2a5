"""Whether a team may be given work."""

from bot.chat.refusal import Refusal, quoted
from bot.chat.text import Text, hint, item_id, text
from bot.clerk.clerk import Clerk
from bot.commands.resources.stock import rack, standing
from bot.ics.people import Team
from bot.ics.rack import card_for
from bot.ics.resources import ON_HAND, ResourceStatus
from bot.ics.safety import Stop, StopStatus


def stops_in_force(clerk: Clerk) -> list[Stop]:
    used = Stop.PREFIX in clerk.incident.uses
    return clerk.file.items(Stop, StopStatus.STOPPED) if used else []


def unfit_for_work(clerk: Clerk, team: Team) -> Text:
    """Why not, or nothing."""
    if stop := next((each for each in stops_in_force(clerk) if each.holds(team)), None):
        why = f": {stop.why} It gets no task until the Safety Officer resumes work."
        return text(f"{team.label} is stopped for safety by ", item_id(stop.ref), why)
    card = card_for(team, rack(clerk, *ResourceStatus))
    if card is None or card.status in ON_HAND:
        return ()
    released = card.status is ResourceStatus.RELEASED
    back = f"add {team.label} kind:crew" if released else f"status {quoted(team.name)} available"
    return text(f"{team.label} is {standing(card)}. If it is back: ", hint(f"resource {back}"))


def require_fit_for_work(clerk: Clerk, team: Team) -> None:
    if why := unfit_for_work(clerk, team):
        raise Refusal(why)
