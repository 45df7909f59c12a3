"""Layers whose columns only look like OpenStreetMap's, or like levels."""

import geopandas as gpd
import pytest
import shapely

from kbcl_core import InputError, with_roads
from kbcl_core.read.formats.frames import table_of
from kbcl_core.travel.ways import Travel
from tests.travel.town import Town, degrees, problem_at

# A way round of 1,000 m, and last a short cut of 400 m.
BLOCK = [[(0, 0), (0, 300)], [(0, 300), (400, 300)], [(400, 300), (400, 0)], [(0, 0), (400, 0)]]
HOMES = ("residential", "residential")


@pytest.fixture
def trip(tmp_path):
    def trip(columns, lines=BLOCK, to=(400, 0), **options):
        """A pair gives a value for the way round, and one for the short cut."""
        cells = {name: [v[0]] * (len(lines) - len(v)) + list(v) for name, v in columns.items()}
        shapes = [shapely.LineString(list(map(degrees, line))) for line in lines]
        gpd.GeoDataFrame(cells, geometry=shapes, crs=4326).to_file(path := tmp_path / "a.gpkg")
        return with_roads(problem_at([to], [(0, 0)]), path, **options).distances.matrix.item()

    return trip


@pytest.mark.parametrize(
    ("columns", "options", "metres"),
    [
        ({"FCLASS": ("residential", "collector")}, {}, 400),
        ({"highway": ("", "Old Post road")}, {}, 400),
        ({"highway": ("residential", "['residential', 'steps']")}, {}, 1000),
        ({"highway": HOMES, "oneway": ("", "TF")}, {}, 1000),
        ({"highway": HOMES, "oneway": ("0", "2")}, {"oneway_codes": "2=against"}, 1000),
        ({"highway": HOMES, "impassable": ("", "yes")}, {}, 1000),
        ({"MTFCC": ("S1400", "S1720")}, {}, 1000),
        ({"type": ("residential", "steps")}, {}, 1000),
        ({"type": ("residential", "steps")}, {"travel": "walk"}, 400),
        ({"ST_TYPE": ("Avenue", "Trail")}, {}, 400),
        ({"STATUS": ("Built", "Proposed")}, {"travel": "walk"}, 1000),
        ({"BRIDGE": ("Unknown", "Unknown")}, {}, 400),
        ({"F_ELEV": (3, 5, 8, 3), "T_ELEV": (5, 8, 6, 6)}, {}, 400),
        ({"DIR": ("Two Way", "One Way")}, {"oneway": "DIR"}, 400),
    ],
)
def test_the_short_cut(trip, columns, options, metres):
    assert trip(columns, **options) == pytest.approx(metres, rel=1e-3)


@pytest.mark.parametrize(
    ("columns", "options", "flag"),
    [
        ({"highway": HOMES, "oneway": ("0", "2")}, {}, "--oneway-codes"),
        ({"highway": HOMES, "oneway": ("F", "T")}, {}, "--oneway-codes"),
        ({"DIR": ("B", "N")}, {"oneway": "DIR"}, "--oneway-codes"),
        ({"highway": HOMES, "maxspeed": (25, 35)}, {"speed": "maxspeed"}, "--speed-unit"),
        ({"LIMIT": (25, 25, 99, 35)}, {"speed": "LIMIT"}, "--speed-unit"),
    ],
)
def test_codes_and_units_in_doubt(trip, columns, options, flag):
    with pytest.raises(InputError, match=flag):
        trip(columns, **options)


@pytest.mark.parametrize(
    ("start", "end", "ground"),
    [("F_ELEV", "T_ELEV", 1), ("startGradeSeparation", "endGradeSeparation", 0)],
)
def test_a_flyover_that_is_split_at_the_crossing(trip, start, end, ground):
    middle, up = (200, 0), ground + 1
    lines = [[(0, 0), middle], [middle, (400, 0)], [(400, 0), (400, 200), (200, 200)]]
    lines += [[(200, -200), middle], [middle, (200, 200)]]
    levels = {start: (ground, up), end: (ground, up, ground)}
    assert trip(levels, lines, (200, 200)) == pytest.approx(800, rel=1e-3)


def test_an_extract_keeps_its_own_unit_of_speed(tmp_path):
    path = Town({1: (0, 0), 2: (500, 0)}, [([1, 2], {"maxspeed": "30"})]).saved(tmp_path)
    problem = with_roads(problem_at([(500, 0)], [(0, 0)]), path, speed_unit="mph")
    assert problem.distances.matrix.item() == pytest.approx(1, rel=1e-3)


def test_an_export_with_more_crossings_than_ways(tmp_path):
    frame = Town(dict(enumerate([(0, 0), (400, 0)])), [([0, 1], {"maxspeed": "24"})]).frame()
    for row in 1, 2:
        frame.loc[row] = ["crossing", None, shapely.Point(degrees((100 * row, 0)))]
    frame.set_crs(4326, allow_override=True).to_file(path := tmp_path / "export.geojson")
    problem = with_roads(problem_at([(400, 0)], [(0, 0)]), path, speed="maxspeed")
    assert problem.distances.matrix.item() == pytest.approx(1, rel=1e-3)
    assert "OpenStreetMap" in " ".join(problem.notes)


def test_streets_with_one_way_codes_of_their_own_can_be_drawn():
    frame = Town(dict(enumerate([(0, 0), (400, 0)])), [([0, 1], {"oneway": "2"})]).frame()
    travel = Travel("a.gpkg", table_of(frame), by_road=True, oneway_codes="2=both")
    assert travel.lines[1:].tolist() == [list(degrees(xy)) for xy in [(0, 0), (400, 0)]]
