"""Gives a problem today's zones, and the demand of later years."""

from collections.abc import Iterable, Mapping
from dataclasses import replace
from os import PathLike
from pathlib import Path
from typing import TYPE_CHECKING, Any

from kbcl_core.model.errors import InputError, blaming
from kbcl_core.model.problem import Problem
from kbcl_core.read.formats.frames import FRAME, table_of
from kbcl_core.read.layers.forecasts import read_forecast
from kbcl_core.read.layers.own_columns import column_named
from kbcl_core.read.options import or_none
from kbcl_core.read.source import FilePath, Source
from kbcl_core.read.tables.table import as_cell
from kbcl_core.read.zones.polygons import ZoneFile, read_zone_file
from kbcl_core.read.zones.today import TOPIC, Zones, Zoning, zoning_of

if TYPE_CHECKING:
    import geopandas as gpd


def with_today_zones(
    problem: Problem,
    zones: "FilePath | gpd.GeoDataFrame | Mapping[Any, Any]",
    *,
    crs: str | None = None,
    layer: str | None = None,
) -> Problem:
    """Return the problem with these zones as today. A site with a zone becomes existing.

    Args:
        zones: A file or a GeoDataFrame of polygons, or the name of a demand column of site ids or
            names, or a mapping from the points' ids to those.
        crs: For polygons that have no coordinate system.
        layer: Where the file has several layers.
    """
    found = zones_from(problem, zones, crs, layer)
    return with_zoning(problem, zoning_of(found, problem.demand, problem.sites))


def with_forecasts(problem: Problem, columns: Iterable[str]) -> Problem:
    """Return the problem with these demand columns as forecasts, beside any that it has."""
    forecasts, notes = dict(problem.forecasts), list(problem.notes)
    for wanted in [columns] if isinstance(columns, str) else columns:
        with blaming("Forecast"):
            if (column := column_named(problem.demand, str(wanted))) not in forecasts:
                forecasts[column], found = read_forecast(problem.demand, column)
                notes += [note for each in found if (note := f"Forecast: {each}") not in notes]
    return replace(problem, forecasts=forecasts, notes=tuple(notes))


def zones_from(
    problem: Problem,
    zones: Any,
    crs: str | None,
    layer: str | None,
    topic: str = TOPIC,
    flag: str = "--today-zones-layer",
) -> Zones:
    """Tell a file from a column, and read it."""
    if hasattr(zones, "active_geometry_name") and hasattr(zones, "columns"):
        return ZoneFile(FRAME, table_of(zones), or_none(crs))
    if hasattr(zones, "items") and not hasattr(zones, "columns"):  # a pandas Series will do
        return {as_cell(point): as_cell(site) for point, site in zones.items()}
    with blaming(topic):
        if not isinstance(zones, str | PathLike):
            raise InputError(
                f"A {type(zones).__name__} cannot be used. Give polygons, a column or a mapping."
            )
        if isinstance(zones, str) and (zones in problem.demand.columns or not _exists(zones)):
            try:
                return column_named(problem.demand, zones)
            except InputError as error:
                raise InputError(f"There is no file {zones!r}. {error}") from None
        return read_zone_file(Source.open(zones), crs, layer, flag)


def with_zoning(problem: Problem, zoning: Zoning) -> Problem:
    sites = problem.sites
    if not zoning.sites <= sites.existing:
        sites = replace(sites, existing=sites.existing | zoning.sites)
    notes = (*(note for note in problem.notes if not note.startswith(TOPIC)), *zoning.notes)
    return replace(problem, sites=sites, today_zones=zoning.site_of, notes=notes)


def _exists(text: str) -> bool:
    try:
        return bool(text) and Path(text).exists()
    except (OSError, ValueError):  # it cannot be a file's name
        return False
