import pytest

from kbcl_core import InputError, evaluate, read_instance


@pytest.fixture
def read(tmp_path):
    def read(text):
        (tmp_path / "instance.txt").write_bytes(text.encode())
        return read_instance(tmp_path / "instance.txt")

    return read


def test_points_list_the_demand_and_then_the_sites(read):
    problem = read(" 1 2 1\r\n0 0\r\n\r\n3 4\r\n6\t8\r\n")
    assert problem.suggested_k == 1
    assert [evaluate(problem, [site]).f1 for site in (1, 2)] == [5, 10]


def test_a_graph_is_measured_along_its_shortest_paths(read):
    assert evaluate(read("3 3 1\n1 2 4\n2 3 5\n1 3 20\n"), [3]).f1 == 9


def test_the_last_cost_of_a_repeated_edge_counts(read):
    assert evaluate(read("2 2 1\n1 2 4\n2 1 7\n"), [1]).f1 == 7


def test_an_edge_may_cost_nothing(read):
    assert evaluate(read("3 2 1\n1 2 0\n2 3 5\n"), [1]).f1 == 5


def test_paths_of_equal_length_tie_despite_rounding(read):
    problem = read("4 3 2\n1 2 0.1\n2 3 0.2\n3 4 0.3\n")
    assert evaluate(problem, [1, 4]).loads == (3, 1)


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("", "starts with ''"),
        ("x,y\n1,2\n", "starts with 'x,y'.*--demand"),
        ("2 2 1\n0 0\n1 1\n", "promises 4 more lines, but 2 follow"),
        ("1 1 1\n0 0\n1 east\n", "Line 3 is '1 east'. Give 2 numbers"),
        ("2 1 1\n1 3 5\n", "Line 2 is '1 3 5'. Give two nodes from 1 to 2"),
        ("3 1 1\n1 2 5\n", "No path joins node 3"),
        ("PK\x03\x04", "a study, a workbook or a zip"),
        (f"{10**20} 1 1\n1 2 5\n", "100,000,000,000,000,000,000 nodes. Keep at most"),
    ],
)
def test_a_bad_instance_is_refused(read, text, message):
    with pytest.raises(InputError, match=f"instance.txt: .*{message}"):
        read(text)
