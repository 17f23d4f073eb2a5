"""What a person sees of a message or a view, by Slack's rules for drawing them."""

import re
from dataclasses import dataclass
from html import unescape

_MARKED = re.compile(r"(?<![^\W_])([*_~`])(\S(?:.*?\S)??)\1(?![^\W_])")
_WRAPPED = re.compile(r"<([@#!]?)([^<>|]+)(?:\|([^<>]*))?>")
_BROADCAST = re.compile(r"(?<!\w)@(here|channel|everyone)\b")


class Drawn:
    def __init__(self, blocks):
        self.alerts, self.formatted, self.links = set(), [], []
        self.text = "\n".join(self._draw(each["text"]) for each in blocks if "text" in each)
        self.buttons = {
            button["text"]["text"]: {**button, "block_id": block.get("block_id", "b")}
            for block in blocks
            for button in block.get("elements", ())
        }

    def _draw(self, text):
        words = text["text"]
        if text["type"] == "mrkdwn":
            if not text.get("verbatim"):
                self.alerts.update(_BROADCAST.findall(words))
            words = _WRAPPED.sub(self._unwrap, _MARKED.sub(self._unmark, words))
        return re.sub("&(amp|lt|gt);", lambda found: unescape(found[0]), words)

    def _unmark(self, found):
        self.formatted.append(unescape(found[2]))
        return found[2]

    def _unwrap(self, found):
        sign, target, label = found.groups()
        if sign in ("@", "!"):
            self.alerts.add(name_of(target))
            return f"@{name_of(target)}"
        self.links.append(unescape(target))
        return sign + (label or target)


class Shown(Drawn):
    """One of the bot's messages."""

    def __init__(self, message):
        super().__init__(message["blocks"])
        self.raw, self.channel, self.ts = message, message["channel"], message["ts"]
        self.thread = message.get("thread_ts")
        self.edited = "edited" in message
        self.only_for = name_of(message["ephemeral_to"]) if "ephemeral_to" in message else None

    def __repr__(self):
        return f"<{self.channel}/{self.thread or ''} {self.text[:300]!r}>"


@dataclass
class Modal:
    view: dict

    @property
    def title(self):
        return self.view["title"]["text"]

    @property
    def inputs(self):
        return {each["block_id"]: each for each in self.view["blocks"] if each["type"] == "input"}

    def filled(self, typed):
        """The state that Slack submits, when these values are typed or chosen, by block id."""
        assert set(typed) <= set(self.inputs), list(self.inputs)
        values = {}
        for name, block in self.inputs.items():
            element = block["element"]
            if element["type"] == "static_select":
                value = element.get("initial_option")
                if name in typed:
                    [value] = [
                        option
                        for option in element["options"]
                        if typed[name] in (option["value"], option["text"]["text"])
                    ]
                state = {"selected_option": value}
            else:
                value = typed.get(name, element.get("initial_value", "")).strip() or None
                state = {"value": value}
            assert value or block.get("optional"), f"Slack would ask for {name}"
            values[name] = {element["action_id"]: {"type": element["type"], **state}}
        return values


def user_id(name):
    return f"U0{name.upper()}"


def name_of(some_id):
    return some_id.removeprefix("U0").lower()
