"""Imports run one way, in the order of docs/architecture.md."""

import ast

from kbcl_core.folders import project_folder

# Each may import only those before it.
ORDER = [
    *("folders", "model", "hosting", "read", "travel", "problems", "samples", "edit", "search"),
    *("analysis", "words", "learn", "compare", "figures", "study", "write", "jobs", "cli"),
    *("__init__", "__main__"),
]


def imports_of(path):
    for node in ast.walk(ast.parse(path.read_text("utf-8"))):
        if isinstance(node, ast.ImportFrom):
            yield from (f"{node.module}.{name.name}".split(".") for name in node.names)
        elif isinstance(node, ast.Import):
            yield from (name.name.split(".") for name in node.names)


def test_the_core_imports_only_what_lies_beneath_and_never_the_app():
    core = project_folder() / "kbcl_core"
    wrong = []
    for path in core.rglob("*.py"):
        allowed = ORDER[: ORDER.index(path.relative_to(core).parts[0].removesuffix(".py")) + 1]
        wrong += [
            (path.name, parts)
            for parts in imports_of(path)
            if parts[0] in ("streamlit", "kbcl_ui")
            or (parts[0] == "kbcl_core" and parts[1] not in allowed)
        ]
    assert not wrong
