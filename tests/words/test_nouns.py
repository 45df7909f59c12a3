"""The demand is called what it counts, in the app, the API and a saved study."""

import pytest

import kbcl_core as kbcl
from kbcl_core.charts.panels import load_bars
from kbcl_core.edit.draft import Draft
from kbcl_core.questions.question import Question


def town(folder, header, cells, **options):
    rows = "".join(f"52.0{n},5.0{n},{cell}\n" for n, cell in enumerate(cells))
    (folder / "demand.csv").write_text(f"lat,lon,{header}\n{rows}", "utf-8")
    (folder / "sites.csv").write_text("lat,lon\n52.0,5.0\n52.02,5.02\n", "utf-8")
    return kbcl.read_problem(
        folder / "demand.csv", folder / "sites.csv", demand_options=kbcl.ReadOptions(**options)
    )


@pytest.mark.parametrize(
    ("column", "planning", "people"),
    [
        ("POP20", "schools", "residents"),
        ("Total Population", "schools", "residents"),
        ("pop_5_17", "schools", "pupils"),
        ("pop_517", "schools", "pupils"),
        ("weight", "schools", "pupils"),
        ("students", "fire", "pupils"),
        ("calls_2024", "fire", "calls"),
        ("population", "other", "demand"),
        ("population", "clinic,patients", "patients"),
    ],
)
def test_the_column_of_the_weights_names_the_people(tmp_path, column, planning, people):
    plain = town(tmp_path, column, [30, 50, 20])
    problem = kbcl.with_words(plain, planning)
    assert problem.nouns.people == people
    if "," not in planning:
        assert Question(Draft.of_problem(plain, ""), purpose=planning).nouns == problem.nouns
    kbcl.save_study(tmp_path / "a.kbcl", problem, kbcl.solve(problem, 1))
    assert kbcl.open_study(tmp_path / "a.kbcl").problem.nouns == problem.nouns


@pytest.mark.parametrize(
    ("last", "options", "words"),
    [
        ("2025-12-31", {"incident": "Incident No"}, "calls in 2025"),
        ("2025-03-31", {"incident": "Incident No"}, "calls from 1 January to 31 March 2025"),
        ("2026-01-31", {"incident": "none"}, "dispatches from 1 January 2025 to 31 January 2026"),
        ("2025-12-31", {"incident": "Incident No", "grid": 500}, "calls in 2025"),
    ],
)
def test_counts_from_a_log_name_their_period(tmp_path, last, options, words):
    cells = ["A,2025-01-01", "A,2025-01-01", f"B,{last}", f"C,{last}"]
    problem = kbcl.with_words(town(tmp_path, "Incident No,Date", cells, **options), "fire")
    kbcl.save_study(tmp_path / "a.kbcl", problem, kbcl.solve(problem, 1))
    study = kbcl.open_study(tmp_path / "a.kbcl")
    kbcl.export(tmp_path / "report.html", study.problem, study.front)
    assert f"The figures count the {words}." in (tmp_path / "report.html").read_text("utf-8")
    bars = load_bars(study.problem, study.plan, ["#000000"], None)
    assert words.partition(" ")[2].lower() in bars.lower()
