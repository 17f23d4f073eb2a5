"""The keys of whatever needs approval."""

from datetime import datetime

from bot.documents.keys import Json
from bot.ics.approvals import Approvable


def approval_keys(item: Approvable) -> Json:
    return {
        "awaiting": item.awaiting,
        "approvals": [{**x, "at": datetime.fromisoformat(x["at"])} for x in item.signatures],
        "remark": item.remark,
    }
