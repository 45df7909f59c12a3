"""A piece of `Work` in another process, which takes its turn in the queue."""

import pickle
import subprocess
import tempfile
import threading
import time
from contextlib import suppress
from typing import IO, Any, cast

from kbcl_core.hosting import hosting
from kbcl_core.jobs.lending import lend, take_back
from kbcl_core.jobs.queue import QUEUE, Queue
from kbcl_core.jobs.work import FIRST_STAGE, LAST_STAGE, StoppedError, UnfinishedError, Work
from kbcl_core.model.errors import InputError
from kbcl_core.processes.memory import memory_of
from kbcl_core.processes.starting import start_module

CHILD = "kbcl_core.jobs.work_child"
CHILD_BYTES = 150e6  # before it has done anything
LOOK_SECONDS = 0.1


class WorkJob:
    """Once it has ended, it has a `result`, unless it has an `error`. A stop voids a result."""

    def __init__(self, work: Work, queue: Queue = QUEUE) -> None:
        """Raises `UnfinishedError` if the work cannot fit in the memory."""
        self.work, self.stage = work, FIRST_STAGE
        self.result: Any = None
        self.error: InputError | None = None
        if (memory := CHILD_BYTES + work.memory_needed) > hosting().memory:
            raise self._too_large(f"would take about {memory / 1e9:.2g} GB of memory")
        self._asked = time.monotonic()
        self._ending = threading.Event()
        self._queue, self._ticket = queue, queue.join(memory)
        self._thread = threading.Thread(target=self._run, daemon=True)
        self._thread.start()

    @property
    def running(self) -> bool:
        return self._thread.is_alive()

    @property
    def has_ended(self) -> bool:
        """Is its outcome known? Its process may need another moment to go."""
        return self._ending.is_set()

    @property
    def place(self) -> int:
        """In the queue, or 0 once it is under way."""
        return self._queue.place(self._ticket)

    @property
    def fraction(self) -> float:
        """The share of its stages that are over."""
        stages = [FIRST_STAGE, *self.work.steps, LAST_STAGE]
        return stages.index(self.stage) / len(stages)

    @property
    def seconds(self) -> float:
        return time.monotonic() - self._asked

    def stop(self) -> None:
        self._fail(StoppedError(f"{self.work.title} was stopped."))
        if self.place:
            self._queue.leave(self._ticket)

    def wait(self, seconds: float | None = None) -> None:
        self._thread.join(seconds)

    def _fail(self, error: InputError) -> None:
        self.error = self.error or error  # the first cause is the true one
        self._ending.set()

    def _run(self) -> None:
        try:
            if self._queue.wait(self._ticket):
                # A process that is killed cannot clear its own scratch files away.
                with tempfile.TemporaryDirectory("", "kbcl-", ignore_cleanup_errors=True) as folder:
                    self._supervise(start_module(CHILD), folder)
        except OSError as error:
            cause = f"{self.work.title} could not be started: {error.strerror}. Try again later."
            self._fail(UnfinishedError(cause))
        finally:
            self._queue.leave(self._ticket)

    def _supervise(self, process: subprocess.Popen[bytes], folder: str) -> None:
        """Watch the process's memory until the outcome is known, and then end it."""
        talk = threading.Thread(target=self._talk, args=(process, folder), daemon=True)
        talk.start()
        while not self._ending.wait(LOOK_SECONDS):
            used = memory_of(process)
            self._ticket.memory = max(self._ticket.memory, used)  # so that others wait for it
            if used > hosting().memory:
                self._fail(self._too_large(f"was ended at {used / 1e9:.2g} GB of memory"))
        process.kill()
        talk.join()
        with suppress(OSError), process:  # which closes its pipes, and waits for it
            pass

    def _talk(self, process: subprocess.Popen[bytes], folder: str) -> None:
        """Send the work, and read reports until one is the outcome. Both may block for long."""
        kind, value = "stage", cast(Any, self.stage)
        try:
            with suppress(OSError, EOFError, pickle.UnpicklingError):  # it has died
                lent = lend((self.work, folder), cast(IO[bytes], process.stdin))
                while kind == "stage":
                    self.stage = value
                    kind, value = take_back(lent, cast(IO[bytes], process.stdout))
        finally:
            if kind == "result":
                self.result = value
                self._ending.set()
            else:
                self._fail(value if isinstance(value, InputError) else self._broken())

    def _broken(self) -> UnfinishedError:
        return UnfinishedError(
            f"{self.work.title} ended unexpectedly. The computer may have run out of memory. "
            f"{self.work.remedy}, and try again."
        )

    def _too_large(self, what: str) -> UnfinishedError:
        return UnfinishedError(
            f"{self.work.title} {what}, but this server allows {hosting().memory / 1e9:.2g} GB. "
            f"{self.work.remedy}, or have KBCL_MEMORY_GB raised."
        )
