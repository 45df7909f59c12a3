from streamlit.testing.v1 import AppTest

from kbcl_ui.visit import Visit


def settings_page(visit):
    from kbcl_ui.explore.question_panel import _ask_k
    from kbcl_ui.fields import begin_drawing, end_drawing

    begin_drawing(visit)
    _ask_k(visit, "k")
    end_drawing()


def test_k_gets_a_new_widget_when_a_step_changes_it_so_that_no_poll_can_undo_that():
    visit = Visit()
    page = AppTest.from_function(settings_page, args=(visit,), default_timeout=60).run()
    first = page.number_input[0].id
    assert page.number_input[0].set_value(7).run().number_input[0].id == first
    visit.ask(step="add", count=1)
    (renewed,) = page.run().number_input
    assert (renewed.value, renewed.id != first) == (10, True)
    renewed.set_value(8).run()
    assert (visit.question.step, visit.question.count) == ("close", 1)
