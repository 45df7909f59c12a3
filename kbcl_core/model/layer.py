"""A set of demand points or of candidate sites."""

from collections import Counter
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field
from typing import Self

import numpy as np
from numpy.typing import ArrayLike

from kbcl_core.model.arrays import Floats, frozen_floats
from kbcl_core.model.errors import InputError, refuse
from kbcl_core.model.phrases import listing

STATUSES = ("existing", "required", "excluded", "neighbouring")  # any other site is a candidate
# Fields by id, and their columns.
SITE_NUMBERS = {"capacities": "capacity", "costs": "cost", "units": "units"}
WGS84 = "EPSG:4326"
LARGEST_NUMBER = 1e100  # so that squares and sums stay finite


@dataclass(frozen=True, eq=False)
class Layer:
    """Points with ids, names and weights. `xy` is in `crs`, easting or longitude first.

    Without a `crs` the points lie on a flat plane. Without `xy`, only their distances are known.
    """

    ids: tuple[str, ...]
    names: tuple[str, ...]  # empty where a point has none
    weights: Floats
    xy: Floats | None
    crs: str | None = None
    notes: tuple[str, ...] = ()
    # The rest goes by id, and is only there for the points that have it.
    existing: frozenset[str] = frozenset()  # open today
    required: frozenset[str] = frozenset()
    excluded: frozenset[str] = frozenset()
    neighbouring: frozenset[str] = frozenset()  # another town's: always open, and in no plan
    capacities: Mapping[str, float] = field(default_factory=dict)
    costs: Mapping[str, float] = field(default_factory=dict)
    units: Mapping[str, float] = field(default_factory=dict)  # engines, or other vehicles
    outlines: Mapping[str, bytes] = field(default_factory=dict)  # polygons in `crs`, as WKB
    # What the user's file had, for handing it back.
    columns: tuple[str, ...] = ()
    cells: Mapping[str, tuple[str, ...]] = field(default_factory=dict)
    source_crs: str | None = None
    # What the file left open, which a second file may have to settle.
    feature_ids: Mapping[str, Mapping[str, str]] = field(default_factory=dict)  # by name, then id
    numbered_rows: int = 0  # how many rows it had, if the ids are their numbers for want of any
    may_be_degrees: bool = False  # it has no system, and nobody said that it is flat
    last_removed_id: int = 0  # new points get higher ones, or they would inherit costs and locks
    # What a log of calls suggests.
    calls_per_year: float | None = None
    busy_minutes: float | None = None
    period: str = ""  # such as "in 2025"
    # What the weights are.
    counts: str = ""  # a plural such as "residents", where the file makes that plain
    has_split_rows: bool = False  # the points of a multipoint share their row's weight
    is_merged: bool = False  # each point stands for a square of a grid

    def __post_init__(self) -> None:
        object.__setattr__(self, "weights", frozen_floats(self.weights, "weights"))
        if self.xy is not None:
            object.__setattr__(self, "xy", _pairs(self.xy))
        for name in ("existing", "required") if self.neighbouring else ():
            object.__setattr__(self, name, getattr(self, name) - self.neighbouring)
        refuse(self._length_faults())
        refuse(self._id_faults() + self._weight_faults() + self._place_faults())

    @classmethod
    def at(
        cls,
        xy: ArrayLike,
        *,
        weights: ArrayLike | None = None,
        ids: Iterable[object] | None = None,
        names: Iterable[object] | None = None,
        crs: str | None = None,
    ) -> Self:
        """Return points at these places. Ids default to row numbers, and weights to 1."""
        places = _pairs(xy)
        return cls(*_attributes(len(places), ids, names, weights), xy=places, crs=crs)

    @classmethod
    def unplaced(
        cls, count: int, *, weights: ArrayLike | None = None, ids: Iterable[object] | None = None
    ) -> Self:
        """Return points without coordinates, for distances that come from a table or a graph."""
        return cls(*_attributes(count, ids, None, weights), xy=None)

    def __len__(self) -> int:
        return len(self.ids)

    @property
    def places(self) -> Floats:
        """The coordinates, for code that cannot do without them."""
        if self.xy is None:
            raise InputError("These points have distances but no coordinates, so there is no map.")
        return self.xy

    @property
    def numbers(self) -> dict[str, Mapping[str, float]]:
        """Those of `SITE_NUMBERS` that any site has, by the name of their column."""
        return {name: by_id for key, name in SITE_NUMBERS.items() if (by_id := getattr(self, key))}

    def label(self, row: int) -> str:
        return self.names[row] or self.ids[row]

    def labels(self, unnamed: str = "Site ") -> list[str]:
        """Return what people call each site: "Elm", "Oak (7)" for a shared name, or "Site 3"."""
        counts = Counter(self.names)
        return [
            unnamed + id_ if not name else f"{name} ({id_})" if counts[name] > 1 else name
            for id_, name in zip(self.ids, self.names, strict=True)
        ]

    def rows_of(self, sites: Iterable[str | int]) -> list[int]:
        ids = [sites] if isinstance(sites, str) else [str(site) for site in sites]
        row_of = {id_: row for row, id_ in enumerate(self.ids)}
        known = listing(self.ids)
        if not ids:
            raise InputError(f"No site is open. Name at least one of the ids {known}.")
        if unknown := [repr(id_) for id_ in ids if id_ not in row_of]:
            raise InputError(f"No site has the id {listing(unknown)}. The ids are {known}.")
        if repeated := [repr(id_) for id_, count in Counter(ids).items() if count > 1]:
            raise InputError(f"Site {listing(repeated)} is named twice. Name each site once.")
        return [row_of[id_] for id_ in ids]

    def status(self, row: int) -> str:
        """Return words like "existing, required"."""
        held = [name for name in STATUSES if self.ids[row] in getattr(self, name)]
        return ", ".join(held) or "candidate"

    def existing_ids(self) -> list[str]:
        if ids := [id_ for id_ in self.ids if id_ in self.existing]:
            return ids
        raise InputError(
            "No site is marked as existing. Add a column 'status' with the value 'existing' "
            "for those that are open today, or bring them in a file of their own (--existing)."
        )

    def _length_faults(self) -> list[str]:
        if self.weights.ndim != 1:
            return [f"The weights have the shape {self.weights.shape}. Give one number a point."]
        count = len(self.ids) if self.xy is None else len(self.xy)
        lengths = {"ids": len(self.ids), "names": len(self.names), "weights": len(self.weights)}
        return [
            f"There are {length} {what} for {count} points. Give one for each point."
            for what, length in lengths.items()
            if length != count
        ]

    def _id_faults(self) -> list[str]:
        if len(set(self.ids)) == len(self.ids):
            return []
        repeated = [repr(id_) for id_, count in Counter(self.ids).items() if count > 1]
        return [f"Repeated ids: {listing(repeated)}. Give each point its own."]

    def _weight_faults(self) -> list[str]:
        bad = np.flatnonzero(~((self.weights >= 0) & (self.weights < LARGEST_NUMBER)))
        found = listing([f"{self.weights[row]:.12g} (point {self.ids[row]})" for row in bad])
        return [f"Not a weight: {found}. Use a number of 0 or more."] if len(bad) else []

    def _place_faults(self) -> list[str]:
        if self.xy is None:
            return []
        if self.crs == WGS84:
            valid = (np.abs(self.xy) <= (360, 90)).all(axis=1)
            remedy = "Give longitude from -180 to 180, then latitude from -90 to 90."
        else:
            valid = (np.abs(self.xy) < LARGEST_NUMBER).all(axis=1)
            remedy = "Give each point two finite coordinates."
        found = [
            f"({self.xy[row, 0]:.12g}, {self.xy[row, 1]:.12g}) (point {self.ids[row]})"
            for row in np.flatnonzero(~valid)
        ]
        return [f"Not a place: {listing(found)}. {remedy}"] if found else []


def _pairs(xy: ArrayLike) -> Floats:
    places = frozen_floats(xy, "coordinates")
    if places.size and (places.ndim != 2 or places.shape[1] != 2):
        raise InputError(f"The coordinates have the shape {places.shape}. Give rows of (x, y).")
    return places.reshape(-1, 2)


def _attributes(
    count: int,
    ids: Iterable[object] | None,
    names: Iterable[object] | None,
    weights: ArrayLike | None,
) -> tuple[tuple[str, ...], tuple[str, ...], Floats]:
    return (
        tuple(map(str, range(1, count + 1) if ids is None else ids)),
        ("",) * count if names is None else tuple(map(str, names)),
        frozen_floats(np.ones(count) if weights is None else weights, "weights"),
    )
