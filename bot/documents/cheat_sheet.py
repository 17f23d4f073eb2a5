"""One page of commands, to print and hand out."""

from bot.chat.declaration import Catalog, Command
from bot.chat.spelling import with_slash
from bot.documents import essentials
from bot.documents.paper import Paper
from bot.documents.pdf import typeset
from bot.ics.positions import COMMAND_AND_GENERAL_STAFF, Chart, Section

_DESKS = ("ic", "osc", "psc", "lsc", "sofr", "msgl")


def cheat_sheet(catalog: Catalog, chart: Chart, paper: Paper) -> bytes:
    groups = {
        "Everyone": ("emergency", *essentials.EVERYONE, "checkout", "help", "open"),
        "Field teams": essentials.FIELD_TEAM,
        **{chart.label(code): essentials.DESKS[code] for code in _DESKS},
        chart.label("ic"): (*essentials.DESKS["ic"], "close confirm"),
        "Exercise controllers": essentials.CONTROLLER,
    }
    shown: list[Command] = []
    blocks = []
    for title, names in groups.items():
        fresh = [
            each for each in essentials.called(catalog, dict.fromkeys(names)) if each not in shown
        ]
        shown += fresh
        rows = [
            [with_slash(essentials.shortest_usage(catalog, x)), essentials.purpose(x)]
            for x in fresh
        ]
        blocks.append({"title": title, "rows": rows})
    examples = essentials.called(catalog, ("213", "report", "task", "230 add"))
    sheet = {
        "groups": blocks,
        "examples": [with_slash(each.examples[0]) for each in examples],
        "sections": [each.value for each in Section],
        "positions": [[code, chart.label(code)] for code in (*COMMAND_AND_GENERAL_STAFF, "recon")],
        "index": [[each, _verbs(catalog, each)] for each in essentials.families(catalog)],
    }
    return typeset("cheat-sheet", [sheet], paper, None)


def _verbs(catalog: Catalog, family: str) -> str:
    verbs = (each.shortest_name.partition(" ")[2] for each in catalog.in_family(family))
    return " ".join(filter(None, verbs))
