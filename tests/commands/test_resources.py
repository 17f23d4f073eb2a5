"""T-cards, requests, costs and releases."""

import pytest

from tests.examples import examples_of

EXAMPLES_OF = ("resource", "order", "costs", "demob")


@pytest.fixture
def post(field):
    """With Resources (rex), Supply (sue), Demobilization (dee), Cost (cory) and Time (tim)."""
    desks = {"resl": "rex", "spul": "sue", "dmob": "dee", "cost": "cory", "time": "tim"}
    return field.prepare(
        *(f"dana #command /ics role {code} @{name}" for code, name in desks.items()),
        "rex #planning /ics resource add Radios qty:6",
    )


@pytest.fixture
def approved(post):
    """rita's RR-1 is not in stock, and is with Supply."""
    return post.prepare(
        "rita #operations /ics order 20 cots at:Gym due:1200",
        "omar #operations /ics order approve RR-1",
        "dana #command /ics order approve RR-1",
    )


def lots(stage):
    resources = stage.record()["resources"]
    return sorted(
        (x["name"], x["quantity"], x["status"], x["assigned_to"] or "") for x in resources
    )


@examples_of(*EXAMPLES_OF)
def test_example(post, example):
    post.prepare(
        "rex #planning /ics resource add Truck 4 kind:vehicle",
        "rex #planning /ics resource status Radios assigned qty:1 to:Bravo",
        "rita #operations /ics order 5 tarps",
        "omar #operations /ics order 2 radios",
        "dana #command /ics order 3 pumps",
        "dana #command /ics order 4 lamps",
        "sue #logistics /ics order place RR-4 eta:1200",
        "dee #planning /ics demob amir",
        "dana #planning /ics demob ali",
    )
    post.do(f"dana #lobby /{example}")


def test_part_of_a_lot_goes_out_and_comes_back_to_it(post):
    post.do("rita #operations /ics resource status radio assigned qty:2 to:Alpha")
    post.do("rita #operations /ics resource status radios assigned qty:1 to:@bea")
    assert lots(post) == [
        ("Radios", 1, "assigned", "bea"),
        ("Radios", 2, "assigned", "Team Alpha"),
        ("Radios", 3, "available", ""),
    ]
    assert "from:bea" in post.refused("rita #operations /ics resource status radios available")
    assert "only 3" in post.refused("rita #operations /ics resource status radios assigned qty:4")
    post.do("rita #operations /ics resource status radios available from:Alpha")
    post.do("rita #operations /ics resource status radios available")
    assert lots(post) == [("Radios", 6, "available", "")]


def test_what_one_team_has_is_not_given_to_another_by_mistake(post):
    post.do("rita #operations /ics resource status radios assigned to:Alpha")
    line = "rita #operations /ics resource status radios assigned to:Bravo"
    assert "None is available" in post.refused(line)
    post.do(f'{line} from:"Team Alpha"')
    assert lots(post) == [("Radios", 6, "assigned", "Team Bravo")]


def test_people_and_teams_are_on_the_rack_without_being_added(post):
    post.do("kim #operations /checkin agency:CERT")
    post.do("rita #operations /task Survey team:Alpha")
    post.do("rita #operations /ics resource status Bravo out Resting until:0900")
    rack = post.do("rex #planning /ics resource list")
    assert "kim · available · CERT" in rack and "Team Alpha · assigned · T-1" in rack
    assert "Team Bravo · out of service, expected 0900 · Resting" in rack
    assert rack.count("Bravo") == 1


def test_what_is_en_route_and_late_is_flagged_once_unless_it_has_come(post):
    post.do("rex #planning /ics resource add Boat kind:vehicle eta:0700")
    post.do("rex #planning /ics resource add Radios qty:2 eta:0710")
    post.do("rex #planning /ics resource status Radios available")
    post.until("09:00")
    assert post.alerts("overdue") == [("07:00", {"rex", "pat"})]
    assert ("Radios", 8, "available", "") in lots(post)


def test_a_request_goes_from_desk_to_desk_and_its_requester_hears_of_each_step(post):
    steps = [
        ("rita #operations /ics order 20 cots at:Gym", "requested", {"omar"}),
        ("omar #operations/RR-1 !approve", "approved", {"rita", "dana"}),
        ("dana #command/RR-1 !approve", "approved", {"rita", "sue"}),
        (
            "sue #logistics !place RR-1 eta:0900 supplier:Acme cost:$1,200",
            "ordered",
            {"rita"},
        ),
        ("rex #planning /ics order arrive RR-1", "filled", {"rita", "cory", "tim"}),
    ]
    for line, status, told in steps:
        heard = post.type(line)
        assert {x for each in heard if each.kind == "post" for x in each.mentions} == told, line
        assert post.item("RR-1")["status"] == status
    assert ("cots", 20, "assigned", "Operations (RR-1)") in lots(post)
    assert post.card("RR-1", "#operations").startswith("🔵 FILLED")
    assert "20 ordered from Acme" in post.posts("ordered", to="#planning")[0].text
    assert "Acme, cost 1,200.00" in post.posts("arrived", to="#finance")[0].text


@pytest.mark.parametrize("act", ["approve RR-1", "deny RR-1 No"])
def test_only_the_requesters_chief_and_then_only_the_ic_decides(post, act):
    post.do("rita #operations /ics order 20 cots")
    for person in ("rita", "lee", "pat", "rex", "sue", "stranger"):
        assert "Operations Section Chief" in post.refused(f"{person} #lobby /ics order {act}")
    post.do("omar #operations /ics order approve RR-1")
    for person in ("rita", "omar", "lee", "pat", "sue"):
        assert "Incident Commander" in post.refused(f"{person} #lobby /ics order {act}")
    post.do(f"dana #command /ics order {act}")


def test_nothing_is_filled_placed_or_checked_in_ahead_of_its_approval(post):
    post.do("rita #operations /ics order 9 radios")
    assert "approval of Operations" in post.refused("rex #planning /ics order fill RR-1")
    post.do("omar #operations /ics order approve RR-1")
    assert "Incident Commander" in post.refused("omar #operations /ics order approve RR-1")
    assert "Incident Commander" in post.refused("sue #logistics /ics order place RR-1 eta:0900")
    assert "not been ordered" in post.refused("sue #logistics /ics order arrive RR-1")
    assert "Resources" in post.refused("rita #operations /ics order fill RR-1")
    assert "Supply" in post.refused("rita #operations /ics order place RR-1 eta:0900")


def test_an_approvers_own_request_needs_no_second_step(post):
    post.do("omar #operations /ics order 20 cots")
    assert post.item("RR-1")["awaiting"] == "ic"
    post.do("dana #command /ics order 2 pumps")
    post.do("sue #logistics /ics order place RR-2 eta:0900")


def test_stock_fills_what_it_can_and_the_rest_is_ordered_and_comes_in_parts(post):
    post.do("omar #operations /ics order 10 portable radios")
    assert post.alerts("request", to="#planning") == [("06:00", {"rex"})]
    assert "6 from stock, 4 to come" in post.do("rex #planning /ics order fill RR-1")
    post.do("dana #command /ics order approve RR-1")
    assert "4 ordered" in post.do("sue #logistics /ics order place RR-1 eta:0800")
    assert "3 more due 1000" in post.do("sue #logistics /ics order arrive RR-1 qty:1 eta:1000")
    assert "lacks only 3" in post.refused("sue #logistics /ics order arrive RR-1 qty:4")
    assert post.item("RR-1")["status"] == "ordered"
    post.do("sue #logistics /ics order arrive RR-1")
    request = post.item("RR-1")
    assert (request["status"], request["from_stock"], request["delivered"]) == ("filled", 6, 4)


def test_a_request_filled_from_stock_never_reaches_the_ic(post):
    post.do("omar #operations /ics order 2 radios")
    post.do("rex #planning /ics order fill RR-1")
    post.until("16:00")
    assert not any("dana" in each.mentions for each in post.heard)
    assert lots(post)[0] == ("Radios", 2, "assigned", "Operations (RR-1)")


def test_a_stalled_request_reaches_the_planning_chief(post):
    post.do("rita #operations /ics order 20 cots priority:2")
    assert "RR-1" in post.do("omar #operations /ics mine")
    post.until("07:05")
    assert post.alerts("nudge") == [("06:50", {"omar"})]
    assert post.alerts("overdue") == [("07:00", {"pat"})]


def test_a_late_arrival_reaches_the_planning_chief_unless_it_is_retimed(approved):
    assert "wanted by 1200" in approved.do("sue #logistics /ics order place RR-1 eta:1300")
    approved.do("sue #logistics /ics order place RR-1 eta:0800")
    approved.until("08:05")
    assert approved.alerts("overdue") == [("08:00", {"pat"})]
    assert "no delivery from Supply" in approved.posts("overdue")[0].text


def test_cancelling_tells_supply_and_costs_only_what_came(approved):
    approved.do("sue #logistics /ics order place RR-1 eta:0800 cost:1000 supplier:Acme")
    approved.do("sue #logistics /ics order arrive RR-1 qty:5")
    approved.refused("bea #operations /ics order cancel RR-1 No")
    approved.do("rita #operations /ics order cancel RR-1 Enough")
    assert "Call off the order with Acme" in approved.posts("cancelled")[0].text
    assert "Cost to date: 250.00" in approved.do("cory #finance /ics costs")


@pytest.mark.parametrize("ending", ["cancel", "deny"])
def test_a_stale_approve_button_does_not_revive_a_request_that_ended_at_stock(post, ending):
    post.do("omar #operations /ics order 2 radios")
    post.do(f"dana #command !{ending} RR-1 No")
    assert "is already" in post.refused("dana #command !approve RR-1")


def test_finance_gets_hours_by_person_and_agency_and_cost_to_date(approved):
    approved.do("sue #logistics /ics order place RR-1 eta:0700")
    approved.do("sue #logistics /ics order arrive RR-1")
    assert "no cost was given: RR-1" in approved.do("cory #finance /ics costs")
    approved.do("sue #logistics /ics order place RR-1 cost:99.50")
    approved.do("rex #planning /ics resource add Pumps qty:2 rate:10")
    approved.do("amir #operations /checkin agency:CERT")
    approved.until("07:30")
    approved.do("bea #operations /checkin agency:cert")
    approved.until("09:00")
    costs = approved.do("cory #finance /ics costs")
    assert "Cost to date: 159.50" in costs and "CERT · 2 responders · 4.5 h" in costs
    assert "bea · cert · 1.5 h" in costs


@pytest.mark.parametrize("typed", ["0 cots", "-3 cots", "2.5 cots", "9999999 cots", "cots", "5"])
def test_a_bad_quantity_is_refused(flood, typed):
    flood.refused(f"omar #operations /ics order {typed}")


def test_a_release_needs_the_ic_and_then_equipment_back_and_work_handed_on(post):
    post.do("amir #operations /checkin")
    post.do("rita #operations /task Survey team:Alpha")
    post.do("rita #operations /ics resource status radios assigned qty:2 to:Alpha")
    post.refused("rita #operations /ics demob Alpha")
    post.do("dee #planning /ics demob Alpha")
    for person in ("dee", "pat", "omar"):
        post.refused(f"{person} #lobby /ics demob approve DM-1")
        post.refused(f"{person} #lobby /ics demob deny DM-1 No")
    post.refused("dee #planning /ics demob done DM-1")
    post.do("dana #command/DM-1 !approve")
    assert post.posts("approved", to="#operations")[0].mentions == {"amir", "ali", "rita"}
    why = post.refused("dee #planning /ics demob done DM-1")
    assert "2 Radios" in why and "T-1" in why
    post.do('rita #operations /ics resource status Radios available from:"Team Alpha"')
    post.do("rita #operations /task assign T-1 Bravo")
    post.do("dee #planning !done DM-1")
    assert post.person("amir")["checked_out"] and post.item("DM-1")["status"] == "released"
    assert "Alpha" not in post.do("rex #planning /ics resource list")


def test_a_person_hands_their_position_on_before_leaving_and_is_chased(post):
    post.do("dana #command /ics demob @sue")
    assert "sue is Supply Unit Leader" in post.refused("dee #planning /ics demob done DM-1")
    post.until("08:01")
    assert post.alerts("overdue", item="DM-1") == [("08:00", {"pat"})]


def test_a_team_leaves_only_from_base_and_then_owes_no_check_in(post):
    post.do("rita #operations /task Sweep type:sweep team:Alpha")
    post.do("amir #operations /task debrief T-1 Nothing mode:radio")
    assert "not back at base" in post.do("dee #planning /ics demob Alpha")
    assert not post.posts("full-text")
    post.do("dana #command !approve DM-1")
    post.refused("dee #planning !depart DM-1")
    post.do("rita #operations /team return Alpha")
    post.do("rita #operations /checkin team:Alpha every:30m")
    post.do("dee #planning !depart DM-1")
    post.until("08:00")
    assert post.posts("checkin-due") == post.posts("missed-checkin") == []


def test_all_who_heard_of_a_release_hear_that_it_is_cancelled(post):
    post.do("dee #planning /ics demob Bravo")
    post.do("dana #command !approve DM-1")
    post.do("pat #planning !cancel DM-1 The river is rising")
    assert {x for each in post.posts("cancelled") for x in each.mentions} == {"dee", "bea", "rita"}


def test_a_released_resource_stops_costing(post):
    post.do("rex #planning /ics resource add Pumps qty:3 rate:10")
    post.until("07:00")
    post.do("dana #command /ics demob pumps qty:2")
    post.do("dee #planning /ics demob done DM-1")
    post.until("09:00")
    assert "Cost to date: 50.00" in post.do("cory #finance /ics costs")
