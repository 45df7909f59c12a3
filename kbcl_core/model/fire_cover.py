"""The rules of fire cover: backup, neighbours, empty places and the units' workload."""

from dataclasses import replace

from kbcl_core.model.errors import refuse
from kbcl_core.model.problem import Problem
from kbcl_core.model.rules import Ids, amount_faults, known_ids, whole_number_faults

MOST_BACKUP_SITES = 15  # the search counts them in four bits
MOST_UNITS = 100  # at one site


def with_fire_cover(
    problem: Problem,
    *,
    backup: float | None = None,
    backup_sites: int | None = None,
    neighbours: Ids = (),
    reach_empty: bool | None = None,
    calls_per_year: float | None = None,
    busy_minutes: float | None = None,
    units: int | None = None,
) -> Problem:
    """Return the problem with these rules added to those that it has.

    Args:
        backup: The standard for the second nearest open site, in the problem's unit.
        backup_sites: Which nearest site that is for, if not the second.
        neighbours: The ids of other towns' sites. They always answer, and count neither in k nor
            in the loads.
        reach_empty: Let the points of weight 0 count in the worst distance.
        calls_per_year: With `busy_minutes`, gives each plan `busy`, and `timely_share` if there
            is a standard.
        busy_minutes: How long a call keeps a unit away, on average.
        units: At each site that has no number of its own. The default is 1.
    """
    faults = amount_faults(
        {
            "backup standard": backup,
            "number of calls a year": calls_per_year,
            "number of busy minutes": busy_minutes,
        }
    )
    if backup_sites is not None:
        name = "The number of backup sites"
        faults += whole_number_faults(name, backup_sites, 2, MOST_BACKUP_SITES)
    if units is not None:
        faults += whole_number_faults("The number of units", units, 1, MOST_UNITS)
    for id_, own in problem.sites.units.items():
        count = int(own) if own.is_integer() else own
        faults += whole_number_faults(f"The number of units at site {id_}", count, 1, MOST_UNITS)
    refuse(faults)
    sites = problem.sites
    if more := known_ids(sites, neighbours):
        sites = replace(sites, neighbouring=sites.neighbouring | more)
    ruled = replace(
        problem,
        sites=sites,
        backup=backup or problem.backup,
        backup_sites=int(backup_sites or problem.backup_sites),
        reach_empty=problem.reach_empty if reach_empty is None else bool(reach_empty),
        calls_per_year=calls_per_year or problem.calls_per_year,
        busy_minutes=busy_minutes or problem.busy_minutes,
        units=int(units or problem.units),
    )
    refuse(_idle_rule_faults(ruled, backup_sites, units))
    return ruled


def _idle_rule_faults(problem: Problem, backup_sites: int | None, units: int | None) -> list[str]:
    """A rule that would have no effect is refused, not ignored."""
    faults = []
    if backup_sites and problem.backup is None:
        faults.append("The number of backup sites needs a backup standard. Set one (--backup).")
    if bool(problem.calls_per_year) != bool(problem.busy_minutes) or (
        units and not problem.offered_units
    ):
        faults.append(
            "Busy units need both the calls a year (--calls-per-year) and the minutes that each "
            "keeps a unit busy (--busy-minutes). Give both."
        )
    return faults
