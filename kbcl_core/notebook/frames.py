"""A plan as GeoDataFrames."""

from typing import TYPE_CHECKING

from kbcl_core.model.plan import Plan
from kbcl_core.model.problem import Problem
from kbcl_core.publishing import check_plans

if TYPE_CHECKING:
    import geopandas as gpd


def to_geodataframes(problem: Problem, plan: Plan) -> dict[str, "gpd.GeoDataFrame"]:
    """Return the layers "sites", "catchments" and "demand", as a GeoPackage export has them.

    They are in the coordinate system of your data, and keep its ids and columns.
    """
    from kbcl_core.write.geodata import own_layers  # GeoPandas takes a while to import

    check_plans(problem, [plan])
    return own_layers(problem, plan)
