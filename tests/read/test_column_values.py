"""Columns are chosen by their values as well as their names."""

import geopandas as gpd
import pandas as pd
import pytest
import shapely

from kbcl_core import InputError, ReadOptions
from kbcl_core.read.files import read_layer
from kbcl_core.read.layers.standards import read_standards
from kbcl_core.read.source import Source

COUNTS, AREAS = [210, 50, 131, 77, 340, 95], [5, 27, 7, 2, 40, 11]
DENSITIES = [round(count / area, 1) for count, area in zip(COUNTS, AREAS, strict=True)]
RARE = [0, 0, 2, 0, 0, 1]


def csv(**columns):
    return pd.DataFrame({"x": range(6), "y": 0, **columns}).to_csv(index=False)


@pytest.fixture
def sites_in(tmp_path):
    def sites_in(text, **options):
        (tmp_path / "sites.csv").write_text(text)
        return read_layer(Source.open(tmp_path / "sites.csv"), "sites", ReadOptions(**options))

    return sites_in


@pytest.mark.parametrize(
    ("columns", "offered"),
    [
        ({"TOTAL": COUNTS, "POP_DEN": DENSITIES}, "TOTAL"),
        ({"n": COUNTS, "acres": AREAS, "POP_A": DENSITIES}, "n"),
        ({"pop_per_km2": DENSITIES}, "pop_per_km2"),
        ({"Einwohner_je_qkm": DENSITIES}, "Einwohner_je_qkm"),
        ({"POP_D": DENSITIES, "TOT": COUNTS}, "TOT"),
        ({"demand_rate": DENSITIES}, "demand_rate"),
        ({"OBS_VALUE": COUNTS}, "OBS_VALUE"),
        ({"IncidentNumber": range(6), "NumCalls": [1, 1, 4, 1, 2, 1]}, "NumCalls"),
        ({"FATALS": 1, "PERSONS": [1, 2, 4, 1, 2, 1]}, "PERSONS"),
        ({"people_out": RARE}, "people_out"),
        ({"call_number": range(6), "persons": COUNTS}, "persons"),
    ],
)
def test_a_demand_in_doubt_is_asked_about(layer_in, columns, offered):
    with pytest.raises(InputError, match="--weight") as caught:
        layer_in(csv(**columns))
    first, *_, last = (layer_in(csv(**columns), **fix.changes) for fix in caught.value.fixes)
    assert first.weights.tolist() == list(columns[offered])
    assert last.weights.tolist() == [1] * 6


def test_a_density_shows_against_the_areas_of_polygons(layer_in, tmp_path):
    boxes = [shapely.box(50 * row, 0, 50 * row + area, 1) for row, area in enumerate(AREAS)]
    frame = gpd.GeoDataFrame({"kids": COUNTS, "pop_x": DENSITIES}, geometry=boxes, crs=3857)
    frame.to_file(tmp_path / "a.gpkg")
    with pytest.raises(InputError, match="'kids', 'pop_x' are a count and its density"):
        layer_in(tmp_path / "a.gpkg")


@pytest.mark.parametrize(
    ("columns", "weights"),
    [
        ({"population": COUNTS, "pop_den": DENSITIES, "area": AREAS}, COUNTS),
        ({"population": COUNTS, "pop_group": list("abcdef")}, COUNTS),
        ({"pupils": RARE}, RARE),
        ({"persons_injured": RARE}, [1] * 6),
        ({"总人口": COUNTS}, COUNTS),
        ({"인구수": COUNTS}, COUNTS),
    ],
)
def test_a_plain_demand_is_taken(layer_in, columns, weights):
    assert layer_in(csv(**columns)).weights.tolist() == weights


@pytest.mark.parametrize("header", ["緯度,経度", "纬度,经度", "위도,경도"])
def test_coordinates_in_east_asian_words(layer_in, header):
    assert layer_in(f"{header}\n35.5,129.5\n").places.tolist() == [[129.5, 35.5]]


@pytest.mark.parametrize("districts", [["North"] * 6, ["North", "South"] * 3])
def test_the_name_of_a_district_is_not_the_sites(sites_in, districts):
    names = ["Elm", "Oak", "Ash", "Fir", "Yew", "Elm"]
    assert sites_in(csv(LA_name=districts, SchoolName=names)).names == tuple(names)
    assert sites_in(csv(name=districts, label=names)).names == tuple(names)


def test_a_status_in_a_phrase(sites_in):
    phrases = ["Open", "Open, but proposed to close", "Proposed to open", "Closed in 2019", "", ""]
    assert sites_in(csv(**{"SchoolStatus (name)": phrases})).existing == {"1", "2"}
    with pytest.raises(InputError, match="'Half open' in row 2"):
        sites_in(csv(state=["Half open", *phrases[1:]]), status="state")


def test_all_faulty_rows_can_be_left_out_at_once(layer_in):
    text = csv(y=[0, "", 1, "?", 2, 3], population=[1, 2, 3, 4, "many", 6])
    with pytest.raises(InputError, match="--demand-skip faulty"):
        layer_in(text)
    layer = layer_in(text, skip_faulty=True)
    assert (layer.ids, layer.weights.tolist()) == (("1", "3", "6"), [1, 3, 6])
    assert "Left out 3 rows with no usable place or number: rows 3, 5-6" in " ".join(layer.notes)


@pytest.mark.parametrize("name", ["Mid-year population", "Calls per year", "pupils_year_7"])
def test_a_count_may_name_its_period_and_stand_beside_a_share(layer_in, name):
    assert layer_in(csv(**{"Pupils (%)": DENSITIES, name: COUNTS})).weights.tolist() == COUNTS


@pytest.mark.parametrize(
    "header", ["LEA_NAME,SCH_NAME", "street_name,FACNAME", "nom_commune,nom_etablissement"]
)
def test_a_row_takes_its_own_name_before_that_of_its_area(sites_in, header):
    assert sites_in(f"{header},x,y\nNorth,Elm,0,0\nSouth,Oak,1,1\n").names == ("Elm", "Oak")


@pytest.mark.parametrize(
    ("column", "today", "other"),
    [
        ("StatusType", "In service", "Under construction"),
        ("Status", "Existing station", "Not open"),
        ("is_open", "Yes", "No"),
    ],
)
def test_the_statuses_of_registers(sites_in, column, today, other):
    assert sites_in(f"{column},x,y\n{other},0,0\n{today},1,1\n", status=column).existing == {"2"}


@pytest.mark.parametrize("column", ["target_seconds", "Hilfsfrist_Sekunden"])
def test_the_name_of_a_column_of_standards_gives_their_unit(layer_in, column):
    demand = layer_in(f"x,y,{column}\n0,0,240\n1,1,480\n")
    assert read_standards(demand, column, "min", None).tolist() == [4, 8]
