"""Every format that a result can leave in. Heavy libraries are imported on use."""

import json

from kbcl_core.model.kept import KeptRun
from kbcl_core.model.plan import Plan
from kbcl_core.write import tables

FORMATS = {
    ".html": "Report",
    ".xlsx": "Excel workbook",
    ".gpkg": "GeoPackage",
    ".geojson": "GeoJSON",
    ".csv": "CSV",
    ".json": "JSON",
}
NEED_PLACES = (".html", ".gpkg", ".geojson")


def export(run: KeptRun, plan: Plan, suffix: str) -> dict[str, bytes]:
    """Return the files' contents, by what their names end in. Only CSV takes more than one."""
    problem = run.problem
    if suffix == ".csv":
        return {
            suffix: tables.front_csv(problem, run.front),
            "-loads.csv": tables.loads_csv(problem, plan),
            "-assignments.csv": tables.assignments_csv(problem, plan),
        }
    if suffix == ".json":
        return {suffix: json.dumps(tables.front_record(problem, run.front)).encode()}
    if suffix == ".xlsx":
        from kbcl_core.write.workbook import workbook

        return {suffix: workbook(run, plan)}
    if suffix == ".html":
        from kbcl_core.write.report import report

        return {suffix: report(run, plan)}
    from kbcl_core.write.geodata import geojson, geopackage

    return {suffix: (geopackage if suffix == ".gpkg" else geojson)(problem, plan)}
