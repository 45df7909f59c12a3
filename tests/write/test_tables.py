import csv
import io

import pytest

from kbcl_core import problem_from_matrix, solve
from kbcl_core.model.layer import Layer
from kbcl_core.problems import problem_from_layers
from kbcl_core.write.tables import assignments_csv, front_csv


def rows_of(data):
    return list(csv.DictReader(io.StringIO(data.decode("utf-8-sig"), newline="")))


def exports_for(text):
    layer = Layer.at([(-71.5, -42)], ids=[text], names=[text], crs="EPSG:4326")
    problem = problem_from_layers(layer, layer)
    front = solve(problem, 1)
    return rows_of(front_csv(problem, front))[0], rows_of(assignments_csv(problem, front[0]))[0]


def test_the_front_has_a_row_for_each_plan(paper):
    _, second = rows_of(front_csv(paper, solve(paper, 3)))
    wanted = {"plan": "2", "worst_distance": "5", "largest_load": "4", "sites": "2; 3; 5"}
    assert wanted.items() <= second.items()


@pytest.mark.parametrize(
    ("text", "written"),
    [
        *((text, text) for text in ["Łódź", "007", 'Elm, "Old"\nSchool']),
        *((text, f"'{text}") for text in ["=1+1", "+44", "-A", "@home", "\t=1"]),
    ],
)
def test_users_text_stays_text(text, written):
    plan, trip = exports_for(text)
    assert {plan["sites"], plan["site_names"]} == {written}
    assert {trip[column] for column in ("id", "name", "site", "site_name")} == {written}


def test_numbers_stay_numbers_and_headings_give_the_unit():
    plan, trip = exports_for("a")
    assert (trip["lon"], trip["lat"], trip["weight"]) == ("-71.5", "-42", "1")
    assert plan["worst_distance_m"] == trip["distance_m"] == "0"


def test_points_without_coordinates_are_exported_without():
    problem = problem_from_matrix([[2.5]])
    (trip,) = rows_of(assignments_csv(problem, solve(problem, 1)[0]))
    assert list(trip) == ["id", "name", "weight", "site", "site_name", "distance"]
