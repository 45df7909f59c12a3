"""The map of what changes from one plan to another."""

import numpy as np

from kbcl_core.analysis.assignments import trips_of
from kbcl_core.analysis.catchments import drawn_points
from kbcl_core.figures.canvas import Canvas
from kbcl_core.figures.colours import ACCENT, ALARM, HIGHLIGHT, INK, NEW
from kbcl_core.figures.markers import demand_labels, demand_sizes, ringed, site_name
from kbcl_core.figures.text import plain
from kbcl_core.figures.types import Figure
from kbcl_core.model.errors import InputError
from kbcl_core.model.kept import Pin
from kbcl_core.model.units import format_distance

UNCHANGED = "#c4cad1"


def check_comparable(before: Pin, after: Pin) -> None:
    one, other = before.problem, after.problem
    if not np.array_equal(one.demand.places, other.demand.places):
        raise InputError(
            "These plans serve different demand, so there is no map of the difference."
        )
    if one.distances.unit != other.distances.unit:
        raise InputError(
            "These plans' trips have different units, so there is no map of the difference."
        )


def difference_map(before: Pin, after: Pin, base_map: bool) -> Figure:
    check_comparable(before, after)
    demand, unit = after.problem.demand, after.problem.distances.unit
    rows = drawn_points(demand)
    old, new = (trips_of(pin.problem, pin.plan).lengths[rows] for pin in (before, after))
    labels = [
        f"{label}<br>From {format_distance(one, unit)} to {format_distance(other, unit)}"
        for label, one, other in zip(demand_labels(demand, rows), old, new, strict=True)
    ]
    colours = np.select([new < old, new > old], [ACCENT, HIGHLIGHT], UNCHANGED).tolist()
    marker = {"size": demand_sizes(demand.weights[rows]), "color": colours, "opacity": 0.85}
    was, now = (
        {
            tuple(pin.problem.sites.places[row]): plain(site_name(pin.problem.sites, row))
            for row in pin.plan.rows
        }
        for pin in (before, after)
    )
    canvas = Canvas(np.vstack([demand.places, list(was | now)]), after.problem.is_geographic)
    traces = [
        canvas.trace(
            demand.places[rows],
            name="demand",
            mode="markers",
            marker=marker,
            hovertext=labels,
            hoverinfo="text",
        )
    ]
    for verb, places, fill, ring in (
        ("stays", was.keys() & now.keys(), INK, INK),
        ("closes", was.keys() - now.keys(), "white", ALARM),
        ("opens", now.keys() - was.keys(), INK, NEW),
    ):
        names = [f"<b>{(was | now)[place]}</b> {verb}" for place in places]
        traces += ringed(canvas, verb, np.reshape(list(places), (-1, 2)), names, fill, 11, ring)
    return canvas.figure(traces, base_map)
