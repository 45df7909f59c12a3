"""Sheets of sites, as an estates office keeps them."""

import io

import openpyxl
import pytest
import shapely

from kbcl_core import InputError
from kbcl_core.read.candidates.boundary import read_boundary
from kbcl_core.read.coordinates.shapes import MOST_OUTLINES
from kbcl_core.read.files import read_layer, read_today
from kbcl_core.read.options import ReadOptions
from kbcl_core.read.source import Source


def sites_with(column, *cells, **options):
    rows = [f"x,y,{column}", *(f"{n},{n},{cell}" for n, cell in enumerate(cells))]
    return read_layer(
        Source.of({"a.csv": "\n".join(rows).encode()}), "sites", ReadOptions(**options)
    )


def test_everyday_words_for_a_status_are_read_with_a_note():
    sites = sites_with("Status", "Open", "ACTIVE", "closed", "Proposed", "")
    assert sites.existing == {"1", "2"}
    assert "'closed' is taken as candidate." in sites.notes


def test_a_status_column_about_something_else_is_left_alone():
    sites = sites_with("Status", "Open", "Leased", "Not open")
    assert not sites.existing
    assert any("so it is not used" in note for note in sites.notes)


@pytest.mark.parametrize("cell", ["tbc", "N/A", "?", "-", "Unknown"])
def test_a_capacity_that_is_not_known_yet_costs_no_site(cell):
    sites = sites_with("Seats", 300, cell)
    assert (len(sites), sites.capacities) == (2, {"1": 300})
    assert "no limit, in row 3" in " ".join(sites.notes)


def test_other_text_among_capacities_can_be_ignored_with_a_click():
    with pytest.raises(InputError, match="'about 200' in row 3") as refusal:
        sites_with("Seats", 300, "about 200")
    assert len(sites_with("Seats", 300, "about 200", **refusal.value.fixes[0].changes)) == 2


def test_costs_may_carry_a_currency_and_are_read_only_when_asked_for():
    cells = '"$1,200,000"', "250000 €", "0"
    assert sites_with("price", *cells, site_cost="price").costs == {"1": 1.2e6, "2": 25e4, "3": 0}
    assert not sites_with("cost", *cells).costs


@pytest.mark.parametrize("cell", ["", "tbc", "-5", "a lot"])
def test_a_candidate_without_a_cost_is_refused_and_not_taken_as_free(cell):
    with pytest.raises(InputError, match=r"(?s)row 3.*a cost of 0 or more"):
        sites_with("price", 10, cell, site_cost="price")


def test_an_existing_site_without_a_cost_costs_nothing_with_a_note():
    sites = sites_with("price,status", "10,", ",existing", site_cost="price")
    assert sites.costs == {"1": 10}
    assert "With none, row 3 cost 0" in " ".join(sites.notes)


def test_half_a_character_in_a_name_becomes_a_question_mark():
    file = Source.of({"a.json": rb'[{"x": 1, "y": 2, "name": "Park \ud83c", "\ud800": 1}]'})
    sites = read_layer(file, "sites", ReadOptions())
    assert (sites.names, sites.columns[-1]) == (("Park ?",), "?")


def test_a_boundary_may_be_a_column_of_wkt():
    file = Source.of({"town.csv": b'name,wkt\nTown,"POLYGON ((0 0, 4 0, 4 3, 0 3, 0 0))"\n'})
    assert read_boundary(file).area == 12


def test_a_chosen_column_of_capacities_holds_for_todays_sites_too():
    file = Source.of({"today.csv": b"x,y,desks\n0,0,300\n"})
    assert read_today(file, ReadOptions(capacity="desks")).capacities == {"1": 300}
    assert not read_today(file, ReadOptions(capacity="room")).capacities
    unsure = Source.of({"today.csv": b"x,y,seats\n0,0,about 200\n"})
    assert not read_today(unsure, ReadOptions(capacity="none")).capacities


@pytest.mark.parametrize(
    ("last_row", "count"),
    [("Total,30,70,", 2), ("Total,15,35,750", 2), ("Total Fitness,30,12,200", 3)],
)
def test_a_total_with_summed_or_averaged_coordinates_is_no_site(last_row, count):
    file = Source.of(
        {"a.csv": f"name,x,y,seats\nElm,10,40,300\nOak,20,30,450\n{last_row}".encode()}
    )
    assert len(read_layer(file, "sites", ReadOptions())) == count


def test_a_formula_that_failed_is_not_taken_for_a_blank():
    def sites_in_workbook(capacity):
        book = openpyxl.Workbook()
        for row in ("x", "y", "seats"), (0, 0, 300), (1, 1, "#N/A"), (2, 2, capacity):
            book.active.append(row)
        book.save(saved := io.BytesIO())
        return read_layer(Source.of({"a.xlsx": saved.getvalue()}), "sites", ReadOptions())

    assert sites_in_workbook(200).capacities == {"1": 300, "3": 200}
    with pytest.raises(InputError, match="'seats' has '#REF!' in row 4"):
        sites_in_workbook("#REF!")


def test_a_boundary_may_have_more_polygons_than_are_kept_as_outlines():
    parcels = [
        f'{n},"{shapely.box(n % 200, n // 200, n % 200 + 1, n // 200 + 1)}"'
        for n in range(MOST_OUTLINES + 1)
    ]
    file = Source.of({"parcels.csv": "\n".join(["id,wkt", *parcels]).encode()})
    assert read_boundary(file).area == len(parcels)


def test_a_boundary_in_metres_that_passes_for_degrees_is_refused_as_such():
    file = Source.of({"town.csv": b'id,wkt\n1,"POLYGON ((0 0, 4000 0, 4000 3000, 0 0))"\n'})
    with pytest.raises(InputError, match=r"to \(4000, 3000\), which in its coordinate system"):
        read_boundary(file, "EPSG:4326")
