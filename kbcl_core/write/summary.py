"""Sentences about a run, which the app and the command line share."""

from kbcl_core.model.front import Front
from kbcl_core.model.progress import Progress
from kbcl_core.model.units import counted

COMPILING = "Compiling the search for this computer. That happens once, and takes under a minute."


def describe_progress(progress: Progress) -> str:
    if progress.stage == "searching":
        return f"Searching: {counted(len(progress.front), 'plan')} so far"
    return COMPILING if progress.stage == "compiling" else "Preparing the distances"


def describe_front(front: Front) -> str:
    plans = counted(len(front), "plan")
    if front.complete:
        return f"{plans}. The front is complete: every possible plan was tried."
    return f"{plans} after {front.seconds:.1f} s of search. A longer search may find better ones."
