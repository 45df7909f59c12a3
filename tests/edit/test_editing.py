from dataclasses import replace

import numpy as np
import pytest
import shapely

from kbcl_core import InputError
from kbcl_core.edit.cells import with_cells
from kbcl_core.edit.draft import Draft
from kbcl_core.edit.points import appended, row_near, scattered
from kbcl_core.edit.sketch import Click, Sketch
from kbcl_core.edit.upload import Upload
from kbcl_core.model.layer import WGS84, Layer


def clicked(draft, sketch, *places):
    for place in places:
        draft = sketch.click(draft, Click(place, (1, 1)), weight=7)
    return draft


def test_points_are_added_moved_and_removed():
    draft = clicked(Draft.blank(geographic=False), Sketch(tool="add"), (0, 0), (10, 0), (20, 0))
    draft = clicked(draft, Sketch(tool="move"), (50, 50), (10.5, 0), (10, 9))
    draft = clicked(draft, Sketch(tool="remove"), (0, 0.5), (50, 50))
    demand = draft.placed["demand"]
    assert demand.places.tolist() == [[10, 9], [20, 0]]
    assert (demand.ids, demand.weights.tolist()) == (("2", "3"), [7, 7])


def test_new_points_never_take_an_id_in_use():
    layer = appended(Layer.at([(0, 0), (1, 1)], ids=[3, 4]), Layer.at([(2, 2)]))
    assert layer.ids == ("3", "4", "5")


def test_a_click_reaches_across_the_180th_meridian():
    assert row_near(Layer.at([(0, 0), (179.9, 0)], crs=WGS84), (-179.9, 0), (1, 1)) == 1


def test_scattered_points_fill_a_bow_tie_evenly():
    places = scattered(np.array([(0, 0), (2, 2), (2, 0), (0, 2)]), 1000, np.random.default_rng(0))
    wings = [shapely.Polygon([(x, 0), (1, 1), (x, 2)]) for x in (0, 2)]
    counts = [shapely.contains_xy(wing, *places.T).sum() for wing in wings]
    assert sum(counts) == 1000
    assert min(counts) > 430


def test_corners_in_line_are_refused():
    with pytest.raises(InputError, match="3 corners enclose no area"):
        scattered(np.array([(0, 0), (1, 1), (2, 2)]), 5, np.random.default_rng(0))


def test_cells_change_add_and_delete_rows():
    layer = with_cells(
        Layer.at([(0, 0), (1, 1)]), {1: {"name": "Mill", "weight": 4}}, [{"x": 5, "y": 6}], [0]
    )
    assert (layer.names, layer.weights.tolist()) == (("Mill", ""), [4, 1])
    assert layer.places.tolist() == [[1, 1], [5, 6]]


@pytest.mark.parametrize(("weight", "message"), [(None, "is blank"), (-2, "Not a weight: -2")])
def test_a_bad_cell_is_refused(weight, message):
    with pytest.raises(InputError, match=message):
        with_cells(Layer.at([(0, 0)]), {0: {"weight": weight}}, [], [])


def test_a_file_keeps_what_was_drawn_and_puts_a_distant_sample_away():
    draft = clicked(Draft.of_sample("poland"), Sketch("sites", "add"), (5, 52))
    draft, notes = draft.with_file("sites", Layer.at([(5.1, 52)], crs=WGS84), Upload("plots.csv"))
    assert draft.placed["sites"].places.tolist() == [[5.1, 52], [5, 52]]
    assert not len(draft.placed["demand"])
    assert "put away" in notes[0]


@pytest.mark.parametrize("role", ["demand", "sites"])
@pytest.mark.parametrize("crs", [WGS84, None])
def test_a_distant_file_puts_the_samples_streets_away(role, crs):
    file = Layer.at([(5.1, 52)], crs=crs)
    draft, notes = Draft.of_sample("alderford-fire").with_file(role, file, Upload("mine.csv"))
    assert draft.travel is None
    assert "streets lie elsewhere" in notes[-1]


def test_the_samples_streets_stay_for_files_on_them_and_go_with_a_later_distant_one():
    draft = sample = Draft.of_sample("alderford-fire")
    for role, layer in sample.placed.items():
        draft, notes = draft.with_file(role, layer, Upload("mine.csv"))
        assert (draft.travel, notes) == (sample.travel, [])
    assert draft.problem.unit == "min"
    draft, _ = draft.with_file("demand", Layer.at([(5.1, 52)], crs=WGS84), Upload("far.csv"))
    assert draft.travel is None


def test_a_distant_file_keeps_streets_that_the_user_brought():
    sample = Draft.of_sample("alderford-fire")
    draft = replace(sample, travel=replace(sample.travel, name="mine.geojson"))
    after, _ = draft.with_file("demand", Layer.at([(5.1, 52)], crs=WGS84), Upload("far.csv"))
    assert after.travel is draft.travel


def test_drawn_sites_keep_their_status_and_capacity_when_a_file_joins_them():
    drawn = replace(Layer.at([(2, 2)]), required=frozenset("1"), capacities={"1": 5})
    layer = appended(Layer.at([(0, 0)]), drawn)
    assert (layer.required, layer.capacities) == ({"2"}, {"2": 5})


def test_a_drawing_gets_no_notes_on_coordinate_systems():
    draft = clicked(Draft.blank(geographic=False), Sketch(tool="add"), (10.123, 20.456))
    assert clicked(draft, Sketch("sites", "add"), (30.5, 40.5)).problem.notes == ()


def test_areas_from_a_column_that_the_new_demand_lacks_are_put_away_with_a_note():
    draft = replace(Draft.blank(geographic=False), areas="ward")
    draft, notes = draft.with_file("demand", Layer.at([(1, 1)]), Upload("a.csv"))
    assert draft.areas is None
    assert notes == ["The areas were those of the earlier demand, so they were put away."]


def test_a_new_point_never_takes_the_id_and_so_the_costs_of_a_removed_one():
    draft = clicked(Draft.blank(geographic=False), Sketch(tool="add"), (0, 0), (10, 0))
    draft = clicked(clicked(draft, Sketch(tool="remove"), (10, 0)), Sketch(tool="add"), (50, 0))
    assert draft.placed["demand"].ids == ("1", "3")
