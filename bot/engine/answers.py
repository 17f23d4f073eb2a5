"""The one answer that a command gets, whether it ran or was refused."""

from bot.chat.events import Answer
from bot.chat.text import Text
from bot.clerk.letters import Letter, loose_row
from bot.clerk.visit import Visit
from bot.engine.whereabouts import candidates
from storage.bookkeeping import Rank


def put_answer(visit: Visit, content: Text, *, ok: bool) -> None:
    event, clerk = visit.event, visit.clerk
    found = [clerk] if clerk else candidates(visit.store, event)
    incident = found[-1].incident if found else None
    public = clerk is not None and (clerk.recorded or clerk.answer_event is not None)
    letter = Letter(
        content,
        event=(clerk and clerk.answer_event) or ("answer" if ok else "refusal"),
        tz=incident.tz if incident else visit.policy.tz,
        to=event.address,
        answer=Answer(event.user, ok, not public, event.reply_to),
    )
    row = loose_row(event.platform, letter, Rank.ANSWER, incident.id if incident else None)
    visit.store.outbox.put(row)
