"""The one error that users are meant to see."""

from collections.abc import Iterator, Mapping, Sequence
from contextlib import contextmanager
from typing import Any, Literal, NamedTuple

Role = Literal["demand", "sites"]
OUT_OF_MEMORY = "The computer ran out of memory. Use fewer points or fewer sites."


class Fix(NamedTuple):
    """A remedy that the app offers as one click: changes to how a layer is read."""

    label: str
    changes: Mapping[str, Any]
    role: Role | None = None  # None for the layer that was being read


class InputError(ValueError):
    """Data or a setting cannot be used. The message names the value, the cause and the remedy."""

    def __init__(self, message: str, *fixes: Fix) -> None:
        super().__init__(message)
        self.fixes = fixes


class Faults:
    """Gathers refusals, so that the user learns of them all at once."""

    def __init__(self) -> None:
        self._errors: list[InputError] = []

    def add(self, message: str, *fixes: Fix) -> None:
        self._errors.append(InputError(message, *fixes))

    @contextmanager
    def catching(self) -> Iterator[None]:
        try:
            yield
        except InputError as error:
            self._errors.append(error)

    def refuse(self) -> None:
        if self._errors:
            fixes = [fix for error in self._errors for fix in error.fixes]
            raise InputError("\n".join(dict.fromkeys(map(str, self._errors))), *fixes)


def refuse(faults: Sequence[str]) -> None:
    """Raise all the faults together, one to a line, if there are any."""
    if faults:
        raise InputError("\n".join(faults))


@contextmanager
def blaming(name: str) -> Iterator[None]:
    """Start each line of a refusal with the name of what was being read."""
    try:
        yield
    except InputError as error:
        lines = (f"{name}: {line}" for line in str(error).split("\n"))
        raise InputError("\n".join(lines), *error.fixes) from None
