"""Turns trips into times that match a record: a fixed delay, and a speed or a factor on speeds."""

from dataclasses import dataclass, replace
from numbers import Real

import numpy as np

from kbcl_core.model.arrays import Floats, Ints
from kbcl_core.model.errors import refuse
from kbcl_core.model.layer import LARGEST_NUMBER
from kbcl_core.model.problem import Distances, Problem
from kbcl_core.model.rules import amount_faults
from kbcl_core.model.units import format_number, parse_distance

NOTE = "Travel: Times are"
FITTED = f"{NOTE} fitted"
DECIMALS = 9  # so that 3 min and 60 s are not beyond 4 min


@dataclass(frozen=True)
class Pace:
    """`with_pace` describes these. The delay is in minutes."""

    speed: float | None = None
    speed_factor: float | None = None
    delay: float | None = None


@dataclass(frozen=True, eq=False)
class Paced:
    """Other distances, as minutes. The nearest site stays the nearest."""

    base: Distances
    pace: Pace

    @property
    def unit(self) -> str:
        return "min"

    @property
    def is_straight(self) -> bool:
        return self.base.is_straight

    @property
    def unreachable(self) -> float:
        return float(self.minutes(np.array(self.base.unreachable)))

    def between(self, points: Ints, sites: Ints) -> Floats:
        return self.minutes(self.base.between(points, sites))

    def upper_bound(self) -> float:
        return float(self.minutes(np.array(self.base.upper_bound())))

    def minutes(self, lengths: Floats) -> Floats:
        pace = self.pace
        rate = (0.06 / pace.speed if pace.speed else 1) / (pace.speed_factor or 1)
        return np.round(lengths * rate + (pace.delay or 0), DECIMALS)


def with_pace(
    problem: Problem,
    *,
    speed: float | None = None,
    speed_factor: float | None = None,
    delay: float | str | None = None,
) -> Problem:
    """Return the problem with its trips as minutes, in place of any earlier pace.

    Set it after the way of travel, and before any standard.

    Args:
        speed: In km/h, where trips are in metres.
        speed_factor: Where trips are times already: at 0.8, all speeds are a fifth lower.
        delay: Added to every trip, such as turnout. In minutes, or text like "80s".
    """
    minutes = parse_distance(delay, "min") if isinstance(delay, str) else delay
    plain = without_pace(problem)
    faults = amount_faults({"speed": speed, "speed factor": speed_factor})
    if minutes is not None and not (isinstance(minutes, Real) and 0 <= minutes < LARGEST_NUMBER):
        faults.append(f"The delay is {delay!r}. Give a time of 0 or more.")
    if speed and plain.unit != "m":
        remedy = (
            "Give a factor (--speed-factor)" if plain.unit else "Give the coordinate system (--crs)"
        )
        faults.append(f"A speed needs trips in metres, and these are not. {remedy}.")
    elif (speed_factor or minutes) and not speed and plain.unit != "min":
        faults.append("A delay or a speed factor needs trips as times. Give a speed (--speed).")
    refuse(faults)
    if (pace := Pace(speed, speed_factor, minutes or None)) == Pace():
        return plain
    if problem.unit != "min" and (problem.standard or problem.backup):
        refuse(["The standard is a distance, and trips would be times. Set the pace first."])
    given = "" if speed or speed_factor else "the time on the way, "
    notes = (*plain.notes, f"{NOTE} {given}{describe_pace(pace)}.")
    return replace(plain, distances=Paced(plain.distances, pace), notes=notes)


def without_pace(problem: Problem) -> Problem:
    if not isinstance(problem.distances, Paced):
        return problem
    notes = tuple(note for note in problem.notes if not note.startswith(NOTE))
    return replace(problem, distances=problem.distances.base, notes=notes)


def pace_of(problem: Problem) -> Pace:
    return problem.distances.pace if isinstance(problem.distances, Paced) else Pace()


def describe_pace(pace: Pace) -> str:
    """Return words like "at 26 km/h, plus 45 s", or only "plus 45 s"."""
    parts = []
    if pace.speed:
        parts.append(f"at {format_number(pace.speed * (pace.speed_factor or 1))} km/h")
    elif pace.speed_factor:
        parts.append(f"at {format_number(100 * pace.speed_factor)}% of the given speeds")
    if pace.delay:
        parts.append(f"plus {format_number(60 * pace.delay)} s")
    return ", ".join(parts)
