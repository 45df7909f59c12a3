"""A choice of sites, with who goes where and its figures."""

from dataclasses import dataclass, field

from kbcl_core.model.display import html_table
from kbcl_core.model.figures import FIGURES
from kbcl_core.model.phrases import counted
from kbcl_core.model.units import format_number


@dataclass(frozen=True)
class Plan:
    """`sites` (ids), `rows` (0-based, in the sites layer) and `loads` run in the same order.

    `p90` is the distance within which 90% of the demand lies. `uncovered` and `covered_share` need
    a standard, `overflow` capacities, `cost` the sites' costs, `no_backup` a backup standard,
    `worst_group` groups or areas, and `moved` existing sites: without those they are None. `aid` is
    the demand that neighbours serve.

    With a workload, `busy` is the share of the time that each site's units are out, and `busiest`
    the largest. With a standard too, `timely_share` of the calls are reached within it, and the
    rest are `late`.
    """

    sites: tuple[str, ...]
    rows: tuple[int, ...]
    loads: tuple[float, ...]
    f1: float
    f2: float
    f3: float
    mean: float
    p90: float = 0.0
    uncovered: float | None = None
    overflow: float | None = None
    cost: float | None = None
    no_backup: float | None = None
    worst_group: float | None = None
    moved: float | None = None
    aid: float = 0.0
    group_means: tuple[float, ...] = field(default=(), compare=False, repr=False)  # for a search
    # A plan lacks these while its search runs, and is the same plan.
    busy: tuple[float, ...] = field(default=(), compare=False)
    busiest: float | None = field(default=None, compare=False)
    late: float | None = field(default=None, compare=False)
    # The rows of a point and of its site, for each point that does not go to its nearest.
    # A front may hold thousands of plans, so the rest is worked out by `assignment_of`.
    detours: tuple[tuple[int, int], ...] = field(default=(), repr=False)

    def _repr_html_(self) -> str:
        figures = self.all_figures
        caption = (
            f"Plan: {counted(len(self.sites), 'site')}. "
            "show(problem, plan) adds names, units, today and the map."
        )
        row = list(map(format_number, figures.values()))
        loads = [
            [id_, format_number(load)] for id_, load in zip(self.sites, self.loads, strict=True)
        ]
        return html_table(caption, list(map(key_with_label, figures)), [row]) + html_table(
            "", ["Site", "Load"], loads
        )

    @property
    def covered_share(self) -> float | None:
        return None if self.uncovered is None else self.share_left("uncovered")

    @property
    def timely_share(self) -> float | None:
        return None if self.late is None else self.share_left("late")

    @property
    def all_figures(self) -> dict[str, float]:
        return {key: self.figure(key) for key in FIGURES if getattr(self, key) is not None}

    @property
    def figures(self) -> dict[str, float]:
        """The figures that can be objectives, as far as this plan has them."""
        return {key: value for key, value in self.all_figures.items() if FIGURES[key].is_objective}

    @property
    def limitable(self) -> list[str]:
        """The keys of the figures by which a front is narrowed down."""
        return [*self.figures, *(key for key in self.all_figures if FIGURES[key].is_share)]

    def figure(self, key: str) -> float:
        return float(getattr(self, key) or 0)

    def share_left(self, key: str) -> float:
        """Return the share of the demand that a figure does not count."""
        return max(0.0, 1 - self.figure(key) / self.whole(key))

    def whole(self, key: str) -> float:
        """Return what a figure would be if it counted all the demand."""
        return 1 if FIGURES[key].is_share else sum(self.loads) + self.aid


def key_with_label(key: str) -> str:
    """A plan does not know whether its trips are distances or times."""
    return f"{FIGURES[key].label.replace('distance', 'trip')} ({key})"
