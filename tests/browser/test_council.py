"""From a plan to what the council and the public get."""

from playwright.sync_api import expect

from kbcl_core import export, load_sample, solve, stress_test, with_areas, with_rules
from kbcl_core.study.case import LONGEST
from scripts.driver import PATIENCE

expect.set_options(timeout=PATIENCE)
PIXELS_A_MM = 96 / 25.4


def download(app, button):
    with app.page.expect_download() as file:
        app.press(button)
    return file.value.path().read_text("utf-8")


def test_wards_a_test_and_the_users_words_reach_the_report_and_the_public_page(app):
    page = app.page
    app.open("data")
    app.unfold("Who gains")
    app.settle()  # opening this panel runs the page again
    app.choose("The column that names", "district")
    app.see("They are from 'district'")  # leaving the page any sooner could drop the choice
    app.go_to("Explore")
    app.press("Add")
    app.fill("How many to add", 1)
    app.press("Worst-served group")
    app.press("Run")
    app.see("gains most")
    app.see("The front is complete")
    app.press("Who gains")
    expect(page.locator(".kbcl-groups .gains b").first).to_have_css("width", "10px")
    wards = page.locator(".kbcl-groups td").all_inner_texts()

    app.press("How sure is it?")
    page.get_by_text("near the best under").wait_for(timeout=3 * PATIENCE)
    app.press("Write the report")
    app.fill("Title", "<b>One more</b>")
    app.choose("Options B and C", "Plan ")
    page.keyboard.press("Escape")
    report, public = (download(app, f"Download the {what}") for what in ("report", "public page"))

    page.goto("about:blank")
    page.set_content(report)
    expect(page.locator("h1")).to_have_text("<b>One more</b>")
    expect(page.locator("h3")).to_have_text(["Option A", "Option B", "Today"])
    expect(page.locator(".decision")).to_contain_text("The plan stays near the best")
    assert page.locator(".kbcl-groups td").all_inner_texts() == wards

    page.goto("about:blank")
    page.set_content(public)
    first = page.locator(".answer").inner_text()
    page.locator('[data-plan="2"]').click(force=True)
    expect(page.get_by_label("Plan", exact=True)).not_to_have_value("Option A")
    opened = page.locator(".answer").inner_text().removeprefix("Open ").split(":")[0]
    assert opened not in first
    expect(page.locator('#map [font-weight="700"]')).to_have_text(opened)


def test_the_decision_fits_the_first_page_of_a4_and_of_letter(page, tmp_path):
    problem = with_areas(load_sample("alderford-fire"), "district")
    problem = with_rules(problem, max_closures=3, standard=4)
    front = solve(problem, 9, objectives="f1,f2,f3,uncovered,worst_group", iterations=20)
    stress = stress_test(problem, front.compromise, front, time_limit=0.1)
    words = {name: ("Some words " * most)[:most] for name, most in LONGEST.items()}
    export(tmp_path / "report.html", problem, front, stress=stress, **words)
    page.set_content((tmp_path / "report.html").read_text("utf-8"))
    page.emulate_media(media="print")
    try:
        for width, height in (210, 297), (215.9, 279.4):
            page.set_viewport_size({"width": round((width - 36) * PIXELS_A_MM), "height": 800})
            assert page.locator(".decision").bounding_box()["height"] <= (height - 36) * PIXELS_A_MM
            assert page.evaluate("document.documentElement.scrollWidth <= innerWidth")
            assert page.locator(".kbcl-groups td").first.bounding_box()["width"] > 80
    finally:
        page.emulate_media(media="screen")
