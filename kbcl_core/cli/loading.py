"""From the data arguments to a problem."""

from kbcl_core.cli.data import Data
from kbcl_core.cli.flag_checks import LOG_OPTIONS, check_flags
from kbcl_core.cli.rules import is_a_name, one_capacity, with_typed_rules
from kbcl_core.grouping import with_areas, with_groups
from kbcl_core.instances import read_instance
from kbcl_core.model.errors import InputError, Role
from kbcl_core.model.problem import TODAY, Problem
from kbcl_core.model.purpose import OTHER, PURPOSES
from kbcl_core.model.rules import with_words
from kbcl_core.problems import MadeSites, read_problem
from kbcl_core.read.options import ReadOptions, parse_rows
from kbcl_core.read.source import Source
from kbcl_core.read.zones.locks import read_locks
from kbcl_core.samples import load_sample, straight_sample
from kbcl_core.travel.ways import with_matrix, with_roads
from kbcl_core.zoning import with_forecasts, with_today_zones

FAULTY = "faulty"


def load(data: Data) -> Problem:
    check_flags(data)
    problem = _layers(data)
    if data.today_zones is not None:
        layer = data.today_zones_layer
        problem = with_today_zones(problem, data.today_zones, crs=data.crs, layer=layer)
    if data.assign == TODAY and not problem.sites.existing:
        raise InputError(
            "--assign today needs a today. Give today's zones (--today-zones), or the sites that "
            "are open (--existing)."
        )
    problem = with_groups(with_forecasts(problem, data.forecast or ()), data.group or ())
    if data.areas is not None:
        problem = with_areas(
            problem, data.areas, name=data.areas_name, crs=data.crs, layer=data.areas_layer
        )
    locks = (
        read_locks(Source.open(data.locks), problem.demand, problem.sites) if data.locks else None
    )
    if data.roads:
        mode, direction = way_of_travel(data)
        problem = with_roads(
            problem,
            data.roads,
            oneway=data.oneway,
            speed=data.speed,
            direction=direction,
            layer=data.roads_layer,
            crs=data.crs,
            travel=mode,
            oneway_codes=data.oneway_codes,
            speed_unit=data.speed_unit,
        )
    if data.matrix:
        problem = with_matrix(
            problem, data.matrix, cost=data.cost, unit=data.unit, no_route=data.no_route
        )
    return with_typed_rules(with_words(problem, data.planning or OTHER), data, locks)


def way_of_travel(data: Data) -> tuple[str, str]:
    purpose = PURPOSES.get(data.planning or OTHER, PURPOSES[OTHER])
    mode = data.travel or purpose.mode_at(data.speed) or "drive"
    return mode, data.direction or purpose.direction or "from-site"


def _layers(data: Data) -> Problem:
    if data.demand:
        made = (
            MadeSites(data.make_sites, data.site_count, data.boundary) if data.make_sites else None
        )
        return read_problem(
            data.demand,
            data.sites or made,
            existing=data.existing,
            crs=data.crs,
            demand_options=read_options(data, "demand"),
            site_options=read_options(data, "sites"),
            join=data.join,
        )
    if data.sample:
        # The user's own way of travel must not inherit the unit and the notes of the sample's.
        read = straight_sample if data.roads or data.matrix else load_sample
        return read(data.sample, weight=data.weight)
    if data.weight and data.weight.lower() != "none":
        raise InputError(f"An instance file has no column {data.weight!r}. Leave --weight out.")
    return read_instance(str(data.instance), number=data.problem, round_down=data.round_down)


def read_options(data: Data, role: Role) -> ReadOptions:
    names = ("layer", "x", "y", "id", "name", "crs", "encoding", "decimal")
    skip = getattr(data, f"{role}_skip") or ""
    return ReadOptions(
        **{name: getattr(data, f"{role}_{name}") for name in names},
        **{
            name: value
            for name in LOG_OPTIONS
            if role == "demand" and (value := getattr(data, name))
        },
        status=data.sites_status,
        units=data.site_units if is_a_name(data.site_units) else None,
        site_cost=data.site_cost,
        capacity=data.capacity if one_capacity(data) is None else None,
        swap_axes=getattr(data, f"{role}_swap"),
        skip_rows=parse_rows(skip.replace(FAULTY, "")),
        skip_faulty=FAULTY in skip,
        weight=data.weight if role == "demand" else None,
        join_on=data.join_on if role == "demand" else None,
        join_partly=data.join_partly and role == "demand",
        keep_far=data.keep_far,
        grid=data.grid if role == "demand" else None,
    )
