"""Tables that are untidy in one way each."""

import numpy as np
import pytest

from kbcl_core import InputError, ReadOptions, read_problem
from kbcl_core.read.tables.numbers import angle

TOWN = "name,lat,lon,pop\nA,42.31,-71.11,5\nB,42.32,-71.13,6\nC,42.34,-71.12,7\nD,42.33,-71.1,8\n"


def refusal(layer_in, text, **options):
    with pytest.raises(InputError) as caught:
        layer_in(text, **options)
    return str(caught.value), {fix.label: fix.changes for fix in caught.value.fixes}


@pytest.mark.parametrize(
    ("text", "degrees"),
    [
        ("42°30'N", 42.5),
        ("S 42° 30.6′", -42.51),
        ("−0°30'36″", -0.51),
        ("71 6 0 W", -71.1),
        ("71:06:00", 71.1),
        ("+042,25", 42.25),
        ("42.25°", 42.25),
        ("7°30'O", np.nan),  # east in German, west in French
        ("42°75'", np.nan),
        ("-42N", np.nan),
        ("nan", np.nan),
    ],
)
def test_angles(text, degrees):
    assert angle(text) == pytest.approx(degrees, nan_ok=True)


def test_all_of_a_files_faults_come_together_and_one_fix_leaves_them_out(layer_in):
    text = (
        TOWN + "E,,,9\nF,north,-71.1,1\nG,42.3,-71.1,-666\nH,0,0,4\nI,95,-71.1,2\nJ,42,3,-71,1,4\n"
    )
    message, fixes = refusal(layer_in, text)
    for part in (
        "nothing in row 6",
        "'north' in row 7",
        "'-666' in row 8",
        "(0, 0)",
        "95) in row 10",
    ):
        assert part in message
    layer = layer_in(text, **fixes["Leave out these 6 rows"])
    assert layer.names == ("A", "B", "C", "D")
    assert "Left out rows 6-11, as you asked." in layer.notes


@pytest.mark.parametrize(
    "last", ["Total,,,26", ",,,26", "Total,169.3,-284.46,26", "Made in May", "name,lat,lon,pop"]
)
def test_a_total_or_a_footnote_is_left_out_by_name(layer_in, last):
    layer = layer_in(TOWN + last)
    assert layer.weights.sum() == 26
    assert "Left out row 6, as totals, footnotes or headings." in layer.notes


@pytest.mark.parametrize("last", ["North End,,,9", "E,,,"])
def test_a_last_point_without_a_place_is_no_footnote(layer_in, last):
    assert "nothing in row 6" in refusal(layer_in, TOWN + last)[0]


def test_two_weight_columns_are_a_question_but_a_density_is_not(layer_in):
    text = "x,y,pop2010,POP_2020,pop_density\n1,2,3,4,5\n"
    _, fixes = refusal(layer_in, text)
    assert list(fixes) == ["Use 'pop2010'", "Use 'POP_2020'"]
    assert layer_in(text, **fixes["Use 'POP_2020'"]).weights.tolist() == [4]


def test_a_number_that_could_be_read_two_ways_is_a_question(layer_in):
    text = "x;y;pop\n1;2;3.911\n2;3;459\n"
    message, fixes = refusal(layer_in, text)
    assert "'3.911' could be 3.911 or 3911" in message
    assert layer_in(text, **fixes["It is 3911"]).weights.tolist() == [3911, 459]


def test_repeated_ids_and_places_are_kept_and_named(layer_in):
    layer = layer_in("id,x,y\n7,0,0\n7,1,1\n,0,0\n")
    assert layer.ids == ("7", "7-2", "row-4")
    assert "ids in rows 3-4 are blank or repeated" in " ".join(layer.notes)
    assert "repeated in row 4" in " ".join(layer.notes)


def test_a_stray_quote_cannot_swallow_rows(layer_in):
    assert (
        "quote opens in row 3"
        in refusal(layer_in, TOWN.replace("B,", '"B,').replace("C,", 'C",'))[0]
    )


def test_a_file_without_a_header_loses_no_row(layer_in):
    text = "1.5 2.5\n3.5 4.5\n"
    assert "'column 1', 'column 2'" in refusal(layer_in, text)[0]
    assert layer_in(text, x="column 2", y="column 1").places.tolist() == [[2.5, 1.5], [4.5, 3.5]]


@pytest.mark.parametrize(
    ("names", "encoding"),
    [
        (["Łódź", "Gdańsk", "Białystok", "Świętochłowice"], "cp1250"),
        (["Москва", "Самара", "Новосибирск", "Екатеринбург"], "cp1251"),
        (["Köln", "Besançon", "Århus", "L’Haÿ"], "cp1252"),
    ],
)
def test_a_code_page_is_guessed_openly(layer_in, names, encoding):
    text = "name,x,y\n" + "".join(f"{name},{n},0\n" for n, name in enumerate(names))
    layer = layer_in(text.encode(encoding))
    assert list(layer.names) == names
    assert "not valid UTF-8" in layer.notes[0]


@pytest.mark.parametrize("place", ["0,0", "42.32,71.12", "-71.12,42.32", "39.8,-98.6"])
def test_a_stray_point_is_named_and_may_be_kept(layer_in, place):
    message, fixes = refusal(layer_in, f"{TOWN}E,{place},1\n")
    assert "row 6" in message
    assert len(layer_in(f"{TOWN}E,{place},1\n", **fixes["Keep the far points"])) == 5


@pytest.mark.parametrize("row", ["Farm,42.75,-71.3,2", "Empty,0,0,0"])
def test_an_outlying_farm_or_an_empty_point_is_no_stray(layer_in, row):
    assert len(layer_in(TOWN + row)) == 5


@pytest.mark.parametrize("town", [TOWN, TOWN.replace("-71", "7"), TOWN.replace("-71", "-121")])
def test_swapped_axes_stop_the_run_until_they_are_mended(tmp_path, town):
    paths = tmp_path / "demand.csv", tmp_path / "sites.csv"
    paths[0].write_text(town.replace("lat,lon", "lon,lat"))
    paths[1].write_text(town)
    with pytest.raises(InputError, match="swapped"):
        read_problem(*paths)
    problem = read_problem(*paths, demand_options=ReadOptions(swap_axes=True))
    assert problem.demand.places.tolist() == problem.sites.places.tolist()


def test_layers_far_from_each_other_stop_the_run(tmp_path):
    paths = tmp_path / "demand.csv", tmp_path / "sites.csv"
    paths[0].write_text(TOWN)
    paths[1].write_text(TOWN.replace("-71", "71"))
    with pytest.raises(InputError, match="lie far from each other"):
        read_problem(*paths)
    assert read_problem(*paths, site_options=ReadOptions(keep_far=True)).is_geographic


@pytest.mark.parametrize(
    "data",
    [
        TOWN.replace("pop\n", "pop\n-,deg,deg,people\n").encode(),
        TOWN.replace("B,", "B\x00,").replace("42.31", "\uff14\uff12.31").encode(),
        TOWN.replace("A,", "Áéíó,").encode().replace(b"D,", b"D\xff,"),
    ],
)
def test_units_padding_and_a_damaged_letter_do_no_harm(layer_in, data):
    layer = layer_in(data)
    assert (layer.weights.sum(), layer.places[0, 1]) == (26, 42.31)
    assert layer.names[:2] in [("A", "B"), ("Áéíó", "B")]


@pytest.mark.parametrize(
    ("heading", "cells", "are_names"),
    [
        ("Neighbourhood", ("Elm Park", "Docks", "Hill"), True),
        ("ward", ("North", "North", "South"), False),
        ("area", ("1.5", "20", "7"), False),
    ],
)
def test_a_column_of_areas_gives_names_only_if_it_tells_rows_apart(
    layer_in, heading, cells, are_names
):
    rows = [f"{cell},42.3{row},-71.1{row}" for row, cell in enumerate(cells)]
    layer = layer_in("\n".join([f"{heading},lat,lon", *rows]))
    assert layer.names == (cells if are_names else ("", "", ""))


def test_many_blank_cells_are_counted(layer_in):
    message, _ = refusal(layer_in, "name,lat,lon\nA,52,5\n" + "B,52,\n" * 5)
    assert "'lon' is blank in 5 rows: 3, 4, 5, 6, 7. Type" in message
