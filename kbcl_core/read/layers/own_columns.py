"""The columns that a layer has kept from its file, and from any table that was joined to it."""

from collections.abc import Mapping

from kbcl_core.model.errors import InputError
from kbcl_core.model.layer import Layer
from kbcl_core.model.phrases import listing, quoted
from kbcl_core.read.tables.columns import named_column
from kbcl_core.read.tables.table import Table

SAMPLE_ROWS = 2000


def column_named(demand: Layer, wanted: str) -> str:
    if not demand.cells:
        raise InputError(
            f"There is no column {wanted!r}, as this demand has no columns. It was drawn, given as "
            "numbers or merged onto a grid. Read it from a file, without a grid."
        )
    return named_column(Table({name: [] for name in demand.columns}, []), wanted)


def cells_of(layer: Layer, column: str) -> list[str]:
    """Return a cell for each point. Those that were drawn have a blank."""
    place = layer.columns.index(column)
    return [layer.cells[id_][place] if id_ in layer.cells else "" for id_ in layer.ids]


def sampled_columns(layer: Layer) -> dict[str, tuple[str, ...]]:
    """Return each column's cells in an even sample of the rows."""
    rows = list(layer.cells.values())[:: 1 + len(layer) // SAMPLE_ROWS]
    return dict(zip(layer.columns, zip(*rows, strict=True), strict=False))


def cells_by_point(
    demand: Layer, given: str | Mapping[str, str]
) -> tuple[Mapping[str, str], list[str]]:
    """Take a column's name, or cells by the points' ids. Return the cells by id, and notes."""
    if isinstance(given, str):
        column = column_named(demand, given)
        cells = dict(zip(demand.ids, cells_of(demand, column), strict=True))
        return cells, [f"They are from {quoted(column)}."]
    if unknown := sorted(given.keys() - set(demand.ids)):
        raise InputError(
            f"No demand point has the id {listing(list(map(quoted, unknown)))}. "
            f"The ids are {listing(demand.ids, 4)}."
        )
    return given, []
