import re

import pytest

from kbcl_core.folders import project_folder
from tests.command import run_kbcl

PAGES = sorted([*project_folder().glob("*.md"), *project_folder().glob("docs/*.md")])


def examples(page):
    """Return the commands in `sh` blocks. The browser tests start the app."""
    blocks = re.findall(r"^```sh\n(.*?)^```", page.read_text("utf-8"), re.M | re.S)
    return re.findall(r"^kbcl ((?!app).*)", "".join(blocks).replace("\\\n", ""), re.M)


@pytest.mark.parametrize("page", list(filter(examples, PAGES)), ids=lambda page: page.name)
def test_the_commands_of_a_page_run_in_order_on_the_files_that_it_shows(page, tmp_path):
    text = page.read_text("utf-8")
    for name, content in re.findall(r'^```\w+ title="(.*?)"\n(.*?)^```', text, re.M | re.S):
        (tmp_path / name).write_text(content, "utf-8")
    for example in examples(page):
        done = run_kbcl(example, tmp_path)
        assert done.returncode == 0, done.stderr
        assert done.stdout or "Wrote" in done.stderr


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_links_lead_to_files_and_headings(page):
    for name, anchor in re.findall(r"\]\((?!http)([^)#]*)#?([^)]*)\)", page.read_text("utf-8")):
        target = page.parent / (name or page.name)
        assert target.exists()
        if anchor:
            headings = re.findall(r"^#+ (.*)", target.read_text("utf-8"), re.M)
            assert anchor in [heading.lower().replace(" ", "-") for heading in headings]
