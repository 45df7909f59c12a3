"""Names for the array types in use."""

from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

from kbcl_core.model.errors import InputError

Floats = NDArray[np.float64]
Ints = NDArray[Any]  # of any width: the search picks each to suit its range
Flags = NDArray[np.bool_]


def frozen_floats(values: ArrayLike, what: str) -> Floats:
    """Return a read-only copy, so that nobody can change what has been validated."""
    try:
        array = np.array(values, dtype=np.float64)
    except (TypeError, ValueError) as error:
        raise InputError(f"The {what} must be numbers in rows of equal length: {error}.") from None
    array.flags.writeable = False
    return array
