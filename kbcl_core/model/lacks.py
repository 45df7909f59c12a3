"""What a problem lacks for a figure. Each returns that with its remedy, or "" if nothing."""

from kbcl_core.model.phrases import listing, quoted
from kbcl_core.model.problem import Problem


def lacks_nothing(_: Problem) -> str:
    return ""


def lack_of_a_standard(problem: Problem) -> str:
    words = "Demand beyond the standard needs a standard. Set one (--standard)."
    return words if problem.standard is None else ""


def lack_of_capacities(problem: Problem) -> str:
    words = (
        "Load over capacity needs capacities. Add a column 'capacity' to the sites, or "
        "set one for all (--capacity)."
    )
    return "" if problem.sites.capacities else words


def lack_of_costs(problem: Problem) -> str:
    sites = problem.sites
    if not sites.costs:
        return "The cost needs each site's own. Choose the sites' column of costs (--site-cost)."
    if unpriced := sorted(
        set(sites.ids) - sites.costs.keys() - sites.existing - sites.excluded - sites.neighbouring
    ):
        return f"Site {listing(list(map(quoted, unpriced)))} has no cost. Give it one, or 0."
    return ""


def lack_of_a_backup(problem: Problem) -> str:
    words = "Demand without backup needs a backup standard. Set one (--backup)."
    return words if problem.backup is None else ""


def lack_of_groups(problem: Problem) -> str:
    words = "The worst-served group needs groups of people (--group) or areas (--areas)."
    return "" if problem.groups or problem.areas else words


def lack_of_a_workload(problem: Problem) -> str:
    words = "Busy units need the calls a year (--calls-per-year) and their length (--busy-minutes)."
    return "" if problem.offered_units else words


def lack_of_a_today(problem: Problem) -> str:
    words = (
        "The demand that is moved needs the sites of today. Mark them as existing (--existing), "
        "or give today's zones (--today-zones)."
    )
    return "" if problem.sites.existing else words
