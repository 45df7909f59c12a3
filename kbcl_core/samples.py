"""The problems that come with kbcl. sample_data/README.md gives their sources and licences."""

from dataclasses import dataclass, replace
from pathlib import Path

from kbcl_core.folders import project_folder
from kbcl_core.model.errors import InputError, Role
from kbcl_core.model.problem import Problem
from kbcl_core.problems import read_problem


@dataclass(frozen=True)
class Sample:
    title: str
    k: int
    credit: str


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
    "paper": Sample(
        "The paper's ten points",
        3,
        "Coordinates reconstructed from Table 2 of Sánchez-Oro et al., 2021.",
    ),
}


def sample_file(name: str, role: Role) -> Path:
    if name not in SAMPLES:
        raise InputError(f"There is no sample {name!r}. Choose from {', '.join(SAMPLES)}.")
    return project_folder() / "sample_data" / name / f"{role}.csv"


def load_sample(name: str, *, weight: str | None = None) -> Problem:
    """Load "poland", "san-francisco" or "paper"."""
    problem = read_problem(sample_file(name, "demand"), sample_file(name, "sites"), weight=weight)
    return replace(problem, suggested_k=SAMPLES[name].k)
