import subprocess
import sys
import time
from urllib.parse import parse_qs, urlparse

import psutil
import pytest
from playwright.sync_api import expect

from kbcl_core.study.opening import study_from
from kbcl_ui.visitors import shelf
from scripts.browser import server
from scripts.driver import App


def eventually(look):
    for _ in range(900):
        if found := look():
            return found
        time.sleep(0.1)
    pytest.fail("It never happened.")


def saved_study(page):
    return shelf().open(f" {parse_qs(urlparse(page.url).query)['visit'][0]}")


def start_a_long_run(app):
    app.open()
    app.press("Afresh")
    app.fill("(k)", 7)
    app.fill_more("Seconds", 600)
    app.press("Run")
    app.see("Suggested")
    eventually(lambda: (study := saved_study(app.page)) and study.current and study.current.front)


def have_ended(processes):
    return not any(
        each.is_running() and each.status() != psutil.STATUS_ZOMBIE for each in processes
    )


def test_a_killed_server_leaves_no_search_and_gives_the_study_back(page, monkeypatch):
    with server() as (address, pid):
        start_a_long_run(App(page, address))
        children, link = psutil.Process(pid).children(), urlparse(page.url).query
    front = saved_study(page).current.front
    page.goto("about:blank")
    assert children
    eventually(lambda: have_ended(children))

    monkeypatch.setenv("KBCL_ABANDONED_SECONDS", "1")
    with server() as (address, pid):
        app = App(page, address)
        page.goto(f"{address}/?{link}")
        app.see(f"of {len(front)}")
        expect(page.get_by_label("(k)")).to_have_value("7")
        app.see("when the search was interrupted")
        app.press("Go on")
        app.see("Searching:")
        children = psutil.Process(pid).children()
        page.goto("about:blank")
        eventually(lambda: have_ended(children))  # since it was abandoned


def test_a_study_from_the_command_line_opens_exports_and_is_deleted(app, tmp_path):
    solve = "solve --sample san-francisco-roads --require Store_3 --standard 4km --out a.kbcl"
    subprocess.run([sys.executable, "-m", "kbcl_core", *solve.split()], cwd=tmp_path, check=True)
    (tmp_path / "cut.kbcl").write_bytes((tmp_path / "a.kbcl").read_bytes()[:900])
    app.open("scenarios")
    app.press("Save and export")
    for name, answer in ("a.kbcl", "The study is open"), ("cut.kbcl", "cut.kbcl is damaged"):
        app.page.locator("input[type=file]").set_input_files(tmp_path / name)
        app.see(answer)
        app.settle()
    downloads = []
    for label in "Download the study", "Report, to read and print":
        with app.page.expect_download() as download:
            app.press(label)
        downloads.append(download.value.path().read_bytes())
    original = study_from((tmp_path / "a.kbcl").read_bytes(), "")
    assert study_from(downloads[0], "").current.front == original.current.front
    assert b"Must be open: Site 3" in downloads[1]
    app.go_to("Explore")
    app.see("The front is complete")
    app.see("Within 4 km")

    app.go_to("Scenarios")
    eventually(lambda: saved_study(app.page))
    address = app.page.url
    app.press("Delete this study")
    app.press("Delete it now")
    app.see("press Keep this run")
    app.page.goto(address)
    app.see("has expired or was deleted")
    assert app.page.url != address


def test_a_new_visit_offers_the_last_study_until_it_is_deleted(app):
    link = app.page.get_by_role("link", name="Go on with your last study")
    app.open("data")
    app.press("Draw on a plane")
    app.open("scenarios")
    link.click()
    app.go_to("Data")
    app.see("First the demand")
    expect(link).to_have_count(0)
    app.go_to("Scenarios")
    for button in "Save and export", "Delete this study", "Delete it now":
        app.press(button)
    app.page.wait_for_function("!localStorage.getItem('kbcl last study')")
