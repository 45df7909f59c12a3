"""A table of demand points that must go to a given site."""

from kbcl_core.model.errors import InputError, blaming
from kbcl_core.model.layer import Layer
from kbcl_core.model.phrases import listing, quoted
from kbcl_core.read.files import read_table
from kbcl_core.read.layers.own_columns import cells_of
from kbcl_core.read.options import ReadOptions
from kbcl_core.read.source import Source
from kbcl_core.read.tables import columns
from kbcl_core.read.tables.keys import Keys
from kbcl_core.read.tables.table import Table, check_widths
from kbcl_core.read.zones.owners import OF_A_SITE
from kbcl_core.read.zones.site_keys import SiteKeys

LAYOUT = "Give it a header, a column 'id' for the demand points, and a column 'site'."


def read_locks(source: Source, demand: Layer, sites: Layer) -> dict[str, str]:
    """Return a site's id for each locked point's id. A row with a blank site locks nothing."""
    table, keys = read_table(source, ReadOptions()), SiteKeys(sites)
    with blaming(source.name):
        check_widths(table)
        of_points, of_sites = _columns(table)
        ours = _point_keys(demand, of_points)
        if of_points in ours.exact and keys.rows(of_sites):
            raise InputError(f"Its first row is a lock, and not a header. {LAYOUT}")
        cells = table.columns[of_points]
        rows = ours.rows_of(Keys(of_points, cells)).tolist()
        cell_of: dict[str, str] = {}
        for row, cell, site, number in zip(
            rows, cells, table.columns[of_sites], table.row_numbers, strict=True
        ):
            if site and row < 0:
                raise InputError(
                    f"No demand point has the id {quoted(cell)} of row {number}. "
                    f"The ids are {listing(ours.cells, 4)}."
                )
            if site and keys.rows(cell_of.setdefault(demand.ids[row], site)) != keys.rows(site):
                raise InputError(
                    f"Point {quoted(cell)} is locked to both {quoted(cell_of[demand.ids[row]])} "
                    f"and, in row {number}, {quoted(site)}. Keep one of them."
                )
        if not cell_of:
            raise InputError("It locks no point. Add a row for each, with its site.")
        return keys.ids(cell_of)


def _columns(table: Table) -> tuple[str, str]:
    """Return the columns of the points and of the sites. Of just two, the points come first."""
    names = list(table.columns)
    of_sites = columns.matching(names, ["site", OF_A_SITE, r"(site|school|station)_name"])
    of_sites = of_sites or names[1:]
    others = [name for name in names if name not in of_sites]
    of_points = others if len(others) == 1 else columns.matching(others, columns.IDS)
    if len(of_sites) != 1 or len(of_points) != 1:
        raise InputError(
            f"Its columns, {columns.all_columns(table)}, do not tell points from sites. {LAYOUT}"
        )
    return of_points[0], of_sites[0]


def _point_keys(demand: Layer, column: str) -> Keys:
    """The table may name the points by another of their columns, such as the census's code."""
    if demand.cells and column in demand.columns and not columns.fits(column, "id"):
        keys = Keys(column, cells_of(demand, column))
        if keys.is_unique:
            return keys
    return Keys("id", demand.ids)
