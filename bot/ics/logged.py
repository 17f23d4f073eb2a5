"""The journal's sentences that forms and reports read back, for their writers and readers alike.

A journal is never rewritten. So to reword one, put the new wording first and keep the old.
"""

import re

_FACT = re.compile(r"\{(\w+)\}")


class Sentence:
    """`…` stands for whatever its writer puts before or after it, and is read as `before`.

    A fact is read as the shortest text that fits, unless it is given a pattern.
    """

    def __init__(self, *wordings: str, **patterns: str) -> None:
        self._wording = wordings[0].strip("…")
        patterns = {"ref": r"[A-Z]+-\d+", "before": ".*"} | patterns
        self._shapes = [_shape(each, patterns) for each in wordings]

    def __call__(self, **facts: str) -> str:
        return self._wording.format(**facts)

    def read(self, words: str) -> dict[str, str] | None:
        found = next(filter(None, (shape.fullmatch(words) for shape in self._shapes)), None)
        return found.groupdict() if found else None

    def fits(self, words: str) -> bool:
        return self.read(words) is not None


def _shape(wording: str, patterns: dict[str, str]) -> re.Pattern[str]:
    parts = _FACT.split(re.sub("^…", "{before}", wording))
    parts[::2] = (re.escape(words).replace("…", ".*") for words in parts[::2])
    parts[1::2] = (f"(?P<{fact}>{patterns.get(fact, '.*?')})" for fact in parts[1::2])
    return re.compile("".join(parts), re.DOTALL)


PASSED = Sentence("Passed {ref} to {to}")
RESENT = Sentence("Resent {ref}: {words}")
FORWARDED = Sentence("Forwarded {ref} to {to}")
REPLIED = Sentence("Replied to {ref}{source}: {words}")
NOTE = Sentence("Note on {ref}{source}: {words}")
# The words of a note.
FILE_NOT_KEPT = Sentence("File not kept, as {why}: {name}")
AWAITS_APPROVAL = Sentence("{ref} waits for the approval of {desk}")
MEETING_DUE = Sentence("{ref} was due to begin at {when}: {title}")

SIGNED_IN = Sentence("Signed in…")
SIGNED_OUT = Sentence("Signed out…")
SIGNED_OUT_ON_CLOSING = Sentence("Signed {name} out on closing the incident")
DETAILS_UPDATED = Sentence("Updated {name} ({details})")
CHECK_IN = Sentence("Check-in from {who}{said}", said=r"(?:, at |: ).*|\.")

# An alarm is one of the three below it.
TOLD = Sentence("{alarm} Told {names}.", alarm=".*")
OVERDUE = Sentence("… is {late} overdue: no {lack} from {who}, due {due}.", who=".+")
UNACKNOWLEDGED = Sentence("…, priority 1, is not acknowledged by {who} after {waited}.", who=".+")
MISSED = Sentence("… missed the {due} {lack}, {late} ago…", before=".+?", lack="check-in|roll call")

SUMMARY_POSTED = Sentence("Posted the daily summary")
BOARD_LINK_ASKED = Sentence("Asked for the link to the wall board")
STEP_TICKED = Sentence("Checklist of the {title}, done: {step}")
