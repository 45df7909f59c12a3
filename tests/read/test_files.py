import json

import pytest

from kbcl_core import InputError, read_problem, with_today_zones


@pytest.fixture
def read(tmp_path):
    def read(text, name="places.csv", **choices):
        (tmp_path / name).write_text(text, encoding="utf-8")
        return read_problem(tmp_path / name, tmp_path / name, **choices)

    return read


def test_columns_are_found_by_their_names(read):
    problem = read("ID,Name,Lat,Lon,Population\n007,Łódź,51.8,19.5,12.5\n")
    assert (problem.sites.ids, problem.sites.names) == (("007",), ("Łódź",))
    assert problem.demand.weights.tolist() == [12.5]


@pytest.mark.parametrize(("weight", "expected"), [(None, 5), ("beds", 9), ("none", 1)])
def test_the_weight_can_be_chosen(read, weight, expected):
    assert read("x,y,pop,beds\n0,0,5,9\n", weight=weight).demand.weights.tolist() == [expected]


def test_a_geojson_polygon_stands_at_its_centroid_and_its_id_is_its_row(read):
    square = {"type": "Polygon", "coordinates": [[[0, 0], [2, 0], [2, 2], [0, 2], [0, 0]]]}
    features = [{"type": "Feature", "properties": {"pop": 3}, "geometry": square}]
    problem = read(json.dumps({"type": "FeatureCollection", "features": features}), "a.geojson")
    assert (problem.is_geographic, problem.sites.ids) == (True, ("1",))
    assert problem.demand.places[0] == pytest.approx((1, 1), abs=1e-3)


@pytest.mark.parametrize(
    ("text", "name", "message"),
    [
        ("x,y\n1,2\n3,north\n", "a.csv", r"a.csv: .*'y'.*'north' in row 3\. Type a number"),
        ("x,y\n", "a.csv", "a.csv: .*empty.* Add a row"),
        ("a,b\n1,2\n", "a.csv", "a.csv: No coordinates .*'a', 'b'. Name"),
        ('{"type": "FeatureCollection", "features": []}', "a.geojson", "a.geojson: .*empty"),
        ("{", "a.geojson", "a.geojson: .*not valid GeoJSON"),
    ],
)
def test_a_refusal_names_the_file_the_value_and_the_remedy(read, text, name, message):
    with pytest.raises(InputError, match=message):
        read(text, name)


def test_a_zone_without_a_usable_polygon_is_named_in_a_note(tmp_path):
    zones = tmp_path / "zones.csv"
    zones.write_text('name,wkt\nW,"POLYGON ((0 0, 9 0, 9 9, 0 9, 0 0))"\nE,"POLYGON ((9 0, 20 0"\n')
    (places := tmp_path / "places.csv").write_text("id,x,y\nW,5,5\nE,15,5\n")
    problem = with_today_zones(read_problem(places, places), zones)
    assert "There is no usable polygon in row 3" in " ".join(problem.notes)
