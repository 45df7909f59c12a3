"""A progress bar, and Ctrl-C as a request to stop."""

import signal
import threading
from collections.abc import Callable, Iterator
from contextlib import contextmanager

from rich import progress as bars

from kbcl_core.cli.terminal import console, tell
from kbcl_core.model.progress import Progress
from kbcl_core.words.runs import COMPILING, describe_progress


@contextmanager
def stop_on_interrupt() -> Iterator[threading.Event]:
    """Turn the first Ctrl-C into a request to stop. A second one ends the program."""
    interrupted = threading.Event()

    def request_stop(*_: object) -> None:
        interrupted.set()
        signal.signal(signal.SIGINT, signal.SIG_DFL)

    before = signal.signal(signal.SIGINT, request_stop)
    try:
        yield interrupted
    finally:
        signal.signal(signal.SIGINT, before)


@contextmanager
def progress_bar() -> Iterator[Callable[[Progress], None]]:
    screen = console(stderr=True)
    columns = bars.BarColumn(), bars.TaskProgressColumn(), bars.TextColumn("{task.description}")
    with bars.Progress(
        *columns, console=screen, transient=True, disable=not screen.is_terminal
    ) as bar:
        task = bar.add_task("Starting", total=1)

        def show(progress: Progress) -> None:
            if progress.stage == "compiling" and not screen.is_terminal:
                tell(COMPILING)
            bar.update(task, completed=progress.fraction, description=describe_progress(progress))

        yield show
