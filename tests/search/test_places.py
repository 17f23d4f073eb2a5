"""Coordinates, against conversions that others have published.

GeoConvert: the manual page of GeographicLib's GeoConvert.
STK: the examples of "Convert MapGridPoint" in AGI's STK Connect reference.
"""

import pytest
from hypothesis import given
from hypothesis import strategies as st

from bot.ics.geometry import heart, square_km, thinned
from bot.ics.places import Point, looks_like_coordinates, read_point, usng

METRE = 1e-5


@pytest.mark.parametrize(
    ("typed", "lat", "lon", "within"),
    [
        # GeoConvert
        ("38N 444140.54 3684706.36", 33.3, 44.4, METRE / 50),
        ("38S MB 44140 84706", 33.3, 44.4, METRE),
        ("38SMB4484", 33.3, 44.4, 500 * METRE),
        ("E44.4 N33.3", 33.3, 44.4, 1e-12),
        ("33d18'N 44d24'E", 33.3, 44.4, 1e-12),
        # STK
        ("38T 419826 4872359", 44.00000105971380, 44.00000322314514, METRE / 50),
        ("43S 476779 3706747", 33.49999836305383, 74.75000401719267, METRE / 50),
        ("43SDT7677906747", 33.5, 74.75, METRE),
    ],
)
def test_published_conversions(typed, lat, lon, within):
    assert read_point(typed) == pytest.approx((lat, lon), abs=within)


def test_published_conversions_to_the_grid():
    assert usng(Point(33.3, 44.4)) == "38S MB 44140 84706"
    assert usng(Point(33.5, 74.75)) in ("43S DT 76779 06747", "43S DT 76778 06747")


@pytest.mark.parametrize(
    "typed",
    [
        "38.575, -78.375",
        "38.575,-78.375",
        "38.575 −78.375",
        "(38.575, -78.375)",
        "38.575N 78.375W",
        "n38.575 w078.375",
        "38.575° N, 78.375° W",
        "N 38 34.5 W 78 22.5",
        "38°34.5'N 78°22.5'W",
        "38° 34.500’, -78° 22.500’",
        "38 34.5 -78 22.5",
        "38°34'30\"N 78°22'30\"W",
        "38 34 30 N, 78 22 30 W",
        "78.375W 38.575N",
        "geo:38.575,-78.375;u=12",
    ],
)
def test_ways_of_writing_one_place(typed):
    assert read_point(typed) == pytest.approx((38.575, -78.375), abs=1e-9)


def test_s_is_a_band_where_it_can_be_and_the_south_where_it_cannot():
    # The southern grid mirrors the northern about a false northing of 10,000 km.
    assert read_point("38S 444140.54 3684706.36") == pytest.approx((33.3, 44.4), abs=1e-6)
    for letter in "SH":
        assert read_point(f"38{letter} 444140.54 6315293.64") == pytest.approx((-33.3, 44.4))


@pytest.mark.parametrize("name", ["Oak and 5th", "12, 14", "Mile 3.5", "5 N 7", "Gate 2 W", ""])
def test_anything_else_is_a_name(name):
    assert (read_point(name), looks_like_coordinates(name)) == (None, False)


@pytest.mark.parametrize(
    "typed",
    [
        "98.5, -78.3",
        "38.5, -198.3",
        "N 38 74.5 W 78 22.5",
        "N38.5 N78.3",
        "38T MB 44140 84706",
        "38S MB 44140 847",
        "38SMB4414084",
        "61S MB 4414 8470",
        "38S ZZ 4414 8470",
        "38R 444140 4872359",
    ],
)
def test_coordinates_of_nowhere(typed):
    assert read_point(typed) is None


@given(st.floats(-79.9, 83.9), st.floats(-179.9, 179.9))
def test_the_grid_leads_back_to_the_place(lat, lon):
    assert read_point(usng(Point(lat, lon))) == pytest.approx((lat, lon), abs=1e-4)


def test_a_label_is_inside_a_bent_sector_and_a_hole_is_no_part_of_its_area():
    horseshoe = [[0, 0], [0, 3], [3, 3], [3, 2], [1, 2], [1, 1], [3, 1], [3, 0], [0, 0]]
    lat, lon = heart([horseshoe])
    assert lat < 1 or not 1 <= lon <= 2
    # A hundredth of a degree is 1.1132 by 1.1057 km at the equator.
    square = [[0, 0], [0, 0.01], [0.01, 0.01], [0.01, 0], [0, 0]]
    hole = [[lat / 2, lon / 2] for lat, lon in reversed(square)]
    assert square_km([square]) == pytest.approx(1.1132 * 1.1057, rel=0.002)
    assert square_km([square, hole]) == pytest.approx(0.75 * 1.1132 * 1.1057, rel=0.002)


def test_a_long_track_is_thinned_to_its_corners():
    north = [[38 + n * 1e-4, -78] for n in range(100)]
    east = [[38.01, -78 + n * 1e-4] for n in range(101)]
    assert thinned(north + east) == [[38, -78], [38.01, -78], [38.01, -77.99]]
