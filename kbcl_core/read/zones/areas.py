"""Which ward or neighbourhood each demand point lies in: by polygons, by a column, or as given."""

from collections.abc import Mapping

import numpy as np

from kbcl_core.model.errors import InputError, blaming
from kbcl_core.model.layer import Layer
from kbcl_core.model.phrases import counted, quoted
from kbcl_core.model.units import format_number
from kbcl_core.read.layers.own_columns import cells_by_point, sampled_columns
from kbcl_core.read.tables import columns
from kbcl_core.read.tables.table import Table
from kbcl_core.read.zones.polygons import ZoneFile, nearest_polygons, polygons_of, within
from kbcl_core.read.zones.today import Zones

TOPIC = "Areas"
MOST_AREAS = 500
SLIVER = 0.02  # of the areas' extent; a point farther from them all is in none
OF_AN_AREA = (
    r"\w*(ward|district|neighbou?rhood|n_?hood|borough|quarter|area|zone|precinct|bezirk)\w*"
)


def areas_of(
    areas: Zones, demand: Layer, name: str | None = None
) -> tuple[dict[str, str], list[str]]:
    """Return an area's name for each point's id, and notes. `name` is a column of the polygons."""
    with blaming(TOPIC):
        if isinstance(areas, ZoneFile):
            with blaming(areas.name):
                area_of, notes = _by_polygons(areas, demand, name)
                if not name and _are_too_many(area_of) and (name := _coarse_column(areas.table)):
                    area_of, notes = _by_polygons(areas, demand, name)
        else:
            area_of, notes = _by_cells(areas, demand)
        if _are_too_many(area_of):
            raise InputError(
                f"The demand lies in {len(set(area_of.values())):,} of them. Choose at most "
                f"{MOST_AREAS} larger ones, such as wards."
            )
    outside = [
        row for row, id_ in enumerate(demand.ids) if id_ not in area_of and demand.weights[row]
    ]
    if outside:
        amount = format_number(demand.weights[outside].sum())
        notes.append(f"They leave out {counted(len(outside), 'point')}, with a demand of {amount}.")
    return area_of, [f"{TOPIC}: {note}" for note in notes]


def area_columns(demand: Layer) -> list[str]:
    """Return the demand's columns that sort its points into a few sets, the likeliest first."""
    found = [
        name
        for name, cells in sampled_columns(demand).items()
        if 1 < len(set(cells)) <= min(MOST_AREAS, len(cells) / 2)
        and (columns.fits(name, OF_AN_AREA) or not all(cell.isdecimal() for cell in cells if cell))
    ]
    return sorted(found, key=lambda name: not columns.fits(name, OF_AN_AREA))


def name_column(table: Table) -> str | None:
    """Return what the polygons are called. A column of a few kinds would merge them."""
    telling = [
        n for n, cells in table.columns.items() if all(cells) and 2 * len(set(cells)) > len(cells)
    ]
    kinds = (*columns.NAMES[:2], OF_AN_AREA, *columns.IDS)
    telling = [n for n in telling if not columns.fits(n, r"shape\w*|\w*(acres?|hectares?|sq_?\w+)")]
    return next(iter(columns.matching(telling, kinds)), None)


def _are_too_many(area_of: Mapping[str, str]) -> bool:
    return len(set(area_of.values())) > MOST_AREAS


def _coarse_column(table: Table) -> str | None:
    """Small polygons, such as blocks, may each name the ward that they are part of."""
    named = columns.matching(table.columns, [OF_AN_AREA])
    return next((name for name in named if 1 < len(set(table.columns[name])) <= MOST_AREAS), None)


def _by_cells(areas: str | Mapping[str, str], demand: Layer) -> tuple[dict[str, str], list[str]]:
    cell_of, notes = cells_by_point(demand, areas)
    if not any(cell_of.values()):
        raise InputError("No point is given an area. Choose a column that names one for each.")
    return {id_: str(cell) for id_, cell in cell_of.items() if cell}, notes


def _by_polygons(
    file: ZoneFile, demand: Layer, name: str | None
) -> tuple[dict[str, str], list[str]]:
    import shapely

    polygons, table = polygons_of(file, demand), file.table
    column = columns.named_column(table, name) if name else name_column(table)
    cells = table.columns[column] if column else [""] * len(table)
    names = [str(cell) or f"Area {n}" for n, cell in enumerate(cells, 1)]
    inside, points = within(polygons, demand, demand)
    if not len(points):
        raise InputError("No demand lies in any of them. Check the file and its coordinate system.")
    area_of = np.full(len(demand), -1)
    by_size = np.argsort(-shapely.area(polygons)[inside], kind="stable")
    area_of[points[by_size]] = inside[by_size]  # of overlapping ones, the smallest
    west, south, east, north = shapely.total_bounds(polygons)
    loose = np.flatnonzero(area_of < 0)
    near, nearest = nearest_polygons(
        polygons, demand, loose, SLIVER * max(east - west, north - south)
    )
    area_of[near] = nearest
    notes = [
        f"They are from {file.name}, "
        f"{f'and named by {quoted(column)}' if column else 'and numbered'}."
    ]
    if demand.is_merged:
        notes.append(
            "Each square of the grid counts whole in one of them, so their figures are rough. "
            "Use a finer grid, or none, before you quote them."
        )
    if len(near):
        notes.append(f"Just outside them, {counted(len(near), 'point')} went to the nearest.")
    if shared := len(points) - len(set(points.tolist())):
        notes.append(
            f"They overlap or meet at {counted(shared, 'point')}, where the smallest counts."
        )
    return {
        demand.ids[row]: names[area] for row, area in enumerate(area_of.tolist()) if area >= 0
    }, notes
