"""Imports run one way: in the order of docs/architecture.md, and never in a circle."""

import ast
import re
from graphlib import TopologicalSorter

from kbcl_core.folders import project_folder

ROOT = project_folder()
MODULES = {
    ".".join(path.relative_to(ROOT).with_suffix("").parts): path
    for package in ("kbcl_core", "kbcl_ui")
    for path in (ROOT / package).rglob("*.py")
}


def imports_of(module):
    for node in ast.walk(ast.parse(MODULES[module].read_text("utf-8"))):
        if isinstance(node, ast.ImportFrom):
            yield node.module
            yield from (f"{node.module}.{name.name}" for name in node.names)
        elif isinstance(node, ast.Import):
            yield from (name.name for name in node.names)


def test_the_core_imports_only_what_is_listed_before_it_and_never_the_app():
    table = (ROOT / "docs" / "architecture.md").read_text("utf-8")
    order = [*re.findall(r"^\| `kbcl_core/(\w+)", table, re.M), "__init__", "__main__"]

    def rank(module):
        package, _, rest = module.partition(".")
        if package in ("streamlit", "kbcl_ui"):
            return len(order)
        return order.index(rest.split(".")[0]) if package == "kbcl_core" and rest else -1

    core = [module for module in MODULES if module.startswith("kbcl_core")]
    assert not [
        (one, other) for one in core for other in imports_of(one) if rank(other) > rank(one)
    ]


def test_no_modules_import_each_other_in_a_circle():
    graph = {module: MODULES.keys() & set(imports_of(module)) for module in MODULES}
    assert set(TopologicalSorter(graph).static_order()) == MODULES.keys()
