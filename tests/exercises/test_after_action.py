"""The after-action report's figures, worked out by hand for a short morning."""

from bot.documents.forms import after_action
from bot.documents.forms.after_action import after_action_report
from bot.documents.forms.form import Choice
from tests.documents.reading import between, binder_of, exported, printed, strays, words


def sheet_of(stage):
    with binder_of(stage) as binder:
        return after_action_report(binder, Choice())[0]


def bars(plot):
    return {x["label"]: (x["figures"], x["count"]) for x in plot["bars"] if x["count"] != "none"}


def test_a_real_incident_has_its_response_times_lapses_and_staffing(field):
    field.do("lee #logistics /checkin")
    field.do("omar #operations /213 logistics Cots priority:2")
    field.do("omar #operations /213 logistics Fuel priority:1")
    field.do("omar #operations /213 finance Hours priority:2")
    field.do("omar #operations /213 finance Struck priority:2")
    field.do("omar #operations /213 cancel M-4 Not needed")
    field.do("rita #operations /checkin team:Alpha every:20m")
    field.until("06:04")
    field.do("lee #logistics /213 ack M-1")
    field.until("06:10")
    field.do("lee #logistics /213 reply M-1 Yes")
    field.until("06:30")
    field.do("pat #planning /checkin")
    field.do("lee #logistics /213 reply M-2 Ten gallons")
    field.until("06:55")
    field.do("rita #operations /checkin team:Alpha All well")
    field.until("07:30")
    field.do("lee #logistics /checkout")
    field.until("07:40")
    sheet = sheet_of(field)
    seen, _, replied, by_priority = map(bars, sheet["responses"])
    assert seen == {"Logistics": ("17 min / 30 min", "2 of 2"), "Finance": ("", "0 of 1")}
    assert replied["Logistics"] == ("20 min / 30 min", "2 of 2")
    assert by_priority == {
        "Priority 1": ("30 min / 30 min", "1 of 1"),
        "Priority 2": ("10 min / 10 min", "1 of 2"),
    }
    assert sheet["staffing"]["steps"] == [(0, 1), (0.3, 2), (0.9, 1)]
    assert [(x[0][-4:], x[1], x[2].split()[1]) for x in sheet["overdue"]["rows"]] == [
        ("0605", "M-2 Fuel", "acknowledgement"),
        ("0615", "M-2 Fuel", "reply"),
        ("0700", "M-3 Hours", "reply"),
    ]
    first, second = sheet["missed"]["rows"]
    assert first[1:3] == ["Team Alpha: the 0620 check-in", "rita, dana"]
    assert first[3].startswith("0655 (+25 min) rita") and second[3] == "Nothing recorded."
    pdf = exported(field, "aar")
    assert "Time to reply, by priority" in words(pdf) and "Injects" not in words(pdf)
    assert strays(pdf) == []


def test_each_inject_stands_beside_what_was_done(running):
    running.until("06:08")
    running.do("omar #operations /task Put it out report:R-1")
    running.until("06:15")
    running.do("cora dm /ics exercise skip")
    running.do("cora dm /ics exercise end")
    injects = between(printed(running, "aar"), "9. Injects", "10. Improvement")
    assert "A barn is on fire Send the pumper 0608 (+3 min) omar: Raised T-1" in injects
    assert "Order bedding NOTHING RECORDED." in injects
    assert "Consult the aeronaut Skipped." in injects


def test_a_long_record_keeps_its_rare_events_and_names_any_overdue_item(flood, monkeypatch):
    monkeypatch.setattr(after_action, "_MOST_ROWS", 9)
    for number in range(8):
        flood.do(f"omar #operations /214 Made call {number}")
    flood.do("rita #operations /ics order 40 sandbags due:0610")
    flood.until("06:45")
    flood.do("omar #operations /ics emergency Ali has fallen")
    sheet = sheet_of(flood)
    assert "Ali has fallen" in sheet["events"]["rows"][-1][2]
    assert len(sheet["events"]["rows"]) == 9 and sheet["events"]["more"]
    assert "sandbags" in sheet["overdue"]["rows"][0][1]
    assert [each["name"] for each in sheet["lanes"]] == ["Other overdue items"]


def test_what_people_log_is_a_key_event_even_if_it_begins_as_routine_does(flood):
    flood.do("pat #planning /checkin")
    flood.do("pat #planning /214 Posted the evacuation order")
    flood.do("pat #planning /214 Updated the governor")
    events = [row[2] for row in sheet_of(flood)["events"]["rows"]]
    assert events[-2:] == ["Posted the evacuation order", "Updated the governor"]
    assert "Signed in" not in events
