import numpy as np
import pyproj
import pytest

from kbcl_core import evaluate, problem_from_coordinates
from kbcl_core.travel.straight import EarthDistances, PlaneDistances

ROWS = np.arange(60)


def scatter(seed, centre, reach):
    places = centre + np.random.default_rng(seed).uniform(-1, 1, (len(ROWS), 2)) * reach
    places[:, 0] = (places[:, 0] + 180) % 360 - 180
    return places


@pytest.mark.parametrize(
    ("centre", "reach", "error"),
    [
        pytest.param((-71.1, 42.4), 0.1, 1e-6, id="city"),
        pytest.param((19, 52), 5, 1e-5, id="country"),
        pytest.param((180, -17), 1, 1e-5, id="180th meridian"),
        pytest.param((0, 89), (180, 1), 1e-5, id="pole"),
        pytest.param((0, 0), (180, 90), 2e-3, id="globe"),
    ],
)
def test_earth_distances_match_geodesics(centre, reach, error):
    demand, sites = scatter(0, centre, reach), scatter(1, centre, reach)
    points, rows = np.repeat(ROWS, len(ROWS)), np.tile(ROWS, len(ROWS))
    *_, geodesics = pyproj.Geod(ellps="WGS84").inv(*demand[points].T, *sites[rows].T)
    assert np.abs(EarthDistances(demand, sites).between(points, rows) / geodesics - 1).max() < error


@pytest.mark.parametrize("travel", [PlaneDistances, EarthDistances])
@pytest.mark.parametrize("reach", [0, 2e-12, 1e-3, 90])
def test_no_distance_exceeds_the_upper_bound(travel, reach):
    distances = travel(scatter(0, (0, 0), reach), scatter(1, (0, 0), reach))
    assert distances.between(ROWS[:, None], ROWS).max() <= distances.upper_bound()


@pytest.mark.parametrize("order", [1, -1])
@pytest.mark.parametrize(
    ("point", "sites", "crs"),
    [
        ((0.2, 0), [(0.1, 0), (0.3, 0)], None),
        ((231_000.1, 0.7), [(231_000.4, 1.1), (231_000.1, 0.2)], None),
        ((-71.2, 42), [(-71.1, 42), (-71.3, 42)], "EPSG:4326"),
        ((180, 5), [(179.9, 5), (-179.9, 5)], "EPSG:4326"),
    ],
)
def test_rounding_noise_does_not_split_a_tie(point, sites, crs, order):
    problem = problem_from_coordinates([point], sites[::order], crs=crs)
    assert evaluate(problem, [1, 2]).loads == (1, 0)


@pytest.mark.parametrize("decimals", [0, 2, 15])
def test_plane_distances_are_euclidean(decimals):
    demand, sites = (scatter(seed, (0, 0), 50).round(decimals) for seed in (0, 1))
    found = PlaneDistances(demand, sites).between(ROWS, ROWS)
    assert found == pytest.approx(np.hypot(*(demand - sites).T), rel=1e-12)
