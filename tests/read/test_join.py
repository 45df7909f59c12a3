import json

import geopandas as gpd
import pytest

from kbcl_core import InputError, ReadOptions, problem_from_geodataframes, read_problem

BLOCKS = ["060750101001", "060750101002", "060750102001", "060750102002", "060750103001"]
LAYER = "OBJECTID,STFID,TRACT,x,y\n" + "".join(
    f"{row},{key},{key[:-1]},{row},{row * row}\n" for row, key in enumerate(BLOCKS, 1)
)
PUPILS = [3, 1, 0, 5, 2]


def table(header="GEOID,pupils", key=str, rows=slice(None)):
    lines = [f"{key(block)},{pupils}" for block, pupils in zip(BLOCKS, PUPILS, strict=True)]
    return "\n".join([header, *lines[rows][::-1], ""])


@pytest.fixture
def join(tmp_path):
    def join(text, layer=LAYER, **options):
        (tmp_path / "blocks.csv").write_text(layer)
        (tmp_path / "counts.csv").write_text(text)
        (tmp_path / "sites.csv").write_text("x,y\n0,0\n")
        return read_problem(
            tmp_path / "blocks.csv",
            tmp_path / "sites.csv",
            join=tmp_path / "counts.csv",
            demand_options=ReadOptions(**options),
        ).demand

    return join


API = [["P1_001N", "state", "county", "tract", "block group"]] + [
    [str(pupils), key[:2], key[2:5], key[5:11], key[11]]
    for key, pupils in zip(BLOCKS, PUPILS, strict=True)
]


@pytest.mark.parametrize(
    "text",
    [
        table(),
        table(key=int),
        table(key=lambda key: f'="{key}"'),
        table() + "Total,11\n",
        table("GEO_ID,B01003_001E\nGeography,Estimate!!Total", "1500000US".__add__),
        table("GEO_ID,S0101_C01_001E\nGeography,Estimate!!Total population"),
        json.dumps(API),
        "OBJECTID,GEOID,pupils\n"
        + "".join(f"{n},{line}\n" for n, line in enumerate(table().split()[1:], 1)),
    ],
)
def test_the_key_is_found_from_the_values(join, text):
    demand = join(text)
    assert demand.weights.tolist() == PUPILS
    assert demand.ids == ("1", "2", "3", "4", "5")
    assert "5 of the layer's 5 rows matched" in " ".join(demand.notes)


@pytest.mark.parametrize(
    ("text", "words", "weights"),
    [
        (table() + "060750109001,7\n", "'060750109001'.*a demand of 7", PUPILS),
        (table(rows=slice(4)), "lacks 1 row of the layer.*'060750103001'", [3, 1, 0, 5, 0]),
    ],
)
def test_a_join_that_loses_demand_is_asked_about(join, text, words, weights):
    with pytest.raises(InputError, match=f"{words}.*--join-partly") as caught:
        join(text)
    assert join(text, **caught.value.fixes[0].changes).weights.tolist() == weights


def test_a_table_of_a_wider_area_and_rows_left_out_lose_nothing(join):
    county = table() + "".join(f"06075020{n}001,10\n" for n in range(9))
    assert "leaves out a demand of 90" in " ".join(join(county).notes)
    assert join(table(rows=slice(4)), skip_rows=(6,)).weights.tolist() == PUPILS[:4]


@pytest.mark.parametrize(
    ("text", "options", "words"),
    [
        (table() + f"{BLOCKS[0]},4\n", {}, "repeats 1 key in 'GEOID'.*rows 6-7"),
        (
            "tract,pupils\n06075010100,4\n06075010200,5\n06075010300,2\n",
            {},
            "repeats 2 keys in 'TRACT'.*rows 2-3.*more than once",
        ),
        (table(key=lambda key: f"9{key}"), {}, "No column of the layer.*--join-on"),
        (table(), {"join_on": "TRACT=GEOID"}, "share no value"),
        (table(), {"join_on": "STFID=key"}, "In the table: There is no column 'key'"),
        ("FID,pupils\n1,9\n2,8\n3,7\n4,6\n5,5\n", {}, "may match by chance"),
        (table("GEOID,kids"), {}, "'kids' may be it.*--weight"),
    ],
)
def test_a_join_in_doubt_is_refused(join, text, options, words):
    with pytest.raises(InputError, match=words):
        join(text, **options)


def test_a_bad_count_is_found_in_its_own_file(join):
    text = table().replace(",5\n", ",n/a\n")
    with pytest.raises(InputError, match=r"In counts\.csv, the column 'pupils' has 'n/a' in row 3"):
        join(text)
    assert join(text, skip_faulty=True).weights.tolist() == [3, 1, 0, 2]


def test_two_keys_that_disagree_are_a_question(join):
    layer = "old,new,x,y\nA1,B1,0,0\nB1,C1,1,1\nC1,A1,2,0\n"
    text = "zone,pupils\nA1,10\nB1,20\nC1,30\n"
    with pytest.raises(InputError, match="'old=zone', 'new=zone'"):
        join(text, layer)
    assert join(text, layer, join_on="new=zone").weights.tolist() == [20, 30, 10]


def test_the_joined_count_takes_its_name_from_the_layers_own(join):
    layer = "id,pupils,x,y\nA1,1,0,0\nB1,2,1,1\n"
    demand = join("id,pupils\nB1,20\nA1,10\n", layer, weight="pupils")
    assert demand.weights.tolist() == [10, 20]


def test_a_frame_takes_a_join_too(tmp_path, frame):
    (tmp_path / "a.csv").write_text("key,pupils\n" + "".join(f"{n},{n + 10}\n" for n in range(6)))
    sites = gpd.GeoDataFrame(geometry=frame.geometry)
    problem = problem_from_geodataframes(
        frame, sites, join=tmp_path / "a.csv", join_on="id=key", weight="pupils"
    )
    assert problem.demand.weights.tolist() == [10, 11, 12, 13, 14, 15]


def test_a_table_in_parts_or_by_nhgis_codes(join):
    parts = table("state,county,tract,block group,pupils", lambda k: f"6,75,{k[6:11]},{k[11]}")
    nhgis = table("GISJOIN,pupils", lambda key: f"G0600750{key[5:]}")
    assert join(parts).weights.tolist() == join(nhgis).weights.tolist() == PUPILS


def test_a_table_from_nomis(join):
    layer = "code,x,y\nE01000007,0,0\nE01000008,1,1\n"
    about = 'Usual residents\n"Units :",Persons\n"Date :",2021\n\n'
    rows = "Area,Residents\nE01000008 : Elm 001B,5\nE01000007 : Elm 001A,9\n"
    assert join(about + rows, layer).weights.tolist() == [9, 5]


def test_the_row_of_the_whole_area_is_no_loss(join):
    assert join(table() + "06075,11\n").weights.tolist() == PUPILS


def test_a_bare_thousands_comma_does_not_shorten_a_count(join):
    with pytest.raises(InputError, match=r"counts\.csv: The header has too few cells for row 2"):
        join(table().replace(",2\n", ",2,150\n"))


@pytest.mark.parametrize(
    ("column", "layer"),
    [("aged_5_17", LAYER.replace("OBJECTID", "POP20")), ("Residence type: Total", LAYER)],
)
def test_joined_numbers_are_never_passed_over(join, column, layer):
    with pytest.raises(InputError, match=f"{column}.*--weight"):
        join(table(f"GEOID,{column}"), layer)


def test_a_column_may_be_chosen_by_its_label(join):
    text = table("GEO_ID,B14001_002E\nGeography,Estimate!!Enrolled")
    assert join(text, weight="Estimate!!Enrolled").weights.tolist() == PUPILS


def test_the_table_may_bring_the_places(join):
    places = "GEOID,x,y\n" + "".join(f"{key},{row},{-row}\n" for row, key in enumerate(BLOCKS))
    assert join(places, table()).weights.tolist() == PUPILS[::-1]
