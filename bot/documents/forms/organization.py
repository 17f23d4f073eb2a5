"""The ICS 203 and 207: who holds which position now."""

from bot.data import standard_chart
from bot.documents.binder import Binder
from bot.documents.forms.form import Choice, form, period_block
from bot.documents.pdf import Sheet
from bot.ics.positions import COMMAND_AND_GENERAL_STAFF, Section
from bot.ics.span import span_warnings
from bot.ics.staffing import Capacity, Staff

# The standard forms print these whether or not they are filled, and in this order.
_ALWAYS_SHOWN = (
    *COMMAND_AND_GENERAL_STAFF,
    *("stam", "opbd", "divs", "aobd"),
    *("resl", "sitl", "docl", "dmob", "thsp"),
    *("spul", "facl", "gsul", "coml", "medl", "fdul"),
    *("time", "proc", "comp", "cost"),
)


def _shown(staff: Staff) -> list[str]:
    units = [each for each in staff.chart.positions.values() if each.like]
    used = [*(each.code for each in units), *(seat.position for seat in staff.seats)]
    filled = (above.code for code in used for above in staff.chart.chain(code)[::-1])
    # A real division takes the place of the empty box for one.
    always = (x for x in _ALWAYS_SHOWN if not any(each.like == x for each in units))
    return [x for x in dict.fromkeys([*always, *filled]) if x in staff.chart.positions]


def _names(staff: Staff, code: str, capacity: Capacity) -> str:
    return ", ".join(person.name for person in staff.seated(code, capacity))


def _assignments(staff: Staff) -> Sheet:
    sections: Sheet = {section.value: [] for section in Section}
    for code in _shown(staff):
        position, deputies = staff.chart.positions[code], _names(staff, code, Capacity.DEPUTY)
        if code != "arep":
            rows = sections[position.section.value]
            rows.append([position.title, _names(staff, code, Capacity.HOLDER)])
            if deputies or code in ("ic", "osc", "psc", "lsc", "fsc"):
                rows.append(["Deputy", deputies])
    return sections | {"agencies": [[x.agency or "", x.name] for x in staff.seated("arep")]}


def _tree(staff: Staff, code: str = "ic") -> Sheet:
    positions = staff.chart.positions
    return {
        "title": positions[code].title,
        "section": positions[code].section.value,
        "names": _names(staff, code, Capacity.HOLDER),
        "deputies": _names(staff, code, Capacity.DEPUTY),
        "under": [_tree(staff, x) for x in _shown(staff) if positions[x].reports_to == code],
    }


def _nobody() -> Staff:
    return Staff(standard_chart(), [])


@form(
    "203", blank=lambda: _assignments(_nobody()), archived_as=("Organization Assignment List", None)
)
def assignment_list(binder: Binder, choice: Choice) -> list[Sheet]:
    sheet = _assignments(binder.staff)
    for team in binder.file.teams():
        members = (x.name + " (leader)" * x.leads_team for x in binder.file.members(team))
        sheet[Section.OPERATIONS.value].append([team.label, ", ".join(members)])
    return [period_block(binder, choice.period or binder.period_at(binder.now)) | sheet]


@form(
    "207",
    blank=lambda: {"chart": _tree(_nobody())},
    archived_as=("Incident Organization Chart", None),
)
def organization_chart(binder: Binder, choice: Choice) -> list[Sheet]:
    warnings = span_warnings(binder.staff, binder.file.teams())
    sheet = {"chart": _tree(binder.staff), "warnings": warnings}
    return [period_block(binder, choice.period or binder.period_at(binder.now)) | sheet]
