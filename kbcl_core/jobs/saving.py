"""Saves a large study in another process, since writing its JSON would halt every page."""

from functools import partial

from kbcl_core.edit.draft import Draft
from kbcl_core.jobs.chores import is_small
from kbcl_core.jobs.queue import Queue
from kbcl_core.jobs.work import Work
from kbcl_core.jobs.work_job import WorkJob
from kbcl_core.read.sizes import CELL_BYTES, table_bytes
from kbcl_core.study.shelf import Shelf
from kbcl_core.study.study import Study
from kbcl_core.travel.ways import Travel

SAVING = Queue()  # apart from the searches, so that a long one does not keep work unsaved


def save_study(shelf: Shelf, key: str, study: Study) -> None:
    """Return once it is saved. Raises `InputError` or `OSError` if it cannot be."""
    answers = filter(None, [study.current, study.sweep, *study.runs, *study.pins])
    drafts = {study.question.draft, *(answer.question.draft for answer in answers)}
    size = max(map(_draft_bytes, drafts))
    work = Work("Saving the study", study, {"Writing": partial(shelf.save, key)}, size, memory=0)
    if is_small(work):
        work.do()
        return
    job = WorkJob(work, SAVING)
    job.wait()
    if job.error:
        raise job.error


def _draft_bytes(draft: Draft) -> int:
    layers = (part.layer for part in draft.parts.values())
    travel = table_bytes(draft.travel.table) if isinstance(draft.travel, Travel) else 0
    return travel + sum(CELL_BYTES * len(layer) * (1 + len(layer.columns)) for layer in layers)
