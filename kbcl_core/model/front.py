"""The plans that no other beats."""

from collections import Counter
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace
from typing import TYPE_CHECKING

import numpy as np

from kbcl_core.model.arrays import Floats
from kbcl_core.model.display import html_table, some_ids
from kbcl_core.model.errors import InputError
from kbcl_core.model.figures import FIGURES, OBJECTIVES, describe_limits
from kbcl_core.model.plan import Plan, key_with_label
from kbcl_core.model.units import format_number

if TYPE_CHECKING:
    import pandas as pd

LEAST_RANGE = 0.1  # of an objective's best figure, so that a few metres do not weigh as a mile


@dataclass(frozen=True)
class Front:
    """Plans in rising order of their figures.

    `complete` means that the front is proved whole. No plan at all is below `bounds` on any
    objective. `improving` means that the last quarter of the search still found better plans.
    An `unfinished` front was taken while its search still ran.
    """

    plans: tuple[Plan, ...]
    objectives: tuple[str, ...]
    complete: bool = False
    bounds: Mapping[str, float] = field(default_factory=dict, hash=False)
    improving: bool = False
    method: str = ""
    seconds: float = 0.0
    iterations: int = 0
    notes: tuple[str, ...] = ()
    unfinished: bool = False

    def __len__(self) -> int:
        return len(self.plans)

    def __iter__(self) -> Iterator[Plan]:
        return iter(self.plans)

    def __getitem__(self, index: int) -> Plan:
        return self.plans[index]

    def __repr__(self) -> str:
        whole = ", complete" if self.complete else ""
        return f"<Front: {len(self)} plans on {', '.join(self.objectives)}{whole}>"

    def _repr_html_(self) -> str:
        keys = self.keys_of_figures
        rows = [
            [str(number), *(format_number(plan.figure(key)) for key in keys), some_ids(plan.sites)]
            for number, plan in enumerate(self, 1)
        ]
        caption = (
            f"{repr(self).strip('<>')}. Plan 1 is front[0]. "
            "show(problem, front) adds names, units and today."
        )
        return html_table(caption, ["Plan", *map(key_with_label, keys), "Sites"], rows)

    @property
    def compromise(self) -> Plan:
        """The plan nearest the ideal, with each objective scaled to its range on the front."""
        values = figures_of(self.plans, self.objectives)
        span = np.maximum(np.ptp(values, axis=0), LEAST_RANGE * values.min(axis=0))
        scaled = (values - values.min(axis=0)) / np.where(span > 0, span, 1)
        return self.plans[int(np.argmin((scaled**2).sum(axis=1)))]

    @property
    def keys_of_figures(self) -> list[str]:
        """Of all the figures that its plans have."""
        if self.plans:
            return list(self.plans[0].all_figures)
        return [key for key in FIGURES if key in self.objectives or key == "p90"]

    def best(self, key: str) -> Plan:
        """Return the plan with the lowest figure, such as "f1" or "mean"."""
        return min(self.plans, key=lambda plan: plan.figure(key))

    def within(self, **limits: float) -> "Front":
        """Keep the plans at or under these figures, such as `f1=2000, f2=15000`."""
        known = list(self.plans[0].all_figures if self.plans else FIGURES)
        if unknown := [key for key in limits if key not in known]:
            raise InputError(
                f"The plans have no figure {unknown[0]!r}. Choose from {', '.join(known)}."
            )
        plans = (plan for plan in self if all(plan.figure(key) <= limits[key] for key in limits))
        return replace(self, plans=tuple(plans))

    def site_shares(self) -> dict[str, float]:
        """Return the share of the plans that open each site, the safest bets first."""
        counts = Counter(site for plan in self for site in plan.sites)
        return {site: count / len(self) for site, count in counts.most_common()}

    def nearest_better(self, plan: Plan) -> Plan | None:
        """Of the plans that beat this one, return the one with the most sites in common."""
        ours, theirs = figures_of(self.plans, self.objectives), figures_of([plan], self.objectives)
        better = np.flatnonzero((ours <= theirs).all(axis=1) & (ours < theirs).any(axis=1))
        rivals = (self.plans[index] for index in better)
        return max(rivals, key=lambda rival: len({*rival.sites} & {*plan.sites}), default=None)

    def to_dataframe(self) -> "pd.DataFrame":
        """Return a row for each plan, numbered from 1, with its figures and its sites' ids."""
        import pandas as pd

        keys = self.keys_of_figures
        table = pd.DataFrame(figures_of(self.plans, keys), columns=keys)
        table["sites"] = pd.Series([plan.sites for plan in self.plans], dtype=object)
        return table.set_axis(pd.RangeIndex(1, len(self) + 1, name="plan"))


class BeyondLimitsError(InputError):
    """No plan was found within the limits. `front` holds the one that came nearest."""

    def __init__(self, message: str, front: Front) -> None:
        super().__init__(message)
        self.front = front

    def __reduce__(self) -> tuple[type, tuple[str, Front]]:
        return type(self), (str(self), self.front)


def beyond_limits(
    front: Front, k: int, limits: Mapping[str, float], unit: str, is_proved: bool
) -> BeyondLimitsError:
    reached = {key: front[0].figure(key) for key in limits}
    nearest = describe_limits(reached, unit).replace(" at most ", " ")
    words = (
        f"No plan with k = {k} {'has' if is_proved else 'was found with'} "
        f"{describe_limits(limits, unit)}. The nearest has {nearest}. "
        "Raise the limit, or change k."
    )
    return BeyondLimitsError(words, replace(front, notes=(*front.notes, words)))


def figures_of(plans: Sequence[Plan], keys: Sequence[str]) -> Floats:
    return np.array([[plan.figure(key) for key in keys] for plan in plans]).reshape(-1, len(keys))


def unbeaten(plans: Iterable[Plan], objectives: Sequence[str]) -> tuple[Plan, ...]:
    """Keep one plan for each unbeaten objective vector: the best on the remaining figures."""
    keys = [*objectives, *(key for key in OBJECTIVES if key not in objectives)]
    ranked = sorted(plans, key=lambda plan: ([plan.figure(key) for key in keys], plan.rows))
    values = figures_of(ranked, objectives)
    # In this order, only an earlier plan can beat or tie a later one.
    return tuple(
        plan
        for index, plan in enumerate(ranked)
        if not (values[:index] <= values[index]).all(axis=1).any()
    )
