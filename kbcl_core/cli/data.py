"""The arguments that name the data and say how to read it, which several commands share."""

import inspect
from collections.abc import Callable
from dataclasses import dataclass, fields
from functools import wraps
from pathlib import Path
from typing import Annotated, Any

import typer

from kbcl_core.cli.flags import Group
from kbcl_core.samples import SAMPLES

Text = str | None
Texts = list[str] | None
File = Path | None

DATA = Group("The data: give --demand and --sites, or --sample")
RULES = Group("Rules")
ZONES = Group("Who goes where, and today's zones")
LOG = Group("If the demand is a log of calls")
FIRE = Group("Fire cover")
GAINS = Group("Who gains")
TRAVEL = Group("Travel: in straight lines, unless you give --roads or --matrix")
DEMAND = Group("If the demand is not read as you meant")
SITES = Group("If the sites are not read as you meant")
INSTANCE = Group("Benchmark instances")


@dataclass(frozen=True)
class Data:
    instance: Annotated[
        File, typer.Argument(metavar="[INSTANCE_FILE]", help="A benchmark instance, as the data.")
    ] = None
    demand: Annotated[File, DATA.flag("FILE", "The people or calls to serve.")] = None
    sites: Annotated[File, DATA.flag("FILE", "The candidate sites.")] = None
    existing: Annotated[File, DATA.flag("FILE", "The sites that are open today.")] = None
    sample: Annotated[Text, DATA.flag("NAME", f"One of {', '.join(SAMPLES)}.")] = None
    planning: Annotated[Text, DATA.flag("WHAT", "fire, schools, or like clinic,patients.")] = None
    weight: Annotated[Text, DATA.flag("COLUMN", "The population, or none to count points.")] = None
    crs: Annotated[Text, DATA.flag("CODE", "For files that have no coordinate system.")] = None
    make_sites: Annotated[Text, DATA.flag("WAY", "Make candidates, by grid or by sample.")] = None
    site_count: Annotated[int, DATA.flag("N", "About how many candidates to make.")] = 100
    boundary: Annotated[File, DATA.flag("FILE", "The area to make them in.")] = None

    require: Annotated[Text, RULES.flag("ID,ID", "Sites that must be open, by id or name.")] = None
    exclude: Annotated[Text, RULES.flag("ID,ID", "Sites that must stay closed.")] = None
    max_closures: Annotated[int | None, RULES.flag("N", "Existing sites that may close.")] = None
    standard: Annotated[Text, RULES.flag("TRIP", "Such as 800, 1.5km or 4min, or a column.")] = None
    capacity: Annotated[Text, RULES.flag("N|COLUMN", "How much demand a site can take.")] = None
    site_cost: Annotated[Text, RULES.flag("COLUMN", "What it costs to have a site open.")] = None

    assign: Annotated[
        Text, ZONES.flag("WAY", "nearest (the default), capacity, zones or today.")
    ] = None
    fill: Annotated[Text, ZONES.flag("LOW-HIGH", "How full each site must be, in per cent.")] = None
    today_zones: Annotated[
        Text, ZONES.flag("FILE", "Polygons, or a column of each point's site.")
    ] = None
    today_zones_layer: Annotated[Text, ZONES.flag("NAME", "Their layer, if there are several.")] = (
        None
    )
    forecast: Annotated[Texts, ZONES.flag("COLUMN", "A later year's demand. Repeatable.")] = None
    locks: Annotated[File, ZONES.flag("FILE", "Points and the sites that they must go to.")] = None

    roads: Annotated[
        File, TRAVEL.flag("FILE", "Streets, as lines or an OpenStreetMap extract.")
    ] = None
    roads_layer: Annotated[Text, TRAVEL.flag("NAME", "Their layer, if there are several.")] = None
    travel: Annotated[Text, TRAVEL.flag("WAY", "drive, emergency or walk.")] = None
    direction: Annotated[Text, TRAVEL.flag("WAY", "from-site or to-site.")] = None
    oneway: Annotated[Text, TRAVEL.flag("COLUMN", "1 as drawn, -1 against, 0 both ways.")] = None
    oneway_codes: Annotated[
        Text, TRAVEL.flag("CODES", "What other codes mean, such as 2=against,N=both.")
    ] = None
    speed: Annotated[Text, TRAVEL.flag("KM/H", "Turns distances into minutes. Or a column.")] = None
    speed_unit: Annotated[Text, TRAVEL.flag("UNIT", "km/h or mph, if speeds do not say.")] = None
    speed_factor: Annotated[float | None, TRAVEL.flag("FACTOR", "Multiplies every speed.")] = None
    delay: Annotated[Text, TRAVEL.flag("TIME", "Is added to every trip, such as 80s.")] = None
    matrix: Annotated[File, TRAVEL.flag("FILE", "A table of trips, as rows or as a grid.")] = None
    cost: Annotated[Text, TRAVEL.flag("COLUMN", "Its column of costs, if it has several.")] = None
    unit: Annotated[Text, TRAVEL.flag("UNIT", "Their unit: m, km, ft, mi, min, s or h.")] = None
    no_route: Annotated[Text, TRAVEL.flag("COST", "The cost that means no route, or none.")] = None

    incident: Annotated[Text, LOG.flag("COLUMN", "Rows that share this value are one call.")] = None
    where: Annotated[Texts, LOG.flag("COLUMN=A,B", "Keep only these rows. Repeatable.")] = None
    since: Annotated[Text, LOG.flag("DATE", "The first day to keep, such as 2025-01-31.")] = None
    until: Annotated[Text, LOG.flag("DATE", "The last day to keep.")] = None
    hours: Annotated[Text, LOG.flag("FROM-TO", "The hours to keep, such as 8-20 or 22-6.")] = None
    when: Annotated[Text, LOG.flag("COLUMN", "The date and time of the call.")] = None
    date_order: Annotated[
        Text, LOG.flag("ORDER", "dmy, mdy or ymd, for dates like 03/04/2025.")
    ] = None

    backup: Annotated[Text, FIRE.flag("TRIP", "The standard for the second nearest site.")] = None
    backup_sites: Annotated[int | None, FIRE.flag("N", "Apply it to the Nth nearest.")] = None
    neighbours: Annotated[Text, FIRE.flag("ID,ID", "Other towns' sites, which answer too.")] = None
    reach_empty: Annotated[
        bool, FIRE.switch("--reach-empty", "Count empty places in the worst trip.")
    ] = False
    calls_per_year: Annotated[
        float | None, FIRE.flag("N", "To work out how busy the units are.")
    ] = None
    busy_minutes: Annotated[float | None, FIRE.flag("N", "How long a call keeps a unit.")] = None
    site_units: Annotated[Text, FIRE.flag("N|COLUMN", "Units at each site, 1 by default.")] = None

    group: Annotated[Texts, GAINS.flag("COLUMN", "A count of one group. Repeatable.")] = None
    areas: Annotated[
        Text, GAINS.flag("FILE", "Wards as polygons, or a column that names them.")
    ] = None
    areas_name: Annotated[Text, GAINS.flag("COLUMN", "The polygons' names.")] = None
    areas_layer: Annotated[Text, GAINS.flag("NAME", "Their layer, if there are several.")] = None

    demand_layer: Annotated[Text, DEMAND.flag("NAME", "The layer, sheet or KML folder.")] = None
    demand_x: Annotated[Text, DEMAND.flag("COLUMN", "Longitude or x, or WKT, or pairs.")] = None
    demand_y: Annotated[Text, DEMAND.flag("COLUMN", "Latitude or y.")] = None
    demand_id: Annotated[Text, DEMAND.flag("COLUMN", "The ids, or none for row numbers.")] = None
    demand_name: Annotated[Text, DEMAND.flag("COLUMN", "The names, or none.")] = None
    demand_crs: Annotated[Text, DEMAND.flag("CODE", "Replaces its coordinate system.")] = None
    demand_swap: Annotated[bool, DEMAND.switch("--demand-swap", "Swap x and y.")] = False
    demand_skip: Annotated[Text, DEMAND.flag("ROWS", "Rows to leave out: 2-5,9, or faulty.")] = None
    demand_encoding: Annotated[Text, DEMAND.flag("NAME", "Of the text, such as cp1250.")] = None
    demand_decimal: Annotated[Text, DEMAND.flag("MARK", "The decimal mark: . or ,")] = None
    join: Annotated[File, DEMAND.flag("FILE", "A table with more columns for it.")] = None
    join_on: Annotated[Text, DEMAND.flag("A=B", "The key in the layer and in the table.")] = None
    join_partly: Annotated[
        bool, DEMAND.switch("--join-partly", "Accept rows that find no partner.")
    ] = False
    grid: Annotated[float | None, DEMAND.flag("METRES", "Merge it onto a square grid.")] = None
    keep_far: Annotated[
        bool, DEMAND.switch("--keep-far", "Accept points or sites that lie far out.")
    ] = False

    sites_layer: Annotated[Text, SITES.flag("NAME", "The layer, sheet or KML folder.")] = None
    sites_x: Annotated[Text, SITES.flag("COLUMN", "Longitude or x, or WKT, or pairs.")] = None
    sites_y: Annotated[Text, SITES.flag("COLUMN", "Latitude or y.")] = None
    sites_id: Annotated[Text, SITES.flag("COLUMN", "The ids, or none for row numbers.")] = None
    sites_name: Annotated[Text, SITES.flag("COLUMN", "The names, or none.")] = None
    sites_status: Annotated[Text, SITES.flag("COLUMN", "Such as existing or required.")] = None
    sites_crs: Annotated[Text, SITES.flag("CODE", "Replaces its coordinate system.")] = None
    sites_swap: Annotated[bool, SITES.switch("--sites-swap", "Swap x and y.")] = False
    sites_skip: Annotated[Text, SITES.flag("ROWS", "Rows to leave out: 2-5,9, or faulty.")] = None
    sites_encoding: Annotated[Text, SITES.flag("NAME", "Of the text, such as cp1250.")] = None
    sites_decimal: Annotated[Text, SITES.flag("MARK", "The decimal mark: . or ,")] = None

    problem: Annotated[
        int | None, INSTANCE.flag("N", "Which problem, if the file has several.")
    ] = None
    round_down: Annotated[bool, INSTANCE.switch("--round-down", "Round distances down.")] = False

    @property
    def paths(self) -> list[Path]:
        paths = [value for value in vars(self).values() if isinstance(value, Path)]
        return [*paths, *(Path(each) for each in (self.today_zones, self.areas) if each)]


def takes_data(command: Callable[..., None]) -> Callable[..., None]:
    """Show Typer the fields of `Data` in place of a command's first parameter."""
    names = [field.name for field in fields(Data)]

    @wraps(command)
    def run(**arguments: Any) -> None:
        command(Data(**{name: arguments.pop(name) for name in names}), **arguments)

    _, *own = inspect.signature(command).parameters.values()
    every = [*own, *inspect.signature(Data).parameters.values()]
    signature = inspect.Signature([each.replace(kind=each.KEYWORD_ONLY) for each in every])
    run.__dict__["__signature__"] = signature
    run.__annotations__ = {each.name: each.annotation for each in every}
    return run
