"""Slack's limits on what an app sends. `faults` lists each way in which a payload breaks them."""

import re

_CONTROL = re.compile(r"<(@[UW]\w+|#[CG]\w+(\|[^<>]*)?|https?://[^\s<>|]+)>|&(amp|lt|gt);")
# Not documented, but Slack answers msg_blocks_too_long at about this many characters.
_MOST_IN_MESSAGE = 13_000


def length(words):
    """The strictest reading of "characters": an emoji counts as two."""
    return len(words.encode("utf-16-le")) // 2


def faults(method, arguments):
    """`method` is one of the Web API's, "response_url", or "ack" for an envelope's answer."""
    if method in ("chat.postMessage", "chat.postEphemeral", "chat.update", "response_url"):
        found = _message(arguments, 4000 if method == "chat.update" else 40_000)
    elif "view" in arguments:
        found = _view(arguments["view"])
    elif method == "conversations.create":
        found = [] if re.fullmatch(r"[a-z0-9_-]{1,80}", arguments["name"]) else ["a bad name"]
    elif int(arguments.get("limit", 0)) > 999:
        found = ["a page of more than 999"]
    else:
        found = [
            fault
            for error in arguments.get("errors", {}).values()
            for fault in _sized("an error", error, 2000)
        ]
    return [f"{method}: {fault}" for fault in found]


def _sized(what, words, most):
    if not 0 < length(words) <= most:
        yield f"{what} is {length(words)} long, not 1 to {most}"


def _counted(what, things, most):
    if not 0 < len(things) <= most:
        yield f"{len(things)} {what}, not 1 to {most}"


def _distinct(what, things, key):
    ids = [each[key] for each in things if key in each]
    if len(ids) != len(set(ids)):
        yield f"{what} share one {key}"
    for each in ids:
        yield from _sized(key, each, 255)


def _escaped(words):
    if loose := re.search(r"[&<>].{0,20}", _CONTROL.sub("", words)):
        yield f"not escaped: {loose[0]!r}"


def _label(what, text, most):
    if text["type"] != "plain_text":
        yield f"{what} is not plain text"
    yield from _sized(what, text["text"], most)


def _message(message, most_text):
    yield from _sized("text", message.get("text", ""), most_text)
    yield from _escaped(message.get("text", ""))
    blocks = message.get("blocks", [])
    yield from _blocks(blocks, 50, ("section", "actions"))
    if sum(length(each["text"]["text"]) for each in blocks if "text" in each) > _MOST_IN_MESSAGE:
        yield "its blocks are too long together"


def _view(view):
    kinds = ("section", "actions")
    if view["type"] == "modal":
        kinds += ("input",)
        for part in ("title", "submit", "close"):
            if part != "close" or part in view:
                yield from _label(part, view[part], 24)
    for part, most in (("private_metadata", 3000), ("callback_id", 255)):
        if view.get(part):
            yield from _sized(part, view[part], most)
    if sum(bool(each.get("element", {}).get("focus_on_load")) for each in view["blocks"]) > 1:
        yield "more than one field has the focus"
    yield from _blocks(view["blocks"], 100, kinds)


def _blocks(blocks, most, kinds):
    yield from _counted("blocks", blocks, most)
    yield from _distinct("blocks", blocks, "block_id")
    for block in blocks:
        if block["type"] in kinds:
            yield from {"section": _section, "actions": _actions, "input": _input}[block["type"]](
                block
            )
        else:
            yield f"no limits are known for a block of type {block['type']} here"


def _section(block):
    yield from _sized("a section", block["text"]["text"], 3000)
    yield from _escaped(block["text"]["text"])
    for field in block.get("fields", ()):
        yield from _sized("a field", field["text"], 2000)


def _actions(block):
    yield from _counted("buttons", block["elements"], 25)
    yield from _distinct("buttons", block["elements"], "action_id")
    for button in block["elements"]:
        yield from _label("a button", button["text"], 75)
        yield from _sized("a button's value", button["value"], 2000)


def _input(block):
    yield from _label("a label", block["label"], 2000)
    if "hint" in block:
        yield from _label("a hint", block["hint"], 2000)
    element = block["element"]
    if "placeholder" in element:
        yield from _label("a placeholder", element["placeholder"], 150)
    if "initial_value" in element:
        yield from _sized("an initial value", element["initial_value"], 3000)
    if element["type"] == "static_select":
        yield from _counted("options", element["options"], 100)
        for option in element["options"]:
            yield from _label("an option", option["text"], 75)
            yield from _sized("an option's value", option["value"], 150)
        if element.get("initial_option", element["options"][0]) not in element["options"]:
            yield "the initial option is not among the options"
