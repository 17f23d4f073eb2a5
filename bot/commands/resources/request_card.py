"""How a resource request looks."""

from typing import Annotated

from bot.chat.text import Text, bold, button, facts, joined, lines, text
from bot.clerk.clerk import Clerk
from bot.clerk.tracking import buttons, draw
from bot.commands.approvals import approval_buttons, approval_step, signature_lines
from bot.commands.overdue import next_step
from bot.commands.phrases import BLUE, GREY, RED, CardPen, signed, verb
from bot.commands.references import item_kind
from bot.ics.requests import UNFILLED, Request, RequestStatus
from bot.ics.resources import money

ARequest = Annotated[Request, item_kind(Request, *UNFILLED)]


def progress(request: Request) -> str | None:
    sources = [
        f"{request.from_stock} from stock" if request.from_stock else None,
        f"{request.delivered} delivered" if request.delivered else None,
    ]
    to_come = request.outstanding and request.status in UNFILLED
    so_far = ", ".join(filter(None, sources))
    return f"{so_far}{f'; {request.outstanding} to come' if to_come else ''}" if so_far else None


@draw.register
def _draw(request: Request, clerk: Clerk, whole: bool = False) -> Text:
    pen, is_open = CardPen(clerk, request, whole), request.status in UNFILLED
    colour = RED if is_open else BLUE if request.status is RequestStatus.FILLED else GREY
    order = request.eta and facts(
        f"{request.ordered} ordered" + (f" from {request.supplier}" if request.supplier else ""),
        f"due to arrive {pen.time(request.eta)}",
        None if request.cost is None else f"cost {money(request.cost)}",
    )
    return lines(
        pen.banner(
            colour,
            "NEEDS APPROVAL" if request.awaiting else request.status.upper(),
            f"priority {request.priority}",
        ),
        bold(request.wording),
        pen.excerpt(request.detail),
        facts(
            f"For {signed(request.author.name, request.from_position)}, {pen.created()}",
            request.place and f"at {request.place}",
            f"wanted by {pen.time(request.due)}" if request.due else None,
        ),
        signature_lines(request, pen),
        order or None,
        progress(request),
        f"With the {clerk.chart.label(str(request.holder))}" if is_open else None,
        request.remark and text("Reason: ", pen.excerpt(request.remark, 300)),
        pen.latest_note(),
        next_step(request),
    )


@next_step.register
def _next_step(request: Request) -> Text:
    if request.status not in UNFILLED or request.awaiting:
        return approval_step(request)
    if request.at_stock:
        return joined(" or ", [verb("fill", request), verb("buy", request)])
    if request.status is RequestStatus.ORDERED:
        return verb("arrive", request)
    return verb("place", request, "eta:TIME supplier:NAME cost:N")


@buttons.register
def _buttons(request: Request) -> Text:
    ref = request.ref
    if request.status not in UNFILLED or request.awaiting:
        return approval_buttons(request, "order")
    if request.at_stock:
        return text(
            button("Fill from stock", f"order fill {ref}"),
            button("Must be bought", f"order buy {ref}"),
        )
    if request.status is RequestStatus.ORDERED:
        return text(
            button("Arrived", f"order arrive {ref}"),
            button("New time", f"order place {ref}", form=True),
        )
    return button("Place the order", f"order place {ref}", form=True)
