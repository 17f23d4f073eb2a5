"""An item changes hands: whoever now has it is alerted, and whoever asked for it hears."""

from bot.chat.text import Text, lines, text
from bot.clerk.clerk import Clerk
from bot.clerk.tracking import buttons, show_card
from bot.commands.holders import in_hand
from bot.commands.overdue import next_step
from bot.ics.items import Item
from bot.ics.positions import Section


def hand_to(
    clerk: Clerk, item: Item, news: Text, event: str, section: Section | None = None
) -> None:
    """Alert whoever now has it, with its card, or with `news` if the card is there already."""
    desk = in_hand(clerk, item.holder)
    alert, urgent = clerk.others(desk.people), getattr(item, "priority", None) == 1
    words = text(lines(news, next_step(item)), buttons(item)) if alert else ()
    show_card(clerk, item, section or desk.section, event, alert=alert, urgent=urgent, news=words)


def tell_author(
    clerk: Clerk, item: Item, news: Text, event: str, section: Section | None = None
) -> None:
    """Whoever asked hears of a step that someone else takes."""
    if alert := clerk.others(in_hand(clerk, item.author).people):
        section = section or getattr(item, "section", None) or clerk.staff.home(item.author, None)
        clerk.tell.post(section, news, event, alert=alert, thread=item.ref)
