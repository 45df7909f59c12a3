"""Distances that are given as a table."""

import numpy as np
from numpy.typing import ArrayLike

from kbcl_core.model.arrays import Floats, Ints, frozen_floats
from kbcl_core.model.errors import InputError
from kbcl_core.model.layer import LARGEST_NUMBER


class MatrixDistances:
    """A row for each demand point and a column for each site. Infinity means no way at all."""

    is_straight = False

    def __init__(self, matrix: ArrayLike, unit: str = "") -> None:
        self.matrix, self.unit = frozen_floats(matrix, "distances"), unit
        self.shape = self.matrix.shape
        if len(self.shape) != 2:
            raise InputError(
                f"The distances have the shape {self.shape}. "
                "Give a row for each demand point and a column for each site."
            )
        valid = (self.matrix >= 0) & ((self.matrix < LARGEST_NUMBER) | (self.matrix == np.inf))
        if not valid.all():
            point, site = np.unravel_index(valid.argmin(), self.shape)
            raise InputError(
                f"The distance in row {point + 1}, column {site + 1} is "
                f"{self.matrix[point, site]:g}. Give 0 or more, or infinity for no way."
            )
        is_finite = np.isfinite(self.matrix)
        self._longest = float(self.matrix.max(where=is_finite, initial=0))
        self.unreachable = np.inf if is_finite.all() else 4 * self._longest + 1

    def between(self, points: Ints, sites: Ints) -> Floats:
        distances: Floats = np.minimum(self.matrix[points, sites], self.unreachable)
        return distances

    def upper_bound(self) -> float:
        return self._longest if self.unreachable == np.inf else self.unreachable
