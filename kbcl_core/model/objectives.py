"""The figures of a plan, and the words for them."""

from collections.abc import Iterable
from dataclasses import dataclass

from kbcl_core.model.errors import InputError


@dataclass(frozen=True)
class Figure:
    label: str
    meaning: str
    is_distance: bool

    def label_in(self, unit: str | None) -> str:
        """Minutes are not called a distance. Files keep the plain `label`, for programs to find."""
        return self.label.replace("distance", "time") if unit == "min" else self.label


# In the order that settles ties. All are minimised.
FIGURES = {
    "f1": Figure("Worst distance", "The longest trip from a demand point to its site", True),
    "f2": Figure("Largest load", "The most demand that one site serves", False),
    "f3": Figure("Load spread", "The largest load minus the smallest", False),
    "mean": Figure("Average distance", "The length of the average trip, weighted by demand", True),
    "uncovered": Figure(
        "Beyond the standard", "The demand farther from its site than the standard", False
    ),
    "overflow": Figure(
        "Over capacity", "The load above capacity, summed over the open sites", False
    ),
}
DEFAULT_OBJECTIVES = ("f1", "f2", "f3")
DISTANCE_OBJECTIVES = {"f1", "mean", "uncovered"}

BALANCE_ONLY_HINT = (
    "Balance without distance is rarely wanted: the trips may get very long. "
    "Consider adding worst distance (f1)."
)


def parse_objectives(chosen: str | Iterable[str]) -> tuple[str, ...]:
    """Return the objectives in their standard order, from a list or from text like "f1,f3"."""
    names = chosen.replace("+", ",").split(",") if isinstance(chosen, str) else chosen
    keys = {str(name).strip().lower() for name in names} - {""}
    offer = ", ".join(f"{key} ({FIGURES[key].label.lower()})" for key in FIGURES)
    if unknown := sorted(keys - set(FIGURES)):
        raise InputError(f"{unknown[0]!r} is not an objective. Choose from {offer}.")
    if not keys:
        raise InputError(f"No objective is chosen. Choose at least one of {offer}.")
    return tuple(key for key in FIGURES if key in keys)
