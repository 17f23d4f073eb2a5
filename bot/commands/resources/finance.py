"""What Finance gets: hours by person and agency, and cost to date."""

from bot.chat.text import Text, bold, facts, item_id, joined, lines, text
from bot.chat.times import counted
from bot.clerk.clerk import Clerk
from bot.clerk.registry import command
from bot.commands.phrases import listing, named
from bot.ics.resources import money
from storage.kinds.resources import costs_to_date


@command("costs", "costs", also=["cost", "hours"])
def costs(clerk: Clerk) -> Text:
    """Show hours by agency and person, and the cost to date of orders and of what has a rate."""
    return account(clerk, None)


def account(clerk: Clerk, most: int | None) -> Text:
    now = clerk.incident.closed_at or clerk.now
    spent = costs_to_date(clerk.file, now)
    agencies = [
        facts(name, counted(people, "responder"), f"{hours:.1f} h")
        for name, people, hours in spent.by_agency
    ]
    people = [facts(x.name, x.agency, f"{hours:.1f} h") for x, hours in spent.hours]
    orders = [facts(named(x), x.supplier, money(cost)) for x, cost in spent.orders]
    hired = [
        facts(x.label, f"{x.hours(now):.1f} h at {money(x.rate or 0)}", money(cost))
        for x, cost in spent.hired
    ]
    unpriced = joined(", ", (item_id(each.ref) for each in spent.unpriced))
    return lines(
        facts(bold(f"Cost to date: {money(spent.total)}"), f"{spent.total_hours:.1f} hours worked"),
        unpriced and text("Not counted, as no cost was given: ", unpriced),
        listing("Orders", orders, most, "costs"),
        listing("By the hour", hired, most, "costs"),
        listing("Hours by agency", agencies, most, "costs"),
        listing("Hours by person", people, most, "costs"),
    )
