"""The one error that users are meant to see."""

from collections.abc import Sequence

OUT_OF_MEMORY = "The computer ran out of memory. Use fewer points or fewer sites."


class InputError(ValueError):
    """Data or a setting cannot be used. The message names the value, the cause and the remedy."""


def refuse(faults: Sequence[str]) -> None:
    """Raise all the faults together, one to a line, if there are any."""
    if faults:
        raise InputError("\n".join(faults))


def listing(items: Sequence[object], most: int = 8) -> str:
    """Join items for a message, and count those that would make it too long."""
    shown = ", ".join(str(item) for item in items[:most])
    return shown if len(items) <= most else f"{shown} and {len(items) - most:,} more"
