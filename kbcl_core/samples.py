"""The problems that come with kbcl. sample_data/README.md gives their sources and licences."""

from dataclasses import dataclass, replace
from pathlib import Path

from kbcl_core.folders import project_folder
from kbcl_core.model.errors import InputError
from kbcl_core.model.problem import Problem
from kbcl_core.problems import read_problem
from kbcl_core.travel.ways import with_matrix


@dataclass(frozen=True)
class Sample:
    title: str
    k: int
    credit: str
    folder: str = ""  # if it is not the sample's own name
    has_distances: bool = False


SAMPLES = {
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


def sample_file(name: str, part: str) -> Path:
    if name not in SAMPLES:
        raise InputError(f"There is no sample {name!r}. Choose from {', '.join(SAMPLES)}.")
    return project_folder() / "sample_data" / (SAMPLES[name].folder or name) / f"{part}.csv"


def load_sample(name: str, *, weight: str | None = None) -> Problem:
    """Load "poland", "san-francisco", "san-francisco-roads" or "paper"."""
    problem = read_problem(sample_file(name, "demand"), sample_file(name, "sites"), weight=weight)
    if SAMPLES[name].has_distances:
        problem = with_matrix(problem, sample_file(name, "distances"))
    return replace(problem, suggested_k=SAMPLES[name].k)
