import gzip
import io
import json
import zipfile

import geopandas as gpd
import numpy as np
import pandas as pd
import pytest
import shapely

from kbcl_core.edit.sorting.data_sets import data_sets
from kbcl_core.edit.sorting.details import Details, oneway_choices, own_speeds
from kbcl_core.edit.sorting.proposal import propose, with_use
from kbcl_core.edit.sorting.using import by_use, counts_among
from kbcl_core.model.errors import InputError
from kbcl_core.read.source import Source
from kbcl_ui.data import all_files
from kbcl_ui.data.reading import change_reading
from kbcl_ui.visit import Visit
from tests.travel.town import Town

PEOPLE = range(10, 130, 10)
CODES = [f"B{n:02}" for n in range(12)]


def places(count, shift=0.0, **columns):
    lon, lat = np.random.default_rng(count).random((2, count)) / 50
    return pd.DataFrame({**columns, "lon": 5 + lon + shift, "lat": 52 + lat})


def shapes(frame, radius=0.0):
    points = shapely.points(frame[["lon", "lat"]].to_numpy())
    geometry = shapely.buffer(points, radius) if radius else points
    return gpd.GeoDataFrame(frame.drop(columns=["lon", "lat"]), geometry=geometry, crs=4326)


def lines(**columns):
    ring = [(5, 52), (5.02, 52), (5.02, 52.02), (5, 52.02), (5, 52)]
    geometry = [shapely.LineString(ring[:3]), shapely.LineString(ring[2:])]
    return gpd.GeoDataFrame(columns, geometry=geometry, crs=4326)


def as_bytes(content):
    if isinstance(content, gpd.GeoDataFrame):
        return content.to_json(drop_id=True).encode()
    return content.to_csv(index=False).encode() if isinstance(content, pd.DataFrame) else content


def zipped(files):
    with zipfile.ZipFile(packed := io.BytesIO(), "w") as archive:
        for name, content in files.items():
            archive.writestr(name, as_bytes(content))
    return packed.getvalue()


def rows_of(files):
    return propose(data_sets({name: as_bytes(content) for name, content in files.items()}))


def uses(files):
    return {row.data.name: row.use for row in rows_of(files)}


HOMES = places(12, code=CODES, population=PEOPLE)
PLOTS = places(4, id=["P1", "P2", "P3", "P4"])
PUPILS = pd.DataFrame({"block": CODES, "pupils": range(3, 39, 3)})
TRIPS = pd.DataFrame(
    [(a, b, 1 + n) for n, a in enumerate(CODES) for b in PLOTS.id], columns=["a", "b", "minutes"]
)


def test_content_comes_before_the_name():
    sites = places(3, status=["open", "proposed", "proposed"])
    rows = rows_of({"streets.json": shapes(HOMES, 1e-4), "homes.csv": sites, "sites.json": lines()})
    assert [(row.data.name, row.use, row.reason) for row in rows] == [
        ("streets.json", "demand", "12 areas with a population"),
        ("homes.csv", "sites", "3 sites, 1 of them open today"),
        ("sites.json", "streets", "2 lines"),
    ]


@pytest.mark.parametrize(
    ("name", "content", "use"),
    [
        ("fire_stations.csv", places(3), "today"),
        ("existing_sites.csv", places(3), "today"),
        ("schools.csv", places(3, pupils=[200, 300, 250]), "today"),
        ("a.csv", places(2, status=["open", "active"]), "today"),
        ("school_sites.csv", places(3), "unused"),  # a status outweighs a name
        ("a.json", shapes(places(1), 0.1), "unused"),
        ("districts.json", shapes(places(3), 0.01), "unused"),
        ("rivers.json", lines(), "unused"),
        ("calls.csv", places(30, incident_id=range(30)), "unused"),
        ("README.txt", b"These are the files.\nAsk Ann.", "unused"),
        ("a.pdf", b"%PDF-1.4", "unused"),
        ("a.zip", b"PK\x03\x04 cut short", "unused"),
        ("a.shx", b"\0", "unused"),
        ("a.csv", b"", "unused"),
        ("a.csv", PUPILS, "join"),
        ("a.csv", PUPILS.assign(block=[f"X{n}" for n in range(12)]), "unused"),
        ("a.csv", TRIPS, "costs"),
        ("a.csv", TRIPS.pivot(index="a", columns="b", values="minutes").reset_index(), "costs"),
        ("a.csv", pd.DataFrame({"wkt": lines().geometry.to_wkt()}), "streets"),
    ],
)
def test_a_third_file_beside_demand_and_candidates(name, content, use):
    candidates = PLOTS.assign(status="candidate")
    found = uses({"1.csv": HOMES, "2.csv": candidates, name: content})
    assert found == {"1.csv": "demand", "2.csv": "sites", name: use}


def test_a_table_of_counts_makes_bare_shapes_the_demand():
    bare = shapes(HOMES.drop(columns="population"), 1e-4)
    found = uses({"a.json": bare, "b.csv": PUPILS, "c.csv": PLOTS})
    assert found == {"a.json": "demand", "b.csv": "join", "c.csv": "sites"}


def test_openstreetmap_has_streets_or_places():
    streets = json.dumps(Town({1: (0, 0), 2: (500, 0)}, [([1, 2], {})]).answer()).encode()
    node = {"type": "node", "id": 1, "lat": 52, "lon": 5, "tags": {"amenity": "school"}}
    found = uses({"a.gz": gzip.compress(streets), "b": json.dumps({"elements": [node]}).encode()})
    assert found == {"a.gz": "streets", "b": "sites"}


def test_shapefiles_are_grouped_loose_or_zipped(tmp_path):
    shapes(HOMES).to_file(tmp_path / "a.shp")
    shapes(PLOTS).to_file(tmp_path / "b.shp")
    files = {path.name: path.read_bytes() for path in tmp_path.iterdir()} | {"a.shp.xml": b"<a/>"}
    assert uses(files) == {"a.shp": "demand", "b.shp": "sites"}
    packed = zipped({**files, "c.csv": PUPILS})
    assert uses({"z": packed}) == {"z/a.shp": "demand", "z/b.shp": "sites", "z/c.csv": "join"}


def test_one_file_may_hold_several_uses(tmp_path):
    for layer, frame in {"a": shapes(HOMES), "b": shapes(PLOTS), "c": lines()}.items():
        frame.to_file(tmp_path / "t.gpkg", layer=layer)
    found = uses({"t.gpkg": (tmp_path / "t.gpkg").read_bytes()})
    assert found == {"t.gpkg: a": "demand", "t.gpkg: b": "sites", "t.gpkg: c": "streets"}


@pytest.mark.parametrize(
    ("names", "expected"),
    [
        (("North", "South"), {"a.kml": "sites"}),
        (("Homes", "Plots"), {"a.kml: Homes": "demand", "a.kml: Plots": "sites"}),
    ],
)
def test_folders_of_kml_come_apart_only_if_they_differ(names, expected):
    mark = "<Placemark><Point><coordinates>5,52</coordinates></Point></Placemark>"
    folders = "".join(f"<Folder><name>{name}</name>{mark}</Folder>" for name in names)
    assert uses({"a.kml": f"<kml>{folders}</kml>".encode()}) == expected


def test_a_tie_is_left_to_the_user_and_a_use_goes_to_one_file():
    rows = rows_of({"a.csv": HOMES, "b.csv": places(3), "c.csv": places(4)})
    assert [row.use for row in rows] == ["demand", None, None]
    rows = with_use(rows, rows[2].data, "sites")
    assert [row.use for row in rows] == ["demand", "unused", "sites"]
    assert [row.use for row in with_use(rows, rows[1].data, "demand")][:2] == ["unused", "demand"]


def test_schools_are_not_added_to_a_file_that_has_its_own_open_sites():
    files = {"a.csv": places(2, status=["open", "new"]), "b.csv": places(2, status="open")}
    assert uses(files) == {"a.csv": None, "b.csv": None}


def test_counts_speeds_and_one_way_columns_are_offered():
    streets = lines(Direction=[1, 0], oneway_note=["N", "SW"], speed=[30, 50], spd_2=[0, 30])
    files = by_use(rows_of({"a.csv": HOMES, "b.csv": PUPILS, "c.json": streets}))
    assert counts_among(files, None) == ["pupils", "population"]
    assert own_speeds(files["streets"].table) == ["speed"]
    assert oneway_choices(files["streets"].table) == {"Direction": True, "oneway_note": False}


@pytest.fixture
def visit(monkeypatch):
    monkeypatch.setattr(all_files, "put_away", lambda visit: "kept")
    return Visit()


def drop(visit, files, **details):
    all_files.take_files(visit, Source.of({name: as_bytes(each) for name, each in files.items()}))
    return all_files.use_proposal(visit, Details(**details))


def sites_of(visit):
    layer = visit.draft.parts["sites"].layer
    return len(layer), len(layer.existing)


def test_all_the_files_are_one_step_for_undo(visit):
    before = visit.draft
    files = {"a.csv": HOMES, "b.csv": PUPILS, "c.csv": PLOTS, "d.json": lines()}
    assert drop(visit, files | {"schools.csv": places(3)}, weight="pupils", speed="30")
    problem = visit.draft.problem
    assert (problem.unit, problem.demand.weights.sum(), sites_of(visit)) == ("min", 234, (7, 3))
    assert visit.messages["news"].startswith("kept The sample's standard was cleared")
    visit.undo()
    assert visit.draft is before


def test_later_drops_add_to_the_users_own_data(visit):
    assert drop(visit, {"a.csv": HOMES, "schools.csv": places(3)})
    assert sites_of(visit) == (3, 3)
    assert drop(visit, {"b.csv": PLOTS})
    assert drop(visit, {"c.json": lines()})
    assert drop(visit, {"d.csv": PUPILS}, weight="pupils")
    assert (sites_of(visit), visit.draft.travel.name) == ((7, 3), "c.json")
    assert visit.draft.problem.demand.weights.sum() == 234
    assert not visit.messages["news"]


def test_streets_do_not_mix_with_a_sample_that_lies_elsewhere(visit):
    assert not drop(visit, {"c.json": lines()})
    assert not any(len(part.layer) for part in visit.draft.parts.values())
    assert not drop(visit, {"a.csv": HOMES})
    assert drop(visit, {"b.csv": PLOTS})
    assert visit.draft.travel.name == "c.json"


def test_a_join_and_todays_sites_outlive_a_refusal(visit):
    homes = HOMES.assign(lat=["", *HOMES.lat[1:]])
    schools = places(3).assign(lat=[52, 52.01, "x"])
    files = {"a.csv": homes, "b.csv": PUPILS, "schools.csv": schools}
    assert not drop(visit, files, weight="pupils")
    for slot in "demand", "sites":
        change_reading(visit, slot, visit.data.refused[slot][1].fixes[-1].changes)
    assert (visit.draft.problem.demand.weights.sum(), sites_of(visit)) == (231, (2, 2))


def test_todays_sites_wait_beside_the_candidates_for_their_own_fix(visit):
    schools = places(3).rename(columns={"lon": "lat", "lat": "lon"})
    assert not drop(visit, {"a.csv": HOMES, "b.csv": PLOTS, "schools.csv": schools})
    assert "swapped" in str(visit.data.refused["today"][1])
    change_reading(visit, "today", {"swap_axes": True})
    assert (sites_of(visit), visit.data.refused) == ((7, 3), {})


def test_todays_sites_wait_for_a_refused_demand_and_then_follow_it(visit):
    homes = HOMES.assign(lat=["", *HOMES.lat[1:]])
    assert not drop(visit, {"a.csv": homes, "b.csv": PLOTS, "schools.csv": places(3)})
    assert "waits for the demand" in str(visit.data.refused["today"][1])
    change_reading(visit, "demand", {"skip_faulty": True})
    assert (sites_of(visit), visit.data.refused) == ((7, 3), {})


@pytest.mark.parametrize(
    ("files", "details", "message"),
    [
        ({"a.csv": places(3), "b.csv": places(4)}, {}, "a.csv and b.csv could each be the sites"),
        ({"a.csv": HOMES, "b.csv": PUPILS}, {}, "'pupils', 'population' could be the demand"),
        ({"a.json": lines()}, {"speed": "-5"}, "The speed is -5"),
        ({"a.csv": PUPILS}, {}, "No file is used"),
    ],
)
def test_an_open_question_changes_nothing(visit, files, details, message):
    with pytest.raises(InputError, match=message):
        drop(visit, files, **details)
    assert not visit.history
    assert len(visit.data.proposal) == len(files)


def test_wards_that_are_dropped_with_the_rest_become_the_areas():
    halves = [shapely.box(5, 52, 5.01, 52.02), shapely.box(5.01, 52, 5.02, 52.02)]
    wards = gpd.GeoDataFrame({"name": ["West", "East"]}, geometry=halves, crs=4326)
    files = {
        "homes.csv": places(12, population=PEOPLE),
        "plots.csv": places(9),
        "wards.json": wards,
    }
    visit = Visit()
    visit.data.proposal = rows_of(files)
    assert all_files.use_proposal(visit, Details())
    assert set(visit.question.problem.areas.values()) == {"West", "East"}


def test_a_new_city_inherits_neither_the_reports_words_nor_the_workload(visit):
    files = {"homes.csv": places(12, population=PEOPLE), "plots.csv": places(9)}
    drop(visit, files)
    visit.case.title = "Moving Company 4"
    visit.ask(calls_per_year=2500.0, busy_minutes=45.0)
    drop(visit, files)
    question = visit.question
    assert (visit.case.title, question.calls_per_year, question.busy_minutes) == ("", None, None)


def test_a_log_whose_incidents_repeat_waits_for_an_answer():
    log = places(12, **{"Incident Number": [n // 2 for n in range(12)]})
    visit = Visit()
    visit.data.proposal = rows_of({"calls.csv": log, "plots.csv": places(9)})
    assert not all_files.use_proposal(visit, Details())
    assert visit.draft.parts["demand"].upload.unsettled_incident == "Incident Number"
