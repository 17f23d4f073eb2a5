"""Sends restricted words to those who may read them, each of them once."""

from bot.chat.text import Text, bold, facts, item_id, lines, plain, text
from bot.clerk.clerk import Clerk
from bot.ics.items import Item
from bot.ics.people import Person
from bot.ics.restricted import Secret, seals_in

RESTRICTED = "restricted"


def confide(clerk: Clerk, person: Person, content: Text, *, urgent: bool = False) -> None:
    """By direct message, with the seals opened that are theirs. It never falls to a channel."""
    if person.has_chat:
        words = text("🔒 ", clerk.safe.opened(content, person))
        clerk.tell.direct(person, words, RESTRICTED, urgent=urgent)


def first_telling(clerk: Clerk, person: Person, words: str) -> bool:
    """Whether they have yet to read any of the seals in these words, which they are now sent."""
    secrets = filter(None, (clerk.file.one(Secret, seal=seal) for seal in seals_in(words)))
    untold = [each for each in secrets if person.id not in (each.author_id, *each.told)]
    for secret in untold:
        secret.told = [*secret.told, person.id]
    return bool(untold)


def share_whole(clerk: Clerk, item: Item, card: Text) -> None:
    """For a restricted item, to readers who have not had it: the first, and any it has gained."""
    own = clerk.file.one(Secret, seal=seals_in(item.wording)[0])
    if own is None:
        return
    readers = [x for x in _on_hand(clerk, item) if x.id not in own.told]
    heading = bold("Restricted. Do not repeat it in a channel.")
    for person in readers:
        confide(clerk, person, lines(heading, card), urgent=_is_urgent(item))
    if readers:
        shown = seals_in(plain(card))
        for secret in {own, *(each for each in clerk.sealed if each.seal in shown)}:
            secret.told = [*secret.told, *(person.id for person in readers)]


def share_news(clerk: Clerk, item: Item | None) -> None:
    """The lines of the journal in which words have just been sealed."""
    for person in clerk.others(_on_hand(clerk, item)):
        untold = [each for each in clerk.sealed if person.id not in each.told]
        news = [x.text for x in clerk.logged if any(each.seal in x.text for each in untold)]
        if news:
            heading = facts(
                bold("Restricted"), item_id(item.ref) if item else None, clerk.actor.name
            )
            confide(clerk, person, lines(heading, *news), urgent=_is_urgent(item))
            for secret in untold:
                secret.told = [*secret.told, person.id]


def _on_hand(clerk: Clerk, item: Item | None) -> list[Person]:
    return [each for each in clerk.safe.readers(item) if each.has_chat and not each.signed_out]


def _is_urgent(item: Item | None) -> bool:
    return getattr(item, "priority", None) == 1
