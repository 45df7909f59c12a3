from dataclasses import asdict

import pytest

from kbcl_core import solve
from kbcl_core.edit.draft import Draft
from kbcl_core.edit.points import moved, with_status
from kbcl_core.model.kept import KeptRun
from kbcl_core.model.layer import Layer
from kbcl_core.read.source import Source
from kbcl_core.study.opening import open_study
from kbcl_core.study.saving import study_bytes
from kbcl_ui.data.reading import change_reading, read_upload
from kbcl_ui.form import FORM_DEFAULTS, as_default, restored_form
from kbcl_ui.visit import Upload, Visit


def show(visit, draft):
    visit.change(draft)
    visit.work_out_distances()


def keep_a_run(visit, **form):
    visit.form.update(form)
    front = solve(visit.problem, **asdict(visit.settings()))
    visit.runs.append(KeptRun("Kept", visit.problem, visit.settings(), front))
    return visit.runs[-1]


def is_current(visit):
    return visit.exploration.answers(visit.problem, visit.settings())


def reopened(visit):
    other = Visit()
    other.open(open_study(study_bytes(visit.study()), "a.kbcl"))
    other.work_out_distances()
    return other


def test_a_standard_does_not_outlive_its_unit():
    visit = Visit()
    visit.form["standard"] = 800
    for sample, standard in ("poland", 800), ("san-francisco", 800), ("paper", None):
        show(visit, Draft.of_sample(sample))
        assert visit.problem.standard == standard


@pytest.mark.parametrize("sample", ["san-francisco", "san-francisco-roads"])
@pytest.mark.parametrize("change", ["k", "rules", "status", "data"])
def test_a_kept_run_comes_back_with_its_question_also_after_saving(sample, change):
    visit = Visit()
    show(visit, Draft.of_sample(sample))
    run = keep_a_run(visit, k=2, standard=4000, capacity=500_000, f3=False)
    visit.explore(run)
    if change in ("k", "rules"):
        visit.form.update({"k": 3} if change == "k" else {"standard": 1, "capacity": 9})
    elif change == "status":
        show(visit, visit.draft.edited("sites", with_status(run.problem.sites, 0, "excluded")))
    else:
        show(visit, Draft.of_sample("paper"))
    assert not is_current(visit)
    visit = reopened(visit)
    travel = visit.draft.travel
    visit.explore(visit.runs[0])
    visit.work_out_distances()
    assert is_current(visit)
    assert is_current(reopened(visit))
    assert change == "data" or visit.draft.travel is travel


def test_undoing_an_edit_makes_the_results_current_again():
    visit = Visit()
    show(visit, Draft.of_sample("paper"))
    visit.explore(keep_a_run(visit, k=2))
    show(visit, visit.draft.edited("demand", moved(visit.problem.demand, 0, (0, 0))))
    assert not is_current(visit)
    visit.undo()
    assert is_current(visit)


def test_reading_the_sites_again_keeps_statuses_and_todays_sites():
    visit = Visit()
    show(visit, Draft.blank(geographic=False))
    file = Source.of({"plots.csv": b"x,y,name,owner\n0,0,A,Ann\n5,5,B,Bo\n"})
    read_upload(visit, "sites", Upload(file))
    show(visit, visit.draft.with_today(Layer.at([(9, 9)], ids=["old"])))
    show(
        visit, visit.draft.edited("sites", with_status(visit.draft.placed["sites"], 1, "required"))
    )
    change_reading(visit, "sites", {"name": "owner"})
    sites = visit.draft.placed["sites"]
    assert (sites.names[:2], sites.required, sites.existing) == (("Ann", "Bo"), {"2"}, {"old"})
    assert not visit.messages["sites note"]
    show(visit, visit.draft.edited("sites", moved(sites, 0, (1, 1))))
    change_reading(visit, "sites", {"name": "name"})
    assert "Undo brings them back" in visit.messages["sites note"]
    again = reopened(visit)
    read_upload(again, "sites", Upload(Source.of({"other.csv": b"x,y\n3,3\n"})))
    assert again.draft.placed["sites"].ids == ("1", "old")


def test_a_saved_form_keeps_only_what_its_widgets_can_hold():
    saved = {"k": 7, "alpha": 9, "method": "magic", "standard": 4.5, "seed": "one", "other": 1}
    assert restored_form(saved) == FORM_DEFAULTS | {"k": 7, "standard": 4.5}


def test_a_widgets_default_is_its_value_so_a_missed_message_changes_nothing():
    values = {"k": 7, "alpha": 1, "method": "sopr", "panel": "Safe bets", "standard": 3}
    assert [as_default(*pair) for pair in values.items()] == [
        {"value": 7},
        {"value": 1.0},
        {"index": 2},
        {"default": "Safe bets"},
        {},
    ]


@pytest.mark.parametrize("way", ["blank sheet", "other unit", "few sites", "kept run"])
def test_undo_brings_back_the_question_that_other_data_had_reset(way):
    visit = Visit()
    show(visit, Draft.of_sample("paper"))
    other = keep_a_run(visit, k=2)
    show(visit, Draft.of_sample("san-francisco"))
    visit.explore(keep_a_run(visit, k=3, standard=4000, uncovered=True))
    if way == "blank sheet":
        visit.change(Draft.blank(geographic=False), reframe=True)
        visit.form.update(k=1, standard=None, uncovered=False)
    elif way == "other unit":
        visit.change(Draft.of_sample("paper"))
    elif way == "few sites":
        read_upload(visit, "sites", Upload(Source.of({"one.csv": b"lat,lon\n37.75,-122.44\n"})))
    else:
        visit.explore(other)
    visit.work_out_distances()
    assert (visit.form["k"], visit.form["standard"]) != (3, 4000)
    visit.undo()
    visit.work_out_distances()
    assert [visit.form[name] for name in ("k", "standard", "uncovered")] == [3, 4000, True]


def test_undoing_an_edit_leaves_later_settings_alone():
    visit = Visit()
    show(visit, Draft.of_sample("paper"))
    show(visit, visit.draft.edited("demand", moved(visit.problem.demand, 0, (0, 0))))
    visit.form["k"] = 2
    visit.undo()
    assert visit.form["k"] == 2
