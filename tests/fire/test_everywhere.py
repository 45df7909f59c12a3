"""Fire cover in the commands, the app's question, studies and exports, with each way of travel."""

import csv
import io
import json
from dataclasses import replace

import geopandas as gpd
import openpyxl
import pytest

from kbcl_core import calibrate, evaluate, today
from kbcl_core.charts.plan_map import BY_BACKUP, PlanMaps
from kbcl_core.edit.draft import Draft
from kbcl_core.edit.timing import (
    log_problem,
    station_column,
    travel_time_column,
    with_fit,
    with_times,
)
from kbcl_core.edit.upload import Upload
from kbcl_core.model.front import Front
from kbcl_core.model.pace import Pace
from kbcl_core.model.sameness import same_problem
from kbcl_core.questions.answers import KeptRun
from kbcl_core.questions.changing import changed
from kbcl_core.questions.question import Question
from kbcl_core.questions.ready import sample_question
from kbcl_core.read.options import ReadOptions
from kbcl_core.read.source import Source
from kbcl_core.study.opening import study_from
from kbcl_core.study.saving import study_bytes
from kbcl_core.study.study import Study
from kbcl_core.words.case import describe_assumptions, describe_basis
from kbcl_core.write.export import export
from scripts.city import calls
from scripts.make_city import FOLDER
from tests.command import run_kbcl

LOG = "--demand calls.csv --sites stations.csv --planning fire"
FIT = "--sent-from Station --observed 'Travel Seconds' --json"
HOMES = [(n, 52 + n % 4 / 100, 5 + n // 4 / 50) for n in range(20)]
SITES = {"West": 5.0, "Mid": 5.03, "Plot": 5.05, "Yard": 5.06, "Over": 5.085}
TRAVEL = {
    "straight": "--speed 30",
    "streets": "--roads streets.geojson --speed 30",
    "table": "--matrix trips.csv --speed-factor 0.9",
}
COVER = (
    "--planning fire --delay 60s --standard target --backup 7min --site-units engines "
    "--calls-per-year 9000 --busy-minutes 45"
)


def answer(arguments, folder):
    done = run_kbcl(arguments, folder)
    assert done.returncode == 0, done.stderr
    return json.loads(done.stdout)


@pytest.fixture(scope="module")
def folder(tmp_path_factory):
    """A town whose first place is empty and far out, and whose neighbour lies to the east."""
    path = tmp_path_factory.mktemp("fire")
    homes = [f"H{n},{lat},{lon - 0.06 * (n == 0)},{10 * n},{3 + n % 2}" for n, lat, lon in HOMES]
    statuses = ["existing", "existing", "", "", "mutual aid"]
    sites = [
        f"{name},52.015,{lon},{status},{'2' * (name == 'Mid')}"
        for (name, lon), status in zip(SITES.items(), statuses, strict=True)
    ]
    trips = [
        f"H{n},{name},{abs(lon - 0.06 * (n == 0) - at) * 130 + 1:.2f}"
        for n, _, lon in HOMES
        for name, at in SITES.items()
    ]
    (path / "homes.csv").write_text("\n".join(["id,lat,lon,population,target", *homes]))
    (path / "sites.csv").write_text("\n".join(["id,lat,lon,status,engines", *sites]))
    (path / "trips.csv").write_text("\n".join(["demand,site,minutes", *trips]))
    street = gpd.GeoSeries.from_wkt(["LINESTRING (4.9 52.015, 5.1 52.015)"], crs=4326)
    street.to_file(path / "streets.geojson")
    return path


@pytest.mark.filterwarnings("ignore:.*non conformant file extension")
@pytest.mark.parametrize("way", TRAVEL)
def test_a_study_and_its_exports_keep_all_of_it(folder, way):
    data = f"--demand homes.csv --sites sites.csv {TRAVEL[way]} {COVER}"
    found = answer(f"solve {data} -k 3 --objectives f1,no_backup --json --out s.kbcl", folder)
    study = study_from((folder / "s.kbcl").read_bytes(), "")
    run, told = study_from(study_bytes(study), "").current, found["plans"][0]
    problem, plan = run.problem, run.front[0]
    assert (list(plan.busy), plan.timely_share) == (
        told["busy"],
        pytest.approx(told["timely_share"]),
    )
    assert (len(plan.sites), plan.no_backup, plan.aid) == (3, told["no_backup"], told["aid"])
    assert sum(plan.loads) + plan.aid == 1900
    again = replace(run.question, draft=replace(run.question.draft)).problem  # made anew
    assert same_problem(problem, again)
    assert evaluate(again, plan.sites).all_figures == plan.all_figures

    def rows(ending):
        return list(csv.DictReader(io.StringIO(export(run, plan, ending).decode("utf-8-sig"))))

    assert float(rows(".csv")[0]["late_calls"]) == plan.late
    assert [float(row["busy_share"]) for row in rows("-loads.csv")] == list(plan.busy)
    points = rows("-assignments.csv")
    assert [row["standard_min"] for row in points[:2]] == ["3", "4"]
    alone = [float(row["weight"]) for row in points if float(row["backup_distance_min"]) > 7]
    assert sum(alone) == plan.no_backup
    assert sum(float(row["weight"]) for row in points if row["site"] == "Over") == plan.aid
    sites = gpd.read_file(io.BytesIO(export(run, plan, ".gpkg")), layer="sites")
    assert (list(sites["busy_share"].dropna()), sites["status"][4]) == (
        list(plan.busy),
        "neighbouring",
    )
    about = str(
        list(openpyxl.load_workbook(io.BytesIO(export(run, plan, ".xlsx")))["About"].values)
    )
    for text in about, export(run, plan, ".html").decode():
        for words in (
            "longer for 1 empty place",
            "hypercube",
            "from 3 min to 4 min",
            "from Site Over",
        ):
            assert words in text
    maps = PlanMaps(problem, today(problem))
    shades = maps.scene(plan, shade=BY_BACKUP).shades.of_points
    assert shades.count(1) == len(list(filter(None, alone)))
    assert [mark.site for mark in maps.scene(plan).marks if mark.symbol == "neighbour"] == [4]


def test_the_commands_explain_empty_places_count_them_and_limit_by_shares(folder):
    data = f"--demand homes.csv --sites sites.csv --speed 30 {COVER}"
    for command in "evaluate --open all", "solve -k 2", "sweep -k 2-2 --processes 1":
        assert "longer for 1 empty place" in run_kbcl(f"{command} {data}", folder).stderr
    plain, counted = (
        answer(f"evaluate {data} --open all --json {flag}", folder)
        for flag in ("", "--reach-empty")
    )
    assert (counted["f1"] > plain["f1"], counted["mean"]) == (True, pytest.approx(plain["mean"]))
    plans = answer(f"solve {data} -k 2 --json", folder)["plans"]
    least = min(plan["late"] for plan in plans)
    within = answer(f"solve {data} -k 2 --json --limit late={100 * least + 0.01}%", folder)["plans"]
    assert (len(plans) > 1, [plan["late"] for plan in within]) == (True, [least])


@pytest.mark.parametrize(
    ("flags", "message"),
    [
        ("--delay 80s", "needs trips as times"),
        ("--speed 30 --delay 80", "Write 80s or 80min"),
        ("--speed fast", "only streets (--roads) have columns"),
        ("--backup 6min", "Times need a speed"),
        ("--standard goal", "no column 'goal'"),
        ("--limit late=10%", "--calls-per-year"),
        ("--calls-per-year 9 --busy-minutes 9 --limit busiest=30", "is no share"),
        ("--calls-per-year 9 --busy-minutes 9 --site-units 1.5", "no whole number"),
        ("--calls-per-year 9 --busy-minutes 9 --site-units id", "a whole number from 1 to 100"),
    ],
)
def test_flags_that_cannot_apply_are_refused(folder, flags, message):
    done = run_kbcl(f"solve --demand homes.csv --sites sites.csv -k 2 {flags}", folder)
    assert (done.returncode, message in done.stderr) == (1, True), done.stderr


def test_the_sample_log_gives_its_law_by_the_command_and_in_the_app(tmp_path):
    roads = "--roads streets.geojson --speed maxspeed --incident 'Incident Number'"
    told = answer(f"calibrate {LOG} {roads} {FIT} --out '{tmp_path / 'fit.html'}'", FOLDER)
    assert told["delay_seconds"] == pytest.approx(calls.DELAY_SECONDS, abs=2)
    assert told["speed_factor"] == pytest.approx(calls.SPEED_FACTOR, rel=0.02)
    assert "Logged, min" in (tmp_path / "fit.html").read_text("utf-8")

    draft, log = Draft.of_sample("alderford-fire"), sample_log()
    columns = station_column(log.table, draft.sites), travel_time_column(log.table)
    fit = calibrate(log_problem(draft, log), *columns)
    assert (fit.delay_seconds, fit.speed_factor) == (told["delay_seconds"], told["speed_factor"])


def sample_log(**options):
    source = Source.open(FOLDER / "calls.csv")
    return Upload(source.name, source, ReadOptions(**options)).with_table("demand")


def test_a_speed_that_was_typed_for_streets_is_fitted_anew():
    draft = Draft.of_sample("alderford-fire")
    draft = replace(draft, travel=replace(draft.travel, speed="5"))
    fit = calibrate(log_problem(draft, sample_log()), "Station", "Travel Seconds")
    told = answer(f"calibrate {LOG} --roads streets.geojson --speed 5 {FIT}", FOLDER)
    assert 30 < fit.speed_kmh == told["speed_kmh"]
    timed = with_times(draft, pace := Pace(fit.speed_kmh, delay=1))
    assert (timed.travel.speed, timed.pace) == (f"{fit.speed_kmh} km/h", Pace(delay=1))
    assert with_times(timed, pace) is timed


def test_the_question_follows_its_fire_cover():
    question = changed(sample_question("alderford-fire"), backup=6.0, calls_per_year=9000.0)
    assert ("no_backup" in question.aims, question.problem.offered_units) == (True, 0)
    assert "no_backup" not in changed(question, backup=None).aims
    assert "no_backup" not in changed(question, assign="capacity").aims
    assert changed(question, purpose="other").shows_fire_cover
    assert not sample_question("alderford-schools").shows_fire_cover
    in_metres = changed(question, draft=replace(question.draft, travel=None)).in_its_unit()
    assert (in_metres.backup, in_metres.aims) == (None, ("f1", "f2", "f3"))

    log = sample_log(incident="Incident Number", skip_faulty=True).with_layer("demand")
    own = changed(question, draft=question.draft.with_file("demand", log.layer, log)[0])
    assert (own.backup, own.calls_per_year, own.nouns.people) == (None, None, "calls")


def test_a_fit_is_told_in_the_report_until_it_is_outdated_or_replaced():
    draft = Draft.of_sample("alderford-fire")
    fit = calibrate(log_problem(draft, sample_log()), "Station", "Travel Seconds")
    fitted = with_fit(with_times(draft, Pace(None, fit.speed_factor, 0.5)), fit.basis)
    saved = study_from(study_bytes(Study(Question(fitted))), "").question.draft
    for each in saved, Draft.of_problem(fit.applied_to(draft.problem), ""):
        words = describe_assumptions(each.problem, today(each.problem), None)[0]
        assert f"trips are predicted to within {fit.error_seconds:.0f} s" in words
        question = Question(each, standard=4)
        run = KeptRun("", question, question.settings, Front((), question.aims))
        assert "a log usually shows fewer within a standard" in describe_basis(run)
    assert with_fit(saved, fit.basis) is saved

    turned = replace(saved, travel=replace(saved.travel, direction="to-site"))
    assert (saved.has_an_outdated_fit, turned.has_an_outdated_fit) == (False, True)
    assert "before the way of travel changed" in turned.problem.notes[-1]
    assert "fit" not in " ".join(replace(turned, pace=Pace(delay=1)).problem.notes)
