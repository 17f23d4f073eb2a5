import pytest


@pytest.fixture
def search(field):
    """Sectors A, B and C, on which pat has voted 50, 30, 10 and 10."""
    return field.prepare(
        "pat #planning /ics sector add A B C",
        "pat #planning /ics sector vote A:50 B:30 C:10 row:10",
    )


@pytest.fixture
def desks(search):
    """pia has Personnel, eli Equipment and cam Communications. kim and sam are free."""
    return search.prepare(
        "dana #command /ics role po @pia",
        "dana #command /ics role eo @eli",
        "dana #command /ics role coml @cam",
        "eli #logistics /ics resource add Radio qty:3",
        "eli #logistics /ics resource add Litter",
        "kim #operations /checkin skills:paramedic,climber",
        "sam #operations /checkin skills:ham,4wd",
    )
