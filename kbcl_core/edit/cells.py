"""A layer as a table whose cells can be changed."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from typing import Any

import numpy as np

from kbcl_core.edit.points import appended, kept, with_status
from kbcl_core.model.errors import InputError
from kbcl_core.model.layer import Layer

Cells = Mapping[str, Any]  # any of name, weight, status, capacity, x and y


def columns_of(layer: Layer) -> dict[str, Any]:
    x, y = layer.places.T.copy()
    names = list(layer.names)
    return {
        "id": list(layer.ids),
        "name": names,
        "weight": layer.weights.copy(),
        "status": [layer.status(row) for row in range(len(layer))],
        "capacity": np.array([layer.capacities.get(id_, np.nan) for id_ in layer.ids]),
        "x": x,
        "y": y,
    }


def with_cells(
    layer: Layer, changed: Mapping[int, Cells], added: Sequence[Cells], deleted: Sequence[int]
) -> Layer:
    columns = columns_of(layer)
    for row, cells in changed.items():
        for column, value in cells.items():
            if column == "status":
                layer = with_status(layer, row, value or "")
            elif column == "capacity":
                columns[column][row] = np.nan if value is None else value
            elif value is None and column != "name":
                raise InputError(f"The {column} of point {layer.ids[row]} is blank. Type a number.")
            else:
                columns[column][row] = "" if value is None else value
    capacities = {
        id_: float(size)
        for id_, size in zip(layer.ids, columns["capacity"], strict=True)
        if size >= 0
    }
    xy = np.column_stack([columns["x"], columns["y"]])
    layer = replace(
        layer, names=tuple(columns["name"]), weights=columns["weight"], xy=xy, capacities=capacities
    )
    new = Layer.at(
        [(cells["x"], cells["y"]) for cells in added],
        weights=[1 if cells.get("weight") is None else cells["weight"] for cells in added],
        names=[cells.get("name") or "" for cells in added],
    )
    return kept(appended(layer, new), ~np.isin(np.arange(len(layer) + len(new)), deleted))
