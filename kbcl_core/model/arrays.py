"""Names for the array types in use, and ways to prepare arrays."""

from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

from kbcl_core.model.errors import InputError

Floats = NDArray[np.float64]
Ints = NDArray[Any]  # of any width: the search picks each to suit its range
Flags = NDArray[np.bool_]

MOST_DECIMALS = 9


def frozen_floats(values: ArrayLike, what: str) -> Floats:
    """Return a read-only copy, so that nobody can change what has been validated."""
    try:
        array = np.array(values, dtype=np.float64)
    except (TypeError, ValueError) as error:
        raise InputError(f"The {what} must be numbers in rows of equal length: {error}.") from None
    array.flags.writeable = False
    return array


def as_whole_numbers(values: Floats) -> tuple[Floats, float]:
    """Scale short decimals by a power of ten, since sums of whole numbers carry no noise.

    Return the new values and the scale. Any other values come back as they are, with the scale 1.
    """
    for decimals in range(MOST_DECIMALS + 1):
        scale = 10.0**decimals
        whole = np.rint(values * scale)
        if (whole / scale == values).all():
            return whole, scale
    return values, 1.0
