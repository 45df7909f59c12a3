"""The files that --out names."""

import secrets
from pathlib import Path
from typing import Any

from kbcl_core.cli.terminal import tell
from kbcl_core.model.errors import InputError
from kbcl_core.model.plan import Plan
from kbcl_core.model.problem import Problem
from kbcl_core.questions.answers import KeptRun
from kbcl_core.write.export import ending_of
from kbcl_core.write.files import STUDY, files_of, write_files


def check_output(
    out: Path, inputs: list[Path], problem: Problem, *, is_public: bool = False
) -> None:
    """Refuse before the search, not after it."""
    ending_of(out, problem, is_public=is_public, more=[STUDY])
    check_writable(out, inputs)


def check_writable(out: Path, inputs: list[Path]) -> None:
    if set(map(Path.resolve, files_of(out).values())) & set(map(Path.resolve, inputs)):
        raise InputError(f"--out {out} would overwrite the data. Choose another name.")
    for path in files_of(out).values():
        try:
            _rehearse(path)
        except OSError as error:
            raise InputError(
                f"{path} cannot be written: {error.strerror}. "
                "Close it if another program has it open, or change --out."
            ) from None


def write_output(out: Path, run: KeptRun, plan: Plan, **choices: Any) -> None:
    """`choices` are those of `write_files`."""
    write_files(out, run, plan, **choices)
    for path in files_of(out).values():
        tell(f"Wrote {path}")


def _rehearse(path: Path) -> None:
    """Try what writing needs, and change nothing. On Windows, permissions do not tell."""
    if not path.parent.is_dir():
        raise InputError(f"The folder {path.parent} does not exist. Create it, or change --out.")
    if path.is_dir():
        raise InputError(f"{path} is a folder. Change --out to name a file.")
    if path.is_file():
        path.open("r+b").close()  # fails if it is read-only, or open in Excel
    # Writing begins with a neighbour that is named like this one.
    neighbour = path.with_name(f"{path.name}.{secrets.token_hex(4)}.part")
    neighbour.touch(exist_ok=False)
    neighbour.unlink()
