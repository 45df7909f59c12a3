"""One visitor's work in the background, each piece with what to do when it ends."""

import threading
from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

from kbcl_core.hosting import hosting
from kbcl_core.jobs.work import StoppedError, UnfinishedError, Work
from kbcl_core.jobs.work_job import WorkJob
from kbcl_core.model.errors import InputError


def pass_on(error: InputError) -> None:
    raise error


@dataclass(frozen=True, eq=False)
class Chore:
    job: WorkJob
    finish: Callable[[Any], object]
    fail: Callable[[InputError], None]


class Chores:
    """Each topic has one chore at most. Two tabs may share a visit, and so call at once."""

    def __init__(self) -> None:
        self.by_topic: dict[str, Chore] = {}
        self.faults: dict[str, str] = {}  # by topic, until the user has seen them
        self._lock = threading.Lock()  # guards changes of `by_topic`

    def do(
        self,
        topic: str,
        work: Work,
        finish: Callable[[Any], object],
        fail: Callable[[InputError], None] = pass_on,
    ) -> None:
        """Start the work in place of any other on its topic.

        Small work is done here and now, since starting a process takes a second.
        """
        self.drop(topic)
        if is_small(work):
            try:
                result = work.do()
            except InputError as error:
                fail(error)
            else:
                finish(result)
            return
        try:
            self._replace(topic, Chore(WorkJob(work), finish, fail))
        except UnfinishedError as error:
            self._settle(topic, fail, error)

    def collect(self) -> None:
        """Hand the outcome of each chore that has ended to its `finish` or its `fail`."""
        for topic, chore in self.all():
            if (job := chore.job).has_ended and self._claim(topic, chore):
                if job.error:
                    self._settle(topic, chore.fail, job.error)
                else:
                    self._settle(topic, chore.finish, job.result)

    def all(self) -> list[tuple[str, Chore]]:
        """Return a copy, since another tab may add one meanwhile."""
        return list(self.by_topic.copy().items())

    def is_working(self) -> bool:
        return any(chore.job.running for _, chore in self.all())

    def stop(self) -> None:
        for _, chore in self.all():
            chore.job.stop()

    def drop(self, topic: str) -> None:
        self.faults.pop(topic, None)
        self._replace(topic, None)

    def _replace(self, topic: str, chore: Chore | None) -> None:
        with self._lock:
            earlier = self.by_topic.pop(topic, None)
            if chore:
                self.by_topic[topic] = chore
        if earlier:
            earlier.job.stop()

    def _claim(self, topic: str, chore: Chore) -> bool:
        """Take the chore off the list, unless it is no longer the one on its topic.

        Another tab may have claimed it, or an earlier result may have started work in its place.
        """
        with self._lock:
            if self.by_topic.get(topic) is not chore:
                return False
            del self.by_topic[topic]
            return True

    def _settle(self, topic: str, handle: Callable[[Any], object], value: object) -> None:
        """Keep what `handle` refuses for the page to show. A stop needs no message."""
        try:
            handle(value)
        except StoppedError:
            pass
        except InputError as error:
            self.faults[topic] = str(error)


def is_small(work: Work) -> bool:
    return work.size <= hosting().small_bytes
