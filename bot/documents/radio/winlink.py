"""Winlink's ICS 213: the XML that its viewer shows, and the Save Data that its form loads."""

import json
from datetime import UTC
from xml.etree.ElementTree import Element, SubElement, indent, tostring

from bot.documents.radio.blocks import Blocks, tidied
from bot.ics.exercises import EXERCISE_MARK


def _variables(blocks: Blocks) -> dict[str, str]:
    """Named as in Save Data. The XML has the same names in lower case."""
    variables = {
        "inc_name": blocks.incident,
        "to_name": str(blocks.to),
        "fm_name": str(blocks.sender),
        "Subjectline": blocks.subject,
        "Mdate": f"{blocks.at:%Y-%m-%d}",
        "Mtime": f"{blocks.at:%H:%M}",
        "Message": blocks.message,
        "Message2": blocks.message,
        "Approved_Name": blocks.approver.name,
        "Approved_PosTitle": blocks.approver.position,
    }
    if blocks.mark == EXERCISE_MARK:
        # Receivers compare it letter for letter.
        variables["IsExercise"] = "** THIS IS AN EXERCISE **"
    if blocks.replied_at:
        variables |= {
            "reply": blocks.reply,
            "rply_by": blocks.replier.name,
            "rply_position": blocks.replier.position,
            "rply_dtm": f"{blocks.replied_at:%Y-%m-%d %H:%M}",
        }
    return tidied(variables)


def save_data(blocks: Blocks) -> bytes:
    # The form's own tick box, as Winlink Express and Pat save it.
    ticked = {"exbtn": 1} if blocks.mark == EXERCISE_MARK else {}
    return json.dumps({**ticked, **_variables(blocks)}, indent=2).encode() + b"\n"


def viewer_xml(blocks: Blocks) -> bytes:
    answered = blocks.replied_at is not None
    latest = (blocks.replied_at or blocks.at).astimezone(UTC)
    parts = {
        "form_parameters": {
            "xml_file_version": "1.0",
            "rms_express_version": "icsbot",
            "submission_datetime": f"{latest:%Y%m%d%H%M%S}",
            "senders_callsign": "",
            "grid_square": "",
            "display_form": f"ICS213_{'SendReply' if answered else 'Initial'}_Viewer.html",
            "reply_template": "" if answered else "ICS213_SendReply.0",
        },
        "variables": {"msgisreply": str(answered), **_variables(blocks)},
    }
    root = Element("RMS_Express_Form")
    for part, fields in parts.items():
        parent = SubElement(root, part)
        for name, value in fields.items():
            SubElement(parent, name.lower()).text = value
    indent(root)
    # In ASCII, with character references, it reads the same whatever code page is assumed.
    body: bytes = tostring(root, "us-ascii", short_empty_elements=False)
    return (b'<?xml version="1.0"?>\n' + body + b"\n").replace(b"\n", b"\r\n")
