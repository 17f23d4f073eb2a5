import pytest

from bot.chat.events import File

COTS = "omar #operations /213 logistics Need 20 cots | For the gym."


def test_a_213_lands_in_both_sections_and_alerts_only_the_addressee(flood):
    answer = flood.do(COTS)

    assert answer == "M-1 sent to Logistics (lee). Reply due 1000."
    assert [(x.to, x.mentions) for x in flood.posts()] == [
        ("#logistics", {"lee"}),
        ("#operations", set()),
    ]
    assert flood.card("M-1", "#logistics").startswith("🔴 PENDING")
    assert (
        flood.item("M-1").items()
        >= {
            "subject": "Need 20 cots",
            "body": "For the gym.",
            "from": "omar",
            "to": "logistics",
            "priority": 3,
            "status": "pending",
        }.items()
    )


@pytest.mark.parametrize(
    ("priority", "due"), [(1, "06:15"), (2, "07:00"), (3, "10:00"), (4, "18:00")]
)
def test_time_to_reply_follows_priority(flood, priority, due):
    flood.do(f"{COTS} priority:{priority}")
    assert flood.item("M-1")["due"] == f"2027-04-12T{due}:00-04:00"


def test_a_reply_reaches_the_sender_and_stops_the_clock(flood):
    flood.do(COTS)
    flood.do("lee #logistics/M-1 !reply 20 cots arrive at 0900")
    flood.until("16:00")

    (reply,) = flood.posts("reply")
    assert (reply.to, reply.thread, reply.mentions) == ("#operations", "M-1", {"omar"})
    assert "20 cots arrive at 0900" in reply.text
    assert flood.card("M-1", "#operations").startswith("🔵 REPLIED")
    assert flood.posts("overdue") == flood.posts("nudge") == []


def test_a_reply_also_reaches_whoever_covers_for_a_sender_who_has_left(flood):
    flood.do(COTS)
    flood.do("omar #operations /checkout")
    flood.do("lee #logistics /213 reply m1 Coming")
    assert flood.alerts("reply") == [("06:00", {"omar", "dana"})]


def test_an_acknowledgement_leaves_the_clock_running(flood):
    flood.do(COTS)
    flood.do("lee #logistics/M-1 !ack")
    assert "already acknowledged by lee" in flood.do("kim #logistics/M-1 !ack")
    flood.until("10:00")
    assert "acknowledged by lee" in flood.card("M-1", "#operations")
    assert flood.alerts("overdue") == [("10:00", {"pat"})]


def test_the_senders_own_reply_is_a_note(flood):
    flood.do(COTS)
    assert "note" in flood.do("omar #operations/M-1 !reply North door, please")
    assert flood.item("M-1")["status"] == "pending"
    assert "North door" in flood.posts("note", to="#logistics")[0].text


def test_the_sender_can_relay_the_reply(flood):
    flood.do(COTS)
    flood.do('omar #operations/M-1 !reply Coming from:"Lee by phone"')
    assert flood.item("M-1")["replies"][0]["by"] == "Lee by phone"


def test_the_sender_can_reply_for_a_desk_that_they_cover_but_not_one_below_them(flood):
    flood.do("dana #command /213 finance Cost code?")
    flood.do("dana #command /213 logistics Lunch?")
    flood.do("dana #command /213 reply M-1 4410")
    flood.do("dana #command /213 reply M-2 Noon")
    assert [each["status"] for each in flood.record()["messages"]] == ["replied", "pending"]


def test_no_reply_wanted_means_delivered_and_no_clock(flood):
    flood.do(f"{COTS} reply:no")
    flood.until("16:00")
    assert (flood.item("M-1")["status"], flood.item("M-1")["due"]) == ("delivered", None)
    assert flood.posts("overdue") == []
    flood.do("omar #operations/M-1 !close")


def test_filing_needs_a_reply_and_the_sender(flood):
    flood.do(COTS)
    assert "no reply yet" in flood.refused("omar #operations /213 close M-1")
    flood.refused("dana #command /213 close M-1")
    flood.do("lee #logistics /213 reply 1 Coming")
    flood.refused("lee #logistics/M-1 !close")
    flood.do("omar #operations/M-1 !close")
    assert flood.card("M-1", "#logistics").startswith("🔵 COMPLETED")
    assert "marked completed" in flood.refused("lee #logistics/M-1 !reply More")


@pytest.mark.parametrize("filer", ["doc", "pat", "dana"])
def test_with_a_documentation_unit_only_it_and_those_above_file(flood, filer):
    flood.do("pat #planning /ics role docl @doc")
    flood.do(COTS)
    flood.do("lee #logistics/M-1 !reply Coming")
    assert flood.alerts("to-file") == [("06:00", {"doc"})]
    assert "Ask doc" in flood.refused("omar #operations/M-1 !close")
    flood.do(f"{filer} #planning !close M-1")


def test_forwarding_moves_it_and_keeps_the_clock(flood):
    flood.do(COTS)
    flood.until("07:00")
    flood.do("lee #logistics/M-1 !forward plans")
    flood.until("10:00")
    assert flood.alerts("forwarded", to="#planning") == [("07:00", {"pat"})]
    assert flood.alerts("nudge") == [("09:50", {"pat"})]
    assert "no reply from Planning" in flood.posts("overdue")[0].text


@pytest.mark.parametrize("act", ["cancel M-1 No need", "due M-1 1200", "priority M-1 1"])
def test_only_the_sender_or_the_message_unit_changes_it(flood, act):
    flood.do(COTS)
    assert "its sender, omar" in flood.refused(f"lee #logistics /213 {act}")
    flood.do(f"pat #planning /213 {act}")


def test_cancelling_tells_the_holder_and_erases_nothing(flood):
    flood.do(COTS)
    flood.do("omar #operations/M-1 !cancel The Red Cross brought some")
    flood.until("16:00")
    assert flood.alerts("cancelled") == [("06:00", {"lee"})]
    assert flood.posts("overdue") == []
    assert flood.item("M-1").items() >= {"status": "cancelled", "subject": "Need 20 cots"}.items()


def test_raising_the_priority_brings_the_time_forward(flood):
    flood.do(COTS)
    assert "Reply due 0615" in flood.do("omar #operations/M-1 !priority 1")
    flood.until("06:05")
    assert flood.alerts("unacknowledged") == [("06:05", {"dana"})]


@pytest.mark.parametrize("strike", ["!duplicate M-2 M-1", "!cancel M-1 Sent twice"])
def test_a_213_sent_twice_points_to_the_first_and_either_can_be_struck(flood, strike):
    flood.do(COTS)
    assert "It looks like M-1" in flood.do(COTS)
    flood.do(f"omar #operations {strike}")
    statuses = [each["status"] for each in flood.record()["messages"]]
    assert len(statuses) == 2
    assert statuses.count("pending") == 1


def test_two_copies_cannot_both_be_struck_for_each_other(flood):
    flood.do(COTS)
    flood.do(COTS)
    flood.do("omar #operations /213 duplicate M-2 M-1")
    flood.refused("omar #operations /213 duplicate M-1 M-2")
    flood.refused("omar #operations /213 duplicate M-1 M-1")


def test_a_finished_or_old_message_is_no_near_copy(flood):
    flood.do(COTS)
    flood.do("omar #operations /213 cancel M-1 Oops")
    assert "looks like" not in flood.do(COTS)
    flood.until("19:00")
    assert "looks like" not in flood.do(COTS)


def test_the_longest_text_is_kept_and_shown_whole(flood):
    body = ("word " * 1999) + "final"
    flood.do(f"omar #operations /213 logistics Long | {body}")

    assert len(body) == 10_000
    assert flood.item("M-1")["body"] == body
    assert "/ics show M-1" in flood.posts("message")[0].text
    assert [x.to for x in flood.posts("full-text") if body in x.text] == [
        "#logistics",
        "#operations",
    ]
    assert "the limit is 10,000" in flood.refused(f"omar #operations /213 logistics Long | {body}!")
    assert "the limit is 10,000" in flood.refused("lee #logistics/M-1 " + "x" * 10_001)
    assert len(flood.refused("omar #operations /task " + "x" * 1_000_000)) < 200


def test_talk_and_files_in_the_thread_are_notes(flood):
    flood.do(COTS)
    said = flood.type("lee #logistics/M-1 Which door?", attachments=(File("gym.jpg", b"JFIF"),))

    assert {each.kind for each in said} == {"edit"}
    assert "lee: Which door?" in flood.card("M-1", "#operations")
    assert "gym.jpg (4 bytes" in flood.do("omar #operations/M-1 !show")


class TestReview:
    @pytest.fixture(autouse=True)
    def message_unit(self, flood):
        flood.do("pat #planning /ics role msgl @meg")
        flood.heard.clear()

    def test_it_stops_for_review_until_passed(self, flood):
        flood.do(COTS)
        assert flood.item("M-1")["status"] == "review"
        assert [(x.to, x.mentions) for x in flood.posts()] == [
            ("#planning", {"meg"}),
            ("#operations", set()),
        ]
        flood.refused("omar #operations /213 pass M-1")

        flood.until("06:30")
        flood.do("meg #planning/M-1 !pass")

        assert flood.alerts("message", to="#logistics") == [("06:30", {"lee"})]
        assert flood.item("M-1")["due"] == "2027-04-12T10:00:00-04:00"
        flood.refused("meg #planning/M-1 !pass")

    def test_priority_1_goes_straight_through(self, flood):
        flood.do(f"{COTS} priority:1")
        assert flood.item("M-1")["status"] == "pending"

    @pytest.mark.parametrize("option", ["", "reply:no"])
    def test_the_clock_runs_in_review(self, flood, option):
        flood.do(f"{COTS} {option}")
        flood.until("10:00")
        assert flood.alerts("nudge") == [("09:50", {"meg"})]
        assert "Message Unit Leader (meg)" in flood.posts("overdue")[0].text

    def test_a_returned_message_is_corrected_and_reviewed_again(self, flood):
        flood.do(COTS)
        flood.do("meg #planning/M-1 !return Which gym?")
        assert flood.alerts("returned", to="#operations") == [("06:00", {"omar"})]
        assert flood.item("M-1")["status"] == "returned"

        flood.do("omar #operations/M-1 !resend For the high school gym.")

        assert (
            flood.item("M-1").items()
            >= {
                "status": "review",
                "subject": "Need 20 cots",
                "body": "For the high school gym.",
            }.items()
        )
        assert flood.posts("message", to="#planning")[-1].mentions == {"meg"}

    def test_the_sender_hears_of_a_duplicate(self, flood):
        flood.do(COTS)
        flood.do("rita #operations /213 logistics Cots, 20 of them")
        flood.do("meg #planning/M-2 !duplicate M-1")
        assert flood.item("M-2")["status"] == "duplicate"
        assert flood.alerts("duplicate") == [("06:00", {"rita"})]

    @pytest.mark.parametrize("leaving", ["/checkout", "/ics role msgl none"])
    def test_nothing_is_left_on_an_empty_desk(self, flood, leaving):
        flood.do(COTS)
        assert "M-1 went on without review" in flood.do(f"meg #planning {leaving}")
        flood.do("omar #operations /213 logistics Need fuel")
        assert [each["status"] for each in flood.record()["messages"]] == ["pending", "pending"]
        assert flood.alerts("message", item="M-1", to="#logistics") == [("06:00", {"lee"})]
