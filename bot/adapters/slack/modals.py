"""A form as Slack's modal, and a submitted modal as a form's fields."""

from bot.adapters.slack import writing
from bot.adapters.slack.api import Json
from bot.adapters.slack.writing import label, length
from bot.chat import splitting
from bot.chat.events import Field, Form
from bot.chat.text import bold, plain, text

CALLBACK = "form"

_MOST_IN_TITLE = 24
_MOST_IN_LINE = 2000
_MOST_IN_INPUT = 3000
_MOST_OPTIONS = 100
_MOST_IN_OPTION, _MOST_IN_OPTION_VALUE = 75, 150
# Between a field's name and the number of the box that it runs on into.
_PART = "+"


def view(form: Form, metadata: str) -> Json:
    heading = writing.sections(bold(form.about), _MOST_IN_INPUT, "status") if form.about else []
    return {
        "type": "modal",
        "callback_id": CALLBACK,
        "private_metadata": metadata,
        "title": label(form.title, _MOST_IN_TITLE),
        "submit": label("Submit", _MOST_IN_TITLE),
        "close": label("Cancel", _MOST_IN_TITLE),
        "blocks": [*heading, *(block for each in form.fields for block in _inputs(each))],
    }


def filled(view: Json) -> dict[str, str]:
    """By field name, in the form's order. What is left empty is there too."""
    parts: dict[str, list[str]] = {}
    for block_id in _input_ids(view):
        states = view["state"]["values"].get(block_id, {}).values()
        typed = [(each.get("selected_option") or each).get("value") or "" for each in states]
        parts.setdefault(block_id.partition(_PART)[0], []).extend(map(str.strip, typed))
    return {name: "\n".join(filter(None, each)) for name, each in parts.items()}


def on_fields(view: Json, errors: dict[str, str]) -> dict[str, str]:
    """Slack shows nothing of an error that is not on one of the modal's fields."""
    ids = _input_ids(view)
    return {
        name if name in ids else ids[0]: label(error, _MOST_IN_LINE)["text"]
        for name, error in errors.items()
    }


def _input_ids(view: Json) -> list[str]:
    return [block["block_id"] for block in view["blocks"] if block["type"] == "input"]


def _inputs(field: Field) -> list[Json]:
    """Text that is too long for one box runs on into more, so that none of it is cut."""
    if _fits_a_menu(field):
        return [_input(field.name, field.label, field.required, _menu(field), field.hint)]
    parts = splitting.split(text(field.initial), _MOST_IN_INPUT, lambda span: length(span.text))
    first, *rest = [_box(field, plain(part)) for part in parts] or [_box(field, "")]
    return [
        _input(field.name, field.label, field.required, first, field.hint),
        *(
            _input(f"{field.name}{_PART}{number}", f"{field.label}, continued", False, box, None)
            for number, box in enumerate(rest, 2)
        ),
    ]


def _input(block_id: str, caption: str, required: bool, element: Json, hint: str | None) -> Json:
    return {
        "type": "input",
        "block_id": block_id,
        "label": label(caption, _MOST_IN_LINE),
        "optional": not required,
        "element": {**element, "action_id": "value"},
        **({"hint": label(hint, _MOST_IN_LINE)} if hint else {}),
    }


def _box(field: Field, initial: str) -> Json:
    given = {"initial_value": initial} if initial else {}
    return {"type": "plain_text_input", "multiline": field.long, **given}


def _fits_a_menu(field: Field) -> bool:
    """If not, the value is typed, and the engine checks it as it would in a command."""
    short = all(length(value) <= _MOST_IN_OPTION_VALUE for value, _ in field.choices)
    return short and 0 < len(field.choices) <= _MOST_OPTIONS


def _menu(field: Field) -> Json:
    options = {
        value: {"text": label(caption, _MOST_IN_OPTION), "value": value}
        for value, caption in field.choices
    }
    chosen = {"initial_option": options[field.initial]} if field.initial in options else {}
    return {"type": "static_select", "options": list(options.values()), **chosen}
