import pytest


def odds(stage, key="poa"):
    return {each["name"]: each[key] for each in stage.record()["sectors"]}


def shares(*numbers):
    areas = ("A", "B", "C", "row")
    return pytest.approx({x: n / sum(numbers) for x, n in zip(areas, numbers, strict=True)})


def searched(stage, form, debrief, number=1):
    stage.do(f"rita #operations /task Search it {form} team:Alpha")
    return stage.do(f"rita #operations /task debrief T-{number} Nothing found {debrief}")


def test_before_any_vote_there_is_no_probability(field):
    assert field.record()["sectors"] == []
    field.do("pat #planning /ics sector add A, b row")
    assert odds(field) == {"A": None, "b": None, "row": None}
    assert "sector vote A:N b:N row:N" in field.do("pat #planning /ics sector")


def test_votes_are_scaled_and_averaged_and_a_new_vote_replaces_the_old(search):
    search.do("omar #planning /ics sector vote a:1 B: 1, c=2 ROW:1")
    assert odds(search) == shares(35, 25, 25, 15)
    assert "replaces" in search.do("omar #planning /ics sector vote A:0 B:0 C:0 row:7%")
    assert odds(search) == shares(25, 15, 5, 55)


@pytest.mark.parametrize(
    ("vote", "why"),
    [
        ("A:50 B:30 row:20", "leaves out C"),
        ("A:50 B:30 C:20", "A:50 B:30 C:20 row:N"),
        ("A:5 B:3 C:1 D:1 row:1", "no sector “D”"),
        ("A:5 a:3 B:1 C:1 row:1", "A is in the vote twice"),
        ("A:-5 B:3 C:1 row:1", "0 or more"),
        ("A:nan B:3 C:1 row:1", "0 or more"),
        ("A:0 B:0 C:0 row:0", "Every number is 0"),
        ("mostly A", "not a sector and its number"),
    ],
)
def test_a_bad_vote_is_refused(search, vote, why):
    assert why in search.refused(f"omar #planning /ics sector vote {vote}")


def test_planning_can_enter_the_vote_of_someone_without_chat(search):
    search.do('pat #planning /checkin name:"Sheriff Ward"')
    vote = '/ics sector vote A:10 B:10 C:70 row:10 from:"Sheriff Ward"'
    search.refused(f"amir #planning {vote}")
    search.do(f"pat #planning {vote}")
    assert odds(search) == shares(30, 20, 40, 10)


def test_a_debrief_shifts_the_probabilities_and_the_table_ranks_them(search):
    assert "POS so far: 30%" in searched(search, "type:sweep sector:a", "pod:60")
    assert odds(search) == shares(20, 30, 10, 10)
    assert search.do("pat #planning /ics sector").split("\n")[1:4] == [
        "1. B · POA 42.9% · not searched",
        "2. A · POA 28.6% · POD 60% from 1 search",
        "3. C · POA 14.3% · not searched",
    ]


def test_a_sector_searched_in_part_counts_for_that_share(search):
    searched(search, "type:sweep sector:A", "pod:80% covered:50")
    assert odds(search) == shares(30, 30, 10, 10)
    assert odds(search, "pod")["A"] == pytest.approx(0.4)


def test_a_hasty_search_counts_only_when_planning_says_so(search):
    assert "does not count" in searched(search, "type:hasty sector:A", "pod:20")
    assert odds(search) == shares(50, 30, 10, 10)
    search.refused("omar #operations /task count T-1")
    search.do("pat #planning /task count T-1")
    assert odds(search) == shares(40, 30, 10, 10)
    search.do("pat #planning /task count T-1 no")
    assert odds(search, "pod")["A"] == 0


def test_a_corrected_debrief_or_sector_recomputes_them(search):
    searched(search, "type:sweep sector:A", "pod:60")
    searched(search, "type:dog sector:A,B", "pod:50", number=2)
    assert odds(search) == shares(10, 15, 10, 10)
    search.do("pat #planning /task debrief T-1 pod:20")
    assert odds(search) == shares(20, 15, 10, 10)
    search.do("pat #planning /task amend T-1 sector:C")
    assert odds(search) == shares(25, 15, 8, 10)


def test_a_new_consensus_starts_afresh_but_the_old_stands_until_its_first_vote(search):
    searched(search, "type:sweep sector:A", "pod:60")
    search.refused("omar #planning /ics sector consensus A hat")
    search.do("dana #planning /ics sector consensus A hat was found in C")
    assert search.alerts("consensus") == [("06:00", {"pat"})]
    assert odds(search) == shares(20, 30, 10, 10)
    search.do("omar #planning /ics sector vote A:10 B:10 C:70 row:10")
    # The voters knew of that search, so neither it nor its correction shifts their votes.
    search.do("pat #planning /task debrief T-1 pod:50")
    searched(search, "type:sweep sector:C", "pod:50", number=2)
    assert odds(search) == shares(10, 10, 35, 10)
    assert odds(search, "pod") == {"A": 0.5, "B": 0, "C": 0.5, "row": 0}


def test_a_search_made_before_the_area_was_divided_counts_once_it_is(field):
    searched(field, "type:sweep sector:a", "pod:60")
    field.do("pat #planning /ics sector add A B C")
    field.do("pat #planning /ics sector vote A:50 B:30 C:10 row:10")
    assert odds(field) == shares(20, 30, 10, 10)
    assert "no sector “D”" in field.refused("rita #operations /task Sweep sector:D")


def test_sectors_can_come_and_go_after_the_vote(search):
    search.do("pat #planning /ics sector remove C")
    search.do("pat #planning /ics sector add C")
    assert odds(search) == shares(50, 30, 0, 20)
    searched(search, "sector:A", "pod:10")
    assert "T-1 has searched A" in search.refused("pat #planning /ics sector remove A")


@pytest.mark.parametrize(
    ("options", "why"),
    [("pod:120", "more than 100"), ("pod:0.6", "pod:60"), ("sector:row", "rest of the world")],
)
def test_a_doubtful_debrief_is_refused(search, options, why):
    search.do("rita #operations /task Sweep sector:A team:Alpha")
    assert why in search.refused(f"rita #operations /task debrief T-1 Nothing {options}")
