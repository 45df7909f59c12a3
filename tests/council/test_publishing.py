"""The report, the workbook and the public page."""

import io
import re
from dataclasses import replace
from html import unescape
from html.parser import HTMLParser

import geopandas as gpd
import numpy as np
import openpyxl
import pytest

import kbcl_core as kbcl
from kbcl_core.charts.group_chart import group_chart
from kbcl_core.charts.name_places import name_boxes
from kbcl_core.charts.panels import Tile, figure_tiles
from kbcl_core.charts.printed_maps import PrintedMaps
from kbcl_core.edit.redrawing import given, toggled
from kbcl_core.model.figures import FIGURES
from kbcl_core.model.purpose import Nouns
from kbcl_core.words.figures import own_label, shown_figures, shown_gap, shown_keys, shown_label
from kbcl_core.words.plans import describe_swap
from scripts.make_city import FOLDER
from tests.command import run_kbcl
from tests.council.town import GROUP, SITE_NAMES, WARDS

OWN_WORDS = {"title": "=3+3", "author": "<em>Us</em>", "text": "<h6>Why</h6> & how"}


@pytest.fixture(params=["found", "by hand", "zoned"])
def result(request, problem):
    if request.param == "zoned":
        problem = kbcl.with_rules(problem, assign="zones", fill="70-90")
    front = kbcl.solve(problem, 3, objectives="f1,f2,mean", iterations=6)
    plan = front.best("mean")
    if request.param == "by hand":
        plan = given(problem, toggled(problem, kbcl.today(problem), 3), np.array([0, 1]), 2)
    return problem, front, plan


@pytest.fixture
def write(tmp_path):
    def written(name, *result, **options):
        kbcl.export(tmp_path / name, *result, **options)
        data = (tmp_path / name).read_bytes()
        return data.decode() if name.endswith(".html") else io.BytesIO(data)

    return written


def rows_of(page, kind):
    table = re.search(rf'<table class="{kind}.*?</table>', page, re.S)[0]
    rows = (re.findall(r"<td[^>]*>(.*?)</td>", row) for row in table.split("<tr>"))
    return {unescape(row[0]): list(map(unescape, row[1:])) for row in rows if row}


def figures_in_layers(problem, file):
    """Work every figure out again, as a GIS user would."""
    demand, sites = (gpd.read_file(file, layer=name) for name in ("demand", "sites"))
    trips, weights, open_ = demand["distance_m"], demand["weight"], sites[sites["open"]]
    counts = [demand[GROUP], *(weights * (demand["area_name"] == ward) for ward in WARDS)]
    assert list(weights.groupby(demand["site"]).sum()) == list(open_["load"])
    return {
        "f1": trips.max(),
        "f2": open_["load"].max(),
        "f3": np.ptp(open_["load"]),
        "mean": np.average(trips, weights=weights),
        "uncovered": weights[trips > problem.standard].sum(),
        "overflow": (open_["load"] - open_["capacity"]).clip(0).sum(),
        "worst_group": max(np.average(trips, weights=each) for each in counts),
        "moved": weights[demand["site"] != demand["today_site"]].sum(),
        "p90": np.quantile(trips, 0.9, weights=weights, method="inverted_cdf"),
    }


@pytest.mark.filterwarnings("ignore:.*non conformant file extension")
def test_every_figure_is_the_same_on_screen_and_in_every_export(result, write):
    (problem, front, plan), before = result, kbcl.today(result[0])
    tiles = figure_tiles(problem, Tile("", ""), plan, before, list(plan.all_figures))
    on_screen = {unescape(a): b for a, b in re.findall(r"<span>(.*?)</span><b>(.*?)</b>", tiles)}
    page, book = (
        write("r.html", *result, options=[plan]),
        openpyxl.load_workbook(write("w.xlsx", *result)),
    )
    in_report, summary = rows_of(page, "all"), {row[0]: row[1:] for row in book["Summary"].values}
    header, *rows = book["Plans"].values
    (chosen,) = (dict(zip(header, row, strict=True)) for row in rows if row[-1] == "yes")

    assert figures_in_layers(problem, write("g.gpkg", *result)) == pytest.approx(plan.all_figures)
    for key in shown_keys(plan):
        figure, label = FIGURES[key], own_label(problem, key)
        assert in_report[label][1] == on_screen[shown_label(problem, key)]
        assert in_report[label][1] == shown_figures(problem, plan)[shown_label(problem, key)]
        values = [
            each.share_left(key) if figure.rest_label else each.figure(key)
            for each in (before, plan)
        ]
        assert summary[label + ", m" * figure.is_distance][:2] == pytest.approx(
            values, abs=1e-3 if figure.rest_label else 0.5
        )
        if figure.rest_label:
            assert f"{100 * summary[label][1]:.10g}%" == in_report[label][1]
        column = (figure.heading or figure.label).lower().replace(
            " ", "_"
        ) + "_m" * figure.is_distance
        assert chosen["demand_moved" if key == "moved" else column] == pytest.approx(
            plan.figure(key)
        )
    assert (
        chosen["sites"].split("; ")
        == [row[0] for row in book["Loads"].values][1:]
        == list(plan.sites)
    )
    assert (not chosen["plan"]) == (plan not in front.plans)
    assert sum(row[4] for row in list(book["Moves"].values)[1:]) == plan.moved
    found = kbcl.groups(problem, plan, before)
    assert group_chart(problem, found) in page
    assert [row[3] for row in book["Groups"].values][1:] == pytest.approx(
        [each.mean for each in found]
    )


@pytest.mark.parametrize("public", [False, True])
def test_names_stay_text_on_pages(result, write, public):
    problem, front, plan = result
    stress = kbcl.stress_test(problem, plan, front, time_limit=0.05)
    tags, words, parser = [], [], HTMLParser()
    parser.handle_starttag, parser.handle_data = lambda tag, _: tags.append(tag), words.append
    parser.feed(write("p.html", *result, public=public, stress=stress, **OWN_WORDS))
    assert (tags.count("script"), {"em", "h6"} & set(tags)) == (public, set())
    for name in *SITE_NAMES, *WARDS, GROUP, *OWN_WORDS.values():
        assert name in words or name in "".join(words)


def test_names_stay_text_in_the_workbook_and_numbers_have_formats(result, write):
    book = openpyxl.load_workbook(write("w.xlsx", *result, **OWN_WORDS))
    cells = [cell for sheet in book for row in sheet for cell in row if cell.value is not None]
    assert not [cell for cell in cells if cell.data_type == "f" or cell.hyperlink]
    assert {*WARDS, GROUP, *OWN_WORDS.values()} <= {cell.value for cell in cells}
    assert "General" not in {cell.number_format for cell in cells if cell.data_type == "n"}
    assert (book.sheetnames[0], book["Summary"]["A1"].value) == ("Summary", "=3+3")


def test_options_stand_beside_today_and_are_told_against_it(problem, write):
    front = kbcl.solve(problem, 3)
    plans = [kbcl.evaluate(problem, sites) for sites in ([1, 2, 4], [2, 3, 4], [1, 3, 4], [1, 4])]
    page = write("r.html", problem, front, plans[0], options=plans[1:3])
    captions = list(map(unescape, re.findall(r"</svg><figcaption>(.*?\.(?: Closes.*?\.)?)", page)))
    opens = f"Opens {SITE_NAMES[3]}. Closes"
    assert captions == [
        *(f"{opens} {SITE_NAMES[n]}." for n in (2, 0, 1)),
        "3 sites, as they stand.",
    ]
    assert describe_swap(problem, plans[0], kbcl.today(problem)) == (
        f"Instead, it keeps Oak and does without {SITE_NAMES[3]}."
    )
    with pytest.raises(kbcl.InputError, match=r"4 options\. Keep at most 3"):
        write("r.html", problem, front, plans[0], options=plans[1:])
    with pytest.raises(kbcl.InputError, match="title has 101 characters"):
        write("r.html", problem, front, title="x" * 101)


def test_a_plan_that_closes_sites_is_not_titled_as_adding(paper, write):
    problem = kbcl.with_rules(paper, existing=[1], max_closures=0)
    front = kbcl.solve(problem, 3)
    assert "<h1>Where to add 2 sites" in write("r.html", problem, front)
    assert "<h1>Where to put 3 sites" in write(
        "r.html", problem, front, kbcl.evaluate(problem, [2, 3, 4])
    )


@pytest.mark.parametrize(
    ("before", "after", "unit", "gap"),
    [
        (468.6, 478.4, "m", "9 m"),
        (980.2, 1024, "m", "40 m"),
        (2004, 3996, "m", "2.00 km"),
        (13.14, 13.16, "min", "0.1 min"),
        (4.001, 4.004, "min", "0.003 min"),
    ],
)
def test_a_change_is_the_difference_of_the_figures_as_they_are_shown(before, after, unit, gap):
    assert shown_gap("mean", before, after, unit) == gap


def test_names_on_a_printed_map_cover_no_mark_and_no_other_name():
    spots = np.random.default_rng(0).random((20, 2)) * (300, 200) + (200, 100)
    boxes = name_boxes(spots, [f"Station {n}" for n in range(20)], 11.5, np.array([700, 400]))
    assert all(box is not None for box in boxes)
    for place, (low, high) in enumerate(boxes):
        assert not ((low < spots) & (spots < high)).all(axis=1).any()
        assert not any(((low < top) & (bottom < high)).all() for bottom, top in boxes[:place])


@pytest.fixture(scope="module")
def saved(tmp_path_factory):
    """A study of single calls along streets, with a cost for each site."""
    folder = tmp_path_factory.mktemp("saved")
    header, *rows = (FOLDER / "stations.csv").read_text("utf-8").splitlines()
    (folder / "s.csv").write_text(
        "\n".join([f"{header},price", *(f"{row},7654321" for row in rows[:40])])
    )
    done = run_kbcl(
        f"solve --demand '{FOLDER}/calls.csv' --sites s.csv --roads '{FOLDER}/streets.geojson' "
        "--speed maxspeed --incident 'Incident Number' --where Type=Fire --demand-skip faulty "
        "--site-cost price --areas Station -k 10 --max-closures 0 --objectives f1,f3,mean,cost "
        "--out s.kbcl",
        folder,
    )
    assert done.returncode == 0, done.stderr

    def page(flags):
        done = run_kbcl(f"export s.kbcl --out p.html {flags}", folder)
        assert done.returncode == 0, done.stderr
        return (folder / "p.html").read_text("utf-8")

    return page


@pytest.mark.parametrize("flag", ["", "--public"])
def test_maps_from_a_study_have_streets_names_and_a_legend_but_no_single_calls(saved, flag):
    page = saved(flag)
    assert re.search(r'id="streets" d="M\d', page)
    assert (">Station 7</text>" in page, "</svg>Opens</span>" in page) == (True, True)
    assert ('class="dots"' in page, bool(re.search(r"25-0\d{4}", page))) == (False, False)
    assert 'class="dots"' in saved(f"{flag} --with-points")


def test_the_report_states_the_one_way_rule(saved):
    assert re.search(r"<p>[^<]*Trips follow the streets[^<]*(two-way|One-way)", saved(""))


def test_the_public_page_holds_only_what_is_chosen(saved):
    page = saved("--public")
    assert not re.search(r"76,543,210|\.csv|Incident", page)
    assert ("Who gains" in page, "Who gains" in saved("--public --no-groups")) == (True, False)
    assert "76,543,210" in saved("--public --figures cost,f1")
    assert "Worst trip" not in saved("--public --figures f2 --no-groups")
    assert saved("--public --only-options --option 2 --plan 1").count("<template>") == 3


def test_an_area_of_a_few_people_is_not_published(problem, write):
    weights = np.where(np.arange(64) == 0, 2, problem.demand.weights)
    problem = replace(problem, demand=replace(problem.demand, weights=weights))
    problem = kbcl.with_areas(problem, {**problem.areas, "1": "Lone Farm"})
    front = kbcl.solve(problem, 3)
    assert "Lone Farm" in write("r.html", problem, front)
    page = write("p.html", problem, front, public=True, figures=["worst_group", "mean"])
    assert ("Lone Farm" in page, "orst-served" in page) == (False, False)
    assert "under 5 people are left out" in page


def test_the_public_page_vouches_only_for_the_figures_that_it_shows(problem, write):
    front = kbcl.solve(
        with_four := kbcl.with_rules(problem, max_closures=0), 4, objectives="f1,mean"
    )
    assert "no aim gets worse" in write("p.html", with_four, front, public=True)
    page = write("p.html", with_four, front, public=True, figures=["mean"])
    assert ("no aim" in page, "no figure shown here gets worse" in page) == (False, True)
    with pytest.raises(kbcl.InputError, match="no figure 'cost'"):
        write("p.html", with_four, front, public=True, figures=["cost"])


def test_demand_in_no_area_is_owned_up_to_beside_who_gains(problem, write):
    problem = kbcl.with_areas(problem, {"1": "Corner"})
    amount = problem.demand.weights[1:].sum()
    page = write("r.html", problem, kbcl.solve(problem, 3))
    assert f"The areas leave out {amount:,.0f} of the demand." in page.partition("</section>")[0]


def test_the_first_page_says_where_a_plan_departs_from_the_question(paper, write):
    problem = kbcl.with_rules(paper, existing=[1, 2], max_closures=0)
    front = kbcl.solve(problem, 3)
    page = write("r.html", problem, front, kbcl.evaluate(problem, [2, 3]))
    assert "has 2 sites, and the plans that were found have 3. It closes more sites" in page
    today = kbcl.today(problem)
    page = write("r.html", problem, front, today, stress=kbcl.stress_test(problem, today, front))
    assert ("<h1>Where to add 1 site" in page, "allow no other plan of 2" in page) == (True, True)


def test_a_today_that_reaches_not_everyone_is_not_opened_anew(write):
    problem = kbcl.problem_from_matrix([[1, 5], [np.inf, 2]])
    problem = kbcl.with_rules(problem, existing=[1])
    book = openpyxl.load_workbook(write("w.xlsx", problem, kbcl.solve(problem, 2)))
    words = " ".join(str(row[0]) for row in book["Summary"].values)
    assert ("Open Site 2:" in words, "Today's sites do not reach all" in words) == (True, True)
    assert "It has Site 1 and Site 2." in words


def test_a_printed_map_shows_what_opens_and_closes_also_without_a_plan_for_today(problem):
    maps = PrintedMaps(problem, None, None, None, with_points=False)
    drawn = maps.map(kbcl.evaluate(problem, [1, 2, 4]), ())
    assert [drawn.count(f'class="{kind}"') for kind in ("open", "opens", "closes")] == [2, 1, 1]


def test_capitals_in_the_users_nouns_are_kept(problem, write):
    problem = replace(problem, nouns=Nouns("GP", "NHS patients"))
    page = write("r.html", problem, kbcl.solve(problem, 3))
    assert "<th>NHS patients served</th>" in page
    assert not re.search(r"\bGp\b|Nhs", page)
