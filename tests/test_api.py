import subprocess
import sys

import geopandas as gpd
import numpy as np
import pandas as pd
import pytest
import shapely

from kbcl_core import (
    InputError,
    evaluate,
    load_sample,
    problem_from_coordinates,
    problem_from_geodataframes,
    problem_from_matrix,
)
from kbcl_core.samples import SAMPLES

ORIGIN = [(0, 0)]


def test_a_problem_from_coordinates():
    problem = problem_from_coordinates([(3, 4), (0, 1)], ORIGIN, weights=[1, 3], site_ids=["hub"])
    plan = evaluate(problem, "hub")
    assert (plan.f1, plan.loads, plan.mean) == (5, (4,), 2)


def test_a_problem_from_a_matrix_has_a_row_for_each_point():
    plan = evaluate(problem_from_matrix([[1, 5], [2, 6], [9, 3]]), [1, 2])
    assert (plan.f1, plan.loads) == (3, (2, 1))


def test_a_problem_from_geodataframes_in_two_systems():
    blocks = gpd.GeoDataFrame(
        {"POP": [70]}, geometry=[shapely.box(231_000, 902_000, 231_600, 902_800)], crs=26986
    )
    schools = gpd.GeoDataFrame(
        {"id": [7.0], "name": ["Elm"]}, geometry=[shapely.Point(231_000, 902_000)], crs=26986
    )
    problem = problem_from_geodataframes(blocks, schools.to_crs(3857))
    plan = evaluate(problem, [7])
    assert (plan.f1, plan.loads) == (pytest.approx(500, rel=1e-3), (70,))
    assert problem.sites.names == ("Elm",)


def test_a_polygon_cut_by_the_180th_meridian_stands_between_its_halves():
    island = shapely.box(179.9, -17, 180, -16) | shapely.box(-180, -17, -179.7, -16)
    layer = gpd.GeoDataFrame(geometry=[island], crs=4326)
    place = problem_from_geodataframes(layer, layer).demand.places[0]
    assert place == pytest.approx((-179.9, -16.5))


@pytest.mark.parametrize("frame", [pd.DataFrame({"x": [1]}), gpd.GeoDataFrame({"x": [1]})])
def test_a_frame_without_geometry_is_refused(frame):
    with pytest.raises(InputError, match=r"Demand: No coordinates were found"):
        problem_from_geodataframes(frame, frame)


def test_a_problem_does_not_change_with_the_callers_array():
    demand = np.array([[3.0, 4.0]])
    problem = problem_from_coordinates(demand, ORIGIN)
    demand[:] = 0
    assert evaluate(problem, [1]).f1 == 5
    assert not problem.demand.places.flags.writeable


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ({"demand": []}, "demand layer is empty. Add"),
        ({"sites": [], "crs": "EPSG:26986"}, "sites layer is empty. Add"),
        ({"demand": [(1, "north")]}, "Demand: .* must be numbers.*'north'"),
        ({"sites": [(1, 2, 3)]}, r"Sites: .* shape \(1, 3\). Give rows of"),
        ({"sites": [(1, None)]}, r"\(1, nan\) \(point 1\). Give"),
        ({"demand": [(42, -171)], "crs": "EPSG:4326"}, r"\(42, -171\).* Give longitude"),
        ({"weights": [-2]}, r"-2 \(point 1\). Use a number of 0 or more"),
        ({"weights": [0]}, "weight 0. Give"),
        ({"weights": [1, 2]}, "2 weights for 1 point"),
        ({"sites": ORIGIN * 2, "site_ids": ["a", "a"]}, "Repeated ids: 'a'. Give"),
        ({"crs": "EPSG:0"}, "'EPSG:0' is not a known coordinate system. Give"),
    ],
)
def test_bad_coordinates_are_named_with_a_remedy(arguments, message):
    with pytest.raises(InputError, match=message):
        problem_from_coordinates(**{"demand": ORIGIN, "sites": ORIGIN, **arguments})


@pytest.mark.parametrize(
    ("matrix", "message"),
    [
        ([1, 2], r"shape \(2,\). Give a row"),
        ([[1, -2]], "row 1, column 2 is -2. Give"),
        ([[1], [np.nan]], "row 2, column 1 is nan. Give"),
        ([[1, 2], [3]], "rows of equal length"),
    ],
)
def test_bad_matrices_are_named_with_a_remedy(matrix, message):
    with pytest.raises(InputError, match=message):
        problem_from_matrix(matrix)


@pytest.mark.parametrize("name", SAMPLES)
def test_each_sample_loads_with_a_usable_k(name):
    problem = load_sample(name)
    assert 1 < problem.suggested_k < len(problem.sites)


def test_the_core_never_imports_streamlit():
    script = """
import importlib, pkgutil, sys, kbcl_core
for module in pkgutil.walk_packages(kbcl_core.__path__, "kbcl_core."):
    if not module.name.endswith("__main__"):
        importlib.import_module(module.name)
sys.exit("streamlit" in sys.modules)
"""
    subprocess.run([sys.executable, "-c", script], check=True)
