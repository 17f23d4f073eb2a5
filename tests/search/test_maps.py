"""Importing shapes, the pictures, and the files for other programs."""

import json
from io import BytesIO
from pathlib import Path
from xml.etree import ElementTree
from zipfile import ZipFile

import gpxpy
import pytest

from bot.chat.events import File
from bot.documents.binder import CannotExport
from bot.documents.maps.drawing import scene_now
from bot.documents.maps.frame import Frame
from bot.documents.maps.picture import map_sheet
from tests.documents.reading import binder_of, exported, printed
from tests.importing.posting import imported, rejected

DRILLS = Path(__file__).parents[2] / "drills"
SECTORS = (DRILLS / "bearwallow.geojson").read_bytes()
TRACK = (DRILLS / "bearwallow-T-4.gpx").read_bytes()
SQUARE = [[-78.4, 38.5], [-78.4, 38.51], [-78.39, 38.51], [-78.39, 38.5], [-78.4, 38.5]]


def geojson(*features):
    """Each is a type of geometry, its coordinates and its properties."""
    listed = [
        {"geometry": {"coordinates": at, "type": kind}, "type": "Feature", "properties": about}
        for kind, at, about in features
    ]
    return json.dumps(
        {"features": listed, "type": "FeatureCollection"}, ensure_ascii=False
    ).encode()


def scene(stage):
    with binder_of(stage) as binder:
        return scene_now(binder)


def labels(stage, layer):
    return {each["label"]: each for each in scene(stage)[layer]}


@pytest.fixture
def mapped(search):
    imported(search, SECTORS)
    return search.prepare(
        "pat #planning /ics map mark LKP 17S QC 27741 71967 heading:NE",
        "rita #operations /task Run the trail <b>& call</b> type:hasty team:Alpha",
        "rita #operations /task Sweep type:sweep sector:B team:Bravo",
        "amir #operations /ics clue Dog alert at:38.5815,-78.3740 wind:NE",
        "rita #operations /task debrief T-2 Nothing pod:50",
    )


def test_a_caltopo_file_gives_sectors_routes_and_marks(search):
    assert "New sectors: D. The votes so far give them nothing." in imported(search, SECTORS)
    imported(search, SECTORS)
    assert [each["label"] for each in scene(search)["sectors"]] == ["A", "B", "C", "D"]
    assert [(x["kind"], x["task"]) for x in scene(search)["lines"]] == [("route", 1), ("route", 3)]
    assert [x["kind"] for x in scene(search)["marks"]] == ["base", "place", "helispot", "hazard"]
    assert "Likeliest for its size: A, 1.95 km²" in search.do("pat #planning /ics sector")


def test_what_each_shape_is_taken_for(field):
    imported(
        field,
        geojson(
            ("Polygon", [SQUARE], {"class": "Assignment", "letter": "AB", "title": "AB 104"}),
            ("MultiPolygon", [[SQUARE[:-1]]], {"Name": "Sector Upper Creek"}),
            ("Polygon", [SQUARE], {"title": "Search boundary"}),
            ("Polygon", [SQUARE], None),
            ("LineString", [[*at, 900, 1823083200000] for at in SQUARE], {"title": "Dog 1"}),
            ("Point", [-78.4, 38.5, 0, 0], {"title": "IPP"}),
        ),
    )
    assert list(labels(field, "sectors")) == ["AB", "Upper-Creek"]
    assert list(labels(field, "areas")) == ["Search boundary", ""]
    assert labels(field, "lines")["Dog 1"]["kind"] == "track"
    assert labels(field, "marks")["IPP"]["at"] == [38.5, -78.4]


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "cp1252"])
def test_a_file_reads_the_same_however_it_was_saved(field, encoding):
    imported(field, geojson(("Point", SQUARE[0], {"title": "Cañón"})).decode().encode(encoding))
    imported(
        field, TRACK.decode().replace("Current", "Peña").replace("\n", "\r\n").encode(encoding)
    )
    assert [*labels(field, "marks"), *labels(field, "lines")] == ["Cañón", "Peña Track"]


def test_a_gpx_is_read_in_the_encoding_that_it_declares(field):
    imported(
        field, TRACK.decode().replace("UTF-8", "EUC-KR").replace("Current", "능선").encode("euc-kr")
    )
    assert list(labels(field, "lines")) == ["능선 Track"]


@pytest.mark.parametrize(
    ("data", "why"),
    [
        (SECTORS[:500], "broken at line"),
        (TRACK[:500], "the GPX is broken"),
        (b"<!DOCTYPE gpx>" + TRACK.partition(b"\n")[2], "DOCTYPE"),
        (geojson(), "no sector, route, track or marker"),
        (geojson(("Point", [728270, 4273315], {"title": "Hat"})), "WGS 84 degrees"),
        (geojson(("Point", [float("nan"), 1], {})), "WGS 84 degrees"),
        (geojson(("Point", [1, 1], {}), ("LineString", [1, 2], {})), "feature 2"),
        (geojson(("Polygon", [SQUARE[:2]], {"title": "A"})), "fewer than three corners"),
        (geojson(*(("Polygon", [SQUARE], {"title": n}) for n in range(101))), "limit is 100"),
        (geojson(("MultiPoint", SQUARE * 500, {})), "limit is 2,000 shapes"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_a_bad_file_is_refused_with_its_cause(field, data, why):
    assert why in rejected(field, data)


def test_a_teams_file_is_the_track_of_its_task_and_a_bad_one_loses_no_debrief(mapped):
    assert "for T-1" in mapped.do("ali dm here", attachments=(File("gps.gpx", TRACK),))
    assert labels(mapped, "lines")["Current Track"]["task"] == 1
    mapped.refused("zed dm here", attachments=(File("map.json", SECTORS),))
    typed = "rita #operations /task debrief T-1 Nothing"
    assert "not on the map" in mapped.do(typed, attachments=(File("gps.gpx", TRACK[:500]),))
    assert mapped.item("T-1")["status"] == "done"


def test_a_team_stays_at_its_last_known_position(mapped):
    def alpha():
        found = labels(mapped, "teams")["Alpha"]
        return *found["at"], found["time"]

    mapped.until("06:10")
    mapped.do("amir #operations /checkin Resting at:Spring")
    assert alpha() == (38.5815, -78.374, "0600")
    mapped.do('rita #operations /ics radio Alpha Base Here at:"fire tower"')
    assert alpha() == (38.5925, -78.378, "0610")
    mapped.do("ali #operations/T-1 !location geo:38.57,-78.38;u=8")
    assert alpha() == (38.57, -78.38, "0610")


def test_a_location_in_a_clues_thread_places_the_clue_and_not_the_team(mapped):
    mapped.do("amir #operations /ics clue Hat at:Spring")
    assert "No coordinates for: C-2" in mapped.do("amir #operations /ics map")
    mapped.do("amir #operations/C-2 !location geo:38.57,-78.38")
    assert labels(mapped, "clues")["C-2"]["at"] == [38.57, -78.38]
    assert labels(mapped, "teams")["Alpha"]["at"] == [38.5815, -78.374]


def test_nothing_restricted_is_on_a_map(mapped):
    before = exported(mapped, "geojson")
    mapped.do("bea dm /ics find Deceased at:38.5838,-78.3628")
    mapped.do("bea dm /ics clue A knife at:38.5838,-78.3628 restricted:yes")
    mapped.do("bea #operations/C-2 !location 38.5838,-78.3628")
    assert exported(mapped, "geojson") == before


def test_the_pictures(mapped):
    mapped.do("pat #planning /ics map coverage")
    (posted,) = mapped.posts("file")
    assert (posted.to, posted.file.data[:4]) == ("#planning", b"\x89PNG")
    status = printed(mapped, "map status", suffix=".pdf")
    for shown in ("LKP", "Base", "T-1 hasty Alpha", "T-2 sweep Bravo", "Alpha 0600", "C-1 0600"):
        assert shown in status
    # B's 30 of 100 become 15 of 85.
    assert "B POA 17.6% POD 50%" in printed(mapped, "map coverage", suffix=".pdf")


def test_the_scale_is_true_and_north_is_up():
    # A minute of latitude is 1,852 m at 45 degrees, and one of longitude 1,314 m.
    corners = [[45, 179.995], [45 + 1 / 60, 179.995], [45, 179.995 + 1 / 60 - 360]]
    frame = Frame(corners)
    (x, y), (north_x, north_y), (east_x, east_y) = map(frame.spot, corners)
    assert (north_x, east_y) == (x, y)
    assert (y - north_y) * frame.metres_a_point == pytest.approx(1852, abs=1)
    assert (east_x - x) * frame.metres_a_point == pytest.approx(1314, abs=1)


def test_a_lost_minus_sign_does_not_shrink_the_map(mapped):
    before = map_sheet(scene(mapped), "status")
    mapped.do("omar #operations /ics clue Hat at:38.58,78.37")
    after = map_sheet(scene(mapped), "status")
    assert (after["far"], after["scales"]) == ("C-2", before["scales"])


def test_with_nothing_to_draw_it_says_what_to_do(field):
    assert "map mark" in field.refused("pat #planning /ics map")
    with pytest.raises(CannotExport, match="has coordinates"):
        exported(field, "kml")
    field.do('pat #planning /ics map mark "#panic(1) *x*" 0.0, 0.0')
    assert "#panic(1) *x*" in printed(field, "map", suffix=".pdf")
    assert "outline" in field.refused("pat #planning /ics map coverage")


def test_each_period_keeps_its_maps(mapped):
    mapped.do("rita #operations /team return Alpha")
    mapped.down_until("18:30")
    mapped.until("18:31")
    mapped.do("omar #operations /ics clue Hat at:38.58,-78.37")
    assert "C-2" not in printed(mapped, "map", period="2027-04-12T12:00", suffix=".pdf")
    assert "C-2" in printed(mapped, "map", period="now", suffix=".pdf")
    names = ZipFile(BytesIO(exported(mapped, "archive"))).namelist()
    assert sorted(name for name in names if name.startswith("maps/")) == [
        *(
            f"maps/2027-04-12-{at}_{x}.pdf"
            for at in ("0600", "1800")
            for x in ("coverage", "status")
        ),
        "maps/search.geojson",
    ]
    assert {"forms/clues.pdf", "forms/oplog.pdf"} <= set(names)
    assert "forms/309.pdf" not in names


def test_tasks_clues_and_coverage_export_in_three_formats(mapped):
    features = {
        x["properties"]["name"]: x for x in json.loads(exported(mapped, "geojson"))["features"]
    }
    assert features["C-1"]["geometry"] == {"type": "Point", "coordinates": [-78.374, 38.5815]}
    assert (features["B"]["geometry"]["type"], features["B"]["properties"]["pod"]) == (
        "Polygon",
        0.5,
    )
    assert features["T-2"]["properties"]["status"] == "done"

    gpx = gpxpy.parse(exported(mapped, "gpx").decode())
    points = {each.name: each for each in gpx.waypoints}
    assert (points["C-1"].latitude, points["C-1"].longitude) == (38.5815, -78.374)
    assert "<b>& call</b>" in points["T-1"].description
    assert "POD 50%" in next(each.description for each in gpx.tracks if each.name == "B")

    kml = ElementTree.fromstring(exported(mapped, "kml"))
    marks = {each.findtext("{*}name"): each for each in kml.findall(".//{*}Placemark")}
    assert marks["C-1"].findtext(".//{*}coordinates") == "-78.374000,38.581500"
    assert marks["B"].find(".//{*}outerBoundaryIs") is not None
    assert "&lt;b&gt;" in marks["T-1"].findtext("{*}description")


@pytest.mark.parametrize("name", ["geojson", "gpx"])
def test_an_export_imports_again_as_the_same_map(mapped, name):
    imported(mapped, TRACK)
    before = exported(mapped, name)
    imported(mapped, before)
    assert sorted(exported(mapped, name).split()) == sorted(before.split())
