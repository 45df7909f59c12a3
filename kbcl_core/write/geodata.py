"""A plan's sites, catchments and assigned demand as GIS layers."""

import json
import re
import tempfile
import warnings
from collections.abc import Mapping
from pathlib import Path
from typing import Any

import geopandas as gpd
import numpy as np
import pandas as pd
import shapely
from shapely.affinity import translate
from shapely.geometry.base import BaseGeometry

from kbcl_core.analysis.assignments import cover_columns
from kbcl_core.analysis.catchments import Catchments
from kbcl_core.analysis.moves import forecast_loads, is_zoned
from kbcl_core.analysis.zone_shapes import zone_shapes
from kbcl_core.model.arrays import Ints
from kbcl_core.model.assignment import Assignment, assignment_of
from kbcl_core.model.earth import unwrapped
from kbcl_core.model.layer import Layer
from kbcl_core.model.nearest import todays_sites
from kbcl_core.model.plan import Plan
from kbcl_core.model.problem import Problem
from kbcl_core.read.coordinates.systems import system_of

RESERVED = ("fid", "geom", "geometry", "layer")


def plan_layers(problem: Problem, plan: Plan) -> dict[str, gpd.GeoDataFrame]:
    demand, sites = problem.demand, problem.sites
    trips = assignment_of(problem, plan)
    loads, unit = dict(zip(plan.sites, plan.loads, strict=True)), problem.unit
    site_columns = {
        "status": [sites.status(row) for row in range(len(sites))],
        "open": np.isin(np.arange(len(sites)), problem.answering(plan.rows)),
        "load": [loads.get(id_, np.nan) for id_ in sites.ids],
        **{
            name: [by_id.get(id_, np.nan) for id_ in sites.ids]
            for name, by_id in sites.numbers.items()
        },
    }
    if plan.busy:
        busy = dict(zip(plan.sites, plan.busy, strict=True))
        site_columns["busy_share"] = [busy.get(id_, np.nan) for id_ in sites.ids]
    assigned, lengths = trips
    demand_columns = {
        "weight": demand.weights,
        **_site_columns("site", sites, assigned),
        **{
            f"{name}_{unit}".rstrip("_"): np.where(np.isfinite(values), values, np.nan)
            for name, values in {"distance": lengths, **cover_columns(problem, plan)}.items()
        },
    }
    catchments: dict[str, Any] = {
        "site": plan.sites,
        "name": [sites.names[row] for row in plan.rows],
        "load": plan.loads,
    }
    if is_zoned(problem, plan) and sites.capacities:
        catchments["capacity"] = [sites.capacities.get(id_, np.nan) for id_ in plan.sites]
    if sites.existing:
        before = todays_sites(problem)
        demand_columns |= _site_columns("today_site", sites, before)
        demand_columns["moved"] = before != assigned
    if problem.locks:
        demand_columns["locked"] = [id_ in problem.locks for id_ in demand.ids]
    if problem.areas:
        demand_columns["area_name"] = [problem.areas.get(id_, "") for id_ in demand.ids]
    for name, later in forecast_loads(problem, plan).items():
        catchments[f"load_in_{name}"] = list(later.values())
    areas = _areas(problem, plan, trips)
    return {
        "sites": _points(sites, site_columns),
        "catchments": gpd.GeoDataFrame(catchments, geometry=areas, crs=demand.crs),
        "demand": _points(demand, demand_columns),
    }


def _site_columns(column: str, sites: Layer, rows: Ints) -> dict[str, list[str]]:
    names = {f"{column}_name": [sites.names[row] for row in rows]} if any(sites.names) else {}
    return {column: [sites.ids[row] for row in rows], **names}


def _areas(problem: Problem, plan: Plan, trips: Assignment) -> list[BaseGeometry]:
    """Catchments are a picture, but a board adopts the very boundaries of zones."""
    if is_zoned(problem, plan):
        return zone_shapes(problem, plan, trips.sites)
    return [
        shapely.MultiPolygon([part for part in shapely.get_parts(cell.shape) if part.area])
        for cell in Catchments(problem).of(plan, trips)
    ]


def own_layers(problem: Problem, plan: Plan) -> dict[str, gpd.GeoDataFrame]:
    """Return the layers in the system of the user's own files."""
    stated = (layer.source_crs for layer in (problem.demand, problem.sites))
    systems = [system_of(crs) for crs in stated if crs and problem.is_geographic]
    own = min(systems, key=lambda system: system.is_geographic, default=None)
    layers = plan_layers(problem, plan)
    return {name: frame.to_crs(own) if own else frame for name, frame in layers.items()}


def geopackage(problem: Problem, plan: Plan) -> bytes:
    with tempfile.TemporaryDirectory(prefix="kbcl-") as folder, warnings.catch_warnings():
        warnings.filterwarnings("ignore", "'crs' was not provided")
        path = Path(folder) / "plan.gpkg"
        for name, frame in own_layers(problem, plan).items():
            # Older versions of ArcGIS and QGIS warn about anything later than 1.2.
            frame.to_file(path, layer=name, VERSION="1.2")
        return path.read_bytes()


def geojson(problem: Problem, plan: Plan) -> bytes:
    """GeoJSON has one layer, so a property tells the three apart."""
    layers = plan_layers(problem, plan)
    for frame in layers.values():
        shapes = frame.geometry.to_numpy().copy()
        if problem.is_geographic:
            west, _, east, _ = shapely.bounds(shapes).T
            beyond = (west < -180) | (east > 180)
            shapes[beyond] = [_within_180(shape) for shape in shapes[beyond]]
        # RFC 7946 wants outer rings anticlockwise. Some maps would fill the rest of the globe.
        frame.geometry = gpd.GeoSeries(shapely.orient_polygons(shapes), crs=frame.crs)
    features = [
        feature
        for name in ("catchments", "demand", "sites")
        for feature in layers[name].assign(layer=name).iterfeatures(drop_id=True)
    ]
    return json.dumps(
        {"type": "FeatureCollection", "features": features}, default=np.generic.item
    ).encode()


def _within_180(shape: BaseGeometry) -> BaseGeometry:
    """Bring a point within 180° east and west, or cut an area there, as RFC 7946 asks."""
    if isinstance(shape, shapely.Point):
        return shapely.transform(shape, unwrapped)
    whole, world = shapely.make_valid(shape), shapely.box(-180, -90, 180, 90)
    pieces = [translate(whole, 360 * turns) & world for turns in (-1, 0, 1)]
    return shapely.MultiPolygon([part for part in shapely.get_parts(pieces) if part.area])


def _points(layer: Layer, results: Mapping[str, Any]) -> gpd.GeoDataFrame:
    columns: dict[str, Any] = {"id": layer.ids, "name": layer.names, **results}
    blank = ("",) * len(layer.columns)
    records = [layer.cells.get(id_, blank) for id_ in layer.ids] if layer.cells else []
    for name, cells in zip(layer.columns, zip(*records, strict=True), strict=False):
        if cells == columns.get(name.lower()) and name.lower() in ("id", "name"):
            continue
        while name.lower() in {*RESERVED, *map(str.lower, columns)}:
            name = f"input_{name}"
        columns[name] = _typed(cells)
    return gpd.GeoDataFrame(columns, geometry=shapely.points(layer.places), crs=layer.crs)


def _typed(cells: tuple[str, ...]) -> object:
    """Turn a column back into numbers, unless that would lose a zero or a digit."""
    if any(cells) and all(
        re.fullmatch(r"(-?(0|[1-9]\d{0,14})(\.\d*[1-9])?)?", cell) for cell in cells
    ):
        return pd.to_numeric(pd.Series([cell or None for cell in cells]))
    return list(map(str, cells))
