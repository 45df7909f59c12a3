import io
import json
import shlex
from dataclasses import replace

import geopandas as gpd
import pandas as pd
import pytest
import shapely
from shapely import box
from typer.testing import CliRunner

from kbcl_core import (
    Fill,
    Front,
    InputError,
    Move,
    fills,
    moves,
    problem_from_geodataframes,
    today,
    with_rules,
    with_today_zones,
)
from kbcl_core.charts.front_chart import plan_key
from kbcl_core.cli.main import commands
from kbcl_core.jobs.rezoning import rezoning
from kbcl_core.model.purpose import PURPOSES
from kbcl_core.model.settings import Settings
from kbcl_core.questions.answers import KeptRun, Pin
from kbcl_core.questions.changing import changed
from kbcl_core.questions.question import Question
from kbcl_core.questions.ready import ready_question
from kbcl_core.study.case import Brief, Case, brief_of, pinned_options
from kbcl_core.study.opening import study_from
from kbcl_core.words.answer import describe_answer
from kbcl_core.words.case import describe_task
from kbcl_core.words.data import question_title
from kbcl_core.words.plans import describe_sites, describe_swap
from kbcl_core.words.zones import describe_warnings, format_fill
from kbcl_core.write.export import PUBLIC, export
from kbcl_core.write.geodata import plan_layers
from tests.zones.street import SCHOOLS, blocks, plan_of, schools, street, zoned

PROBLEM = replace(zoned(), nouns=PURPOSES["schools"].nouns)
TODAY, PLAN = today(PROBLEM), plan_of(PROBLEM, "WWEE")


def exported(ending, problem=PROBLEM, plan=PLAN):
    settings = Settings(2, ("mean", "moved"))
    run = KeptRun.of("run", problem, settings, Front((plan,), settings.objectives))
    return export(run, plan, ending)


def test_moves_come_largest_first():
    found = moves(PROBLEM, TODAY, plan_of(PROBLEM, "EEWW"))
    assert found == [Move("E", "W", 40, 1), Move("W", "E", 30, 2)]
    assert moves(PROBLEM, TODAY, TODAY) == []


def test_fills_are_for_today_the_plan_and_each_forecast():
    west, east = fills(PROBLEM, PLAN, TODAY)
    assert west == Fill("W", 50, 60, 1.2, 30, 0.6, {"later": 37}, {"later": 0.74})
    assert (west.overflows, east.overflows) == ([], ["later"])
    closed, _ = fills(PROBLEM, plan_of(PROBLEM, "EEEE"), TODAY)
    assert closed == Fill("W", 50, 60, 1.2, None, None, {}, {})


def test_without_capacities_a_fill_is_of_an_equal_share():
    problem = street(schools({"id": ["W", "E"]}))
    assert [fill.share for fill in fills(problem, plan_of(problem, "WWEE"))] == [0.6, 1.4]


def test_only_a_site_that_is_full_reads_so():
    assert list(map(format_fill, [0.9999, 1, 1.0001, 0.5])) == ["99.9%", "100%", "100.1%", "50%"]


def test_the_answer_tells_who_changes_school():
    assert describe_answer(PROBLEM, PLAN, TODAY, ["mean", "moved"]) == (
        "Redraw the zones, so that 30 pupils change school: the number of pupils over capacity "
        "falls from 10 to 0, and no other aim gets worse."
    )
    assert describe_answer(PROBLEM, TODAY, TODAY, ["mean"]).startswith(
        "Keep today's 2 schools and their zones"
    )
    assert describe_sites(PROBLEM, PLAN, TODAY, 3) == "Redraws the zones."
    assert "sends 30 pupils to another" in describe_swap(PROBLEM, TODAY, PLAN)


def test_a_plan_is_warned_of_its_forecasts_and_its_broken_rules():
    assert describe_warnings(PROBLEM, PLAN) == [
        "In the forecast later, 1 school will overflow: East by 5."
    ]
    assert describe_warnings(PROBLEM, plan_of(PROBLEM, "EWEE"))[:2] == [
        "Outside the fill of 0% to 100%: East has 5 too many.",
        "Not in one piece around its school: West and East.",
    ]


@pytest.mark.parametrize("ending", [".geojson", ".gpkg"])
@pytest.mark.filterwarnings("ignore:.*non conformant file extension")
def test_a_zone_is_the_union_of_its_blocks(ending):
    data = io.BytesIO(exported(ending))
    if ending == ".gpkg":
        areas, points = (gpd.read_file(data, layer=name) for name in ("catchments", "demand"))
    else:
        both = gpd.read_file(data)
        areas, points = (both[both.layer == name] for name in ("catchments", "demand"))
    assert areas.geom_type.tolist() == ["Polygon", "Polygon"]
    assert shapely.equals(areas.geometry, [box(0, 0, 20, 10), box(20, 0, 40, 10)]).all()
    assert ("".join(points.site), "".join(points.today_site)) == ("WWEE", "WWWE")


def test_a_hairline_neither_cuts_nor_pierces_a_zone_but_a_lake_stays():
    lake, crack = box(2, 2, 4, 4), box(12, 2, 12.001, 8)
    shapes = box(0, 0, 10, 10) - lake, box(10.001, 0, 20, 10) - crack, *blocks().geometry[2:]
    demand = blocks().set_geometry(list(shapes))
    problem = with_rules(problem_from_geodataframes(demand, schools()), assign="zones")
    west = plan_layers(problem, plan_of(problem, "WWEE"))["catchments"].geometry[0]
    assert (west.geom_type, len(west.interiors), west.area) == ("Polygon", 1, pytest.approx(196))


def test_the_workbook_has_the_moves_and_the_fills():
    sheets = pd.read_excel(io.BytesIO(exported(".xlsx")), None, engine="calamine")
    assert list(sheets) == ["Summary", "Plans", "Loads", "Who goes where", "Fill", "Moves", "About"]
    assert sheets["Moves"].to_numpy().tolist() == [["W", "West", "E", "East", 30, 1]]
    assert sheets["Fill"].iloc[0].tolist() == ["W", "West", 50, 60, 120, 30, 60, 37, 74]
    assert sheets["Who goes where"].today_site.tolist() == list("WWWE")


def test_the_report_covers_the_zones_and_keeps_names_as_text():
    problem = street(schools(SCHOOLS | {"name": ["<b>West", "East"]}))
    problem = with_today_zones(problem, dict(zip("abcd", "WWWE", strict=True)))
    problem = with_rules(problem, assign="zones", fill="50-100")
    page = exported(".html", problem, plan_of(problem, "WWEE")).decode()
    for words in "between 50% and 100%", "60 (120%)", "Who moves", "url(#moved)", "&lt;b&gt;West":
        assert words in page
    assert "<b>West" not in page
    assert "nearest open" not in page


@pytest.fixture
def kbcl(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    for name, frame in ("blocks.csv", blocks()), ("schools.csv", schools()):
        frame.to_wkt().to_csv(name, index=False)
    (tmp_path / "locks.csv").write_text("id,site\nb,East\n")

    def kbcl(command, arguments):
        data = "--demand blocks.csv --sites schools.csv --today-zones school --forecast later"
        words = shlex.split(f"{command} {data} {arguments}")
        return CliRunner().invoke(commands, words, catch_exceptions=False).stdout

    return kbcl


def test_evaluate_prints_today_as_it_is(kbcl):
    plan = json.loads(kbcl("evaluate", "--open all --assign today --json --assignments"))
    assert (plan["loads"], plan["moved"], plan["assigned"]) == ([60, 40], 0, list("WWWE"))
    assert (plan["moves"], plan["fills"][0]["forecast_loads"]) == ([], {"later": 67})
    assert "West by 17" in plan["warnings"][0]


def test_evaluate_heeds_the_band_and_the_locks(kbcl):
    printed = kbcl("evaluate", "--open all --assign capacity --fill 50-100 --locks locks.csv")
    assert all(words in printed for words in ("60 (120%)", "40 (80%)", "60 (80%)", "From"))


def test_solve_keeps_the_zones_in_its_study(kbcl, tmp_path):
    arguments = "-k 2 --assign zones --objectives moved --iterations 5 --json --assignments"
    (plan,) = json.loads(kbcl("solve", f"{arguments} --out a.kbcl"))["plans"]
    assert (plan["moved"], plan["assigned"]) == (30, list("WWEE"))
    question = study_from((tmp_path / "a.kbcl").read_bytes(), "a").question
    assert (question.assign, question.draft.zones, question.forecasts) == (
        "zones",
        "school",
        ("later",),
    )


def test_a_sweep_leaves_out_the_numbers_that_cannot_keep_the_band(kbcl):
    printed = json.loads(
        kbcl("sweep", "-k 1-2 --assign zones --time-limit 0.2 --json --assignments")
    )
    assert [(plan["k"], plan["assigned"]) for plan in printed["plans"]] == [(2, list("WWEE"))]


@pytest.mark.parametrize("flags", ["--fill 80-100", "--locks locks.csv", "--assignments"])
def test_a_flag_without_an_effect_is_refused(kbcl, flags):
    with pytest.raises(InputError, match=r"no effect|only applies"):
        kbcl("evaluate", f"--open all {flags}")


def test_a_pin_of_other_rules_is_an_option_and_the_report_owns_up_to_it():
    settings = Settings(2, ("mean", "moved"))
    run = KeptRun.of("run", PROBLEM, settings, Front((PLAN,), settings.objectives))
    loose = with_rules(PROBLEM, fill=(0, 200))
    pin = Pin("Loose", Question.of(loose, settings), plan_of(loose, "WEEE"))
    other_data = street(pupils=[1, 2, 3, 4])
    stranger = Pin("Other", Question.of(other_data, settings), plan_of(other_data, "WEEE"))
    assert list(pinned_options(run, [pin, stranger]).values()) == ["Loose"]
    brief = brief_of(Case(options=[plan_key(pin.plan)]), run, [pin], None)
    report = export(run, PLAN, ".html", brief=brief).decode()
    assert "or was made by hand. This search found a plan that does better" in report
    assert "East has 15 too many" in report
    assert brief_of(Case(), run, [pin, stranger], None).options == brief.options


def test_the_public_page_says_that_today_is_assumed_and_gives_only_the_chosen_figures():
    sites = schools(SCHOOLS | {"status": "existing", "seats": [70, 50]})
    problem = with_rules(replace(street(sites), nouns=PROBLEM.nouns), assign="zones")
    plan, settings = plan_of(problem, "WWWE"), Settings(2, ("mean", "moved"))
    run = KeptRun.of("run", problem, settings, Front((plan,), settings.objectives))
    usual, chosen = (
        export(run, plan, PUBLIC, brief=Brief(Case(figures=keys))).decode() for keys in ([], ["f1"])
    )
    assert "assume that everyone goes to the nearest school" in usual
    for words in "over capacity falls from 20 to 0", "30 pupils change school":
        assert (words in usual, words in chosen) == (True, False)


def test_a_closure_that_is_decided_is_not_told_as_a_choice():
    question = ready_question("Which school should close?")
    assert describe_task(_unsolved(question)).startswith("Which 9 of today's 10 schools should")
    decided = changed(question, draft=question.draft.closing({"S1"}))
    task = describe_task(_unsolved(decided))
    assert task.startswith("Where should the zones of 9 schools lie")
    assert f"Must close: {decided.sites.label(0)}." in task
    assert question_title(decided) == f"How to draw the zones without {decided.sites.label(0)}"
    assert not decided.draft.closing(set()).sites.excluded


def _unsolved(question):
    return KeptRun("", question, question.settings, Front((), question.aims))


def test_zones_that_are_redrawn_by_hand_go_by_the_aims():
    problem = zoned(fill=(0, 200))
    (step,) = rezoning(problem, PLAN, ("moved",)).steps.values()
    assert (PLAN.moved, step(problem).moved) == (30, 0)
