import numpy as np
import pytest

from kbcl_core import InputError, evaluate, problem_from_matrix
from kbcl_core.model.nearest import nearest_first
from tests.helpers import WEIGHTINGS, figures_of, tied_case

TABLE_2 = [
    ((1, 2, 3), (1, 4, 5), 5.10, 5, 4),
    ((1, 2, 4), (3, 4, 3), 8.00, 4, 1),
    ((1, 2, 5), (2, 4, 4), 5.00, 4, 2),
    ((1, 3, 4), (1, 6, 3), 4.47, 6, 5),
    ((1, 3, 5), (1, 6, 3), 5.83, 6, 5),
    ((1, 4, 5), (2, 5, 3), 3.61, 5, 3),
    ((2, 3, 4), (2, 6, 2), 4.47, 6, 4),
    ((2, 3, 5), (3, 4, 3), 5.00, 4, 1),
    ((2, 4, 5), (4, 2, 4), 5.10, 4, 2),
    ((3, 4, 5), (5, 3, 2), 3.16, 5, 3),
]


@pytest.mark.parametrize(("sites", "loads", "f1", "f2", "f3"), TABLE_2)
def test_table_2_of_the_paper(paper, sites, loads, f1, f2, f3):
    plan = evaluate(paper, sites)
    assert (plan.loads, round(plan.f1, 2), plan.f2, plan.f3) == (loads, f1, f2, f3)


@pytest.mark.parametrize("weighting", WEIGHTINGS)
@pytest.mark.parametrize("rows", [[3], [5, 0, 2], range(7)])
def test_figures_match_exact_arithmetic(weighting, rows):
    case = tied_case(0, weighting)
    plan = evaluate(case.problem, [row + 1 for row in rows])
    assert plan.loads == pytest.approx(case.loads(rows))
    assert figures_of(plan) == pytest.approx(case.figures(rows))


def test_a_tie_goes_to_the_site_listed_first_and_the_other_has_load_0():
    plan = evaluate(problem_from_matrix([[4, 4]], site_ids=["z", "a"]), ["a", "z"])
    assert (plan.sites, plan.loads, plan.f3) == (("z", "a"), (1, 0), 1)


def test_ranking_is_a_stable_sort():
    distances = np.random.default_rng(0).integers(5, size=(30, 200)).astype(float)
    assert (nearest_first(distances) == np.argsort(distances, axis=1, kind="stable")).all()


def test_a_point_of_weight_0_sets_no_objective():
    plan = evaluate(problem_from_matrix([[1], [3], [99]], weights=[3, 1, 0]), [1])
    assert figures_of(plan) == (3, 4, 0, 1.5)


def test_fractional_loads_that_are_equal_have_no_spread():
    problem = problem_from_matrix([[0, 1], [0, 1], [1, 0]], weights=[0.1, 0.2, 0.3])
    assert evaluate(problem, [1, 2]).f3 == 0


@pytest.mark.parametrize(
    ("sites", "message"),
    [([], "No site is open. Name"), ([1, 9], "'9'. The ids are 1, 2"), ([2, 2], "'2' is named")],
)
def test_bad_sites_are_named(paper, sites, message):
    with pytest.raises(InputError, match=message):
        evaluate(paper, sites)
