"""Where someone was when they asked. It travels with their command, as `reply_to`."""

import json
from dataclasses import asdict, dataclass
from typing import Self


@dataclass(frozen=True)
class Asker:
    # By Slack's clock.
    at: float
    # The thread that they have open. After a click on a card, that is not the card's.
    thread: str | None = None
    # It works even where the bot is not a member.
    response_url: str | None = None
    # From the Home tab, no conversation is in sight.
    in_home: bool = False

    def packed(self) -> str:
        return json.dumps(asdict(self))

    @classmethod
    def unpacked(cls, packed: str | None) -> Self:
        try:
            return cls(**json.loads(packed or ""))
        except (TypeError, ValueError):
            return cls(at=0)
