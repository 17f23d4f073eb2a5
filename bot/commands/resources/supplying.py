"""Meeting a request: from stock, or by an order that is placed and then arrives."""

from bot.chat.refusal import Refusal, quoted
from bot.chat.text import Text, hint, lines, sentences, text
from bot.clerk.clerk import Clerk
from bot.clerk.registry import command
from bot.commands.approvals import end, require_open
from bot.commands.handing import tell_author
from bot.commands.holders import in_hand
from bot.commands.lateness import When, require_after
from bot.commands.phrases import BLUE, named, speaker
from bot.commands.resources import stock
from bot.commands.resources.amounts import Count, Money
from bot.commands.resources.request_card import ARequest
from bot.commands.resources.requesting import in_stock, send_to_buy
from bot.commands.values import FutureTime, Name, Place
from bot.ics.positions import Section
from bot.ics.requests import Request, RequestStatus
from bot.ics.resources import Resource, ResourceKind, ResourceStatus, money, singular

_RESOURCES = "The Resources Unit Leader"


def _require_approved(clerk: Clerk, request: Request, position: str) -> None:
    require_open(request)
    if not request.signature_of(position):
        desk = in_hand(clerk, request.awaiting or position).label
        raise Refusal(f"{request.ref} first needs the approval of {desk}.")


def _require_outstanding(request: Request, quantity: int | None) -> None:
    if quantity and quantity > request.outstanding:
        raise Refusal(f"{request.ref} lacks only {request.outstanding}, not {quantity}.")


@command(
    "order fill",
    "order fill RR-2",
    "order fill RR-2 qty:1 from:Radios",
    who=f"{_RESOURCES}, or the Supply Unit Leader",
)
def fill(
    clerk: Clerk,
    request: ARequest,
    *,
    qty: Count | None = None,
    from_: Name | None = None,
    when: When | None = None,
) -> Text:
    """Fill an approved request from stock, as far as stock goes. The rest goes on to be ordered.
    from: names the resource to use, if it is called something else."""
    if not clerk.staff.has_rights(clerk.actor, "spul"):
        clerk.require("resl", "fill a request from stock", or_else="Supply")
    _require_approved(clerk, request, request.chief)
    require_after(clerk, request, when)
    _require_outstanding(request, qty)
    name = from_ or _stock_for(clerk, request)
    free = sum(x.quantity for x in stock.lots_called(clerk, name, ResourceStatus.AVAILABLE))
    count = qty or min(request.outstanding, free) or 1
    stock.take(clerk, name, count, assignment=_user(request), place=request.place)
    request.from_stock += count
    clerk.log(f"Filled {count} of {request.ref} from stock", request)
    placed, left = request.status is RequestStatus.ORDERED, request.outstanding
    if not left:
        end(clerk, request, RequestStatus.FILLED)
        request.at_stock = False
        news = text(named(request), f" is filled: {count} from stock.")
    else:
        onward = send_to_buy(clerk, request) if request.at_stock else None
        news = sentences(text(named(request), f": {count} from stock, {left} to come."), onward)
    if placed and (supply := clerk.others(clerk.staff.alerted("spul"))):
        words = text(news, " Change the order with the supplier.")
        clerk.tell.post(Section.LOGISTICS, words, "filled", alert=supply, thread=request.ref)
    tell_author(clerk, request, news, "filled")
    return news


def _user(request: Request) -> str:
    return f"{request.section.label} ({request.ref})"


def _stock_for(clerk: Clerk, request: Request) -> str:
    names = list(dict.fromkeys(lot.name for lot in in_stock(clerk, request)))
    names = [x for x in names if singular(x) == singular(request.item)] or names
    if len(names) > 1:
        typed = clerk.caller.event.text
        raise Refusal("From which?", corrections=[f"{typed} from:{quoted(x)}" for x in names])
    if not names:
        adding = hint(f"resource add {request.item} qty:{request.outstanding}")
        raise Refusal(
            f"The rack has no {request.item} available.",
            text("Name another resource with from:, or first check some in: ", adding),
        )
    return names[0]


@command("order buy", "order buy RR-2", who=_RESOURCES)
def buy(clerk: Clerk, request: ARequest) -> Text:
    """Say that stock cannot meet a request, so that it goes on to be ordered."""
    clerk.require("resl", "say that a request is not in stock")
    require_open(request)
    if not request.at_stock:
        raise Refusal(f"{request.ref} is with {in_hand(clerk, request.holder).label}.")
    clerk.log(f"{request.ref} cannot be filled from stock", request)
    news = sentences(text(named(request), " is not in stock."), send_to_buy(clerk, request))
    tell_author(clerk, request, news, "request")
    return news


@command(
    "order place",
    'order place RR-3 eta:1400 supplier:"Acme Rentals" cost:1200',
    title="Place the order",
    who="The Supply Unit Leader",
)
def place(
    clerk: Clerk,
    request: ARequest,
    *,
    eta: FutureTime | None = None,
    supplier: Name | None = None,
    cost: Money | None = None,
    at: Place | None = None,
    when: When | None = None,
) -> Text:
    """Record that an approved request has been ordered, and when and where it arrives. cost: is
    for the whole order. Type it again to change any of these, or to add the cost after arrival."""
    clerk.require("spul", "place an order")
    require_after(clerk, request, when)
    amending = request.placed_at is not None
    if not (amending and cost is not None and not eta):
        _require_approved(clerk, request, "ic")
    if not (eta or (amending and (supplier or at or cost is not None))):
        raise Refusal("Say when it arrives.", corrections=[f"{clerk.caller.event.text} eta:TIME"])
    if eta:
        request.status, request.at_stock = RequestStatus.ORDERED, False
        request.eta, request.moved_at = eta, clerk.now
    if not amending:
        request.ordered = request.outstanding
        request.placed_by, request.placed_at = clerk.actor.name, clerk.happened
    request.supplier, request.place = supplier or request.supplier, at or request.place
    request.cost = request.cost if cost is None else cost
    assert request.eta
    terms = f"{request.ordered} ordered" + (f" from {request.supplier}" if request.supplier else "")
    terms += f", to arrive {clerk.when(request.eta)}" + (
        f" at {request.place}" if request.place else ""
    )
    priced = "" if request.cost is None else f", cost {money(request.cost)}"
    clerk.log(f"{'Changed' if amending else 'Placed'} {request.ref}: {terms}{priced}", request)
    late = (
        request.due
        and request.eta > request.due
        and f"⚠️ It was wanted by {clerk.when(request.due)}."
    )
    news = sentences(text(named(request), f": {terms}."), late or None)
    if eta or at:
        tell_author(clerk, request, news, "ordered")
        # Resources has nothing to do until it arrives, so is not mentioned.
        if any(x is not request.author for x in clerk.others(clerk.staff.at_desk("resl"))):
            clerk.tell.post(Section.PLANNING, news, "ordered", thread=request.ref)
    return news


def _tell_finance(clerk: Clerk, request: Request, news: Text) -> None:
    """Cost and Time, or their own chief. It is not worth the Incident Commander's attention."""
    covers = [clerk.staff.cover(each) for each in ("cost", "time")]
    people = [x for each in covers if each.position.section is Section.FINANCE for x in each.people]
    alert = [x for x in clerk.others(people) if x is not request.author]
    clerk.tell.post(Section.FINANCE, news, "arrived", alert=alert, thread=request.ref)


@command(
    "order arrive", "order arrive RR-4", "order arrive RR-4 qty:1 eta:1600", also=["order arrived"]
)
def arrive(
    clerk: Clerk,
    request: ARequest,
    *,
    qty: Count | None = None,
    at: Place | None = None,
    eta: FutureTime | None = None,
    when: When | None = None,
) -> Text:
    """Check in what was ordered. It gets a T-card, and Cost and Time are told. With qty:, only so
    many came; eta: is then when the rest will."""
    require_open(request)
    if request.status is not RequestStatus.ORDERED:
        desk = in_hand(clerk, request.holder).label
        raise Refusal(f"{request.ref} has not been ordered. It is with {desk}.")
    _require_outstanding(request, qty)
    require_after(clerk, request, when)
    count, like = qty or request.outstanding, stock.lots_called(clerk, request.item)
    request.delivered += count
    lot = Resource(
        incident_id=clerk.incident.id,
        name=like[0].name if like else request.item,
        kind=request.kind or (like[0].kind if like else ResourceKind.EQUIPMENT),
        quantity=count,
        status=ResourceStatus.ASSIGNED,
        assignment=_user(request),
        place=at or request.place,
        agency=request.supplier,
        request=request.ref,
        changed_at=clerk.happened,
    )
    where = f" at {lot.place}" if lot.place else ""
    clerk.log(f"Checked in {count} of {request.ref}{where}", request)
    stock.check_in(clerk, lot)
    rest = None
    if not request.outstanding:
        end(clerk, request, RequestStatus.FILLED)
    elif request.eta:
        request.eta, request.moved_at = eta or request.eta, clerk.now if eta else request.moved_at
        rest = f"{request.outstanding} more due {clerk.when(request.eta)}."
    came = f": {count} arrived{where}, checked in by {speaker(clerk)}."
    news = sentences(text(None if rest else f"{BLUE} ", named(request), came), rest)
    tell_author(clerk, request, news, "arrived")
    cost = "no cost recorded" if request.cost is None else f"cost {money(request.cost)}"
    bill = f"Order of {request.ordered} from {request.supplier or 'an unnamed supplier'}, {cost}."
    _tell_finance(clerk, request, lines(news, bill))
    return news
