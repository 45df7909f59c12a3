"""A choice of sites, with its figures."""

from dataclasses import dataclass

from kbcl_core.model.objectives import FIGURES


@dataclass(frozen=True)
class Plan:
    """`sites` (ids), `rows` (0-based, in the sites layer) and `loads` run in the same order.

    `p90` is the distance within which 90% of the demand lies. `uncovered` and `covered_share` need
    a standard, and `overflow` needs capacities: without those they are None.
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

    @property
    def covered_share(self) -> float | None:
        return None if self.uncovered is None else max(0.0, 1 - self.uncovered / sum(self.loads))

    @property
    def figures(self) -> dict[str, float]:
        """The figures that can be objectives, as far as this plan has them."""
        return {key: self.figure(key) for key in FIGURES if getattr(self, key) is not None}

    def figure(self, key: str) -> float:
        return float(getattr(self, key) or 0)
