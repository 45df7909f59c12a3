"""Sheets of sites, as an estates office keeps them."""

import pytest

from kbcl_core import InputError
from kbcl_core.read.candidates.boundary import read_boundary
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
