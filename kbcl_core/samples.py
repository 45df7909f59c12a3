"""The problems that come with kbcl. sample_data/README.md gives their sources and licences."""

from dataclasses import dataclass, replace
from pathlib import Path

from kbcl_core.folders import project_folder
from kbcl_core.model.errors import InputError
from kbcl_core.model.problem import Problem
from kbcl_core.problems import read_problem
from kbcl_core.read.costs.matrix import read_cost_table
from kbcl_core.read.source import Source
from kbcl_core.read.streets.pieces import BY_TAGS, read_street_table
from kbcl_core.read.streets.rules import StreetOptions
from kbcl_core.travel.ways import Travel


@dataclass(frozen=True)
class Sample:
    title: str
    k: int
    credit: str
    folder: str = ""  # if it is not the sample's own name
    has_distances: bool = False
    demand: str = "demand.csv"
    sites: str = "sites.csv"
    weight: str | None = None  # where the demand has several counts
    streets: StreetOptions | None = None  # how people travel, if it comes with streets


DISTANCES, STREETS = "distances.csv", "streets.geojson"
SAMPLE_STREETS = "Alderford (generated)"  # their name as a way of travel
ALDERFORD_CREDIT = "Alderford is generated. Its streets, people and sites are not real."
SAMPLES = {
    "alderford-fire": Sample(
        "Alderford's fire stations (generated)",
        9,
        ALDERFORD_CREDIT,
        folder="alderford",
        demand="blocks.geojson",
        sites="stations.csv",
        weight="residents",
        streets=StreetOptions(mode="emergency", speed=BY_TAGS, direction="from-site"),
    ),
    "alderford-schools": Sample(
        "Alderford's schools (generated)",
        10,
        ALDERFORD_CREDIT,
        folder="alderford",
        demand="blocks.geojson",
        sites="schools.csv",
        weight="pupils",
        streets=StreetOptions(mode="walk", speed=BY_TAGS, direction="to-site"),
    ),
    "poland": Sample(
        "Towns of Poland",
        10,
        "Places and populations from GeoNames (CC BY 4.0). The largest towns are the sites.",
    ),
    "san-francisco": Sample(
        "San Francisco census tracts",
        4,
        "Populations from the 2000 US census, and 16 sites, from PySAL spopt (BSD 3-Clause).",
    ),
    "san-francisco-roads": Sample(
        "San Francisco, by road",
        4,
        "Populations from the 2000 US census, with sites and distances from spopt (BSD 3-Clause).",
        folder="san-francisco",
        has_distances=True,
    ),
    "paper": Sample(
        "The paper's ten points",
        3,
        "Coordinates reconstructed from Table 2 of Sánchez-Oro et al., 2021.",
    ),
}


def load_sample(name: str, *, weight: str | None = None) -> Problem:
    """Load a sample by its name, such as "alderford-fire", "poland" or "paper"."""
    problem, travel = straight_sample(name, weight=weight), sample_travel(name)
    problem = replace(problem, notes=(SAMPLES[name].credit, *problem.notes))
    return travel.applied_to(problem) if travel else problem


def straight_sample(name: str, *, weight: str | None = None) -> Problem:
    """Return its layers, joined by straight lines whatever its own way of travel."""
    sample = _sample(name)
    demand, sites = _file(name, sample.demand), _file(name, sample.sites)
    problem = read_problem(demand, sites, weight=weight or sample.weight)
    return replace(problem, suggested_k=sample.k)


def sample_travel(name: str) -> Travel | None:
    sample = _sample(name)
    if sample.streets:
        table = read_street_table(Source.open(_file(name, STREETS)))
        return Travel(SAMPLE_STREETS, table, by_road=True, **vars(sample.streets))
    if sample.has_distances:
        table = read_cost_table(Source.open(_file(name, DISTANCES)))
        return Travel("The sample's road distances", table, by_road=False)
    return None


def _sample(name: str) -> Sample:
    if name not in SAMPLES:
        raise InputError(f"There is no sample {name!r}. Choose from {', '.join(SAMPLES)}.")
    return SAMPLES[name]


def _file(name: str, file: str) -> Path:
    return project_folder() / "sample_data" / (SAMPLES[name].folder or name) / file
