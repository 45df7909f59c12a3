"""The plans that no other beats."""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from typing import TYPE_CHECKING

import numpy as np

from kbcl_core.model.arrays import Floats
from kbcl_core.model.objectives import FIGURES
from kbcl_core.model.plan import Plan

if TYPE_CHECKING:
    import pandas as pd


@dataclass(frozen=True)
class Front:
    """Plans in rising order of their figures.

    `complete` means that the front is proved whole. No plan at all is below `bounds` on any
    objective. `improving` means that the last quarter of the search still found better plans.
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

    def __len__(self) -> int:
        return len(self.plans)

    def __iter__(self) -> Iterator[Plan]:
        return iter(self.plans)

    def __getitem__(self, index: int) -> Plan:
        return self.plans[index]

    def __repr__(self) -> str:
        whole = ", complete" if self.complete else ""
        return f"<Front: {len(self)} plans on {', '.join(self.objectives)}{whole}>"

    @property
    def compromise(self) -> Plan:
        """The plan nearest the ideal, with each objective scaled to its range on the front."""
        values = figures_of(self.plans, self.objectives)
        span = np.ptp(values, axis=0)
        scaled = (values - values.min(axis=0)) / np.where(span > 0, span, 1)
        return self.plans[int(np.argmin((scaled**2).sum(axis=1)))]

    def to_dataframe(self) -> "pd.DataFrame":
        """Return a row for each plan, numbered from 1, with its figures and its sites' ids."""
        import pandas as pd

        table = pd.DataFrame(figures_of(self.plans, list(FIGURES)), columns=list(FIGURES))
        table["sites"] = pd.Series([plan.sites for plan in self.plans], dtype=object)
        return table.set_axis(pd.RangeIndex(1, len(self) + 1, name="plan"))


def figures_of(plans: Sequence[Plan], keys: Sequence[str]) -> Floats:
    return np.array([[plan.figure(key) for key in keys] for plan in plans]).reshape(-1, len(keys))


def unbeaten(plans: Iterable[Plan], objectives: Sequence[str]) -> tuple[Plan, ...]:
    """Keep one plan for each unbeaten objective vector: the best on the remaining figures."""
    keys = [*objectives, *(key for key in FIGURES if key not in objectives)]
    ranked = sorted(plans, key=lambda plan: ([plan.figure(key) for key in keys], plan.rows))
    values = figures_of(ranked, objectives)
    # In this order, only an earlier plan can beat or tie a later one.
    return tuple(
        plan
        for index, plan in enumerate(ranked)
        if not (values[:index] <= values[index]).all(axis=1).any()
    )
