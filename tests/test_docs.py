import re
import subprocess
import sys

import pytest

from kbcl_core.folders import project_folder

PAGES = [project_folder() / "README.md", *sorted((project_folder() / "docs").glob("*.md"))]
EXAMPLES = {
    line
    for page in PAGES
    for line in re.findall(r"^kbcl (\w+ --sample .*)", page.read_text("utf-8"), re.M)
}


@pytest.mark.parametrize("example", sorted(EXAMPLES))
def test_the_examples_on_samples_run(example, tmp_path):
    command = [sys.executable, "-m", "kbcl_core", *example.split()]
    assert subprocess.run(command, cwd=tmp_path, capture_output=True, check=True).stdout


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_links_lead_to_files_and_headings(page):
    for name, anchor in re.findall(r"\]\((?!http)([^)#]+)#?([^)]*)\)", page.read_text("utf-8")):
        assert (page.parent / name).exists()
        if anchor:
            headings = re.findall(r"^#+ (.*)", (page.parent / name).read_text("utf-8"), re.M)
            assert anchor in [heading.lower().replace(" ", "-") for heading in headings]
