"""Merges demand onto a grid, for problems that are too large otherwise."""

from dataclasses import replace

import numpy as np

from kbcl_core.model.earth import unwrapped
from kbcl_core.model.errors import InputError
from kbcl_core.model.layer import Layer
from kbcl_core.model.squares import in_one_piece, scales, squares_of
from kbcl_core.model.units import format_distance


def merged_on_grid(layer: Layer, size: float) -> Layer:
    """Put each square's demand at its centre of weight."""
    xy, weights = in_one_piece(layer)[layer.weights > 0], layer.weights[layer.weights > 0]
    if not len(xy):
        return layer
    squares, unit = squares_of(xy, size, layer.crs), "m" if layer.crs else ""
    if not squares.any() and np.ptp(xy, axis=0).any():
        raise InputError(
            f"A grid of {format_distance(size, unit)} would merge all demand into one point. "
            "Choose a smaller size. It is in metres only if the layer has a coordinate system."
        )
    totals = np.bincount(squares, weights)
    centres = np.column_stack([np.bincount(squares, weights * axis) / totals for axis in xy.T])
    shift = np.hypot(*((xy - centres[squares]) * scales(xy[:, 1], layer.crs)).T).max()
    if layer.crs:
        centres = unwrapped(centres)
    note = (
        f"{len(layer):,} points are merged into {len(totals):,} on a grid of "
        f"{format_distance(size, unit)}. No demand moved more than {format_distance(shift, unit)}."
    )
    return replace(
        Layer.at(centres, weights=totals, crs=layer.crs),
        notes=(*layer.notes, note),
        source_crs=layer.source_crs,
        counts=layer.counts,
        is_merged=True,
    )
