import json
import threading
from http.server import BaseHTTPRequestHandler, HTTPServer

import geopandas as gpd
import numpy as np
import osmium
import pyproj
import pytest
import shapely

from kbcl_core import InputError, evaluate, problem_from_coordinates, solve, with_roads
from kbcl_core.figures.plan_map import PlanMaps
from kbcl_core.read.download import download_streets
from kbcl_core.read.table import Table
from kbcl_core.travel.ways import Travel

CRS, ORIGIN = "EPSG:26986", np.array([230_000, 902_000])
# A block of 400 by 300 metres. Its south side is one-way, eastwards.
BLOCK = [([(0, 0), (400, 0)], 1), ([(400, 0), (400, 300), (0, 300), (0, 0)], 0)]


@pytest.fixture
def by_road(tmp_path):
    def by_road(streets, demand, sites, **options):
        lines = [shapely.LineString(ORIGIN + line) for line, _ in streets]
        columns = {"way": [way for _, way in streets], "mph": 15}
        gpd.GeoDataFrame(columns, geometry=lines, crs=CRS).to_file(tmp_path / "streets.gpkg")
        problem = problem_from_coordinates(ORIGIN + demand, ORIGIN + sites, crs=CRS)
        return with_roads(problem, tmp_path / "streets.gpkg", **options)

    return by_road


@pytest.mark.parametrize(
    ("options", "expected"),
    [
        ({}, 230),
        ({"oneway": "way"}, 1230),
        ({"oneway": "way", "direction": "to-site"}, 230),
        ({"speed": 30}, 0.46),
        ({"speed": "mph"}, 230 / 402.336),
    ],
)
def test_places_join_the_nearest_spot_and_one_way_streets_count(by_road, options, expected):
    problem = by_road(BLOCK, [(100, -10)], [(300, -20)], **options)
    assert evaluate(problem, [1]).f1 == pytest.approx(expected, rel=1e-3)
    assert problem.unit == ("min" if "speed" in options else "m")


def test_islands_and_one_way_dead_ends_trap_nobody(by_road):
    traps = [([(400, 0), (650, 0)], 1), ([(640, 20), (660, 20)], 0)]
    problem = by_road(BLOCK + traps, [(650, 0)], [(400, 100)], oneway="way")
    assert evaluate(problem, [1]).f1 == pytest.approx(350, rel=1e-3)
    assert "point 1 (250 m)" in " ".join(problem.notes)


@pytest.mark.parametrize(
    "streets",
    [
        [[(0, 0), (400, 0)], [(200, 0.2), (200, 300)]],
        [[(0, 0), (400, 0)], [(200, -100), (200, 300)], [(300, -100), (300, 300)]],
    ],
    ids=["ends on another", "only crosses"],
)
def test_lines_that_share_no_point_still_meet(by_road, streets):
    problem = by_road([(line, 0) for line in streets], [(200, 300)], [(0, 0)])
    assert evaluate(problem, [1]).f1 == pytest.approx(500, abs=0.5)


def test_an_unknown_direction_is_refused(by_road):
    with pytest.raises(InputError, match="has 'sometimes'"):
        by_road([(BLOCK[0][0], "sometimes")], [(0, 0)], [(9, 0)], oneway="way")


def test_street_distances_are_reused(by_road, tmp_path, monkeypatch):
    first = by_road(BLOCK, [(100, 0)], [(300, 0)])
    monkeypatch.delattr(Travel, "distances")
    again = with_roads(first, tmp_path / "streets.gpkg")
    assert evaluate(again, [1]) == evaluate(first, [1])


def test_catchments_follow_the_streets_and_not_the_crow(by_road):
    demand = [(x, y) for x in range(0, 401, 50) for y in (0, 300)]
    problem = by_road(BLOCK, demand, [(200, 0), (0, 300)], oneway="way")
    front = solve(problem, 2)
    drawing = PlanMaps(problem).drawing(front[0], front)
    assert drawing.trips.sites[demand.index((150, 0))] == 1
    for place, site in zip(problem.demand.places, drawing.trips.sites, strict=True):
        assert drawing.cells[site].shape.contains(shapely.Point(place))


NODES = {1: (5.0, 52.0), 2: (5.01, 52.0), 3: (5.005, 52.003)}
WAYS = [
    ([2, 1], {"highway": "primary", "oneway": "yes", "maxspeed": "60"}),
    ([1, 3, 2], {"highway": "residential"}),
]


def assert_goes_by_its_tags(travel):
    problem = problem_from_coordinates([NODES[2], NODES[1]], [NODES[1], NODES[2]], crs="EPSG:4326")
    metres = [pyproj.Geod(ellps="WGS84").inv(*NODES[1], *NODES[end])[2] for end in (2, 3)]
    minutes = travel(problem).distances.matrix.diagonal()
    assert minutes == pytest.approx([2 * metres[1] / 500, metres[0] / 1000], rel=1e-3)


@pytest.mark.parametrize("name", ["town.osm", "town.osm.pbf"])
def test_an_openstreetmap_extract(tmp_path, name):
    with osmium.SimpleWriter(tmp_path / name) as writer:
        for id_, place in NODES.items():
            writer.add_node(osmium.osm.mutable.Node(id=id_, location=place))
        for id_, (nodes, tags) in enumerate([*WAYS, ([1, 2], {"highway": "footway"})], 1):
            writer.add_way(osmium.osm.mutable.Way(id=id_, nodes=nodes, tags=tags))
    assert_goes_by_its_tags(lambda problem: with_roads(problem, tmp_path / name))


class Overpass(BaseHTTPRequestHandler):
    def do_POST(self):
        self.rfile.read(int(self.headers["Content-Length"]))
        elements = [
            {"type": "node", "id": id_, "lon": x, "lat": y} for id_, (x, y) in NODES.items()
        ]
        elements += [
            {"type": "way", "id": n, "nodes": ids, "tags": tags}
            for n, (ids, tags) in enumerate(WAYS)
        ]
        self.send_response(200)
        self.end_headers()
        self.wfile.write(json.dumps({"elements": elements}).encode())


def test_a_download_from_a_stand_in_server_and_a_clear_message_without_it(monkeypatch):
    places = np.array(list(NODES.values()))
    with HTTPServer(("127.0.0.1", 0), Overpass) as server:
        monkeypatch.setenv("KBCL_OVERPASS_URL", f"http://127.0.0.1:{server.server_port}/api")
        monkeypatch.setenv("NO_PROXY", "127.0.0.1")
        threading.Thread(target=server.serve_forever, daemon=True).start()
        table = download_streets(places)
        server.shutdown()
    assert_goes_by_its_tags(Travel("OpenStreetMap", table, by_road=True).applied_to)
    with pytest.raises(InputError, match="could not be reached"):
        download_streets(places)


def test_a_layer_that_is_only_named_after_openstreetmap_is_plain_lines(tmp_path):
    lines = gpd.GeoDataFrame(
        geometry=[shapely.LineString([(5, 52), (5.01, 52), (5.01, 52.01)])], crs=4326
    )
    for layer in "OpenStreetMap roads", "rails":
        lines.to_file(tmp_path / "a.gpkg", layer=layer)
    problem = problem_from_coordinates([(5, 52)], [(5.01, 52.01)], crs="EPSG:4326")
    assert with_roads(problem, tmp_path / "a.gpkg", layer="OpenStreetMap roads").unit == "m"


def test_streets_are_drawn_as_one_line_with_a_gap_before_each():
    lines = shapely.from_wkt(["LINESTRING (0 0, 1 0, 1 1)", "LINESTRING (5 5, 6 6)"])
    drawn = Travel("", Table({}, [1, 2], lines), by_road=True).lines
    assert np.nan_to_num(drawn[:, 0], nan=-1).tolist() == [-1, 0, 1, 1, -1, 5, 6]
