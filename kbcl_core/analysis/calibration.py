"""Makes a problem's trips match the travel times in a log of calls."""

from collections import Counter
from dataclasses import dataclass, field, replace

import numpy as np

from kbcl_core.analysis.travel_law import Law, fitted
from kbcl_core.model.arrays import Flags, Floats, Ints
from kbcl_core.model.errors import InputError
from kbcl_core.model.layer import Layer
from kbcl_core.model.pace import FITTED, with_pace, without_pace
from kbcl_core.model.phrases import counted, listing, quoted
from kbcl_core.model.problem import Problem
from kbcl_core.read.layers.own_columns import cells_of, column_named
from kbcl_core.read.logs.times import SECONDS, read_durations
from kbcl_core.read.tables.table import Table
from kbcl_core.read.zones.site_keys import SiteKeys

FEWEST_CALLS, FOLDS, SEED = 20, 5, 0
LIKELY_MINUTES, LIKELY_SECONDS = 20, 45  # a usual travel time is below the one, or above the other
LIKELY_SPEEDS = {"m": (2, 300), "min": (0.05, 15)}  # by the unit of the trips
LEAST_EFFECT = 0.05  # of the usual time, between a short trip and a long one
SCATTER = (
    "Real trips scatter around the predicted times, so a log usually shows fewer within a standard "
    "than a plan does."
)


@dataclass(frozen=True, eq=False)
class Calibration:
    """A delay, with a speed where trips were metres or a factor on speeds where they were times.

    `error_seconds` is the median error on calls that were held out of the fit. `predicted` and
    `logged` are the seconds of every call that has a station and a time.
    """

    delay_seconds: float
    speed_kmh: float | None
    speed_factor: float | None
    error_seconds: float
    predicted: Floats = field(repr=False)
    logged: Floats = field(repr=False)
    notes: tuple[str, ...] = field(default=(), repr=False)

    def applied_to(self, problem: Problem) -> Problem:
        """Return a problem, which travels as the log's did, with these times."""
        delay = self.delay_seconds / 60
        paced = with_pace(
            problem, speed=self.speed_kmh, speed_factor=self.speed_factor, delay=delay
        )
        return replace(paced, notes=(*paced.notes, self.basis))

    @property
    def basis(self) -> str:
        """The note for a problem that has these times."""
        return (
            f"{FITTED} to a log of calls, and half of its trips are predicted to within "
            f"{self.error_seconds:.0f} s. {SCATTER}"
        )


def calibrate(
    problem: Problem, sent_from: str, observed: str, *, unit: str | None = None
) -> Calibration:
    """Fit a delay and a speed to a problem whose demand is a log, with a row for each unit sent.

    Args:
        sent_from: The column with the id or the name of each row's station.
        observed: The column of travel times, or "START,END" for two columns of clock times.
        unit: "s" or "min", where the column's name does not say.
    """
    problem = without_pace(problem)
    if not problem.unit:
        raise InputError(
            "Trips are in no known unit, so they have no speed. Give the coordinate system "
            "(--crs), or the unit of the table of costs (--unit)."
        )
    sites, notes = _stations(problem, sent_from)
    seconds, unit_notes = _seconds(problem.demand, observed, unit)
    trips = problem.distances.between(np.arange(len(sites)), sites)
    has_way = (sites >= 0) & (trips < problem.distances.unreachable)
    trips, logged = trips[has_way & (seconds > 0)], seconds[has_way & (seconds > 0)]
    if len(logged) < FEWEST_CALLS:
        raise InputError(
            f"Only {counted(len(logged), 'row')} of {len(sites):,} have a station and a time above "
            f"0 in {quoted(observed)}. A fit needs {FEWEST_CALLS}. Check the columns, or bring a "
            "longer log."
        )
    law, is_heeded = fitted(trips, logged)
    if law.rate * np.ptp(np.quantile(trips, [0.1, 0.9])) < LEAST_EFFECT * np.median(logged):
        raise InputError(
            f"The times in {quoted(observed)} do not rise with the distance from the station in "
            f"{quoted(sent_from)}. Check that they are travel times, and where the units set out "
            "from."
        )
    _check_is_likely(law, problem.unit, observed)
    summary = (
        f"The fit rests on {is_heeded.sum():,} of {counted(len(sites), 'row')}. It passed over "
        f"{has_way.sum() - len(logged):,} without a time above 0, and {(~is_heeded).sum():,} whose "
        "time is far from the rest."
    )
    is_timed = problem.unit == "min"
    return Calibration(
        delay_seconds=round(law.delay, 1),
        speed_kmh=None if is_timed else round(3.6 / law.rate, 2),
        speed_factor=round(60 / law.rate, 4) if is_timed else None,
        error_seconds=round(_held_out_error(trips, logged), 1),
        predicted=law.times(trips),
        logged=logged,
        notes=(summary, _describe_tail(law.times(trips), logged, is_heeded), *notes, *unit_notes),
    )


def _describe_tail(predicted: Floats, logged: Floats, is_heeded: Flags) -> str:
    ours, theirs = (np.quantile(each[is_heeded], 0.9) for each in (predicted, logged))
    return (
        f"Of the rows that it used, nine in ten took up to {theirs:.0f} s, against {ours:.0f} s as "
        f"predicted. {SCATTER}"
    )


def _check_is_likely(law: Law, unit: str, observed: str) -> None:
    speed, what = (
        (60 / law.rate, "times the given speeds") if unit == "min" else (3.6 / law.rate, "km/h")
    )
    low, high = LIKELY_SPEEDS[unit]
    if not low <= speed <= high:
        raise InputError(
            f"The times in {quoted(observed)} would mean {speed:.3g} {what}, so they can hardly be "
            "seconds or minutes. Convert them, or check the column. Excel turns 3:04 into hours."
        )


def _held_out_error(trips: Floats, logged: Floats) -> float:
    folds = np.random.default_rng(SEED).permutation(len(trips)) % FOLDS
    errors = [
        fitted(trips[~held], logged[~held])[0].times(trips[held]) - logged[held]
        for held in (folds == fold for fold in range(FOLDS))
    ]
    return float(np.median(np.abs(np.concatenate(errors))))


def _stations(problem: Problem, wanted: str) -> tuple[Ints, list[str]]:
    """Return each row's site, or -1 where it names none, and a note on those."""
    column = column_named(problem.demand, wanted)
    cells, keys = cells_of(problem.demand, column), SiteKeys(problem.sites)
    counts = Counter(cells)
    row_of = {cell: rows[0] if len(rows := keys.rows(cell)) == 1 else -1 for cell in counts}
    unknown = [cell for cell, _ in counts.most_common() if row_of[cell] < 0]
    names, lost = listing(list(map(quoted, unknown)), 4), sum(counts[cell] for cell in unknown)
    if 2 * lost > len(cells):
        raise InputError(
            f"Most of {quoted(column)}, such as {names}, is not the id or the name of one site. "
            "Choose another column (--sent-from), or name the sites alike: "
            f"{listing(problem.sites.labels(''), 4)}."
        )
    notes = [f"Left out {counted(lost, 'row')} whose station is not among the sites: {names}."]
    return np.array([row_of[cell] for cell in cells]), notes * bool(lost)


def _seconds(log: Layer, observed: str, unit: str | None) -> tuple[Floats, list[str]]:
    if unit not in (None, *SECONDS):
        raise InputError(f"The unit of the times is {unit!r}. Give s or min.")
    names = [observed] if observed in log.columns else observed.split(",")[:2]
    cells = {(name := column_named(log, each.strip())): cells_of(log, name) for each in names}
    values, unit = read_durations(Table(cells, list(range(len(log)))), ",".join(cells), unit)
    if unit or not (values > 0).any():
        return values * SECONDS[unit or "s"], []
    if LIKELY_MINUTES < (usual := float(np.median(values[values > 0]))) < LIKELY_SECONDS:
        raise InputError(
            f"A usual time in {quoted(observed)} is {usual:g}, which could be seconds or minutes. "
            "Say which (--observed-unit s or min)."
        )
    unit, word = ("s", "seconds") if usual > LIKELY_MINUTES else ("min", "minutes")
    return values * SECONDS[unit], [f"A usual time is {usual:g}, so the times are read as {word}."]
