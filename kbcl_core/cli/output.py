"""The files that --out names."""

from pathlib import Path

from kbcl_core.cli.terminal import tell
from kbcl_core.model.errors import InputError
from kbcl_core.model.kept import KeptRun
from kbcl_core.model.plan import Plan
from kbcl_core.model.problem import Problem
from kbcl_core.study.disk import write_atomically
from kbcl_core.study.saving import study_bytes
from kbcl_core.study.study import Study
from kbcl_core.write.export import BESIDE_CSV, FORMATS, NEED_PLACES, export

STUDY = ".kbcl"


def check_output(out: Path, inputs: list[Path], problem: Problem) -> None:
    """Refuse before the search, not after it."""
    suffix = out.suffix.lower()
    if suffix not in (*FORMATS, STUDY):
        raise InputError(
            f"--out {out} has no known format. End it in {', '.join([STUDY, *FORMATS])}."
        )
    if not out.parent.is_dir():
        raise InputError(f"The folder {out.parent} does not exist. Create it, or change --out.")
    if out.is_dir():
        raise InputError(f"--out {out} is a folder. Name a file.")
    if set(map(Path.resolve, _files(out).values())) & set(map(Path.resolve, inputs)):
        raise InputError(f"--out {out} would overwrite the data. Choose another name.")
    if problem.demand.xy is None and suffix in (*NEED_PLACES, STUDY):
        raise InputError(f"This data has no coordinates, which {suffix} needs. Use .csv or .xlsx.")


def write_output(out: Path, run: KeptRun, plan: Plan) -> None:
    for ending, path in _files(out).items():
        data = study_bytes(Study.of_run(run)) if ending == STUDY else export(run, plan, ending)
        write_atomically(path, data)
        tell(f"Wrote {path}")


def _files(out: Path) -> dict[str, Path]:
    """Return the paths to write, by their endings. Only CSV takes more than one."""
    suffix = out.suffix.lower()
    others = BESIDE_CSV if suffix == ".csv" else ()
    return {suffix: out, **{ending: out.with_name(out.stem + ending) for ending in others}}
