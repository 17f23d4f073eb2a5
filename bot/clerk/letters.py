"""What an outbox row says, and its form as JSON."""

from dataclasses import asdict, dataclass
from typing import Any

from bot.chat.events import Address, Answer, User
from bot.chat.text import Text, from_json, to_json


@dataclass(frozen=True)
class Letter:
    text: Text = ()
    event: str = ""
    alerts: tuple[User, ...] = ()
    tz: str | None = None
    # For a row that is not bound for a section's channel, and for an invitation.
    to: Address | User | None = None
    answer: Answer | None = None

    def to_json(self) -> dict[str, Any]:
        return {**asdict(self), "text": to_json(self.text)}

    @classmethod
    def from_json(cls, stored: dict[str, Any]) -> "Letter":
        to, answer = stored["to"], stored["answer"]
        return cls(
            text=from_json(stored["text"]),
            event=stored["event"],
            alerts=tuple(User(**each) for each in stored["alerts"]),
            tz=stored["tz"],
            to=to and (Address(**to) if "channel" in to else User(**to)),
            answer=answer and Answer(**{**answer, "user": User(**answer["user"])}),
        )
