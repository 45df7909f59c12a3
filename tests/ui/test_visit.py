from dataclasses import asdict, fields, replace

import pytest

from kbcl_core import solve
from kbcl_core.edit.draft import Draft
from kbcl_core.edit.points import moved, with_status
from kbcl_core.edit.upload import Upload
from kbcl_core.model.figures import FIGURES
from kbcl_core.model.layer import Layer
from kbcl_core.model.plan import Plan
from kbcl_core.questions.answers import KeptRun
from kbcl_core.questions.fields import restored_fields
from kbcl_core.questions.question import Question
from kbcl_core.questions.ready import sample_question
from kbcl_core.read.source import Source
from kbcl_core.study.opening import study_from
from kbcl_core.study.saving import study_bytes
from kbcl_ui.data.reading import change_reading, read_upload
from kbcl_ui.methods.state import MethodsState
from kbcl_ui.visit import Visit


def show(visit, draft):
    visit.change(draft)
    visit.question = visit.question.in_its_unit()


def keep_a_run(visit, **changes):
    visit.ask(**changes)
    question = visit.question
    front = solve(question.problem, **asdict(question.settings))
    visit.runs.append(KeptRun("Kept", question, question.settings, front))
    return visit.runs[-1]


def is_current(visit):
    return visit.exploration.answers(visit.question)


def reopened(visit):
    other = Visit()
    other.open(study_from(study_bytes(visit.study()), "a.kbcl"))
    return other


def upload(name, text):
    return Upload.of(Source.of({name: text.encode()}))


def test_a_standard_does_not_outlive_its_unit():
    visit = Visit()
    visit.start(sample_question("poland"))
    visit.ask(standard=800, limits={"f1": 900, "f2": 5})
    for sample, standard in ("poland", 800), ("san-francisco", 800), ("paper", None):
        show(visit, Draft.of_sample(sample))
        assert visit.question.problem.standard == standard
    assert visit.question.limits == {"f2": 5}


@pytest.mark.parametrize("sample", ["san-francisco", "san-francisco-roads"])
@pytest.mark.parametrize("change", ["k", "rules", "status", "data"])
def test_a_kept_run_comes_back_with_its_question_also_after_saving(sample, change):
    visit = Visit()
    show(visit, Draft.of_sample(sample))
    run = keep_a_run(visit, k=2, standard=4000, capacity=500_000, aims=("f1", "f2"))
    visit.go_back_to(run)
    if change in ("k", "rules"):
        visit.ask(**({"k": 3} if change == "k" else {"standard": 1, "capacity": 9}))
    elif change == "status":
        show(visit, visit.draft.edited("sites", with_status(run.problem.sites, 0, "excluded")))
    else:
        show(visit, Draft.of_sample("paper"))
    assert not is_current(visit)
    visit = reopened(visit)
    visit.go_back_to(visit.runs[0])
    assert is_current(visit)
    assert is_current(reopened(visit))
    assert sample == "san-francisco" or len(visit.draft.travel.table) == 205 * 16


def test_undoing_an_edit_makes_the_results_current_again():
    visit = Visit()
    show(visit, Draft.of_sample("paper"))
    visit.go_back_to(keep_a_run(visit, k=2))
    show(visit, visit.draft.edited("demand", moved(visit.question.problem.demand, 0, (0, 0))))
    assert not is_current(visit)
    visit.undo()
    assert is_current(visit)


@pytest.mark.parametrize("saved", [False, True])
def test_reading_the_sites_again_keeps_statuses_and_todays_sites(saved):
    visit = Visit()
    show(visit, Draft.blank(geographic=False))
    read_upload(visit, "sites", upload("plots.csv", "x,y,name,owner\n0,0,A,Ann\n5,5,B,Bo\n"))
    show(visit, visit.draft.with_today(Layer.at([(9, 9)], ids=["old"])))
    show(
        visit, visit.draft.edited("sites", with_status(visit.draft.placed["sites"], 1, "required"))
    )
    visit = reopened(visit) if saved else visit
    change_reading(visit, "sites", {"name": "owner"})
    sites = visit.draft.placed["sites"]
    assert (sites.names[:2], sites.required, sites.existing) == (("Ann", "Bo"), {"2"}, {"old"})
    assert not visit.messages["sites note"]
    show(visit, visit.draft.edited("sites", moved(sites, 0, (1, 1))))
    change_reading(visit, "sites", {"name": "name"})
    assert "Undo brings them back" in visit.messages["sites note"]
    again = reopened(visit)
    read_upload(again, "sites", upload("other.csv", "x,y\n3,3\n"))
    assert again.draft.placed["sites"].ids == ("1", "old")


def test_saved_fields_keep_only_what_their_widgets_can_hold():
    saved = {"k": 7, "alpha": 9, "method": "magic", "standard": 4, "seed": "one", "other": 1}
    saved |= {"aims": ["f2"], "limits": {"speed": 3}, "max_closures": -1, "beta": True}
    assert restored_fields(Question, saved) == {"k": 7, "standard": 4.0, "aims": ("f2",)}
    saved = {"racers": ["sopr", "exact"], "race_seeds": 2, "race": 1}
    assert restored_fields(MethodsState, saved) == {"race_seeds": 2}


def test_each_page_gets_its_own_fields_back():
    visit = Visit()
    visit.explore.panel, visit.scenarios.target, visit.learn.three_sites = "Safe bets", 75, ["2"]
    again = reopened(visit)
    assert (again.explore, again.scenarios, again.learn) == (
        visit.explore,
        visit.scenarios,
        visit.learn,
    )


def test_only_limits_on_other_figures_than_the_aims_change_the_search():
    question = replace(Visit().question, limits={"f1": 9, "mean": 5, "cost": 1, "overflow": 0})
    assert question.settings.limits == {"mean": 5}


def test_a_plan_has_a_field_for_each_figure():
    assert FIGURES.keys() <= {each.name for each in fields(Plan)}


@pytest.mark.parametrize("way", ["blank sheet", "other unit", "few sites", "kept run"])
def test_undo_brings_back_the_question_that_other_data_had_reset(way):
    visit = Visit()
    show(visit, Draft.of_sample("paper"))
    other = keep_a_run(visit, k=2)
    show(visit, Draft.of_sample("san-francisco"))
    visit.go_back_to(keep_a_run(visit, k=3, standard=4000, aims=("uncovered",)))
    if way == "blank sheet":
        visit.change(Draft.blank(geographic=False), reframe=True)
        visit.ask(k=1, standard=None, aims=("f1",))
    elif way == "other unit":
        show(visit, Draft.of_sample("paper"))
    elif way == "few sites":
        read_upload(visit, "sites", upload("one.csv", "lat,lon\n37.75,-122.44\n"))
    else:
        visit.go_back_to(other)
    assert (visit.question.k, visit.question.standard) != (3, 4000)
    visit.undo()
    question = visit.question.in_its_unit()
    assert (question.k, question.standard, question.aims) == (3, 4000, ("uncovered",))


def test_undoing_an_edit_leaves_later_settings_alone():
    visit = Visit()
    show(visit, Draft.of_sample("paper"))
    show(visit, visit.draft.edited("demand", moved(visit.question.problem.demand, 0, (0, 0))))
    visit.ask(k=2)
    visit.undo()
    assert visit.question.k == 2


def test_colours_and_own_words_outlive_a_restart_and_new_words_keep_the_results():
    visit = Visit()
    visit.start(sample_question("paper"))
    visit.go_back_to(keep_a_run(visit, k=2))
    visit.explore.colours = {"1 0": 7}
    visit.ask(site_noun="clinic", people_noun="patients")
    again = reopened(visit)
    assert is_current(again)
    assert again.exploration.problem.nouns.count(2) == "2 clinics"
    assert again.explore.colours == {"1 0": 7}


def test_a_study_names_the_plan_that_is_shown_within_the_limits():
    visit = Visit()
    visit.start(sample_question("paper"))
    run = keep_a_run(visit, k=3, aims=("f1", "f2", "f3"))
    visit.go_back_to(run)
    assert visit.study().picked is None
    visit.ask(limits={"f1": 4})
    assert visit.study().picked == run.front.best("f1") != run.front.compromise
