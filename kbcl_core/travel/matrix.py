"""Distances that are given as a table."""

import numpy as np
from numpy.typing import ArrayLike

from kbcl_core.model.arrays import Floats, Ints, frozen_floats
from kbcl_core.model.errors import InputError
from kbcl_core.model.layer import LARGEST_NUMBER


class MatrixDistances:
    """A row for each demand point and a column for each site."""

    unit = ""

    def __init__(self, matrix: ArrayLike) -> None:
        self._matrix = frozen_floats(matrix, "distances")
        self.shape = self._matrix.shape
        if len(self.shape) != 2:
            raise InputError(
                f"The distances have the shape {self.shape}. "
                "Give a row for each demand point and a column for each site."
            )
        valid = (self._matrix >= 0) & (self._matrix < LARGEST_NUMBER)
        if not valid.all():
            point, site = np.unravel_index(valid.argmin(), self.shape)
            raise InputError(
                f"The distance in row {point + 1}, column {site + 1} is "
                f"{self._matrix[point, site]:g}. Give finite distances of 0 or more."
            )

    def between(self, points: Ints, sites: Ints) -> Floats:
        return self._matrix[points, sites]

    def upper_bound(self) -> float:
        return float(self._matrix.max())
