import io
import pickle
from dataclasses import replace
from itertools import pairwise, product

import numpy as np
import pytest
import shapely
from scipy.sparse.csgraph import csgraph_from_dense, floyd_warshall

from kbcl_core import InputError, evaluate, problem_from_coordinates, solve, with_roads
from kbcl_core.edit.draft import Draft
from kbcl_core.edit.points import kept
from kbcl_core.model.sameness import same_trips
from kbcl_core.questions.question import Question
from kbcl_core.study.opening import study_from
from kbcl_core.study.saving import study_bytes
from kbcl_core.study.study import Study
from kbcl_core.travel.along import StreetDistances
from kbcl_core.travel.ways import Travel
from tests.study.test_study import members, with_member

STEPS, BLOCKS = 6, 3  # a street has a point of its own at every second step
POINTS, SITES = 150, 30


class Grid:
    """Streets with a two-way rim, and places at whole steps along them, many at the same spot."""

    def __init__(self, seed, folder):
        rng, end = np.random.default_rng(seed), STEPS * BLOCKS
        self.lines = []
        for level, start, axis in product(range(0, end + 1, STEPS), range(0, end, STEPS), (1, -1)):
            line = [(start + step, level)[::axis] for step in range(STEPS + 1)]
            is_one_way = 0 < level < end and rng.random() < 0.7
            self.lines.append((line[:: 1 if level % (2 * STEPS) else -1], is_one_way))
        self.spots = sorted({spot for line, _ in self.lines for spot in line})
        self.points, self.sites = (rng.integers(len(self.spots), size=n) for n in (POINTS, SITES))
        self.path = folder / "streets.csv"
        rows = (f'{int(way)},"{shapely.LineString(line[::2])}"\n' for line, way in self.lines)
        self.path.write_text("way,wkt\n" + "".join(rows))

    def problem(self, direction="from-site"):
        places = np.array(self.spots)
        straight = problem_from_coordinates(places[self.points], places[self.sites])
        return with_roads(straight, self.path, oneway="way", direction=direction)

    def shortest(self):
        steps = np.zeros((len(self.spots), len(self.spots)))
        for line, is_one_way in self.lines:
            for one, other in pairwise(map(self.spots.index, line)):
                steps[one, other], steps[other, one] = 1, not is_one_way
        return floyd_warshall(csgraph_from_dense(steps))


@pytest.fixture(autouse=True)
def no_tables(monkeypatch):
    monkeypatch.setattr("kbcl_core.travel.roads.FEW_PAIRS", 0)


@pytest.fixture
def problem(tmp_path):
    return Grid(0, tmp_path).problem()


@pytest.mark.parametrize("direction", ["from-site", "to-site"])
@pytest.mark.parametrize("seed", range(5))
def test_the_graph_gives_the_shortest_ways_and_equal_ones_tie(seed, direction, tmp_path):
    grid = Grid(seed, tmp_path)
    distances, shortest = grid.problem(direction).distances, grid.shortest()
    expected = (shortest.T if direction == "from-site" else shortest)[grid.points][:, grid.sites]
    assert isinstance(distances, StreetDistances)
    some = np.arange(POINTS) % 7
    assert np.array_equal(distances.between(np.arange(POINTS), some), expected[range(POINTS), some])
    assert np.array_equal(distances.matrix, expected)
    assert expected.max() <= distances.upper_bound() <= 4 * expected.max()


def test_what_was_worked_out_is_not_sent_to_the_search(problem):
    before = pickle.dumps(problem.distances)
    matrix = problem.distances.matrix
    assert pickle.dumps(problem.distances) == before
    assert np.array_equal(pickle.loads(before).matrix, matrix)


def test_the_graph_is_reused(tmp_path, monkeypatch):
    grid = Grid(0, tmp_path)
    first, backwards = grid.problem(), grid.problem("to-site")
    monkeypatch.delattr(Travel, "distances")
    assert same_trips(first, grid.problem())
    assert not same_trips(first, backwards)


def test_a_merged_search_along_streets_is_exact(problem, monkeypatch):
    monkeypatch.setattr("kbcl_core.model.size.MOST_PAIRS", 0)
    monkeypatch.setattr("kbcl_core.model.size.STAND_IN_PAIRS", 40 * SITES)
    plain = solve(problem, 5, iterations=20)
    monkeypatch.setattr("kbcl_core.model.nearest.FEWEST_TILED_PAIRS", 0)
    monkeypatch.setattr("kbcl_core.model.tiles.TILE_POINTS", 4)
    assert plain.plans == tuple(evaluate(problem, plan.sites) for plan in plain)


def test_too_many_junctions_are_refused_with_a_grid(tmp_path, monkeypatch):
    monkeypatch.setattr("kbcl_core.travel.roads.MOST_JUNCTION_PAIRS", 300)
    with pytest.raises(InputError, match=r"junctions. By 30 sites.* 300 pairs.*--grid"):
        Grid(9, tmp_path).problem()


def saved(problem):
    return study_bytes(Study(Question(Draft.of_problem(problem, "grid"))))


def test_a_study_keeps_the_graph_and_points_can_still_be_removed(problem):
    data = saved(problem)
    assert sum(map(len, members(data).values())) < problem.distances.matrix.nbytes / 2
    draft = study_from(data, "a.kbcl").question.draft
    assert np.array_equal(draft.problem.distances.matrix, problem.distances.matrix)
    fewer = draft.edited("sites", kept(draft.placed["sites"], np.arange(SITES) > 1))
    assert np.array_equal(fewer.problem.distances.matrix, problem.distances.matrix[:, 2:])
    assert study_from(saved(fewer.problem), "b.kbcl").question.draft.problem.distances.shape == (
        POINTS,
        SITES - 2,
    )


@pytest.mark.parametrize(
    "damage",
    [
        lambda array: array[..., 1:],
        lambda array: array.ravel()[:0],
        lambda array: -1 - array,
        lambda array: array * np.nan,
        lambda array: array + np.inf,
        lambda array: array + 1e200,
    ],
)
def test_a_damaged_graph_is_refused(problem, damage):
    data, graph = saved(problem), problem.distances.graph
    arrays = {
        name: np.load(io.BytesIO(content))
        for name, content in members(data).items()
        if name.endswith(".npy")
    }
    for part in graph:
        name = next(name for name, array in arrays.items() if np.array_equal(array, part))
        np.save(file := io.BytesIO(), np.ascontiguousarray(damage(arrays[name])))
        with pytest.raises(InputError, match="damaged"):
            study_from(with_member(data, name, file.getvalue()), "a.kbcl")


def test_a_graph_in_which_a_point_cannot_be_reached_is_refused(problem):
    graph = problem.distances.graph
    reaches = graph.tips[:, 1] != graph.site_nodes[1]
    cut = graph._replace(tips=graph.tips[reaches], costs=graph.costs[reaches])
    cut.portals[:, 0] = graph.site_nodes[1]
    with pytest.raises(InputError, match="damaged"):
        study_from(saved(replace(problem, distances=StreetDistances(cut, ""))), "a.kbcl")


def test_the_ranges_of_tiles_hold_all_their_trips(problem):
    tiles = np.arange(POINTS).reshape(-1, 10)
    find = problem.distances.range_finder(tiles)
    for site in range(SITES):
        trips, (least, most) = problem.distances.between(tiles, np.array([site])), find(site)
        assert np.array_equal(least, trips.min(axis=1))
        assert (most >= trips.max(axis=1)).all()
