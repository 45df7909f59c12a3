from kbcl_core.edit.draft import Draft
from kbcl_ui.form import FORM_DEFAULTS, as_default, restored_form
from kbcl_ui.visit import Visit


def test_a_standard_does_not_outlive_its_unit():
    visit = Visit()
    visit.form["standard"] = 800
    assert visit.problem.standard == 800
    visit.change(Draft.of_sample("san-francisco"))
    assert visit.problem.standard == 800
    visit.change(Draft.of_sample("paper"))
    assert visit.problem.standard is None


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
