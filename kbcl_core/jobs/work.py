"""A piece of work that can be done here, or handed to another process."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass
from typing import Any

from kbcl_core.model.errors import InputError

MEMORY_PER_BYTE = 12  # of text, while it is read
SMALLER_FILE = "Export only the area and the columns that you need"
# In another process, the user sees these before and after the steps.
FIRST_STAGE, LAST_STAGE = "Starting", "Taking it in"


class UnfinishedError(InputError):
    """The work did not come to its end, through no fault in the data."""


class StoppedError(UnfinishedError):
    """The user stopped it, or other work took its place."""


@dataclass(frozen=True)
class Work:
    """Each step takes what the one before it gave, and the first takes `start`. All must pickle."""

    title: str  # such as "Reading homes.csv"
    start: object
    steps: Mapping[str, Callable[[Any], object]]  # by the words that the user sees meanwhile
    size: float  # how long it takes, as the bytes of text that could be read in that time
    memory: float | None = None  # in bytes; by default, what reading that much text would need
    remedy: str = SMALLER_FILE  # for a lack of memory

    @property
    def memory_needed(self) -> float:
        return MEMORY_PER_BYTE * self.size if self.memory is None else self.memory

    def do(self, tell: Callable[[str], None] = lambda _: None) -> Any:
        value = self.start
        for stage, step in self.steps.items():
            tell(stage)
            value = step(value)
        return value
