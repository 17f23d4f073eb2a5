"""What an installation has chosen."""

from dataclasses import dataclass, field

from bot.data import standard_playbook
from bot.ics.playbook import Playbook
from bot.ics.positions import Chart
from bot.ics.timing import Timing


@dataclass(frozen=True)
class Policy:
    # For an incident opened without `tz:`.
    tz: str = "UTC"
    timing: Timing = field(default_factory=Timing)
    # The user ids of those who may assume command without holding a position.
    admins: frozenset[str] = frozenset()
    playbook: Playbook = field(default_factory=standard_playbook)
    # From one person. None for no limit.
    commands_a_minute: int | None = 120
    # Of a file that is kept or uploaded.
    most_file_bytes: int = 25 * 2**20
    # Where people reach the bot's pages, with no slash at the end. None if it serves none.
    web_url: str | None = None

    @property
    def chart(self) -> Chart:
        return self.playbook.chart
