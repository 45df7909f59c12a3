import geopandas as gpd
import numpy as np
import pytest
import shapely

from kbcl_core import InputError, MadeSites, evaluate, read_problem, solve, with_matrix


@pytest.fixture
def files(tmp_path):
    def write(name, text):
        (tmp_path / name).write_text(text)
        return tmp_path / name

    return write


@pytest.fixture
def by_table(files):
    demand = files(
        "demand.csv", "id,name,x,y\n0601.10,Mill,0,0\n0602.00,Quay,1,0\n0603.00,Farm,2,0\n"
    )
    problem = read_problem(demand, files("sites.csv", "id,x,y\nA,0,1\nB,2,1\n"))
    return lambda text, **options: with_matrix(problem, files("costs.csv", text), **options)


@pytest.mark.parametrize(
    "text",
    [
        "from,to,minutes\n0601.10,A,1.5\n0602.00,A,2\n0602.00,B,3\n0603.00,B,4\n",
        "OID;Site;Tract;Total_Minutes\n1;A;601.1;1,5\n2;A;602;2\n3;B;602;3\n4;B;603;4\n5;A;603;NULL\n",
        ",B,A\n0601.10,,1.5\n0602.00,3,2\n0603.00,4,\n",
        "site,Mill,Quay,Farm\nA,1.5,2,\nB,,3,4\n",
        "site,0601.10,0602.00,0603.00\nA,1.5,2,\nB,,3,4\n",
        "A,B,id\n1.5,,0601.10\n2,3,0602.00\n,4,0603.00\n",
        "id;A;B\n0601.10;1,5;\n0602.00;2;3,000\n0603.00;;4,000\n",
    ],
)
def test_long_and_wide_tables_with_missing_pairs(by_table, text):
    problem = by_table(text)
    assert problem.distances.matrix.tolist() == [[1.5, np.inf], [2, 3], [np.inf, 4]]
    assert problem.unit == ("min" if "inutes" in text else "")
    assert solve(problem, 2)[0].f1 == 4
    with pytest.raises(InputError, match="No open site can reach the demand at 'Farm'"):
        evaluate(problem, ["A"])
    with pytest.raises(InputError, match=r"No plan with k = 1 can reach all.*'Farm'"):
        solve(problem, 1)


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("a,b,cost\n0601.10,A,1\n", "No site reaches the demand at 'Quay', 'Farm'"),
        ("a,b,cost\n0601.10,A,1\n0601.10,A,2\n", "come again with another cost"),
        ("a,b,time,distance\n0601.10,A,1,2\n", "'time', 'distance' could be the cost"),
        ("a,b,cost\n0601.10,A,-1\n", "'-1' in row 2"),
        ("id;A;B\n0601.10;2.436;1.200\n", "'2.436' could be 2.436 or 2436. Save the table"),
        ("a,b,cost\n0601.10,A,4 mins\n", "'4 mins' in row 2. Give a plain number"),
        ("a,b,cost\nx,y,1\n", "pair the demand's ids, such as '0601.10'"),
    ],
)
def test_a_faulty_table_is_refused(by_table, text, message):
    with pytest.raises(InputError, match=message):
        by_table(text)


def test_short_ids_match_in_a_header_that_was_put_in_lower_case(files):
    demand = files("demand.csv", "id,x,y\nB1,0,0\nB2,1,0\n")
    problem = read_problem(demand, files("sites.csv", "id,x,y\nS1,0,1\nS2,2,1\n"))
    problem = with_matrix(problem, files("costs.csv", "id,s2,s1\nB1,5,6\nB2,7,8\n"))
    assert problem.distances.matrix.tolist() == [[6, 5], [8, 7]]


def test_statuses_and_capacities_come_from_columns_and_a_second_file(files):
    demand = files("demand.csv", "x,y\n0,0\n")
    sites = files(
        "sites.csv", "id,x,y,Status,seats\n1,0,0,,90\n2,1,0,Required,\n3,2,0,excluded,5\n"
    )
    layer = read_problem(demand, sites, existing=files("today.csv", "id,x,y\n1,5,5\n9,0,0\n")).sites
    assert layer.ids == ("1", "2", "3", "1-2")
    assert list(map(layer.status, range(4))) == ["existing", "required", "excluded", "existing"]
    assert layer.capacities == {"1": 90, "3": 5}
    with pytest.raises(InputError, match="'exsting' in row 3"):
        read_problem(demand, files("typo.csv", "x,y,status\n0,0,existing\n1,1,exsting\n"))


@pytest.mark.parametrize("way", ["grid", "sample"])
def test_candidates_are_made_within_a_boundary(files, way):
    places = np.random.default_rng(0).random((300, 2))
    demand = files("demand.csv", "lon,lat\n" + "".join(f"{x},{y}\n" for x, y in places))
    half = files("half.geojson", gpd.GeoSeries([shapely.box(0, 0, 0.5, 1)]).to_json())
    sites = read_problem(demand, MadeSites(way, 50, half)).sites
    assert len(sites) == 50
    assert 0.4 < sites.places[:, 0].max() < 0.5
