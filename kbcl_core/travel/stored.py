"""A graph of streets as plain arrays, and back. What is read is not trusted."""

from collections.abc import Mapping

import numpy as np

from kbcl_core.model.arrays import Floats, Ints
from kbcl_core.model.layer import LARGEST_NUMBER
from kbcl_core.model.size_limits import MOST_JUNCTION_PAIRS
from kbcl_core.travel.along import StreetDistances, StreetGraph


def streets_from(arrays: Mapping[str, Floats], unit: str) -> StreetDistances:
    """Take an array for each field of `StreetGraph`. Raise `ValueError` if they make none."""
    tips, costs, portals, offsets, site_nodes, site_legs = map(
        arrays.__getitem__, StreetGraph._fields
    )
    _require(costs.ndim == 1 and tips.shape == (len(costs), 2))
    _require(offsets.ndim == 2 and len(offsets) == 2 and portals.shape == offsets.shape)
    _require(site_legs.ndim == 1 and site_nodes.shape == site_legs.shape)
    _require(all((each >= 0).all() for each in (costs, offsets, site_legs)))
    _require(bool((costs < LARGEST_NUMBER).all()))

    def nodes(numbers: Floats) -> Ints:
        """An edge leads to every node, unless it is the only one."""
        _require(((numbers >= 0) & (numbers <= len(costs)) & (numbers == numbers.round())).all())
        return numbers.astype(np.int64)

    graph = StreetGraph(nodes(tips), costs, nodes(portals), offsets, nodes(site_nodes), site_legs)
    distances = StreetDistances(graph, unit)
    _require(distances.most_kept <= MOST_JUNCTION_PAIRS)
    _require(distances.upper_bound() < LARGEST_NUMBER)  # so every site reaches every point
    return distances


def _require(holds: bool | np.bool_) -> None:
    if not holds:
        raise ValueError
